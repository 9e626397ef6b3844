using Hark.Core.Acoustics;
using Hark.Core.Confidence;
using Hark.Core.Features;
using Hark.Core.Neural;
using Hark.Core.Search;
using Hark.Core.Signal;
using Hark.Core.Storage;

namespace Hark.Core;

/// <summary>
/// The parts of a model file that the per-frame path reads. Immutable, and shared between recognizers.
/// </summary>
internal sealed record AcousticModel
{
    public AcousticModel(ModelFile file)
    {
        Features = FeatureOptions.Read(file.Read(FeatureOptions.Tag));
        SectionReader mixtures = file.Read(MixtureTable.Tag);
        Mixtures = new MixtureTable(mixtures);
        mixtures.Require(Mixtures.Scales.Length == Features.Dimensions, "the Gaussians do not fit the features");
        Phones = new PhoneSet(file.Read(PhoneSet.Tag), Mixtures.StateCount);
        Search = file.Has(SearchOptions.Tag) ? SearchOptions.Read(file.Read(SearchOptions.Tag)) : new SearchOptions();
        Network = file.Has(SpeechNetwork.Tag)
            ? new SpeechNetwork(file.Read(SpeechNetwork.Tag), Features.Filters, Phones.Names.Length)
            : null;
        StateEmbeddings = file.Has(StateEmbeddings.Tag)
            ? new StateEmbeddings(file.Read(StateEmbeddings.Tag), Mixtures.StateCount) : null;
        Confidence = file.Has(ConfidenceModel.Tag)
            ? ConfidenceModel.Read(file.Read(ConfidenceModel.Tag))
            : ConfidenceModel.Default;
    }

    public FeatureOptions Features { get; }

    public MixtureTable Mixtures { get; }

    public PhoneSet Phones { get; }

    public SearchOptions Search { get; init; }

    public SpeechNetwork? Network { get; init; }

    public StateEmbeddings? StateEmbeddings { get; init; }

    public ConfidenceModel Confidence { get; }

    public GaussianScorer NewScorer() => new(Mixtures) { StateEmbeddings = Network is null ? null : StateEmbeddings };

    public ISpeechDetector NewDetector() =>
        Network is null ? new EnergyDetector(Features.Filters) : new NetworkDetector(Network);
}
