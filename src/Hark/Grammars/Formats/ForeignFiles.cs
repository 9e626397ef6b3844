using System.Globalization;
using Hark.Grammars.Formats.Lines;
using Hark.Grammars.Formats.PhraseLists;
using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;
using Hark.IO.Text;

namespace Hark.Grammars.Formats;

/// <summary>Says what a file looks like when it is plainly no grammar that Hark reads.</summary>
internal static class ForeignFiles
{
    private const int LinesLookedAt = 200, MaxLineLength = 1000, ProseWords = 25;

    private const string Readable =
        "Hark reads JSGF, SRGS, a list of phrases, and the grammars of hassil, Rhasspy, Rhino, Vosk, " +
        "Speech-to-Phrase, PocketSphinx and Julius.";

    private static readonly HashSet<string> Phones =
    [
        .. Words.Split(
            "aa ae ah ao aw ax ay b ch d dh dx eh er ey f g hh ih ix iy jh k l m n ng ow oy p r s sh sil sp t th uh " +
            "uw v w y z zh"),
    ];

    // One such line is enough.
    private static readonly (string Kind, Func<string, bool> Fits)[] Signatures =
    [
        ("an ARPA language model, which --lm takes", line => line == "\\data\\" || Starts(line, "ngram 1=")),
        ("an HTK lattice or word network", line =>
            Starts(line, "VERSION=1") || (Starts(line, "N=") && line.Contains("L="))),
        ("an HTK label file", line => Starts(line, "#!MLF!#")),
        ("an HTK model", line => Starts(line, "~o") || Starts(line, "~h ")),
        ("a symbol table of Kaldi or OpenFST", line => Words.Split(line) is ["<eps>", "0"]),
        ("a script", line => Starts(line, "#!/")),
        ("a web page", line => Starts(line, "<!DOCTYPE html") || Starts(line, "<html")),
        ("a word processor's document; save it as plain text", line => Starts(line, "{\\rtf")),
        ("subtitles", line => line == "WEBVTT" || (line.Contains(" --> ") && char.IsAsciiDigit(line[0]))),
        ("Rasa's training data", line => Starts(line, "## intent:") || Starts(line, "- intent:")),
        ("a BNF grammar", line => line.Contains("::=")),
        ("a Praat TextGrid", line => Starts(line, "File type = \"ooText")),
        ("a program's source code", IsCode),
        ("an HTK grammar", line => line.Contains("SENT-START") || line.Contains("SENT-END")),
    ];

    // Most lines must be such.
    private static readonly (string Kind, Func<string, bool> Fits)[] Habits =
    [
        ("a pronouncing dictionary, which --dict takes", IsPronunciation),
        ("a list of recordings", line => line.Contains(".wav") || line.Contains(".flac") || line.Contains(".mp3")),
        ("a program's settings", line => line is ['-', >= 'A' and <= 'z' or '-', ..] && line.Contains(' ')),
        ("a Sphinx transcription", line => Starts(line, "<s>")),
        ("an automaton or a table of numbers", line =>
            IsArc(line)),
        ("a table of words and numbers", line =>
            line.Split('\t', ',', ';') is [.., [.., not (>= '0' and <= '9')], var last] && IsNumber(last)),
        ("Julius's rules without their start, \"S :\"", line =>
            Julius.JuliusReader.IsRule(line) && !line.Any(char.IsLower)),
        ("a list of keys and values, such as settings, Talon's commands or a Rhasspy slot file", IsKeyAndValue),
        ("a grammar of productions", line => line.Contains(" -> ") || line.Contains(" => ")),
        ("running text, not commands", line => Words.Split(line).Length > ProseWords && line.Contains(". ")),
    ];

    /// <summary>Refuses text that would otherwise be read as phrases, or as rules that lack their header.</summary>
    public static void Refuse(string text, string? path, GrammarSyntax syntax)
    {
        (string Text, int Number)[] lines = Head(TextFile.Lines(text));
        bool namesItself = lines.Any(line => Starts(line.Text, "#JSGF") || Starts(line.Text, "#ABNF")
            || Starts(line.Text, "public ") || line.Text.Contains("<grammar"));
        if (syntax != GrammarSyntax.Phrases
            && (namesItself || syntax is not (GrammarSyntax.Jsgf or GrammarSyntax.Abnf or GrammarSyntax.Xml)))
        {
            return;
        }

        foreach ((string kind, Func<string, bool> fits) in Signatures)
        {
            if (Array.Find(lines, line => fits(line.Text)) is { Number: > 0 and int number })
            {
                throw Refusal(new Place(path, number, 1), kind);
            }
        }

        lines = Head(Comments.Lines(text).Where(line => !Starts(line.Text, ";;;")));
        if (lines is [var header, ..] && IsManifestHeader(header.Text))
        {
            throw Refusal(new Place(path, header.Number, 1), "a manifest of recordings");
        }

        foreach ((string kind, Func<string, bool> fits) in Habits)
        {
            (string Text, int Number)[] such = Array.FindAll(lines, line => fits(Bare(line.Text)));
            if (2 * such.Length > lines.Length && (syntax == GrammarSyntax.Phrases || such[0].Text[0] == '<'
                && !such[0].Text.Contains('=')))
            {
                throw Refusal(new Place(path, such[0].Number, 1), kind);
            }
        }
    }

