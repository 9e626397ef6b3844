using Hark.Core.Acoustics;
using Hark.Core.Confidence;
using Hark.Core.Features;
using Hark.Core.Neural;
using Hark.Core.Search;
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
        Tastes = file.Has(StateTastes.Tag) ? new StateTastes(file.Read(StateTastes.Tag), Mixtures.StateCount) : null;
        Confidence = file.Has(ConfidenceModel.Tag)
            ? ConfidenceModel.Read(file.Read(ConfidenceModel.Tag))
            : ConfidenceModel.Default;
    }

    public FeatureOptions Features { get; }

    public MixtureTable Mixtures { get; }

    public PhoneSet Phones { get; }

    public SearchOptions Search { get; init; }

    public SpeechNetwork? Network { get; init; }

    public StateTastes? Tastes { get; init; }

    public ConfidenceModel Confidence { get; }

    public GaussianScorer NewScorer() => new(Mixtures) { Tastes = Network is null ? null : Tastes };

    public ISpeechDetector NewDetector() =>
        Network is null ? new EnergyDetector(Features.Filters) : new NetworkDetector(Network);
}
