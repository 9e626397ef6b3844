using Hark.Grammars.Syntax;

namespace Hark.Grammars.Matching;

/// <summary>Finds the meaning of words, taking as few liberties with them as it can. Safe to share.</summary>
internal sealed class Matcher(RuleSet rules, IReadOnlyList<Intent> intents)
{
    private const int MaxCharacters = 100 * Limits.SentenceWords;

    private static Chart? s_spareChart;

    public GrammarMatch? MatchRecognized(string[] words) => Match(new Sentence(words)).Match;

    public GrammarMatch? MatchTyped(string text)
    {
        if (text.Length > MaxCharacters)
        {
            throw new HarkException(null, $"the sentence is longer than the limit of {MaxCharacters} characters.");
        }

        // A wildcard takes anything, so where there are ranks a finer cut may fit better than one that fits.
        (GrammarMatch? Match, long Rank) best = default;
        foreach (Sentence cut in TypedText.Cuts(text))
        {
            (GrammarMatch? Match, long Rank) next = Match(cut);
            best = next.Match is not null && (best.Match is null || Preference.IsClearlyAbove(next.Rank, best.Rank))
                ? next
                : best;
            if (best.Match is not null && !rules.IsRanked)
            {
                break;
            }
        }

        return best.Match;
    }

    private (GrammarMatch? Match, long Rank) Match(Sentence sentence)
    {
        Chart chart = Interlocked.Exchange(ref s_spareChart, null) ?? new Chart();
        (Intent Intent, int Piece)? parse = rules.IsRanked ? null : chart.Parse(intents, sentence, isRanked: false);
        if (parse is null && ((rules.Skips.Count > 0 && sentence.AllowSkipping(rules.Skips)) || rules.IsRanked))
        {
            parse = chart.Parse(intents, sentence, rules.IsRanked);
        }

        if (parse is null && sentence.IsTyped)
        {
            sentence.HoldsGarbage = true;
            parse = chart.Parse(intents, sentence, rules.IsRanked);
        }

        GrammarMatch? match = parse is var (intent, piece)
            ? new MeaningReader(sentence).Run(
                chart.Pieces, piece, intent.Name, rules.Intents.Count == 1 || intent.Name is null)
            : null;
        long rank = chart.Rank;
        s_spareChart = chart.IsSmall ? chart : null;
        return (match, rank);
    }
}
