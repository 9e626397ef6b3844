namespace Hark.Phonetics.Rewriting;

/// <summary>A rule that changed a text: its step, its own words, and what it matched.</summary>
internal sealed record Firing(string Step, string Rule, Segment[] Focus);

/// <summary>One way to rewrite a text.</summary>
/// <param name="Segments">The text so far.</param>
/// <param name="Rank">The sum of the places of the outputs chosen, from 0: lower is more usual.</param>
/// <param name="Firings">The rules that led here, or null when nobody asked.</param>
internal sealed record Variant(Segment[] Segments, int Rank = 0, Firing[]? Firings = null);

/// <summary>
/// Rules that run together in one pass from left to right. At each place the first rule that matches wins, and every
/// rule sees the text as the step received it, so that no rule feeds another of its own step.
/// </summary>
internal sealed class RewriteStep
{
    private const int MaxSegments = 100_000;

    private readonly string _name;
    private readonly RewriteRule[][] _byFirstSymbol;
    private readonly Marks _settles;

    /// <summary>
    /// Makes a step. One that <paramref name="settles"/> keeps other such steps off what it has matched.
    /// </summary>
    public RewriteStep(string name, IReadOnlyList<RewriteRule> rules, bool settles = false)
    {
        _name = name;
        _settles = settles ? Marks.Settled : Marks.None;
        ILookup<short, RewriteRule> starts = rules.SelectMany(rule => rule.First.Select(symbol => (symbol, rule)))
            .ToLookup(start => start.symbol, start => start.rule);
        _byFirstSymbol = new RewriteRule[starts.Count == 0 ? 0 : starts.Max(group => group.Key) + 1][];
        for (short symbol = 0; symbol < _byFirstSymbol.Length; symbol++)
        {
            _byFirstSymbol[symbol] = [.. starts[symbol]];
        }
    }

    /// <summary>
    /// Runs steps in order, and keeps the <paramref name="limit"/> best distinct variants, best first.
    /// </summary>
    public static List<Variant> Run(IEnumerable<RewriteStep> steps, List<Variant> variants, int limit)
    {
        var matches = new List<(int At, RewriteRule Rule)>();
        var buffer = new List<Segment>();
        foreach (RewriteStep step in steps)
        {
            var next = new List<Variant>(variants.Count);
            foreach (Variant variant in variants)
            {
                step.Find(variant.Segments, matches);
                if (matches.Count == 0)
                {
                    next.Add(variant);
                    continue;
                }

                foreach (Choice? choice in BestChoices(matches, limit))
                {
                    next.Add(step.Rewrite(variant, matches, choice, buffer));
                }
            }

            variants = next.Count == 1 ? next : Best(next, limit);
        }

        return variants;
    }

    private static List<Variant> Best(List<Variant> variants, int limit)
    {
        var best = new List<Variant>();
        foreach (Variant variant in variants.OrderBy(variant => variant.Rank))
        {
            if (best.Count < limit && !best.Exists(other => other.Segments.AsSpan().SequenceEqual(variant.Segments)))
            {
                best.Add(variant);
            }
        }

        return best;
    }

    private static List<Choice?> BestChoices(List<(int At, RewriteRule Rule)> matches, int limit)
    {
        List<Choice?> best = [null];
        for (int match = matches.Count - 1; match >= 0 && limit > 1; match--)
        {
            int before = best.Count;
            for (int output = 1; output < matches[match].Rule.Choices; output++)
            {
                for (int i = 0; i < before; i++)
                {
                    best.Add(new Choice(match, output, (best[i]?.Rank ?? 0) + output, best[i]));
                }
            }

            if (best.Count > limit)
            {
                best = [.. best.OrderBy(choice => choice?.Rank ?? 0).Take(limit)];
            }
        }

        return best;
    }

    private void Find(ReadOnlySpan<Segment> text, List<(int At, RewriteRule Rule)> matches)
    {
        matches.Clear();
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at].Symbol >= _byFirstSymbol.Length)
            {
                continue;
            }

            short second = at + 1 < text.Length ? text[at + 1].Symbol : SymbolTable.Pause;
            foreach (RewriteRule rule in _byFirstSymbol[text[at].Symbol])
            {
                if ((rule.Second ?? second) == second && rule.Matches(text, at) && IsFree(text.Slice(at, rule.Length)))
                {
                    matches.Add((at, rule));
                    at += rule.Length - 1;
                    break;
                }
            }
        }
    }

    private bool IsFree(ReadOnlySpan<Segment> focus)
    {
        foreach (Segment segment in focus)
        {
            if ((segment.Marks & _settles) != 0)
            {
                return false;
            }
        }

        return true;
    }

    private Variant Rewrite(
        Variant variant, List<(int At, RewriteRule Rule)> matches, Choice? choice, List<Segment> result)
    {
        Segment[] text = variant.Segments;
        int rank = variant.Rank + (choice?.Rank ?? 0);
        List<Firing>? firings = variant.Firings is null ? null : [.. variant.Firings];
        Marks pending = Marks.None;
        result.Clear();
        for (int at = 0, match = 0; at < text.Length;)
        {
            if (match == matches.Count || matches[match].At != at)
            {
                result.Add(text[at] with { Marks = text[at].Marks | pending });
                pending = Marks.None;
                at++;
                continue;
            }

            RewriteRule rule = matches[match].Rule;
            int output = 0;
            if (choice?.Match == match)
            {
                (output, choice) = (choice.Output, choice.Next);
            }

            rule.Write(text.AsSpan(at, rule.Length), output, _settles, result, ref pending);
            firings?.Add(new Firing(_name, rule.Text, text[at..(at + rule.Length)]));
            at += rule.Length;
            match++;
            if (result.Count > MaxSegments)
            {
                throw new HarkException(
                    null, $"the step \"{_name}\" makes a clause longer than {MaxSegments} symbols.");
            }
        }

        return new Variant([.. result], rank, firings?.ToArray());
    }

    // The matches that take another output than their first, from left to right.
    private sealed record Choice(int Match, int Output, int Rank, Choice? Next);
}
