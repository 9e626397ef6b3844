using System.Globalization;

namespace Hark.Phonetics.English;

/// <summary>Numbers as English words with spaces between them.</summary>
internal static class NumberWords
{
    private static readonly string[] Small =
    [
        "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve",
        "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
    ];

    private static readonly string[] Tens =
        ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];

    private static readonly (long Size, string Name)[] Scales =
    [
        (1_000_000_000_000, "trillion"), (1_000_000_000, "billion"), (1_000_000, "million"), (1000, "thousand"),
        (100, "hundred"),
    ];

    /// <summary>"three hundred five", or "three hundred and five" when <paramref name="withAnd"/> is set.</summary>
    public static string Cardinal(long number, bool withAnd = false) =>
        (number < 0 ? "minus " : "") + Whole(Math.Abs((decimal)number), withAnd);

    /// <summary>"twenty first".</summary>
    public static string Ordinal(long number, bool withAnd = false)
    {
        string words = Cardinal(number, withAnd);
        int last = words.LastIndexOf(' ') + 1;
        return words[..last] + words[last..] switch
        {
            "one" => "first",
            "two" => "second",
            "three" => "third",
            "five" => "fifth",
            "eight" => "eighth",
            "nine" => "ninth",
            "twelve" => "twelfth",
            [.. var stem, 'y'] => stem + "ieth",
            var word => word + "th",
        };
    }

    /// <summary>ASCII digits one by one: "zero seven".</summary>
    public static string Digits(string digits, string zero = "zero") =>
        string.Join(' ', digits.Select(digit => digit == '0' ? zero : Small[digit - '0']));

    /// <summary>
    /// The usual ways to say a quantity, the plainest first: with and without "and", "a hundred" for "one hundred",
    /// "point five" for "zero point five". Trailing zeros of the fraction are not said.
    /// </summary>
    public static IReadOnlyList<string> Readings(decimal number)
    {
        decimal whole = decimal.Truncate(Math.Abs(number));
        string fraction = (Math.Abs(number) - whole).ToString(CultureInfo.InvariantCulture).TrimEnd('0');
        string sign = number < 0 ? "minus " : "", point = fraction.Length > 2 ? " point " + Digits(fraction[2..]) : "";
        List<string> wholes = [Whole(whole, withAnd: false), Whole(whole, withAnd: true)];
        if (wholes[0].StartsWith("one ", StringComparison.Ordinal))
        {
            wholes.AddRange([.. wholes.Select(words => "a" + words["one".Length..])]);
        }

        if (whole == 0 && point.Length > 0)
        {
            wholes.Add("");
        }

        return [.. wholes.Distinct().Select(words => sign + (words + point).TrimStart())];
    }

    private static string Whole(decimal number, bool withAnd)
    {
        foreach ((long size, string name) in Scales)
        {
            if (number >= size)
            {
                decimal rest = number % size;
                string head = $"{Whole((number - rest) / size, withAnd)} {name}";
                return rest == 0 ? head : $"{head} {(withAnd && rest < 100 ? "and " : "")}{Whole(rest, withAnd)}";
            }
        }

        int small = (int)number;
        return small < 20 ? Small[small] : Tens[(small / 10) - 2] + (small % 10 == 0 ? "" : " " + Small[small % 10]);
    }
}
