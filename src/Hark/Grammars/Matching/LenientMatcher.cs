using Hark.Grammars.Syntax;

namespace Hark.Grammars.Matching;

/// <summary>
/// Matches words as they are, and failing that with fewer courtesies or in the grammar's own spelling. So a grammar's
/// own use of a word always wins. Safe to share.
/// </summary>
internal sealed class LenientMatcher(RuleSet rules, IReadOnlyList<Intent> intents)
{
    private readonly Matcher _exact = new(rules, intents);

    private readonly Lazy<LooseSpelling> _spelling = new(() => new LooseSpelling(
        Node.Within(intents.Select(intent => intent.Sentences)).OfType<Word>()
            .Concat(rules.Skips.SelectMany(skip => skip))));

    public GrammarMatch? MatchRecognized(string[] words, bool takesCourtesy) =>
        _exact.MatchRecognized(words) ?? (takesCourtesy
            ? Courtesy.Trimmings(words).Select(_exact.MatchRecognized).FirstOrDefault(match => match is not null)
            : null);

    public GrammarMatch? MatchTyped(string text, bool takesCourtesy)
    {
        if (_exact.MatchTyped(text) is { } match)
        {
            return match;
        }

        string[] words = Array.FindAll(Words.Split(text), word => Words.Trim(word).Length > 0);
        HashSet<string> tried = [string.Join(' ', words.Select(Words.Key))];
        IEnumerable<GrammarMatch?> matches =
            from kept in (takesCourtesy ? Courtesy.Trimmings(words) : []).Prepend(words)
            from spelt in _spelling.Value.Of(kept).Prepend(kept)
            where spelt.Length <= Limits.SentenceWords && tried.Add(string.Join(' ', spelt.Select(Words.Key)))
            select _exact.MatchTyped(string.Join(' ', spelt));
        return matches.FirstOrDefault(found => found is not null);
    }
}
