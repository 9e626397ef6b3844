using Hark.Phonetics.Words;

namespace Hark.Phonetics.Lexicons;

/// <summary>How people write a letter when their keyboard lacks it.</summary>
internal static class PlainLetters
{
    /// <summary>"é" is "e", "ß" is "ss", and an accent on its own is nothing. Other letters stay as they are.</summary>
    public static string Of(char letter)
    {
        while (Spelling.Split(letter) is var (bare, _))
        {
            letter = bare;
        }

        string plain = char.ToLowerInvariant(letter) switch
        {
            >= '\u0300' and <= '\u036F' => "",
            'ß' => "ss",
            'æ' => "ae",
            'œ' => "oe",
            'þ' or 'ð' => "th",
            'ø' => "o",
            'đ' => "d",
            'ħ' => "h",
            'ı' => "i",
            'ł' => "l",
            'ŋ' => "ng",
            'ə' => "e",
            'ĳ' => "ij",
            'ﬀ' => "ff",
            'ﬁ' => "fi",
            'ﬂ' => "fl",
            'ʻ' or 'ʼ' => "'",
            >= '\u2010' and <= '\u2013' => "-",
            >= 'ａ' and <= 'ｚ' and var wide => ((char)(wide - 'ａ' + 'a')).ToString(),
            var same => same.ToString(),
        };
        return char.IsUpper(letter) ? plain.ToUpperInvariant() : plain;
    }
}
