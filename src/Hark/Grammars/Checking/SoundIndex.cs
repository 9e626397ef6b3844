namespace Hark.Grammars.Checking;

/// <summary>
/// Finds sentences that can be said with the same phones, or whose usual phones are one edit apart, without comparing
/// every pair. Two such strings become equal when at most one phone is left out of each, so each is filed under the
/// hashes of those shortenings.
/// </summary>
internal sealed class SoundIndex
{
    private const int MaxPhones = 8_000_000;
    private const int MaxComparedWithEach = 64;
    private const ulong Radix = 0x9E3779B97F4A7C15;

    private readonly List<Reading> _readings = [];

    /// <param name="sentences">For each sentence, each word's pronunciations.</param>
    public SoundIndex(IEnumerable<int[][][]> sentences)
    {
        (int Index, int[][][] Words)[] sayable =
            [.. sentences.Index().Where(entry => entry.Item.All(ways => ways.Length > 0))];
        IEnumerable<Reading> usual = sayable.Select(entry => new Reading(entry.Index, Say(entry.Words, 0, 0), true));

        // One word at a time takes its other pronunciations; all their combinations would be too many.
        IEnumerable<Reading> varied =
            from entry in sayable
            from word in Enumerable.Range(0, entry.Words.Length)
            from way in Enumerable.Range(1, entry.Words[word].Length - 1)
            select new Reading(entry.Index, Say(entry.Words, word, way), false);
        int phones = 0;
        _readings.AddRange(usual.Concat(varied).TakeWhile(reading => (phones += reading.Phones.Length) <= MaxPhones));
    }

    /// <summary>How many items two spans share at their start, and how many of the rest at their end.</summary>
    public static (int Head, int Tail) CommonEnds<T>(ReadOnlySpan<T> first, ReadOnlySpan<T> second)
        where T : IEquatable<T>
    {
        int head = first.CommonPrefixLength(second);
        int tail = 0;
        while (head + tail < Math.Min(first.Length, second.Length) && first[^(tail + 1)].Equals(second[^(tail + 1)]))
        {
            tail++;
        }

        return (head, tail);
    }

    /// <summary>Pairs of sentence numbers: those that sound the same first, and short ones before long.</summary>
    public IEnumerable<(int First, int Second, bool IsSame)> Pairs()
    {
        ulong[] keys = [.. _readings.SelectMany(reading => Keys(reading.Phones))];
        int[] owners = [.. _readings.SelectMany((reading, i) => Enumerable.Repeat(i, reading.Phones.Length + 1))];
        Array.Sort(keys, owners);
        var pairs = new Dictionary<(int, int), (int Edits, int Length)>();
        for (int i = 0; i < keys.Length; i++)
        {
            for (int j = i + 1; j < Math.Min(keys.Length, i + MaxComparedWithEach) && keys[j] == keys[i]; j++)
            {
                (int a, int[] first, bool firstIsUsual) = _readings[owners[i]];
                (int b, int[] second, bool secondIsUsual) = _readings[owners[j]];
                (int head, int tail) = CommonEnds<int>(first, second);
                int edits = Math.Max(first.Length, second.Length) - head - tail;
                var pair = (Math.Min(a, b), Math.Max(a, b));
                if (a != b && (edits == 0 || (edits == 1 && firstIsUsual && secondIsUsual && !pairs.ContainsKey(pair))))
                {
                    pairs[pair] = (edits, first.Length);
                }
            }
        }

        return pairs.OrderBy(pair => (pair.Value, pair.Key))
            .Select(pair => (pair.Key.Item1, pair.Key.Item2, pair.Value.Edits == 0));
    }

    private static int[] Say(int[][][] words, int varied, int way) =>
        [.. words.SelectMany((ways, word) => ways[word == varied ? way : 0])];

    /// <summary>The polynomial hash of the phones, and of the phones less each one in turn.</summary>
    private static ulong[] Keys(int[] phones)
    {
        ulong[] keys = new ulong[phones.Length + 1];
        for (int i = 0; i < phones.Length; i++)
        {
            keys[i + 1] = (keys[i] * Radix) + (ulong)phones[i] + 1;
        }

        (ulong tail, ulong power) = (0, 1);
        for (int i = phones.Length - 1; i >= 0; i--)
        {
            keys[i] = (keys[i] * power) + tail;
            (tail, power) = (tail + (((ulong)phones[i] + 1) * power), power * Radix);
        }

        return keys;
    }

    private sealed record Reading(int Sentence, int[] Phones, bool IsUsual);
}
