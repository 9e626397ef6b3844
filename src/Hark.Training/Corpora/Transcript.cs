namespace Hark.Training.Corpora;

/// <summary>Finds the spoken words in a transcript as people write it.</summary>
internal static class Transcript
{
    public const int MaxWords = 2000;

    private static readonly char[] Punctuation = [.. ",.;:!?\"()*„“”«»…–—-¿¡。、，！？"];

    /// <summary>
    /// The words as they are spelt, without the punctuation around them. Marks for pauses and noises, such as
    /// &lt;sil&gt;, [cough] and ++um++, are left out, because fillers may come between any two words anyway.
    /// </summary>
    public static string[] Words(string text)
    {
        string[] words =
        [
            .. from token in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
               let word = IsSignedNumber(token) ? token.TrimEnd(Punctuation) : token.Trim(Punctuation)
               where word is not ("" or ['<', .., '>'] or ['[', .., ']'] or ['{', .., '}'] or ['+', '+', .., '+'])
               select word,
        ];
        return words.Length switch
        {
            0 => throw new HarkException(null, "it has no transcript."),
            > MaxWords => throw new HarkException(
                null, $"the transcript passes the limit of {MaxWords} words. Cut the recording up."),
            _ => words,
        };
    }

    private static bool IsSignedNumber(string token) => token is ['-' or '.', >= '0' and <= '9', ..];
}
