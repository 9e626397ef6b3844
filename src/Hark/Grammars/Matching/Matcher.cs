using Hark.Grammars.Syntax;

namespace Hark.Grammars.Matching;

/// <summary>Finds the meaning of words, taking as few liberties with them as it can. Safe to share.</summary>
internal sealed class Matcher(RuleSet rules, IReadOnlyList<Intent> intents)
{
    private const int MaxCharacters = 100 * Limits.SentenceWords;

    private static Chart? s_spareChart;

    public GrammarMatch? MatchRecognized(string[] words) => Match(new Sentence(words), typed: false);

    public GrammarMatch? MatchTyped(string text)
    {
        string[] words = text.Length <= MaxCharacters
            ? Cut(text)
            : throw new HarkException(null, $"the sentence is longer than the limit of {MaxCharacters} characters.");
        if (Match(new Sentence(words), typed: true) is { } match)
        {
            return match;
        }

        // People type "30%" and "twenty-one" for what a grammar has as two words.
        string[] parts = Cut(string.Concat(text.Select((c, i) =>
            Words.Signs.Contains(c) ? $" {c} " : c == '-' && i > 0 && char.IsLetter(text[i - 1]) ? " " : $"{c}")));
        return parts.Length > words.Length ? Match(new Sentence(parts), typed: true) : null;
    }

    private static string[] Cut(string text) => Array.FindAll(Words.Split(text), word => Words.Trim(word).Length > 0);

    private GrammarMatch? Match(Sentence sentence, bool typed)
    {
        Chart chart = Interlocked.Exchange(ref s_spareChart, null) ?? new Chart();
        (Intent Intent, int Piece)? parse = chart.Parse(intents, sentence);
        if (parse is null && rules.Skips.Count > 0 && sentence.AllowSkipping(rules.Skips))
        {
            parse = chart.Parse(intents, sentence);
        }

        if (parse is null && typed)
        {
            sentence.HoldsGarbage = true;
            parse = chart.Parse(intents, sentence);
        }

        GrammarMatch? match = parse is var (intent, piece)
            ? new MeaningReader(sentence).Run(chart.Pieces, piece, intent.Name, rules.Intents.Count == 1)
            : null;
        s_spareChart = chart.IsSmall ? chart : null;
        return match;
    }
}
