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

/// <summary>The guesser's n-gram, read in place. Immutable.</summary>
internal sealed class GraphoneModel
{
    public const string Tag = "LEXG";
    public const int CostsPerNat = 5, ContextsPerMark = 16, MaxOrder = 12, Impossible = int.MaxValue;

    private readonly string[] _phoneNames;
    private readonly Table<char> _letters;
    private readonly PackedInts _phones, _oldest, _backoffs, _predicted, _costs, _marks;
    private readonly Table<byte> _counts;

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
        costs.Fill(Impossible);
        for (int context = 0, length = 0; ; length++)
        {
            (int longer, int longerEnd, int gram, int gramEnd) = Locate(context);
            int backoff = _backoffs[context];
            foreach (ref int cost in costs)
            {
                cost += cost == Impossible ? 0 : backoff;
            }

            gram = LowerBound(_predicted, gram, gramEnd, first);
            for (int left = costs.Length; left > 0 && gram < gramEnd; left--, gram++)
            {
                int at = _predicted[gram] - first;
                if ((uint)at >= costs.Length)
                {
                    break;
                }

                costs[at] = _costs[gram];
            }

            if (length == history.Length)
            {
                return;
            }

            context = LowerBound(_oldest, longer, longerEnd, history[length]);
            if (context >= longerEnd || _oldest[context] != history[length])
            {
                return;
            }
        }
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
}
