using System.CommandLine;
using Hark.Phonetics.Languages;

namespace Hark.Cli;

/// <summary>The options that choose a language with rules, and change its dictionaries.</summary>
internal static class LanguageOption
{
    public static Option<string?> Exceptions { get; } =
        Options.File("--exceptions", "More exceptions for the language.");

    public static Option<string?> Morphemes { get; } =
        Options.File("--morphemes", "More morpheme boundaries for the language.");

    public static Option<bool> NoExceptions { get; } =
        new("--no-exceptions") { Description = "Leave out the language's own exceptions." };

    public static Option<string?> Alphabet { get; } = Options.Text(
        "--alphabet",
        "NAME",
        "sk: sampa, phonemic, ipa, de or en. lt: MK, MKD, MD, KD, D, M, K, kasparaitis, ipa or en.");

    /// <summary>The language that <c>--lang</c> names; null for English.</summary>
    public static Language? Find(ParseResult parsed) => Language.Find(
        parsed.GetValue(Options.Language),
        new LanguageOptions(parsed.GetValue(Exceptions), parsed.GetValue(Morphemes), !parsed.GetValue(NoExceptions)));

    /// <summary>
    /// Does something with each text, or each line of standard input. One that fails does not stop the rest.
    /// </summary>
    public static int ForEachText(string[]? texts, Language language, Action<string> handle)
    {
        int exitCode = ExitCode.Done;
        foreach (string text in Terminal.Texts(texts, language.Legacy))
        {
            try
            {
                handle(text);
            }
            catch (HarkException e) when (e.File is null)
            {
                Terminal.Error(e.Message);
                exitCode = ExitCode.InputFailed;
            }
        }

        return exitCode;
    }
}
