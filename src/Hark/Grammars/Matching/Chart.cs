using System.Runtime.CompilerServices;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Matching;

/// <summary>
/// A piece of a parse. With no node it joins two pieces. A reference, capture or number wraps the piece
/// <paramref name="First"/>. A word, or a number in digits, has its position in <paramref name="Second"/>. A wildcard
/// runs from the position First up to Second.
/// </summary>
internal readonly record struct Piece(Node? Node, int First, int Second)
{
    /// <summary>The index of the piece that holds nothing.</summary>
    public const int None = -1;
}

/// <summary>
/// Parses words against nodes. For each node and start it remembers where the node can end, with the preferred parse
/// for each end, so no grammar takes exponential time. That is the first of those with the highest rank. One thread
/// uses a chart, and its memory, again and again.
/// </summary>
internal sealed class Chart
{
    private const int MaxSteps = 20_000_000;

    private readonly Dictionary<Attempt, Slice> _known = [];
    private readonly Dictionary<Attempt, Slice> _lastRound = [];
    private readonly List<Reach> _reaches = [];
    private readonly List<(Slice Slice, Reach Prefix)> _toMerge = [];
    private readonly HashSet<long> _repeatEnds = [];
    private readonly List<(int Merge, int Reach)> _mergeOfEnd = [];
    private Sentence _sentence = null!;
    private int _merges;
    private int _steps;
    private bool _metItself, _metInformal, _takesInformal;

    public List<Piece> Pieces { get; } = [];

    /// <summary>Whether the last parse left so little behind that the chart is worth keeping.</summary>
    public bool IsSmall => _steps < 20_000;

    /// <summary>The rank of the last parse.</summary>
    public long Rank { get; private set; }

    /// <summary>
    /// The first intent that covers the whole sentence, or the best if they are ranked, and its parse in
    /// <see cref="Pieces"/>.
    /// </summary>
    public (Intent Intent, int Piece)? Parse(IReadOnlyList<Intent> intents, Sentence sentence, bool isRanked)
    {
        // A wildcard would take whatever the informal readings of numbers are not there to take.
        (_takesInformal, _metInformal) = (isRanked, false);
        (Intent, int)? parse = ParseOnce(intents, sentence, isRanked);
        _takesInformal = true;
        return parse is null && _metInformal ? ParseOnce(intents, sentence, isRanked) : parse;
    }

    private (Intent Intent, int Piece)? ParseOnce(IReadOnlyList<Intent> intents, Sentence sentence, bool isRanked)
    {
        (_sentence, _merges, _steps) = (sentence, 0, 0);
        _known.Clear();
        _lastRound.Clear();
        _reaches.Clear();
        _toMerge.Clear();
        _repeatEnds.Clear();
        _mergeOfEnd.Clear();
        _mergeOfEnd.AddRange(Enumerable.Repeat((0, 0), sentence.Length + 1));
        Pieces.Clear();
        (Intent, int)? best = null;
        foreach (Intent intent in intents.TakeWhile(_ => isRanked || best is null))
        {
            Slice ends = SettledEnds(intent.Sentences);
            for (int i = ends.First; i < ends.Limit; i++)
            {
                if (sentence.MayEndAt(_reaches[i].End) && (best is null || _reaches[i].Rank > Rank))
                {
                    (best, Rank) = ((intent, _reaches[i].Piece), _reaches[i].Rank);
                }
            }
        }

        return best;
    }

    /// <summary>
    /// A rule that comes back to itself before a word is said sees what it matched in the last round. Rounds go on
    /// until nothing grows; nearly every grammar needs one.
    /// </summary>
    private Slice SettledEnds(Node node)
    {
        while (true)
        {
            _metItself = false;
            Slice ends = Ends(node, 0);
            if (!_metItself || !KeepRound())
            {
                return ends;
            }

            _known.Clear();
        }
    }