    /// <summary>Refuses YAML or JSON that has the keys of another program.</summary>
    public static void Refuse(YamlMap top)
    {
        bool Has(string key) => top.Entries.ContainsKey(key);
        string? kind = Has("interactionModel") || Has("languageModel") ? "an Alexa skill's interaction model"
            : Has("nlu") || Has("rasa_nlu_data") ? "Rasa's training data"
            : Has("luis_schema_version") ? "a LUIS application"
            : Has("userSays") || Has("trainingPhrases") ? "a Dialogflow intent"
            : Has("utterances") ? "the training data of Snips or its like"
            : top["intents"] is YamlList ? "a chatbot's list of intents"
            : Has("tests") && !Has("intents") ? "tests of Home Assistant's sentences"
            : top.Entries.Count > 0 && !top.Entries.Keys.Any(key => key.ToLowerInvariant() is "intents" or "language"
                or "lists" or "expansion_rules" or "skip_words" or "responses" or "settings")
                ? $"YAML or JSON of another kind, with the key \"{top.Entries.Keys.First()}\""
            : null;
        if (kind is not null)
        {
            throw Refusal(top.Place, kind);
        }
    }

    /// <summary>Refuses the binary files that are mistaken for grammars.</summary>
    public static void Refuse(ReadOnlySpan<byte> bytes, string path)
    {
        string? kind = bytes.StartsWith("%PDF-"u8) ? "a PDF document"
            : !bytes.Contains((byte)0) ? null
            : bytes.StartsWith("RIFF"u8) || bytes.StartsWith("OggS"u8) || bytes.StartsWith("fLaC"u8) ? "a recording"
            : bytes.StartsWith("PK\u0003\u0004"u8) ? "an archive, a spreadsheet or a word processor's document"
            : bytes.StartsWith("Trie Language Model"u8) ? "a binary Sphinx language model"
            : Path.GetExtension(path) switch
            {
                ".rhn" => "a compiled Rhino context; export its YAML from Picovoice's console",
                ".ppn" => "a Porcupine keyword",
                ".hark" => "a Hark model, which --model takes",
                ".fst" or ".far" => "a compiled transducer",
                _ => null,
            };
        if (kind is not null)
        {
            throw Refusal(new Place(path), kind);
        }
    }

    private static HarkException Refusal(Place place, string kind) =>
        place.Error($"this looks like {kind}. {Readable}");

    private static (string Text, int Number)[] Head(IEnumerable<(string Text, int Number)> lines) =>
    [
        .. lines.Take(LinesLookedAt).Select(line => line with { Text = line.Text.Trim() })
            .Select(line => line with { Text = line.Text[..Math.Min(line.Text.Length, MaxLineLength)] }),
    ];

    /// <summary>A line without a list's own marks, unless they may be a program's option or a state's number.</summary>
    private static string Bare(string line)
    {
        int end = PhraseListReader.ThresholdStart(line);
        bool isOption = line is ['-', not ' ', ..] && Words.Split(line) is [_, var value] && !value.All(char.IsLetter);
        return isOption || IsArc(line) ? line : line[Math.Min(PhraseListReader.MarkerLength(line), end)..end].Trim();
    }

    // "4 1 1" is only a number said digit by digit.
    private static bool IsArc(string line) => Words.Split(line) is [var from, var to, ..] fields
        && IsNumber(from) && IsNumber(to)
            && (fields.Length == 5 || fields.Any(field => field is not [>= '0' and <= '9']));

    private static bool Starts(string line, string start) => line.StartsWith(start, StringComparison.OrdinalIgnoreCase);

    private static bool IsNumber(string text) =>
        text.Any(char.IsAsciiDigit) && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static bool IsManifestHeader(string line) =>
        line.ToLowerInvariant().Replace("\"", "").Split('\t', ',', ';') is var names
        && names.Contains("audio") && names.Contains("text");

    private static bool IsCode(string line) =>
        Starts(line, "#include ") || Starts(line, "using System")
            || (Starts(line, "def ") && line.EndsWith("):", StringComparison.Ordinal))
        || (Words.Split(line) is ["from", _, "import", _, ..]);

    private static bool IsKeyAndValue(string line) => PhraseListReader.ColonOfKey(line) > 0;

    // "Play b" has one phone by chance, and "call b b c" three letters.
    private static bool IsPronunciation(string line)
    {
        string[] phones = [.. Words.Split(line).Skip(1).Where(field => field is not ['[', .., ']'])];
        return phones.Length > 1
            && (phones.All(phone => Phones.Contains(phone.ToLowerInvariant().TrimEnd('0', '1', '2')))
                ? phones.Any(phone => phone.Length > 1)
                : phones.Length > 3 && phones.All(phone => phone.Length <= 2)
                    && phones.Any(phone => !phone.All(char.IsDigit))
                    && Words.Split(line)[0] is var word && Math.Abs(word.Length - phones.Length) <= 2
                    && phones.Count(
                        phone => word.Contains(phone[0], StringComparison.OrdinalIgnoreCase)) * 2 > phones.Length);
    }
}
