using Hark.Core.Ngrams;
using Hark.Grammars;
using Hark.Ngrams;
using Hark.Phonetics.Files;

namespace Hark.Training.Ngrams;

/// <summary>Reads sentences, one a line, as words in lower case and without punctuation.</summary>
internal static class ExampleSentences
{
    public const int MaxWords = 5_000_000;

    public static List<string[]> Read(string path, System.Text.Encoding? legacy = null)
    {
        var sentences = new List<string[]>();
        var known = new HashSet<string>();
        int total = 0;
        foreach ((string text, int line) in TextFile.Lines(TextFile.Read(path, legacy)))
        {
            string[] words = text.TrimStart().StartsWith('#') ? [] : Words.Split(text);
            words = [.. words.Where(word => !Vocabulary.IsStart(word) && !Vocabulary.IsEnd(word)).Select(Words.Key)
                .Where(IsWord)];
            known.UnionWith(words);
            if ((total += words.Length) > MaxWords || known.Count > Gram.MaxWords - 3)
            {
                throw new HarkException(
                    path,
                    $"the text passes the limit of {MaxWords} words, {Gram.MaxWords - 3} of them different.",
                    line);
            }

            if (words.Length > 0)
            {
                sentences.Add(words);
            }
        }

        return sentences.Count > 0
            ? sentences
            : throw new HarkException(path, "there is no sentence. Write one on each line.");
    }

    // A dash or a bullet that stands alone is not said, and a mark may have hidden behind punctuation.
    private static bool IsWord(string word) =>
        word.AsSpan().Trim("-–—•*'()").Length > 0 && !Vocabulary.IsStart(word) && !Vocabulary.IsEnd(word);
}
