using System.Globalization;
using System.Text;
using Hark.Phonetics.Rewriting;

namespace Hark.Phonetics.Languages;

/// <summary>
/// A language's words for numbers. A line such as <c>2000 after 1: &lt; tūkstantis [&gt;] | …</c> serves from its
/// number up to the next line's. &lt; is the count of its power of ten, which "after" limits by its last digits, and
/// [&gt;] is the rest, if any. The lines "minus:" and "point:" give those words.
/// </summary>
internal sealed class Numerals
{
    public const string FileName = "numbers.txt";

    private const int MaxReadings = 32;
    private const int MaxDigits = 12;

    private readonly List<(long From, string[] After, string[] Forms)> _lines = [];
    private readonly string _file;
    private string[] _minus = [];
    private string[] _point = [];

    public Numerals(DataFile file)
    {
        _file = file.Name;
        file.ForEachLine((line, _) => Read(line));
        if (_minus.Length == 0 || _point.Length == 0 || !_lines.Exists(line => line.From == 0))
        {
            throw new HarkException(_file, "the lines \"minus:\", \"point:\" and \"0:\" are needed.");
        }
    }

    /// <summary>The usual ways to say a number, best first, each as words with spaces between them.</summary>
    public IReadOnlyList<string> Readings(decimal number)
    {
        string[] parts = Math.Abs(number).ToString("0.############", CultureInfo.InvariantCulture).Split('.');
        IEnumerable<string> readings = Whole(parts[0]);
        if (parts is [_, var fraction])
        {
            readings = Join(Join(readings, _point), Whole(fraction).Union([DigitByDigit(fraction)]));
        }

        return [.. (number < 0 ? Join(_minus, readings) : readings).Take(MaxReadings)];
    }

    /// <summary>A word with each number in it replaced by its most usual reading.</summary>
    public string SpellOutDigits(string word)
    {
        var words = new StringBuilder();
        for (int at = 0, end; at < word.Length; at = end)
        {
            end = word.AsSpan(at).IndexOfAnyExceptInRange('0', '9') is >= 0 and int length ? at + length : word.Length;
            words.Append(word[at] switch
            {
                '-' => _minus[0],
                '.' or ',' => _point[0],
                _ => end > at ? $" {Whole(word[at..end])[0]} " : word[at].ToString(),
            });
            end = Math.Max(end, at + 1);
        }

        return words.ToString();
    }

    private static IEnumerable<string> Join(IEnumerable<string> firsts, IEnumerable<string> seconds) =>
        firsts.SelectMany(first => seconds.Select(second => $"{first} {second}"));

    private string[] Whole(string digits) => digits is ['0', _, ..] || digits.Length > MaxDigits
        ? [DigitByDigit(digits)]
        : Say(long.Parse(digits, CultureInfo.InvariantCulture));

    private string DigitByDigit(string digits) => string.Join(' ', digits.Select(digit => Say(digit - '0')[0]));

    private string[] Say(long number)
    {
        long from = _lines.Where(line => line.From <= number).Max(line => line.From);
        long power = (long)Math.Pow(10, from.ToString(CultureInfo.InvariantCulture).Length - 1);
        (long count, long rest) = Math.DivRem(number, power);
        string countDigits = count.ToString(CultureInfo.InvariantCulture);
        string[] forms = _lines.Find(line => line.From == from && (line.After is [] || line.After.Any(EndsCount))).Forms
            ?? throw new HarkException(_file, $"no line says {number}.");
        return [.. forms.SelectMany(Fill).Distinct().Take(MaxReadings)];

        bool EndsCount(string ending) => countDigits.EndsWith(ending, StringComparison.Ordinal);

        IEnumerable<string> Fill(string form)
        {
            form = form.Contains('<') ? form.Replace("<", Say(count)[0]) : form;
            string[] rests = rest > 0 && form.Contains("[>]") ? Say(rest) : [""];
            return rests.Select(words => form.Replace("[>]", words).Trim());
        }
    }

    private void Read(string line)
    {
        string[] sides = line.Split(':', 2);
        string[] forms = sides[^1].Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        switch (sides.Length == 2 && forms.Length > 0 ? DataFile.Words(sides[0]) : [])
        {
            case ["minus"]:
                _minus = forms;
                break;
            case ["point"]:
                _point = forms;
                break;
            case [{ Length: <= MaxDigits } digits, .. var after] when after is [] or ["after", _, ..] &&
                long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long from):
                // A count below ten would be the number itself, and more than one of each would multiply the length.
                if (forms.Length > MaxReadings ||
                    forms.Any(form => form.Count('<') > (from < 10 ? 0 : 1) || form.Count('>') > 1))
                {
                    throw DataFile.Fault(
                        $"give at most {MaxReadings} forms, each with at most one [>] and, from 10 up, one <.");
                }

                _lines.Add((from, after is [] ? [] : after[1..], forms));
                break;
            default:
                throw DataFile.Fault(
                    "expected \"NUMBER: words\", \"NUMBER after DIGITS: words\", \"minus:\" or \"point:\".");
        }
    }
}
