using System.CommandLine;
using Hark.Core.Ngrams;
using Hark.Core.Search;
using Hark.Ngrams;

namespace Hark.Cli;

/// <summary><c>--lm</c>, and the settings of its search.</summary>
internal static class LanguageModelOptions
{
    private static readonly Option<string?> File = Options.File(
        "--lm", "An n-gram language model, in place of a grammar: ARPA, gzipped ARPA or .hark.");

    private static readonly Option<float?> Beam = Options.Number<float>(
        "--beam", "With --lm: drop paths this many nats behind the best.", 1, 2000);

    private static readonly Option<int?> MaxTokens = Options.Number(
        "--max-tokens", "With --lm: the most paths that go on from a frame.", 10, SearchOptions.TokenLimit);

    private static readonly Option<float?> Weight = Options.Number<float>(
        "--lm-weight", "With --lm: multiplies the language model's costs.", 0, 100);

    private static readonly Option<float?> WordPenalty = Options.Number<float>(
        "--word-penalty", "With --lm: nats for entering a word.", -200, 200);

    private static readonly Option<float?> PhonePenalty = Options.Number<float>(
        "--phone-penalty", "With --lm: nats for entering a phone of a word.", -200, 200);

    private static readonly Option<float?> SilencePenalty = Options.Number<float>(
        "--silence-penalty", "With --lm: nats for entering silence, in place of those two.", 0, 200);

    private static readonly Option<bool> NoLookAhead = new("--no-look-ahead")
    {
        Description = "With --lm: charge a word's cost only once the word is certain.",
    };

    private static readonly Option[] All =
        [File, Beam, MaxTokens, Weight, WordPenalty, PhonePenalty, SilencePenalty, NoLookAhead];

    public static void AddTo(Command command) => Array.ForEach(All, command.Add);

    /// <summary>
    /// What <c>--lm</c> names or the model holds, with its warnings printed; null when a grammar is meant.
    /// </summary>
    public static LanguageModel? Load(ParseResult parsed, Model model)
    {
        string? path = parsed.GetValue(File);
        if (parsed.GetValue(Options.Grammar) is not null || (path is null && !model.File.Has(NgramTable.Tag)))
        {
            return Options.FirstGiven(parsed, All) is { } given
                ? throw new HarkException(
                    null, given == File ? "give either -g or --lm, not both." : $"{given.Name} needs --lm.")
                : null;
        }

        var language = new LanguageModel(
            path is null ? NgramFile.Read(model.File) : NgramFile.Read(path, Options.Legacy(parsed)),
            path ?? model.File.Name,
            model.With(Adjust(LanguageModel.SearchFor(model), parsed)),
            lookAhead: !parsed.GetValue(NoLookAhead));
        foreach (string warning in language.Warnings)
        {
            Terminal.Warning(warning);
        }

        return language;
    }

    private static SearchOptions Adjust(SearchOptions search, ParseResult parsed) => search with
    {
        Beam = parsed.GetValue(Beam) ?? search.Beam,
        MaxTokens = parsed.GetValue(MaxTokens) ?? search.MaxTokens,
        LanguageWeight = parsed.GetValue(Weight) ?? search.LanguageWeight,
        WordPenalty = parsed.GetValue(WordPenalty) ?? search.WordPenalty,
        PhonePenalty = parsed.GetValue(PhonePenalty) ?? search.PhonePenalty,
        SilencePenalty = parsed.GetValue(SilencePenalty) ?? search.SilencePenalty,
    };
}
