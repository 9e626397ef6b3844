using System.Text;
using Hark.Grammars.Syntax;
using Hark.IO.Text;
using Hark.Phonetics.Lexicons;
using Hark.Recognition;

namespace Hark.Training.Ngrams;

/// <summary>Reads sentences, one a line, as words in lower case and without punctuation.</summary>
internal static class ExampleSentences
{
    public const int MaxWords = 5_000_000, MaxDifferentWords = 250_000, MaxBytes = 64 << 20;

    /// <summary>The sentences of all the files, to which the limits on words apply together.</summary>
    public static List<string[]> Read(IEnumerable<string> paths, Encoding? legacy = null)
    {
        var sentences = new List<string[]>();
        var known = new HashSet<string>();
        int total = 0;
        foreach (string path in paths)
        {
            string text = TextFile.Read(path, legacy, MaxBytes);
            if ((total += CountWords(text, path)) > MaxWords)
            {
                throw new HarkException(path, $"the text passes the limit of {MaxWords} words.");
            }

            int before = sentences.Count;
            foreach ((string line, int number) in TextFile.Lines(text).Where(line => line.Text.TrimStart()[0] != '#'))
            {
                string[] words = [.. Words.Split(line).Where(IsWord).Select(Words.Key).Where(IsWord)
                    .Select(word => Share(word, path, number))];
                sentences.AddRange(words.Length > 0 ? [words] : []);
            }

            if (sentences.Count == before)
            {
                throw new HarkException(path, "there is no sentence. Write one on each line.");
            }
        }

        return sentences;

        string Share(string word, string path, int line) =>
            known.TryGetValue(word, out string? same) ? same
            : known.Add(word) && known.Count <= MaxDifferentWords ? word
            : throw new HarkException(path, $"the text passes the limit of {MaxDifferentWords} different words.", line);
    }

    private static int CountWords(string text, string path)
    {
        int count = 0;
        for (int i = 0, letters = 0; i < text.Length; i++)
        {
            letters = char.IsWhiteSpace(text[i]) ? 0 : letters + 1;
            count += letters == 1 ? 1 : 0;
            if (letters > DictionaryEntry.MaxLetters)
            {
                throw new HarkException(
                    path,
                    $"a word passes the limit of {DictionaryEntry.MaxLetters} letters.",
                    text.AsSpan(0, i).Count('\n') + 1);
            }
        }

        return count;
    }

    // A dash or a bullet that stands alone is not said, and a mark may have hidden behind punctuation.
    private static bool IsWord(string word) =>
        word.AsSpan().Trim("-–—•*'()").Length > 0 && !Vocabulary.IsStart(word) && !Vocabulary.IsEnd(word);
}
