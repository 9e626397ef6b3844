using System.Globalization;
using System.Text;
using Hark.Phonetics.Rewriting;
using Hark.Phonetics.Words;

namespace Hark.Phonetics.Languages;

/// <summary>
/// Reads text into what rules work on: a pause, an edge, then each word's letters and an edge, then a pause. Hyphens
/// part words, punctuation makes a pause, and digits become number words.
/// </summary>
internal sealed class Orthography(Language language)
{
    public const int MaxWordLetters = 200;
    public const int MaxClauseLetters = 4_000;

    private const string Pauses = ".,;:!?…–—()[]{}\n";
    private const string Spaces = "-‐‑_/\"„“”‚‘«»";
    private const string Silent = "'\u00AD\u200B\uFEFF";

    private static readonly (char Accent, Marks Mark)[] StressAccents =
        [('\u0300', Marks.Grave), ('\u0301', Marks.Acute), ('\u0303', Marks.Tilde)];

    private readonly SymbolTable _symbols = language.Symbols;

    /// <summary>
    /// A short text as one sequence. Without <paramref name="skip"/>, throws for a word it cannot read.
    /// </summary>
    public Segment[] Read(string text, Action<string>? skip = null)
    {
        if (text.Length > MaxClauseLetters)
        {
            throw new HarkException(
                null, $"the text is longer than the limit of {MaxClauseLetters} characters a line.");
        }

        List<Segment> all = [new(SymbolTable.Pause, Marks.None, 0)];
        foreach (Segment[] clause in Clauses(text, skip ?? (fault => throw new HarkException(null, fault))))
        {
            foreach (Segment segment in clause.AsSpan(1))
            {
                all.Add(segment with { Origin = all.Count });
            }
        }

        return [.. all];
    }

    /// <summary>
    /// The stretches between pauses. The fault of a word that cannot be read goes to <paramref name="skip"/>.
    /// </summary>
    public IEnumerable<Segment[]> Clauses(string text, Action<string> skip)
    {
        text = Spelling.Fold(text);
        var clause = new List<Segment>();
        for (int at = 0, sentenceEnd = -1; at < text.Length;)
        {
            int end = WordEnd(text, at);
            bool pauses = Pauses.Contains(text[at]);
            if (end > at)
            {
                if (sentenceEnd < at)
                {
                    sentenceEnd = text.AsSpan(at).IndexOfAny(".!?\n") is >= 0 and int found ? at + found : text.Length;
                }

                int before = clause.Count;
                Marks ending = sentenceEnd < text.Length && text[sentenceEnd] == '!' ? Marks.Exclaimed : Marks.None;
                if (AddWords(text.AsSpan(at..end), ending, clause) is { } fault)
                {
                    skip(fault);
                    clause.RemoveRange(before, clause.Count - before);
                }

                pauses = clause.Count == before || clause.Count > MaxClauseLetters;
            }

            at = Math.Max(end, at + 1);
            if ((pauses || at == text.Length) && clause.Count > 0)
            {
                yield return
                [
                    new(SymbolTable.Pause, 0, 0), new(SymbolTable.Edge, 0, 0), .. clause, new(SymbolTable.Pause, 0, 0),
                ];
                clause.Clear();
            }
        }
    }

    /// <summary>The spelling of <c>letters[start..end]</c>, with its stress accents.</summary>
    public string Spell(Segment[] letters, int start, int end)
    {
        var text = new StringBuilder();
        for (int i = start; i < end; i++)
        {
            text.Append(_symbols[letters[i].Symbol]);
            foreach ((char accent, Marks mark) in StressAccents)
            {
                text.Append(accent, i + 1 < letters.Length && (letters[i + 1].Marks & mark) != 0 ? 1 : 0);
            }
        }

        return Spelling.Compose(text.ToString());
    }

    private static int WordEnd(string text, int start)
    {
        int end = start;
        while (end < text.Length && (char.IsLetter(text[end]) || IsInWord(end)))
        {
            end++;
        }

        return end;

        // The point or comma of "2,5" and the sign of "-4" belong to their numbers.
        bool IsInWord(int at) => text[at] switch
        {
            '.' or ',' => at > start && char.IsAsciiDigit(text[at - 1]) && IsDigit(at + 1),
            '-' => (at == 0 || char.IsWhiteSpace(text[at - 1])) && IsDigit(at + 1),
            char c => !char.IsWhiteSpace(c) && !Pauses.Contains(c) && !Spaces.Contains(c),
        };

        bool IsDigit(int at) => at < text.Length && char.IsAsciiDigit(text[at]);
    }

    // Returns what is wrong, or null.
    private string? AddWords(ReadOnlySpan<char> word, Marks ending, List<Segment> clause)
    {
        if (word.Length > MaxWordLetters)
        {
            return $"\"{word[..20]}…\" is longer than the limit of {MaxWordLetters} letters a word.";
        }

        if (word.ContainsAnyInRange('0', '9') && language.Numbers is { } numbers)
        {
            word = numbers.SpellOutDigits(word.ToString());
        }

        Marks stress = Marks.None;
        for (int i = 0; i <= word.Length; i++)
        {
            char c = i < word.Length ? word[i] : ' ';
            if (_symbols.TryLetter(c, out short letter))
            {
                Add(letter);
            }
            else if (c == ' ')
            {
                if (clause is [.., { Symbol: not SymbolTable.Edge }])
                {
                    stress |= ending;
                    Add(SymbolTable.Edge);
                }
            }
            else if (Spelling.Split(c) is var (plain, accent) && Stress(accent) is { } mark &&
                _symbols.TryLetter(plain, out letter))
            {
                Add(letter);
                stress = mark;
            }
            else if (Stress(c) is { } loose)
            {
                stress = loose;
            }
            else if (!Silent.Contains(c) && !(c == '\u0307' && language.Settings.HasStressAccents))
            {
                // The dot above is what a stressed Lithuanian i keeps under its accent.
                Rune.DecodeFromUtf16(word[i..], out Rune rune, out _);
                return string.Create(
                    CultureInfo.InvariantCulture,
                    $"\"{rune}\" (U+{rune.Value:X4}) in \"{word}\" is not in the {language.Name} alphabet.");
            }
        }

        return null;

        void Add(short symbol)
        {
            clause.Add(new Segment(symbol, stress, 0));
            stress = Marks.None;
        }
    }

    private Marks? Stress(char accent) =>
        language.Settings.HasStressAccents &&
            Array.FindIndex(StressAccents, item => item.Accent == accent) is >= 0 and int at
            ? StressAccents[at].Mark
            : null;
}
