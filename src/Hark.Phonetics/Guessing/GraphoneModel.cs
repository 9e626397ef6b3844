using Hark.Core.Lexicon;
using Hark.Core.Storage;

namespace Hark.Phonetics.Guessing;

// A backoff n-gram over graphones, which reads words from the last letter to the first.
//
//   text[]  phone names
//   u16[]   each graphone's letter, rising; graphone 0 is the edge of the word
//   packed  two phones for each graphone: 0 is none, and i is phone i - 1
//   packed  for each context, its oldest graphone
//   packed  for each context, the cost of backing off from it
//   packed  for each n-gram, the graphone that it predicts
//   packed  for each n-gram, its cost
//   packed  for every 16th context: its bit in the counts, its first longer context, its first n-gram
//   u8[]    counts: for each context, its longer contexts (Golomb order 0) and its n-grams (order 1)
//
// Contexts form a tree in breadth-first order, from the empty one; a child is its parent with one older graphone.
// A context's children and its n-grams are each sorted by graphone.

/// <summary>The guesser's n-gram, read in place. Thread-safe.</summary>
internal sealed class GraphoneModel
{
    public const string Tag = "LEXG";
    public const int CostsPerNat = 5, ContextsPerMark = 16, MaxOrder = 12, Impossible = int.MaxValue;

    private const int ChildCacheBits = 14, CostCacheBits = 13, ContextBits = 22, Root = 0;

    private readonly string[] _phoneNames;
    private readonly Table<char> _letters;
    private readonly PackedInts _phones, _oldest, _backoffs, _predicted, _costs, _marks;
    private readonly Table<byte> _counts;

    // The paths of a beam, and the words of a long list, take the same few steps again and again. Threads share these
    // caches without a lock: an entry is written in one piece, and one that is lost is worked out again.
    private readonly long[] _children = new long[1 << ChildCacheBits];
    private readonly LetterCosts?[] _letterCosts = new LetterCosts[1 << CostCacheBits];

    public GraphoneModel(SectionReader section)
    {
        _phoneNames = section.Texts();
        _letters = section.Table<char>();
        _phones = new PackedInts(section);
        _oldest = new PackedInts(section);
        _backoffs = new PackedInts(section, maxWidth: 8);
        _predicted = new PackedInts(section);
        _costs = new PackedInts(section, maxWidth: 8);
        _marks = new PackedInts(section);
        _counts = section.Table<byte>();
    }

    /// <summary>The graphones of a letter, which are none for a letter that training never saw.</summary>
    public (int First, int Count) GraphonesOf(char letter)
    {
        int first = _letters.Span.IndexOf(letter);
        return first <= Graphones.Edge ? (0, 0) : (first, _letters.Span.LastIndexOf(letter) - first + 1);
    }

    public IEnumerable<string> PhonesOf(int graphone)
    {
        for (int i = 2 * graphone; i < (2 * graphone) + 2 && (uint)(_phones[i] - 1) < _phoneNames.Length; i++)
        {
            yield return _phoneNames[_phones[i] - 1];
        }
    }

    /// <summary>Sets costs[i] to the cost of graphone first + i after a history that lists the newest first.</summary>
    public void Predict(ReadOnlySpan<int> history, int first, Span<int> costs)
    {
        Span<int> contexts = stackalloc int[MaxOrder];
        int depth = 0;
        while (depth < history.Length && Child(contexts[depth], history[depth]) is not Root and int longer)
        {
            contexts[++depth] = longer;
        }

        CostsIn(contexts[..(depth + 1)], first, costs.Length).CopyTo(costs);
    }

    private static int SlotOf(long key, int bits) => (int)(((ulong)key * 0x9E3779B97F4A7C15) >> (64 - bits));

    /// <summary>The context with one older graphone, or the root when there is none.</summary>
    private int Child(int context, int older)
    {
        // A key and its answer share 64 bits. The pruned model has far fewer contexts and graphones than would fit.
        const int Mask = (1 << ContextBits) - 1;
        long key = ((long)(older + 1) << ContextBits) + context;
        ref long slot = ref _children[SlotOf(key, ChildCacheBits)];
        long entry = Volatile.Read(ref slot);
        if (entry >> ContextBits != key)
        {
            (int longer, int longerEnd, _, _) = Locate(context);
            int child = LowerBound(_oldest, longer, longerEnd, older);
            entry = (key << ContextBits) + (child < longerEnd && _oldest[child] == older ? child & Mask : Root);
            Volatile.Write(ref slot, entry);
        }

        return (int)(entry & Mask);
    }

    /// <summary>A letter's costs in the last of these contexts, each of which backs off to the one before.</summary>
    private int[] CostsIn(ReadOnlySpan<int> contexts, int first, int count)
    {
        long key = ((long)first << ContextBits) + contexts[^1];
        ref LetterCosts? slot = ref _letterCosts[SlotOf(key, CostCacheBits)];

        // An unknown letter has no graphones, but the same first one as the edge of the word.
        LetterCosts entry = slot is { } known && known.Key == key && known.Costs.Length == count
            ? known
            : slot = new LetterCosts(key, Unpack(contexts, first, count));
        return entry.Costs;
    }

    private int[] Unpack(ReadOnlySpan<int> contexts, int first, int count)
    {
        int[]? shorter = contexts.Length > 1 ? CostsIn(contexts[..^1], first, count) : null;
        (_, _, int gram, int gramEnd) = Locate(contexts[^1]);
        int backoff = _backoffs[contexts[^1]];
        int[] costs = new int[count];
        for (int i = 0; i < count; i++)
        {
            costs[i] = shorter is null || shorter[i] == Impossible ? Impossible : shorter[i] + backoff;
        }

        gram = LowerBound(_predicted, gram, gramEnd, first);
        for (int left = count; left > 0 && gram < gramEnd; left--, gram++)
        {
            int at = _predicted[gram] - first;
            if ((uint)at >= count)
            {
                break;
            }

            costs[at] = _costs[gram];
        }

        return costs;
    }

    private static int LowerBound(PackedInts sorted, int from, int to, int wanted)
    {
        while (from < to)
        {
            int middle = (int)(((long)from + to) >> 1);
            (from, to) = sorted[middle] < wanted ? (middle + 1, to) : (from, middle);
        }

        return from;
    }

    private (int Longer, int LongerEnd, int Gram, int GramEnd) Locate(int context)
    {
        int mark = 3 * (context / ContextsPerMark);
        var counts = new BitReader(_counts.Span, _marks[mark]);
        (int longer, int longerEnd, int gram, int gramEnd) = (0, _marks[mark + 1], 0, _marks[mark + 2]);
        for (int i = 0; i <= context % ContextsPerMark; i++)
        {
            (longer, longerEnd) = (longerEnd, longerEnd + counts.Golomb(0));
            (gram, gramEnd) = (gramEnd, gramEnd + counts.Golomb(1));
        }

        return (longer, longerEnd, gram, gramEnd);
    }

    private sealed record LetterCosts(long Key, int[] Costs);
}
