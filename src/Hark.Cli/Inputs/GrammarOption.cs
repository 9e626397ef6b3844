using System.CommandLine;
using Hark.Grammars.Formats.Hassil;
using Hark.Grammars.Syntax;
using Hark.Recognition;

namespace Hark.Cli;

internal static class GrammarOption
{
    private static readonly Option<string?> HomePath =
        Options.File("--home", "The entities, areas and floors that Home Assistant's sentences speak of.");

    private static readonly Option<string?> Area = Options.Text("--area", "NAME", "The area that the speaker is in.");

    /// <summary>Puts the options that go with <c>-g</c> wherever it is, in a command and in those below it.</summary>
    public static void AddCompanions(Command command)
    {
        if (command.Options.IndexOf(Options.Grammar) is >= 0 and int at)
        {
            command.Options.Insert(at + 1, HomePath);
            command.Options.Insert(at + 2, Area);
        }

        foreach (Command below in command.Subcommands)
        {
            AddCompanions(below);
        }
    }

    /// <summary>The grammar that <c>-g</c> names, or else the one that the model is compiled for.</summary>
    public static Grammar Load(ParseResult parsed, Model model) =>
        parsed.GetValue(Options.Grammar) is null && Options.FirstGiven(parsed, [HomePath, Area]) is null
        && model.Grammar is { } own
            ? own.WithCourtesy(!parsed.GetValue(Options.NoCourtesy))
            : Read(parsed, new(model)).Sayable();

    /// <summary>Loads the grammar that <c>-g</c> names, and prints its warnings.</summary>
    public static Grammar Load(ParseResult parsed) => Read(parsed, new(() => Options.OpenModel(parsed))).Sayable();

    /// <summary>The same for typed text, which a grammar of wildcards alone can match.</summary>
    public static Grammar LoadForText(ParseResult parsed) => Read(parsed, new(() => Model.English)) switch
    {
        { Rules.IsRanked: true } ranked => ranked,
        var grammar => grammar.Sayable(),
    };

    private static Grammar Read(ParseResult parsed, Lazy<Model> model)
    {
        string path = parsed.GetValue(Options.Grammar)
            ?? throw new HarkException(null, "no grammar was given. Name one with -g FILE.");
        Grammar grammar = Grammar.Load(
            [.. parsed.GetResult(Options.Grammar)!.Tokens.Select(token => token.Value)],
            parsed.GetValue(Options.Language),
            SurroundingsOf(parsed, model));
        foreach (string warning in grammar.Warnings)
        {
            Terminal.Warning(warning);
        }

        if (path == HassilFiles.BuiltIn && !HassilFiles.IsBuiltIn(path))
        {
            Terminal.Warning($"./{path} is read in place of the built-in sentences of that name.");
        }

        if (!LanguageTag.IsEnglish(grammar.Language) && LanguageTag.Rules(grammar.Language) is null
            && SpeaksEnglish(parsed))
        {
            Terminal.Warning(
                $"{path}: Hark has no rules for the language \"{grammar.Language}\", "
                + "so its words are read as English.");
        }

        return grammar.WithCourtesy(!parsed.GetValue(Options.NoCourtesy));
    }

    private static Surroundings SurroundingsOf(ParseResult parsed, Lazy<Model> model)
    {
        Home? home = parsed.GetValue(HomePath) is { } path ? HomeFile.Read(path) : null;
        string? area = parsed.GetValue(Area);
        if (area is not null && home is { Areas: [_, ..] } && home.FindArea(area) is null)
        {
            Terminal.Warning($"{parsed.GetValue(HomePath)}: the home has no area \"{area}\".");
        }

        return new() { Home = home, Area = area, Pronounceable = language => model.Value.Pronounceable(language) };
    }

    /// <summary>Whether the command pronounces words, and nothing tells it how.</summary>
    private static bool SpeaksEnglish(ParseResult parsed) =>
        parsed.CommandResult.Command.Options.Contains(Options.Dictionary)
        && (parsed.GetValue(Options.Model) ?? parsed.GetValue(Options.Dictionary) ?? parsed.GetValue(Options.Language))
            is null;
}
