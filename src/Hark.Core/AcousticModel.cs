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
        FeatureOptions features = FeatureOptions.Read(file.Read(FeatureOptions.Tag));
        SectionReader mixtures = file.Read(MixtureTable.Tag);
        Mixtures = new MixtureTable(mixtures);
        Phones = new PhoneSet(file.Read(PhoneSet.Tag), Mixtures.StateCount);
        Network = SpeechNetwork.Read(file, features.Filters, Phones.Names.Length);
        Features = Network is { GivesFeatures: true } ? features with { Learned = Network.Outputs } : features;
        mixtures.Require(Mixtures.Scales.Length == Features.Dimensions, "the Gaussians do not fit the features");
        Search = file.Has(SearchOptions.Tag) ? SearchOptions.Read(file.Read(SearchOptions.Tag)) : new SearchOptions();
        mixtures.Require(
            Search.BackgroundStates <= (Features.Learned is null ? 0 : Mixtures.StateCount),
            "the background's states are missing");
        StateEmbeddings = Network is { GivesFeatures: false } && file.Has(StateEmbeddings.Tag)
            ? new StateEmbeddings(file.Read(StateEmbeddings.Tag), Mixtures.StateCount)
            : null;
        Confidence = file.Has(ConfidenceModel.Tag)
            ? ConfidenceModel.Read(file.Read(ConfidenceModel.Tag))
            : ConfidenceModel.Default;
        Garbage = Features.Learned is null && file.Has(GarbageModel.Tag)
            ? GarbageModel.Read(file.Read(GarbageModel.Tag), Features.Dimensions)
            : null;
        Verification = file.Has(VerificationModel.Tag)
            ? VerificationModel.Read(file.Read(VerificationModel.Tag), Phones.Names.Length)
            : null;
    }

    public FeatureOptions Features { get; }

    public MixtureTable Mixtures { get; }

    public PhoneSet Phones { get; }

    public SearchOptions Search { get; init; }

    public SpeechNetwork? Network { get; init; }

    public StateEmbeddings? StateEmbeddings { get; init; }

    public ConfidenceModel Confidence { get; }

    public GarbageModel? Garbage { get; }

    /// <summary>Takes the place of <see cref="Confidence"/> in a model that has a background.</summary>
    public VerificationModel? Verification { get; init; }

    /// <summary>A scorer for one thread.</summary>
    /// <param name="vectorized">False runs the plain loops, which give the same bits.</param>
    public IAcousticScorer NewScorer(bool vectorized = true) =>
        Features.Learned is not null && Mixtures.HasSingleGaussians
            ? new SingleGaussianScorer(Mixtures, vectorized)
            : new GaussianScorer(Mixtures, vectorized) { StateEmbeddings = Network is null ? null : StateEmbeddings };

    /// <summary>Null for a model that takes all speech for the speaker's.</summary>
    public Background? NewBackground(int maxFrames) =>
        Search.BackgroundStates > 0 ? new Background(Phones, Search, Mixtures.StateCount, maxFrames) : null;

    public ISpeechDetector NewDetector() =>
        Network is null ? new EnergyDetector(Features.Filters) : new NetworkDetector(Network);
}
