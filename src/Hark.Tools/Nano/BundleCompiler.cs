using Hark.Core;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Nano;

namespace Hark.Tools.Nano;

/// <summary>Turns a trained model and a grammar into a bundle for <see cref="NanoRecognizer"/>.</summary>
internal static class BundleCompiler
{
    /// <summary>More than the RAM of the boards that nanoFramework runs on, short of external memory.</summary>
    public const int MaxBytes = 256 << 10;

    // In nats a frame: how much better than speech in general words must fit for a confidence of one half, and what
    // speech outside the words takes off that.
    private const double LeastGain = 1.5, StrayPenalty = 3;

    /// <exception cref="HarkException">Hark.Nano cannot run the model, or the bundle would pass a limit.</exception>
    public static CompiledBundle Compile(Model model, Grammar grammar, BundleOptions options)
    {
        AcousticModel acoustics = model.Acoustics;
        if (Obstacle(acoustics) is { } obstacle)
        {
            throw Unfit(model, obstacle);
        }

        SearchGraph graph = model.SpaceOf(grammar.WithCourtesy(false)).SearchGraph;
        if (grammar.Graph.Words.Count == 0)
        {
            throw grammar.Rules.Place.Error("the grammar has no words.");
        }

        Limit(grammar, graph.NodeCount, TokenPasser.MaxNodes, "search nodes");
        Limit(grammar, graph.Arcs.Length, TokenPasser.MaxArcs, "search arcs");
        if (Enumerable.Range(0, graph.NodeCount).Any(node => graph.Onward(node) is not null))
        {
            throw grammar.Rules.Place.Error($"a bundle has a limit of {EmptyArcs.LongRun} optional parts in a row.");
        }

        Limit(grammar, grammar.Graph.Words.Count, Phrasebook.MaxTexts - (2 * Phrasebook.MaxSentences), "words");
        int mostGaussians = options.MostGaussians ??
            Math.Max(BundleOptions.GaussiansPerWord * grammar.Graph.Words.Count, BundleOptions.LeastGaussians);
        var search = new SearchTables(acoustics.Mixtures, graph, mostGaussians);
        int gaussians = search.States.Sum(state => acoustics.Mixtures.Codebooks[state].Gaussians);
        Limit(grammar, gaussians * 4 * acoustics.Features.Dimensions, MaxBytes, "bytes of Gaussians");

        var bundle = new BundleWriter();
        try
        {
            FrontEndTables.Write(bundle, acoustics.Features, acoustics.Mixtures.Scales, options);
        }
        catch (OverflowException)
        {
            throw Unfit(model, "its features do not fit 16-bit tables");
        }

        search.WriteStates(bundle, acoustics.Phones.Fillers);
        bool hasMeanings = PhrasebookTables.Write(bundle, grammar);
        search.WriteNetwork(bundle, options.SpeechSeconds);
        bundle.Add(Cost.FromNats(options.Beam), Cost.FromNats(LeastGain), Cost.FromNats(StrayPenalty))
            .Fixed(0, 100 * options.Threshold);
        short[] words = bundle.Finish();
        Limit(grammar, 2 * words.Length, MaxBytes, "bytes");
        return new CompiledBundle(words, LacksMeanings: !hasMeanings);
    }

    private static string? Obstacle(AcousticModel model) => model switch
    {
        { Network: not null } => "it needs a speech network",
        { Features.Sphinx: not null } => "its features are of another type than Hark's own",
        { Features.Htk: not null } => "it uses HTK's features",
        { Mixtures.Streams.Length: > 1 } => "it has several feature streams",
        _ when model.Mixtures.Codebooks.Length != model.Mixtures.StateCount => "its states share their Gaussians",
        { Mixtures.Streams: [{ Whiteners.Length: > 0 }] } => "it has full covariances",
        { Features.FftSize: > PowerSpectrum.MaxSize } => $"its FFT is longer than {PowerSpectrum.MaxSize} samples",
        { Features.SampleRate: > short.MaxValue } => "its sample rate is over 32 kHz",
        _ => null,
    };

    private static HarkException Unfit(Model model, string obstacle) => new(
        model.File.Name,
        $"Hark.Nano cannot run this model: {obstacle}. " +
        "Make one with `hark train --units word`, and name it with --model.");

    private static void Limit(Grammar grammar, int count, int limit, string what)
    {
        if (count > limit)
        {
            throw grammar.Rules.Place.Error(
                $"the bundle needs {count} {what}, over the limit of {limit}. Use fewer words, or a smaller model.");
        }
    }
}
