using System.Globalization;
using Hark.Phonetics.Words;

namespace Hark.Phonetics.English;

/// <summary>Part of a written word, and the English words that may be said for it. Plain letters have none.</summary>
internal sealed record WordPart(string Text, IReadOnlyList<string> Readings);

/// <summary>Whether people say a word letter by letter.</summary>
internal enum Spelled
{
    Unlikely,
    Possible,
    Likely,
    Surely,
}

/// <summary>Takes apart what is not spelled as it is said: "PM2.5" is "PM", then "two point five".</summary>
internal static class SpokenForms
{
    /// <summary>The pieces that are said, in order. Hyphens, underscores and the like only divide them.</summary>
    public static List<WordPart> Split(string word)
    {
        List<WordPart> pieces = [];
        for (int at = 0; at < word.Length;)
        {
            WordPart piece = WrittenNumbers.At(word, at)
                ?? (char.IsLetter(word, at) ? LettersAt(word, at) : SymbolAt(word, at));
            at += piece.Text.Length;
            if (piece.Readings.Count > 0 || char.IsLetterOrDigit(piece.Text, 0))
            {
                pieces.Add(piece);
            }
        }

        return pieces;
    }

    /// <summary>The word without the quotes, brackets and stops that a sentence puts around it.</summary>
    public static string WithoutPunctuation(string word) =>
        word.TrimStart("\"'([{“‘„«¿¡".ToCharArray()).TrimEnd("\"')]}”“».,;:!?…".ToCharArray());

    /// <summary>The names of a word's letters as CMUdict lists them: "t. v.".</summary>
    public static string Letters(string word) =>
        string.Join(' ', word.Where(char.IsLetter).Select(letter => $"{char.ToLowerInvariant(letter)}."));

    /// <summary>Words that capitals make something else: "LED" is not "led".</summary>
    public static bool IsAlsoInitials(string word) =>
        word is "AC" or "AM" or "CO" or "ID" or "IT" or "LED" or "LEDs" or "OS" or "SAT" or "UPS" or "US";

    /// <summary>Whether a part may be spelt out though it is a word, as in "NO2", "co2" and "LED-strip".</summary>
    public static bool MayBeInitials(WordPart part, string word) => part.Readings.Count == 0
        && (IsAlsoInitials(part.Text)
            || (word.Any(char.IsNumber) && part.Text.Length <= (part.Text.Any(char.IsLower) ? 2 : 3)));

    /// <summary>What a word may be that was written without its apostrophe.</summary>
    public static IEnumerable<string> WithApostrophe(string word) =>
        from ending in (string[])["s", "t", "ll", "re", "ve"]
        where word.Length > ending.Length + 1 && word.EndsWith(ending, StringComparison.OrdinalIgnoreCase)
        select word.Insert(word.Length - ending.Length, "'");

    /// <summary>Capitals alone prove little, since some people write whole grammars in them.</summary>
    public static Spelled HowLikelySpelled(string word)
    {
        int vowels = word.Count(IsVowel);
        bool capitals = !word.Any(char.IsLower), hardToSay = !word.Take(3).Any(IsVowel);
        return word.Length switch
        {
            <= 2 when vowels == 0 => Spelled.Surely,
            <= 8 when vowels == 0 => capitals ? Spelled.Surely : Spelled.Likely,
            <= 3 when capitals => Spelled.Likely,
            <= 4 when hardToSay => Spelled.Likely,
            <= 5 when capitals => Spelled.Possible,
            <= 3 => Spelled.Possible,
            _ => Spelled.Unlikely,
        };
    }

    /// <summary>Adds "'s" to a pronunciation in CMUdict's phones.</summary>
    public static Pronunciation Possessive(Pronunciation owner)
    {
        string[] ending = owner.Phones[^1] switch
        {
            "S" or "Z" or "SH" or "ZH" or "CH" or "JH" => ["IH", "Z"],
            "P" or "T" or "K" or "F" or "TH" => ["S"],
            _ => ["Z"],
        };
        return owner with { Phones = [.. owner.Phones, .. ending] };
    }

    private static bool IsVowel(char letter) => "aeiouy".Contains(char.ToLowerInvariant(letter));

    private static WordPart LettersAt(string word, int start)
    {
        int end = start + 1;
        while (end < word.Length && ContinuesWord(word, end))
        {
            end++;
        }

        string text = word[start..end];
        bool afterNumber = start > 0 && (char.IsAsciiDigit(word[start - 1]) || word[start - 1] == '°');
        string[] units = afterNumber ? Units.Readings(text, word.AsSpan(0, start)) : [];

        // Inside "A/C" or "4a" a letter is said by its name, which for "a" is not the word.
        bool named = units.Length > 0 || (text is [var letter] && char.IsAsciiLetter(letter) && word.Length > 1);
        string[] article = text is "a" && !afterNumber ? ["a"] : [];
        return new WordPart(text, named ? [.. units, Letters(text), .. article] : []);
    }

    private static bool ContinuesWord(string word, int at)
    {
        bool more = at + 1 < word.Length;
        if (char.IsUpper(word[at]))
        {
            // "livingRoom" and "TVRoom" hold two words, but "TVs" holds one.
            bool startsWord = at + 2 < word.Length && char.IsLower(word[at + 1]) && char.IsLower(word[at + 2]);
            return !char.IsLower(word[at - 1]) && !(startsWord && word[at - 1] != '\'');
        }

        return char.IsLetter(word[at]) || char.IsLowSurrogate(word[at])
            || char.GetUnicodeCategory(word[at])
                is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark
            || (word[at] == '\'' && more && char.IsLetter(word[at + 1]));
    }

    private static WordPart SymbolAt(string word, int at)
    {
        bool inside = at > 0 && at + 1 < word.Length;
        return new WordPart(word[at..(at + 1)], word[at] switch
        {
            '%' => ["percent"],
            '&' => ["and"],
            '+' => ["plus"],
            '=' => ["equals"],
            '@' => ["at"],
            '×' => ["times", "by"],
            '°' => word.AsSpan(0, at) is "1" ? ["degree"] : ["degrees"],
            '℃' => ["degrees celsius"],
            '℉' => ["degrees fahrenheit"],
            '#' when at > 0 && char.IsLetter(word[at - 1]) && !inside => ["sharp"],
            '#' => ["number", "hash"],
            '*' when word.Length == 1 => ["star"],
            '½' => at == 0 ? ["one half", "a half"] : ["and a half"],
            '¼' => at == 0 ? ["one quarter", "a quarter"] : ["and a quarter"],
            '¾' => at == 0 ? ["three quarters"] : ["and three quarters"],
            '²' => ["squared", "two"],
            '³' => ["cubed", "three"],
            >= '₀' and <= '₉' => [NumberWords.Cardinal(word[at] - '₀')],
            '.' when inside && char.IsAsciiDigit(word[at - 1]) && char.IsAsciiDigit(word[at + 1]) => ["point", "dot"],
            '.' when word.AsSpan(at + 1) is "com" or "org" or "net" or "io" => ["dot"],
            _ => Units.Currency(word[at], word.AsSpan(0, at)) is { } currency ? [currency] : [],
        });
    }
}
