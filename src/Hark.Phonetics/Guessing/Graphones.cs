using Hark.Phonetics.Lexicons;

namespace Hark.Phonetics.Guessing;

/// <summary>
/// A dictionary rewritten in graphones, each a letter with the phones that it stands for. Graphone 0 is the edge of a
/// word, and the others are sorted by letter.
/// </summary>
internal sealed class Graphones
{
    public const int Edge = 0;

    // More words than this add little, and would cost time and memory in proportion.
    private const int MaxWords = 200_000;

    public Graphones(WordList list, LetterAligner aligner)
    {
        var seen = new Sequences<int>();
        seen.Number([0]);
        List<int[]> words = [];
        foreach (LexiconWord word in list.Sample(MaxWords))
        {
            foreach (int[] phones in word.Pronunciations)
            {
                if (aligner.Align(word.Text, phones) is { } ends)
                {
                    words.Add([.. word.Text.Select(
                        (letter, i) => seen.Number([letter, .. phones[ends[i]..ends[i + 1]]]))]);
                }
            }
        }

        // Graphones that occur once are mostly misalignments, but a rare letter needs all that it has.
        var uses = words.SelectMany(word => word).CountBy(graphone => graphone).ToDictionary();
        var letterUses = uses.AggregateBy(use => seen[use.Key][0], 0, (sum, use) => sum + use.Value).ToDictionary();
        int[] kept = [Edge, .. uses.Keys
            .Where(graphone => uses[graphone] > Math.Min(2, letterUses[seen[graphone][0]] / 2000))
            .OrderBy(graphone => seen[graphone][0]).ThenByDescending(graphone => uses[graphone])];
        Dictionary<int, int> numbers = kept.Index().ToDictionary(graphone => graphone.Item, graphone => graphone.Index);
        Letters = Array.ConvertAll(kept, graphone => (char)seen[graphone][0]);
        Phones = Array.ConvertAll(kept, graphone => seen[graphone][1..]);
        Words = [.. words.Where(word => word.All(numbers.ContainsKey))
            .Select(word => Array.ConvertAll(word, g => numbers[g]))];
        PhoneNames = list.Phones;
    }

    /// <summary>Each graphone's letter.</summary>
    public char[] Letters { get; }

    /// <summary>Each graphone's phones, numbered from 1.</summary>
    public int[][] Phones { get; }

    public string[] PhoneNames { get; }

    /// <summary>Each pronunciation that could be aligned, as one graphone a letter.</summary>
    public int[][] Words { get; }
}
