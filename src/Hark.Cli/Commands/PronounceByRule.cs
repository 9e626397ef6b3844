using System.CommandLine;
using System.Globalization;
using Hark.IO.Tables;
using Hark.Phonetics.Languages;
using Hark.Phonetics.Lexicons;

namespace Hark.Cli.Commands;

/// <summary>The part of <c>hark pronounce</c> for languages with rules.</summary>
internal static class PronounceByRule
{
    private static readonly Option<bool> Explain = new("--explain") { Description = "Show the rules that fired." };

    private static readonly Option<string?> Formants = Options.Text(
        "--formants", "F1,F2[,F3]", "List the IPA vowels, nearest first to these formants in Hz.");

    private static readonly Option[] RuleOptions =
    [
        LanguageOption.Alphabet, Explain, LanguageOption.Exceptions, LanguageOption.Morphemes,
        LanguageOption.NoExceptions,
    ];

    public static void AddOptions(Command command)
    {
        foreach (Option option in (Option[])[Options.Language, .. RuleOptions, Formants])
        {
            command.Add(option);
        }
    }

    /// <summary>The exit code, or null when the text is English and so for the lexicon.</summary>
    public static int? Run(ParseResult parsed, string[]? texts)
    {
        bool asJson = parsed.GetValue(Options.Json);
        if (parsed.GetValue(Formants) is { } formants)
        {
            return PrintNearestVowels(formants, asJson);
        }

        if (LanguageOption.Find(parsed) is not { } language)
        {
            return Options.FirstGiven(parsed, RuleOptions) is { } given
                ? throw new HarkException(
                    null, $"{given.Name} needs a language with rules: add --lang sk or --lang lt.")
                : null;
        }

        Transcriber transcriber = language.Transcriber(parsed.GetValue(LanguageOption.Alphabet));
        var user = new UserDictionary(
            parsed.GetValue(Options.Dictionary) is { } path ? DictionaryReader.Read(path, null, language.Legacy) : []);
        return LanguageOption.ForEachText(texts, language, text =>
        {
            IReadOnlyList<Transcription> ways =
                [.. user.Pronounce(text).Select(own => new Transcription([.. own.Phones], 0, []))];
            string source = ways.Count > 0 ? "user" : "rules";
            try
            {
                ways = ways.Count > 0
                    ? ways
                    : transcriber.Transcribe(text, RulePronouncer.MaxPronunciations, parsed.GetValue(Explain));
                if (ways.Count == 0)
                {
                    throw new HarkException(null, $"\"{text}\" has no letters to pronounce.");
                }
            }
            finally
            {
                Print(text, ways, source, parsed.GetValue(Explain), asJson);
            }
        });
    }

    private static void Print(string text, IReadOnlyList<Transcription> ways, string source, bool explain, bool asJson)
    {
        if (!asJson)
        {
            foreach (Transcription way in ways)
            {
                Terminal.Line(SpreadsheetCell.Row(text, $"{way}", $"# {source}"));
                foreach (FiredRule rule in way.Rules)
                {
                    Terminal.Line($"    {rule.Matched,-6} {rule.Step}: {rule.Rule}");
                }
            }

            return;
        }

        Terminal.Json(json =>
        {
            json.WriteString("text", text);
            json.WriteStrings("pronunciations", ways.Select(way => way.ToString()));
            json.WriteString("source", ways.Count > 0 ? source : null);
            json.WriteStrings("sources", ways.Select(_ => source));
            if (explain)
            {
                json.WriteStartArray("rules");
                foreach (Transcription way in ways)
                {
                    json.WriteStartArray();
                    foreach (FiredRule rule in way.Rules)
                    {
                        json.WriteStartObject();
                        json.WriteString("step", rule.Step);
                        json.WriteString("rule", rule.Rule);
                        json.WriteString("matched", rule.Matched);
                        json.WriteEndObject();
                    }

                    json.WriteEndArray();
                }

                json.WriteEndArray();
            }
        });
    }

    private static int PrintNearestVowels(string formants, bool asJson)
    {
        double[] hertz =
        [
            .. formants.Split(',')
                .Select(text => double.TryParse(text, CultureInfo.InvariantCulture, out double hz) ? hz : 0),
        ];
        if (hertz.Length is not (2 or 3) || !Array.TrueForAll(hertz, hz => hz is > 0 and < 20_000))
        {
            throw new HarkException(null, "--formants takes two or three frequencies in Hz, such as 428,1718,2365.");
        }

        var report = new Report(["vowel", "distance_hz", "distance_with_f3_hz"]);
        foreach ((string vowel, double distance, double? withF3) in VowelChart.Nearest(hertz))
        {
            report.Add(vowel, Report.Fixed(distance, 2), Report.Fixed(withF3, 2));
        }

        report.Print(asJson);
        return ExitCode.Done;
    }
}
