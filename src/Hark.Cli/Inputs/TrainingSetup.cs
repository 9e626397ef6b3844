using System.CommandLine;
using Hark.Core.Acoustics;
using Hark.Training;
using Hark.Training.Corpora;
using Hark.Training.Recipes;
using Hark.Training.Units;

namespace Hark.Cli;

/// <summary>The options of the commands that work through a manifest, and of those that train.</summary>
internal static class TrainingSetup
{
    private static readonly Option<string?> Start =
        Choice("--start", "How the first model is made. [default: kmeans for words, else flat]", "kmeans", "flat");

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
        Choice("--rate", "The model's sample rate. [default: the recordings']", "8000", "16000");

    private static readonly Option<string?> Augment = Choice(
        "--augment", "Add faster, slower and noisier copies. [default: for up to 20 minutes of speech]", "yes", "no");

    private static readonly Option<string?> Alphabet = new("--alphabet")
    {
        Description = "Another of the language's phone sets.",
        HelpName = "NAME",
    };

    private static readonly Option<string?> PhoneMap = new("--phone-map")
    {
        Description = "Let phones share units: pooled, unsoftened, or a file whose lines are a unit and its phones.",
        HelpName = "MAP",
    };

    private static readonly Option<string?> CountIn = Choice(
        "--count-in", "Where syllables are counted. [default: transcripts]", "transcripts", "lexicon");

    private static readonly Option<int?> SyllableThreshold = Options.Number(
        "--min-count",
        "The least count of a syllable that is kept. [default: 10 in transcripts, 2 in the lexicon]",
        1,
        1_000_000);

    private static readonly Option<int?> MaxSyllables =
        Options.Number("--syllables", "The most syllables to keep. [default: 320]", 1, 2000);

    private static readonly Option<bool> NoPseudoSyllables = new("--no-pseudo-syllables")
    {
        Description = "Spell rare syllables in phones alone, not in kept syllables too.",
    };

    private static readonly Option<string?> Without = new("--without")
    {
        Description = "Syllables not to keep, such as \"T.IY,S.EH\".",
        HelpName = "LIST",
    };

    public static Argument<string> ManifestPath { get; } = new("MANIFEST")
    {
        Description = "A table with the columns audio and text.",
    };

    public static Option<int?> Threads { get; } =
        Options.Number("--threads", "Never changes the result. [default: every core]", 1, Workers.MaxThreads);

    /// <summary>The options that shape a model, apart from its kind of unit.</summary>
    public static Option[] ModelOptions =>
    [
        Mixtures, States, TiedStates, LeastExamples, Start, Rate, Augment,
        Alphabet, PhoneMap, CountIn, SyllableThreshold, MaxSyllables, NoPseudoSyllables, Without,
    ];

    public static Option<string?> Choice(string name, string description, params string[] values) =>
        new Option<string?>(name) { Description = description }.AcceptOnlyFromAmong(values);

    public static UnitKind KindOf(string name) => (UnitKind)Array.IndexOf(UnitOptions.KindNames, name);

    public static TrainingOptions Read(ParseResult parsed, UnitKind kind)
    {
        var units = new UnitOptions(kind);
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

    /// <summary>The manifest's rows, the threads to use, and a journal that prints to standard error.</summary>
    public static (IReadOnlyList<ManifestRow> Rows, Workers Workers, Journal Journal) Open(
        ParseResult parsed, string? manifest = null)
    {
        manifest ??= parsed.GetRequiredValue(ManifestPath);
        return (
            Manifest.Read(manifest, Vocabulary.FindIfKnown(parsed.GetValue(Options.Language))?.Legacy),
            new Workers(parsed.GetValue(Threads)),
            new Journal(manifest, Terminal.Progress, Terminal.Warning));
    }

    /// <summary>Refuses, before any work is done, an output that cannot be written or would replace an input.</summary>
    public static string Output(ParseResult parsed, IEnumerable<string> inputs)
    {
        string output = parsed.GetRequiredValue(Options.Output);
        string full = output.Length > 0
            ? Path.GetFullPath(output)
            : throw new HarkException(null, "name a file to write with -o.");
        bool isInput = inputs.Append(parsed.GetValue(Options.Dictionary))
            .Any(input => input is { Length: > 0 } && Path.GetFullPath(input) == full);
        string? fault = Directory.Exists(full) ? "this is a folder; name a file to write."
            : !Directory.Exists(Path.GetDirectoryName(full)) ? "cannot write the file: its folder does not exist."
            : isInput ? "this is one of the inputs; name another file to write."
            : null;
        return fault is null ? output : throw new HarkException(output, fault);
    }

    /// <summary>Prints what went into a model that has been written, and gives the exit code.</summary>
    public static int Summarize(ParseResult parsed, Model model, IReadOnlyCollection<Recording> used, Journal journal)
    {
        (PhoneSet phones, MixtureTable mixtures) = (model.Acoustics.Phones, model.Acoustics.Mixtures);
        (int units, int gaussians) =
            (phones.Names.Length - phones.Fillers.Length, mixtures.GaussianCount * mixtures.Streams.Length);
        double seconds = Math.Round(used.Sum(recording => recording.Seconds), 1);
        if (parsed.GetValue(Options.Json))
        {
            Terminal.Json(json =>
            {
                json.WriteString("file", model.File.Name);
                json.WriteNumber("bytes", model.File.Length);
                json.WriteNumber("units", units);
                json.WriteNumber("states", mixtures.StateCount);
                json.WriteNumber("gaussians", gaussians);
                json.WriteNumber("recordings", used.Count);
                json.WriteNumber("audio_s", seconds);
                json.WriteNumber("skipped_recordings", journal.SkippedRecordings);
                json.WriteNumber("skipped_units", journal.SkippedUnits.Count);
            });
        }
        else
        {
            Terminal.Line($"{model.File.Name}: {model.File.Length:N0} bytes, {units} units, " +
                $"{mixtures.StateCount:N0} states, {gaussians:N0} Gaussians");
            Terminal.Line($"recordings used: {used.Count} ({seconds:N0} s); " +
                $"recordings skipped: {journal.SkippedRecordings}; units skipped: {journal.SkippedUnits.Count}");
        }

        return journal.UnreadableRecordings > 0 ? ExitCode.InputFailed : ExitCode.Done;
    }
}
