using Hark.Core.Numerics;

namespace Hark.Core.Search;

/// <summary>One phone of a path.</summary>
/// <param name="Phone">Its index in the model.</param>
/// <param name="Label">
/// The label of the arc into it: the word that it ends, or one of <see cref="Arc"/>'s constants.
/// </param>
/// <param name="Start">Its first frame.</param>
/// <param name="End">The frame after its last.</param>
/// <param name="Cost">What its frames and transitions cost.</param>
internal readonly record struct PhoneSpan(int Phone, int Label, int Start, int End, int Cost)
{
    public int Frames => End - Start;

    /// <summary>Whether it is part of a reported word.</summary>
    public bool IsInWord => Label is >= 0 or Arc.Phone;
}

/// <summary>Where a path stands after the last frame.</summary>
/// <param name="Cost">The whole path's cost.</param>
/// <param name="Step">Its last step in the backpointers.</param>
/// <param name="History">Its word history.</param>
/// <param name="CanGoOn">Whether more words could follow.</param>
internal readonly record struct PathEnd(int Cost, int Step, int History, bool CanGoOn);

/// <summary>A path through the network, phone by phone, in a buffer that is used again for the next.</summary>
internal sealed class DecodedPath(int maxFrames)
{
    private readonly PhoneSpan[] _phones = Reserve.Array<PhoneSpan>(maxFrames);
    private readonly int[] _firstNodes = Reserve.Array<int>(maxFrames);
    private int _count;

    public PathEnd End { get; private set; }

    public ReadOnlySpan<PhoneSpan> Phones => _phones.AsSpan(0, _count);

    /// <summary>The frames from the first phone of a word to the last; empty when it has none.</summary>
    public (int Start, int End) Spoken
    {
        get
        {
            (int start, int end) = (0, 0);
            foreach (PhoneSpan phone in Phones)
            {
                (start, end) = phone.Label == Arc.Filler ? (start, end) : (end == 0 ? phone.Start : start, phone.End);
            }

            return (start, end);
        }
    }

    /// <summary>The phones of each finished word in turn. The last one's label is the word.</summary>
    public WordEnumerator Words => new(Phones);

    public void Trace(PathEnd end, int frames, Backpointers backpointers, SearchGraph graph, IWordHistory? history)
    {
        (End, _count) = (end, 0);
        for (int index = end.Step, cost = end.Cost; index != Backpointers.None;)
        {
            Backpointer step = backpointers[index];
            Arc arc = graph.Arcs[step.Arc];
            _firstNodes[_count] = arc.Target;
            _phones[_count++] = new PhoneSpan(
                graph.Nodes[arc.Target].Phone, arc.Label, step.Frame, frames, cost - step.CostBefore - arc.Cost);
            (index, frames, cost) = (step.Previous, step.Frame, step.CostBefore);
        }

        _phones.AsSpan(0, _count).Reverse();
        if (history is not null)
        {
            _firstNodes.AsSpan(0, _count).Reverse();
            RefundWordCosts(history);
        }
    }

    // What the history charged on the way out of a phone says nothing of how the phone sounded.
    private void RefundWordCosts(IWordHistory history)
    {
        for (int i = 0, words = history.Start, paid = 0; i < _count; i++)
        {
            int wordCost = 0, paidBefore = paid;
            words = _phones[i].Label >= 0 ? history.Follow(words, _phones[i].Label, out wordCost) : words;
            paid = history.LookAhead?.Paid(words, _firstNodes[i]) ?? 0;
            if (i > 0)
            {
                _phones[i - 1] = _phones[i - 1] with { Cost = _phones[i - 1].Cost - wordCost - (paid - paidBefore) };
            }
        }
    }

    internal ref struct WordEnumerator(ReadOnlySpan<PhoneSpan> phones)
    {
        private ReadOnlySpan<PhoneSpan> _rest = phones;

        public ReadOnlySpan<PhoneSpan> Current { get; private set; }

        public readonly WordEnumerator GetEnumerator() => this;

        public bool MoveNext()
        {
            for (int first = 0, i = 0; i < _rest.Length; i++)
            {
                if (_rest[i].Label >= 0)
                {
                    Current = _rest[first..(i + 1)];
                    _rest = _rest[(i + 1)..];
                    return true;
                }

                first = _rest[i].IsInWord ? first : i + 1;
            }

            return false;
        }
    }
}
