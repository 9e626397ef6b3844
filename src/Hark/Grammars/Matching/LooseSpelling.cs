using Hark.Grammars.Syntax;
using Hark.Phonetics.English;

namespace Hark.Grammars.Matching;

/// <summary>
/// Spells typed words as a grammar does, where the two differ in apostrophes, hyphens, stops and spaces, or in digits
/// against words: "childrens", "C O two", "five second". Immutable.
/// </summary>
internal sealed class LooseSpelling
{
    private const int MaxJoined = 8, MaxLetters = 40, MaxReadings = 8;

    private readonly HashSet<string> _keys = [];
    private readonly Dictionary<string, string> _keyOfOutline = [];
    private readonly bool _takesCodes;

    public LooseSpelling(IEnumerable<Word> words)
    {
        foreach (Word word in words)
        {
            _takesCodes |= word is { TypedOnly: true, Key: "0" };
            if (_keys.Add(word.Key) && word.Key.Length <= MaxLetters)
            {
                _keyOfOutline.TryAdd(Outline(word.Key), word.Key);
            }
        }

        foreach (string key in _keys.Where(key => key.Length <= MaxLetters && key.Any(char.IsNumber)))
        {
            Readings(key).ForEach(reading => _keyOfOutline.TryAdd(Outline(reading), key));
        }
    }

    /// <summary>Other spellings of a sentence, the nearest first. Some may be the sentence itself.</summary>
    public IEnumerable<string[]> Of(string[] words)
    {
        string[] keys = Array.ConvertAll(words, Words.Key);
        string[] mended = Join(keys, all: false);
        yield return mended;
        string[] parted = Join([.. mended.SelectMany(key => _keys.Contains(key) ? [key] : Parts(key))], all: false);
        yield return parted;
        yield return Join(keys, all: true);
        if (_takesCodes)
        {
            yield return [.. mended.SelectMany(key => _keys.Contains(key) ? [key] : Characters(key))];
        }
    }

    /// <summary>The letters and digits, with the signs that make one number another.</summary>
    private static string Outline(string key) => string.Concat(key.Select((c, i) =>
        c is >= '₀' and <= '₉' ? $"{c - '₀'}"
        : c is '\'' or '(' or ')' or '_' or ' ' ? ""
        : c is not ('-' or '‐' or '‑' or '–' or '.' or '/') ? $"{c}"
        : i + 1 < key.Length && char.IsAsciiDigit(key[i + 1]) && (i == 0 || c == '.' || char.IsAsciiDigit(key[i - 1]))
            ? $"{c}"
            : ""));

    private static List<string> Readings(string key) => SpokenForms.Split(key).Aggregate(
        new List<string> { "" },
        (heads, piece) =>
        [
            .. heads.SelectMany(head => piece.Readings.DefaultIfEmpty(piece.Text).Select(tail => head + tail))
                .Take(MaxReadings),
        ]);

    /// <summary>"7:30pm" is "7", "30" and "pm". A number keeps its sign and its point, and loses its commas.</summary>
    private static string[] Parts(string key) => Words.Split(string.Concat(key.Select((c, i) =>
    {
        char before = i > 0 ? key[i - 1] : ' ';
        return c is '-' or '‐' or '‑' or '–' or ':' or '_' or '/' && (i > 0 || key.Length == 1) ? " "
            : c == ',' && char.IsAsciiDigit(before) && key[(i + 1)..].TakeWhile(char.IsAsciiDigit).Count() == 3 ? ""
            : Words.Signs.Contains(c) ? $" {c} "
            : char.IsLetterOrDigit(c) && char.IsLetterOrDigit(before) && char.IsLetter(c) != char.IsLetter(before)
                ? $" {c}"
            : $"{c}";
    })));

    // Only what holds a digit is surely a code, and not a word that the grammar lacks.
    private static IEnumerable<string> Characters(string key) =>
        key.Any(char.IsAsciiDigit) ? key.Where(c => c != '-').Select(c => $"{c}") : [key];

    /// <summary>Replaces each longest run of words that spells one of the grammar's.</summary>
    /// <param name="keys">The words.</param>
    /// <param name="all">Whether to replace even a run of words that the grammar has as they are.</param>
    private string[] Join(string[] keys, bool all)
    {
        List<string> joined = [];
        for (int at = 0; at < keys.Length;)
        {
            (string best, int bestEnd) = (keys[at], at + 1);
            (string outline, bool mayChange) = ("", all);
            for (int end = at; end < Math.Min(keys.Length, at + MaxJoined) && outline.Length <= 2 * MaxLetters; end++)
            {
                if (outline is [.., >= '0' and <= '9'] && keys[end] is [>= '0' and <= '9', ..])
                {
                    break;
                }

                outline += Outline(keys[end]);
                mayChange |= !_keys.Contains(keys[end]);
                if (mayChange && _keyOfOutline.TryGetValue(outline, out string? key))
                {
                    (best, bestEnd) = (key, end + 1);
                }
            }

            joined.Add(best);
            at = bestEnd;
        }

        return [.. joined];
    }
}
