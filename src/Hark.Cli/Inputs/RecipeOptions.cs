using System.CommandLine;
using Hark.Core.Acoustics;
using Hark.Training.Recipes;
using Hark.Training.Units;

namespace Hark.Cli;

/// <summary>The options that shape a model in training, apart from its kind of unit.</summary>
internal static class RecipeOptions
{
    private static readonly Option<string?> Start = Options.Choice(
        "--start", "How the first model is made. [default: kmeans for words, else flat]", "kmeans", "flat");

    private static readonly Option<int?> Mixtures = Options.Number(
        "--mixtures",
        "The most Gaussians in a state; one with little speech gets fewer.",
        1,
        TrainingOptions.MixtureLimit);

    private static readonly Option<int?> States = Options.Number(
        "--states", "The states of each whole word. [default: by its length]", 2, PhoneSet.MaxUnitStates);

    private static readonly Option<int?> TiedStates = Options.Number(
        "--tied-states", "The most states of units in context. [default: by the amount of speech]", 10, 20_000);

    private static readonly Option<int?> LeastExamples = Options.Number(
        "--min-examples", "Skip a unit that has fewer examples. [default: 3]", 1, 100_000);

    private static readonly Option<string?> Rate =
        Options.Choice("--rate", "The model's sample rate. [default: the recordings']", "8000", "16000");

    private static readonly Option<string?> Augment = Options.Choice(
        "--augment", "Add faster, slower and noisier copies. [default: for up to 20 minutes of speech]", "yes", "no");

    private static readonly Option<string?> Alphabet = Options.Text(
        "--alphabet", "NAME", "Another of the language's phone sets.");

    private static readonly Option<string?> PhoneMap = Options.Text(
        "--phone-map",
        "MAP",
        "Let phones share units: pooled, unsoftened, or a file whose lines are a unit and its phones.");

    private static readonly Option<string?> CountIn = Options.Choice(
        "--count-in", "Where syllables are counted. [default: transcripts]", "transcripts", "lexicon");

    private static readonly Option<int?> SyllableThreshold = Options.Number(
        "--min-count",
        "The least count of a syllable that is kept. [default: 10 in transcripts, 2 in the lexicon]",
        1,
        1_000_000);

    private static readonly Option<int?> MaxSyllables =
        Options.Number("--max-syllables", "The most syllables to keep. [default: 320]", 1, 2000);

    private static readonly Option<bool> NoPseudoSyllables = new("--no-pseudo-syllables")
    {
        Description = "Spell rare syllables in phones alone, not in kept syllables too.",
    };

    private static readonly Option<string?> Without = Options.Text(
        "--without", "LIST", "Syllables not to keep, such as \"T.IY,S.EH\".");

    public static Option[] All =>
    [
        Mixtures, States, TiedStates, LeastExamples, Start, Rate, Augment,
        Alphabet, PhoneMap, CountIn, SyllableThreshold, MaxSyllables, NoPseudoSyllables, Without,
    ];

    public static TrainingOptions Read(ParseResult parsed, string kind)
    {
        var units = new UnitOptions((UnitKind)Array.IndexOf(UnitOptions.KindNames, kind));
        return new TrainingOptions(units with
        {
            Language = parsed.GetValue(Options.Language),
            DictionaryPath = parsed.GetValue(Options.Dictionary),
            Alphabet = parsed.GetValue(Alphabet),
            PhoneMap = parsed.GetValue(PhoneMap),
            WordStates = parsed.GetValue(States),
            LeastExamples = parsed.GetValue(LeastExamples) ?? units.LeastExamples,
            CountsInLexicon = parsed.GetValue(CountIn) == "lexicon",
            SyllableThreshold = parsed.GetValue(SyllableThreshold),
            MaxSyllables = parsed.GetValue(MaxSyllables) ?? units.MaxSyllables,
            PseudoSyllables = !parsed.GetValue(NoPseudoSyllables),
            WithoutSyllables = (parsed.GetValue(Without) ?? "").Replace(',', ' '),
        })
        {
            Start = parsed.GetValue(Start) is { } start ? Enum.Parse<TrainingStart>(start, ignoreCase: true) : null,
            Mixtures = parsed.GetValue(Mixtures),
            TiedStates = parsed.GetValue(TiedStates),
            SampleRate = parsed.GetValue(Rate) switch { "8000" => 8000, "16000" => 16000, _ => null },
            Augment = parsed.GetValue(Augment) is { } augment ? augment == "yes" : null,
        };
    }
}
