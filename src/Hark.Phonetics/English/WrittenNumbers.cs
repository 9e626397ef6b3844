using System.Globalization;

namespace Hark.Phonetics.English;

/// <summary>Reads what is written in digits: "22", "1,000", "-2.5", "3rd", "80s", "7:30", "1/2" and "$5".</summary>
internal static class WrittenNumbers
{
    // Longer runs are codes, which are said digit by digit.
    private const int MaxDigits = 15;

    /// <summary>The number that starts at this place in a word, if one does.</summary>
    public static WordPart? At(string word, int start)
    {
        if (start == 0 && word is ['-' or '−', ..] && At(word[1..], 0) is { } size)
        {
            return new(word[0] + size.Text, Join(["minus", "negative"], size.Readings));
        }

        if (Units.Currency(word[start..].FirstOrDefault(), "") is not null && Plain(word, start + 1) is { } amount)
        {
            return new(word[start] + amount.Text, Money(word[start], amount));
        }

        return Plain(word, start);
    }

    private static WordPart? Plain(string word, int start)
    {
        string whole = Digits(word, start);
        int end = start + whole.Length;
        while (whole.Length > 0 && word.AsSpan(end).StartsWith(',') && Digits(word, end + 1) is { Length: 3 } group)
        {
            (whole, end) = (whole + group, end + 4);
        }

        string rest = word[end..], next = Digits(rest, 1);
        if (whole.Length == 0 && !(start == 0 && rest is ['.', ..] && next.Length > 0))
        {
            return null;
        }

        // In "1.2.3" no stop is a decimal point.
        bool dotted = (start > 1 && word[start - 1] == '.' && char.IsAsciiDigit(word[start - 2]))
            || (next.Length > 0 && rest[(next.Length + 1)..] is ['.', >= '0' and <= '9', ..]);
        string suffix = string.Concat(rest.TakeWhile(c => char.IsLetter(c) || c == '\'')).ToLowerInvariant();
        bool small = whole.Length is > 0 and <= MaxDigits;
        (int taken, string[] readings) = rest switch
        {
            ['.', ..] when next.Length > 0 && (!dotted || whole.Length == 0) => (1 + next.Length, Decimal(whole, next)),
            [':', ..] when whole.Length <= 2 && next.Length == 2 => (3, Time(Value(whole), next)),
            ['/', ..] when whole.Length == 1 && next.Length == 1 && whole[0] > '0' && whole[0] < next[0] =>
                (2, Fraction(Value(whole), Value(next))),
            _ when small && suffix is "st" or "nd" or "rd" or "th" =>
                (2, [NumberWords.Ordinal(Value(whole)), NumberWords.Ordinal(Value(whole), withAnd: true)]),
            _ when whole is [_, '0'] or [_, _, > '0', '0'] && suffix is "s" or "'s" => (suffix.Length, Decade(whole)),
            _ => (0, Whole(whole, isCode: end - start == whole.Length)),
        };
        return new(word[start..(end + taken)], readings);
    }

    private static string[] Whole(string digits, bool isCode)
    {
        string[] oneByOne = [NumberWords.Digits(digits), NumberWords.Digits(digits, zero: "oh")];
        if (digits.Length > MaxDigits || digits is ['0', _, ..])
        {
            return digits is ['0', _] ? [.. oneByOne, NumberWords.Cardinal(Value(digits))] : oneByOne;
        }

        // Rooms, channels and years: "one oh one", "nineteen eighty four".
        string[] inPairs = digits is [_, _, _] or [_, _, _, _] && !digits.EndsWith("000", StringComparison.Ordinal)
            ? [$"{NumberWords.Cardinal(Value(digits[..^2]))} {Pair(digits[^2..], "hundred")}"]
            : [];
        return [.. NumberWords.Readings(Value(digits)), .. inPairs, .. isCode && digits.Length > 2 ? oneByOne : []];
    }

    private static string[] Decimal(string whole, string fraction)
    {
        string[] before = whole is "" or "0" ? ["zero point", "point"]
            : whole.Length > MaxDigits ? [$"{NumberWords.Digits(whole)} point"]
            : Join(NumberWords.Readings(Value(whole)), ["point"]);
        string[] asNumber = fraction is [> '0', _] ? [NumberWords.Cardinal(Value(fraction))] : [];
        return Join(before, [NumberWords.Digits(fraction), NumberWords.Digits(fraction, zero: "oh"), .. asNumber]);
    }

    private static string[] Time(long hour, string minutes) => minutes == "00"
        ? [$"{NumberWords.Cardinal(hour)} o'clock", NumberWords.Cardinal(hour), $"{NumberWords.Cardinal(hour)} hundred"]
        : [$"{NumberWords.Cardinal(hour)} {Pair(minutes, "")}"];

    private static string[] Fraction(long above, long below)
    {
        string part = below switch { 2 => "half", 4 => "quarter", _ => NumberWords.Ordinal(below) };
        string[] plain = [$"{NumberWords.Cardinal(above)} {NumberWords.Cardinal(below)}"];
        return above == 1
            ? [$"one {part}", $"a {part}", .. plain]
            : [$"{NumberWords.Cardinal(above)} {part}s", .. plain];
    }

    private static string[] Decade(string digits)
    {
        string tens = NumberWords.Cardinal(Value(digits[^2..]));
        string plural = tens is [.. var stem, 'y'] ? stem + "ies" : tens + "s";
        return digits.Length == 2
            ? [plural, $"{tens} seconds"]
            : [$"{NumberWords.Cardinal(Value(digits[..2]))} {plural}"];
    }

    private static string[] Money(char sign, WordPart amount)
    {
        if (amount.Text.Replace(",", "").Split('.') is not [{ Length: > 0 and <= MaxDigits } whole, { Length: 2 } cents]
            || cents != Digits(cents, 0))
        {
            return Join(amount.Readings, [Units.Currency(sign, amount.Text)!]);
        }

        string units = NumberWords.Cardinal(Value(whole)), named = $"{units} {Units.Currency(sign, whole)}";
        string change = NumberWords.Cardinal(Value(cents)), coins = sign == '£' ? "pence" : "cents";
        return cents == "00"
            ? [named]
            : [$"{named} {change}", $"{named} and {change} {coins}", $"{units} {Pair(cents, "")}"];
    }

    private static string Pair(string digits, string zeros) =>
        digits == "00" ? zeros
        : digits[0] == '0' ? NumberWords.Digits(digits, zero: "oh")
        : NumberWords.Cardinal(Value(digits));

    private static string[] Join(IEnumerable<string> heads, IEnumerable<string> tails) =>
        [.. heads.SelectMany(head => tails.Select(tail => $"{head} {tail}")).Distinct()];

    private static string Digits(string text, int start) =>
        string.Concat(text.Skip(start).TakeWhile(char.IsAsciiDigit));

    private static long Value(string digits) => long.Parse(digits, CultureInfo.InvariantCulture);
}
