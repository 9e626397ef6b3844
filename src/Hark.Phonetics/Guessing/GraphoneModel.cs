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

    private const int StepBits = 15;

    private readonly string[] _phoneNames;
    private readonly Table<char> _letters;
    private readonly PackedInts _phones, _oldest, _backoffs, _predicted, _costs, _marks;
    private readonly Table<byte> _counts;

    // Threads share this cache without a lock: a step never changes, and one that is lost is worked out again.
    private Step?[]? _steps;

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
        Step step = Take(null, Graphones.Edge, first, costs.Length);
        foreach (int older in history)
        {
            if (Take(step, older, first, costs.Length) is not { Context: >= 0 } longer)
            {
                break;
            }

            step = longer;
        }

        step.Costs.CopyTo(costs);
    }

    /// <summary>The paths of a beam, and the words of a long list, take the same few steps again and again.</summary>
    private Step Take(Step? from, int older, int first, int count)
    {
        long key = ((long)(from?.Context ?? -1) << 32) + ((long)older << 16) + first;
        ref Step? slot = ref (_steps ??= new Step[1 << StepBits])[((ulong)key * 0x9E3779B97F4A7C15) >> (64 - StepBits)];

        // An unknown letter has no graphones, but the same first one as the edge of the word.
        return slot is { } known && known.Key == key && (known.Context < 0 || known.Costs.Length == count)
            ? known
            : slot = Unpack(key, from, older, first, count);
    }

    private Step Unpack(long key, Step? from, int older, int first, int count)
    {
        int context = from is null ? 0 : LowerBound(_oldest, from.Longer, from.LongerEnd, older);
        if (from is not null && (context >= from.LongerEnd || _oldest[context] != older))
        {
            return new Step(key, -1, 0, 0, []);
        }

        (int longer, int longerEnd, int gram, int gramEnd) = Locate(context);
        int backoff = _backoffs[context];
        int[] costs = new int[count];
        for (int i = 0; i < count; i++)
        {
            costs[i] = from is null || from.Costs[i] == Impossible ? Impossible : from.Costs[i] + backoff;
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

        return new Step(key, context, longer, longerEnd, costs);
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

    /// <summary>A context, or -1 where there is none, with its children and the costs of one letter in it.</summary>
    private sealed record Step(long Key, int Context, int Longer, int LongerEnd, int[] Costs);
}