    private bool KeepRound()
    {
        bool grew = false;
        foreach ((Attempt attempt, Slice ends) in _known)
        {
            if (ends.Count > _lastRound.GetValueOrDefault(attempt).Count)
            {
                (_lastRound[attempt], grew) = (ends, true);
            }
        }

        return grew;
    }

    /// <summary>Where a node that starts at a position can end, most preferred first.</summary>
    private Slice Ends(Node node, int start)
    {
        Spend(1);
        switch (node)
        {
            case Word or Garbage or Mark:
                return LeafEnds(node, start);
            case Choice { IsInformal: true } when !_takesInformal:
                _metInformal = true;
                return default;
            case Sequence { Parts: [Word head, ..] } when !_sentence.Offers(head, start):
                return default;
        }

        var attempt = new Attempt(node, start);
        if (_known.TryGetValue(attempt, out Slice ends))
        {
            _metItself |= ends == Slice.Unfinished;
            return ends == Slice.Unfinished ? _lastRound.GetValueOrDefault(attempt) : ends;
        }

        Spend(RuntimeHelpers.TryEnsureSufficientExecutionStack() ? 4 : MaxSteps);
        _known[attempt] = Slice.Unfinished;
        return _known[attempt] = node switch
        {
            Sequence sequence => SequenceEnds(sequence, start),
            Choice choice => ChoiceEnds(choice, start),
            Wildcard => WildcardEnds(node, start),
            Repeat repeat => RepeatEnds(repeat, start),
            Capture capture => Wrap(capture, Ends(capture.Item, start)),
            Reference reference => Wrap(reference, Ends(reference.Rule.Body, start)),
            _ => NumberEnds((Number)node, start),
        };
    }

    private Slice LeafEnds(Node node, int start)
    {
        int first = _reaches.Count;
        if (node is Word word)
        {
            foreach (int at in _sentence.NextWords(start))
            {
                if (_sentence.Keys[at] == word.Key)
                {
                    _reaches.Add(new Reach(at + 1, Add(new Piece(word, Piece.None, at))));
                }
            }
        }
        else if (node is Preference preference)
        {
            _reaches.Add(new Reach(start, Piece.None, preference.Rank));
        }
        else
        {
            int last = node is Garbage && _sentence.HoldsGarbage ? _sentence.Length : start;
            int piece = node is Mark ? Add(new Piece(node, Piece.None, Piece.None)) : Piece.None;
            for (int end = start; end <= last; end++)
            {
                _reaches.Add(new Reach(end, piece));
            }
        }

        return Since(first);
    }

    private Slice WildcardEnds(Node wildcard, int start)
    {
        int first = _reaches.Count;
        for (int end = start + 1, characters = 0; end <= _sentence.Length && _sentence.IsTyped; end++)
        {
            characters += _sentence.Keys[end - 1].Length;
            long rank = Preference.RankOfWildcard(characters, end < _sentence.Length && _sentence.MayEndAt(end));
            _reaches.Add(new Reach(end, Add(new Piece(wildcard, start, end)), rank));
        }

        return Since(first);
    }

    private Slice SequenceEnds(Sequence sequence, int start)
    {
        Slice ends = Only(start);
        for (int i = 0; i < sequence.Parts.Length && ends.Count > 0; i++)
        {
            ends = Extend(ends, sequence.Parts[i]);
        }

        return ends;
    }

    private Slice ChoiceEnds(Choice choice, int start)
    {
        int first = _toMerge.Count;
        foreach (Node option in choice.Parts)
        {
            if (Ends(option, start) is { Count: > 0 } ends)
            {
                _toMerge.Add((ends, Reach.Nothing));
            }
        }

        return Merge(first);
    }

