using Hark.IO.Audio;
using Hark.Tools.Nano;
using Hark.Training.Corpora;
using Hark.Training.Recipes;
using Hark.Training.Tests.Training;
using Hark.Training.Units;

namespace Hark.Nano.Tests;

/// <summary>A whole-word model of the tone language, for the tests that need no corpus.</summary>
internal static class Tones
{
    private static readonly Lazy<Model> Trained = new(() =>
    {
        using var corpus = new ToneCorpus(recordings: 36, wordsEach: 1);
        return TrainWords(corpus.Rows);
    });

    public static Model Model => Trained.Value;

    public static Grammar Commands { get; } = Grammar.Parse("""
        #JSGF V1.0;
        grammar tones;
        public <open> = kami (tis {door=1} | mas {door=2}) [soka {fast=true}];
        public <close> = mito;
        """);

    public static Model TrainWords(IReadOnlyList<ManifestRow> rows) =>
        new Trainer(new TrainingOptions(new UnitOptions(UnitKind.Word)), new Workers(), new TrainingLog("takes"))
            .Train(rows).Open("words.hark");

    public static CompiledBundle Compile(Grammar grammar, BundleOptions? options = null) =>
        BundleCompiler.Compile(Model, grammar, options ?? new BundleOptions());

    public static short[] Say(params string[] words)
    {
        using var corpus = new ToneCorpus(recordings: 0, wordsEach: 1);
        return Array.ConvertAll(AudioReader.ReadAll(corpus.Say(words).Audio, ToneCorpus.Rate), sample => (short)sample);
    }
}
