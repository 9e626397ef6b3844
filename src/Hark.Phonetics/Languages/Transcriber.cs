using Hark.Phonetics.Rewriting;

namespace Hark.Phonetics.Languages;

/// <summary>One way to say a text.</summary>
/// <param name="Phones">Without word edges or pauses.</param>
/// <param name="Rank">Lower is more usual.</param>
/// <param name="Rules">The rules that fired, in order, when they were asked for.</param>
internal sealed record Transcription(string[] Phones, int Rank, IReadOnlyList<FiredRule> Rules)
{
    public override string ToString() => string.Join(' ', Phones);
}

/// <summary>A rule, the step that it belongs to, and the letters or phones that it matched.</summary>
internal sealed record FiredRule(string Step, string Rule, string Matched);

/// <summary>Turns running text into phones: first the language's own, then those of an alphabet. Thread-safe.</summary>
internal sealed class Transcriber(Language language, RewriteStep[] spelling, RewriteStep[] alphabet)
{
    private readonly SymbolTable _symbols = language.Symbols;
    private readonly Orthography _orthography = new(language);

    /// <summary>The ways to say a text between two pauses, best first. None if it has no words.</summary>
    public IReadOnlyList<Transcription> Transcribe(string text, int limit, bool explain = false)
    {
        Segment[] letters = _orthography.Read(text);
        return Finish(RewriteStep.Run(spelling, [new Variant(letters, 0, explain ? [] : null)], limit), limit);
    }

    /// <summary>The ways to say a text when <paramref name="nextWord"/> follows it with no pause.</summary>
    public IReadOnlyList<Transcription> TranscribeBefore(string text, string nextWord, int limit)
    {
        List<Variant> variants =
            RewriteStep.Run(spelling, [new Variant(_orthography.Read($"{text} {nextWord}"))], limit);
        return Finish(
            [.. variants.Select(variant => variant with { Segments = WithoutLastWord(variant.Segments) })], limit);

        // A clause ends: edge, last word, edge, pause.
        static Segment[] WithoutLastWord(Segment[] clause)
        {
            int edge = Array.FindLastIndex(clause[..^2], segment => segment.Symbol == SymbolTable.Edge);
            return [.. clause[..(edge + 1)], clause[^1]];
        }
    }

    /// <summary>
    /// The most usual phones of a text of any length, one list for each stretch between pauses. A word that cannot be
    /// read goes to <paramref name="skip"/> and counts as a pause.
    /// </summary>
    public IEnumerable<List<string>> Stretches(string text, Action<string> skip)
    {
        foreach (Segment[] clause in _orthography.Clauses(text, skip))
        {
            yield return Phones(
                RewriteStep.Run(alphabet, RewriteStep.Run(spelling, [new Variant(clause)], 1), 1)[0].Segments);
        }
    }

    private List<Transcription> Finish(List<Variant> variants, int limit) =>
    [
        .. RewriteStep.Run(alphabet, variants, limit)
            .Select(variant => new Transcription([.. Phones(variant.Segments)], variant.Rank, Explain(variant.Firings)))
            .Where(transcription => transcription.Phones.Length > 0)
            .DistinctBy(transcription => transcription.ToString()),
    ];

    private List<string> Phones(Segment[] segments)
    {
        var phones = new List<string>(segments.Length);
        foreach ((short symbol, _, _) in segments)
        {
            if (_symbols.IsLetter(symbol))
            {
                throw new HarkException(language.Files.Name, $"no rule pronounces the letter \"{_symbols[symbol]}\".");
            }

            if (symbol > SymbolTable.Pause)
            {
                phones.Add(_symbols[symbol]);
            }
        }

        return phones;
    }

    // The passes over the morpheme dictionary repeat each other, and are told once.
    private FiredRule[] Explain(Firing[]? firings) => firings is null ? [] :
    [
        .. firings.DistinctBy(firing => (firing.Step, firing.Rule, firing.Focus[0].Origin))
            .Select(firing => new FiredRule(firing.Step, firing.Rule, Show(firing.Focus))),
    ];

    private string Show(Segment[] focus) => string.Join(
        _symbols.IsLetter(focus[0].Symbol) ? "" : " ",
        focus.Select(segment => segment.Symbol == SymbolTable.Edge ? " " : _symbols[segment.Symbol]));
}