    private Slice RepeatEnds(Repeat repeat, int start)
    {
        Slice ends = Only(start);
        long thisRepeat = (long)ends.First * (Limits.SentenceWords + 1);
        for (int count = 0; count < repeat.Min && ends.Count > 0; count++)
        {
            ends = Extend(ends, repeat.Item);
        }

        int first = _toMerge.Count;
        for (int count = repeat.Min; ends.Count > 0; count++)
        {
            // An end that fewer repetitions have reached has nothing new to offer.
            int fresh = _reaches.Count;
            for (int i = ends.First; i < ends.Limit; i++)
            {
                if (_repeatEnds.Add(thisRepeat + _reaches[i].End))
                {
                    _reaches.Add(_reaches[i]);
                }
            }

            ends = Since(fresh);
            _toMerge.Add((ends, Reach.Nothing));
            ends = count < repeat.Max ? Extend(ends, repeat.Item) : default;
        }

        _toMerge.Reverse(first, _toMerge.Count - first);
        return Merge(first);
    }

    private Slice NumberEnds(Number number, int start)
    {
        Slice spoken = Wrap(number, Ends(number.Spoken, start));
        foreach (int at in _sentence.NextWords(start))
        {
            if (SlotText.TryParseNumber(_sentence.Keys[at], out decimal typed)
                && number.ValueOfDigits(typed) is not null)
            {
                _reaches.Add(new Reach(at + 1, Add(new Piece(number, Piece.None, at))));
            }
        }

        return Since(spoken.First);
    }

    private Slice Extend(Slice starts, Node item)
    {
        int first = _toMerge.Count;
        for (int i = starts.First; i < starts.Limit; i++)
        {
            Slice ends = Ends(item, _reaches[i].End);
            _toMerge.Add((ends, _reaches[i]));
        }

        return Merge(first);
    }

    /// <summary>Takes slices off the top of the stack, and keeps the preferred parse for each end.</summary>
    private Slice Merge(int firstToMerge)
    {
        int first = _reaches.Count;
        _merges++;
        for (int k = firstToMerge; k < _toMerge.Count; k++)
        {
            (Slice slice, Reach prefix) = _toMerge[k];
            Spend(slice.Count);
            for (int i = slice.First; i < slice.Limit; i++)
            {
                (int end, int piece, long rank) = _reaches[i];
                (int merge, int kept) = _mergeOfEnd[end];
                if (merge != _merges)
                {
                    _mergeOfEnd[end] = (_merges, _reaches.Count);
                    _reaches.Add(new Reach(end, Join(prefix.Piece, piece), prefix.Rank + rank));
                }
                else if (prefix.Rank + rank > _reaches[kept].Rank)
                {
                    _reaches[kept] = new Reach(end, Join(prefix.Piece, piece), prefix.Rank + rank);
                }
            }
        }

        _toMerge.RemoveRange(firstToMerge, _toMerge.Count - firstToMerge);
        return Since(first);
    }

    private Slice Wrap(Node node, Slice inner)
    {
        int first = _reaches.Count;
        for (int i = inner.First; i < inner.Limit; i++)
        {
            _reaches.Add(_reaches[i] with { Piece = Add(new Piece(node, _reaches[i].Piece, Piece.None)) });
        }

        return Since(first);
    }

    private int Join(int first, int second) =>
        first == Piece.None ? second : second == Piece.None ? first : Add(new Piece(null, first, second));

    private int Add(Piece piece)
    {
        Spend(2);
        Pieces.Add(piece);
        return Pieces.Count - 1;
    }

    private Slice Only(int end)
    {
        _reaches.Add(new Reach(end, Piece.None));
        return Since(_reaches.Count - 1);
    }

    private Slice Since(int first) => new(first, _reaches.Count);

    private void Spend(int steps)
    {
        if ((_steps += steps) >= MaxSteps)
        {
            throw new HarkException(null, $"matching the sentence takes more than the limit of {MaxSteps} steps.");
        }
    }

    private readonly record struct Attempt(Node Node, int Start);

    private readonly record struct Reach(int End, int Piece, long Rank = 0)
    {
        public static Reach Nothing => new(0, Matching.Piece.None);
    }

    /// <summary>A run of the reaches, from First up to but not including Limit.</summary>
    private readonly record struct Slice(int First, int Limit)
    {
        public static Slice Unfinished => new(-1, -1);

        public int Count => Limit - First;
    }
}
