using Hark.Core.Ngrams;

namespace Hark.Recognition;

/// <summary>
/// The words of a language model that can be said, one label for each pronunciation, sorted by sound.
/// </summary>
internal sealed class Vocabulary
{
    public Vocabulary(string[] words, ModelLexicon lexicon, string file)
    {
        var labels = new List<(int[] Phones, int Word)>(words.Length + (words.Length / 4));
        for (int word = 0; word < words.Length; word++)
        {
            if (!IsMark(words[word]))
            {
                int[][] ways = Spell(words[word], lexicon);
                Array.ForEach(ways, phones => labels.Add((phones, word)));
                if (ways.Length == 0)
                {
                    Dropped.Add(words[word]);
                }
            }
        }

        if (labels.Count is 0 or >= Gram.MaxWords)
        {
            throw new HarkException(file, labels.Count == 0
                ? "none of the language model's words has a pronunciation in this model. Give them some with --dict."
                : $"the words have more than the limit of {Gram.MaxWords - 1} pronunciations.");
        }

        labels.Sort(
            static (a, b) =>
                a.Phones.AsSpan().SequenceCompareTo(b.Phones) is not 0 and int order ? order : a.Word - b.Word);
        WordOfLabel = [.. labels.Select(label => label.Word)];
        Pronunciations = [.. labels.Select(label => new[] { label.Phones })];
    }

    public int[] WordOfLabel { get; }

    /// <summary>For each label, its one pronunciation.</summary>
    public int[][][] Pronunciations { get; }

    /// <summary>The words that have no pronunciation.</summary>
    public List<string> Dropped { get; } = [];

    public static bool IsStart(string word) => word is "<s>" or "<S>" or "!ENTER" or "!SENT_START" or "SENT-START";

    public static bool IsEnd(string word) => word is "</s>" or "</S>" or "!EXIT" or "!SENT_END" or "SENT-END";

    // Such as <UNK>, [NOISE] and ++BREATH++. Pauses and noises may come anywhere, whatever the language model says.
    private static bool IsMark(string word) => IsStart(word) || IsEnd(word)
        || word is ['<', .., '>'] or ['[', .., ']'] or ['+', '+', .., '+', '+'] or "!!UNK" or "!NULL" or "-pau-";

    private static int[][] Spell(string word, ModelLexicon lexicon)
    {
        try
        {
            return lexicon.Spell(word);
        }
        catch (HarkException e) when (e.File is null)
        {
            // A language's rules refuse a word with foreign letters, and any large vocabulary has a few.
            return [];
        }
    }
}
