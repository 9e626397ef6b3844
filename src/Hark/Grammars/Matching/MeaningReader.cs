using System.Collections.ObjectModel;
using System.Runtime.InteropServices;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Matching;

/// <summary>Walks a parse from left to right, and gathers its words and slots.</summary>
internal sealed class MeaningReader(Sentence sentence)
{
    // A parse shares the pieces that say nothing, so the walk can be far longer than the parse is large.
    private const int MaxSteps = 2_000_000;

    // As slots take them: a wording may have put another word, or a number, in the place of some.
    private readonly List<object> _words = [];
    private readonly List<Slot> _slots = [];
    private readonly List<string> _text = [];
    private readonly List<int> _textOfWord = [];
    private readonly Dictionary<string, string> _remarks = [];
    private Scope _scope = new(null, 0, 0);
    private int _position;
    private decimal _sum;

    public GrammarMatch Run(List<Piece> pieces, int root, string? intent, bool wordsAreMeaning)
    {
        // Parses are as deep as they are long, so the walk keeps its own stack. Leaving piece i is written -2 - i.
        var pending = new Stack<int>();
        pending.Push(root);
        for (int steps = 0; pending.TryPop(out int next); steps++)
        {
            if (steps > MaxSteps || _slots.Count > Limits.SentenceSlots)
            {
                throw new HarkException(null, steps > MaxSteps
                    ? $"the sentence passes more than the limit of {MaxSteps} rules and tags."
                    : $"the sentence sets slots more than the limit of {Limits.SentenceSlots} times.");
            }

            if (next < Piece.None)
            {
                Leave(pieces[-2 - next].Node!);
            }
            else if (next > Piece.None && pieces[next] is var piece && !ReadLeaf(piece))
            {
                pending.Push(piece.Node is null ? piece.Second : -2 - next);
                pending.Push(piece.First);
                _scope = piece.Node is Reference or Capture
                    ? new Scope(_scope, _words.Count, _slots.Count) { Said = _position.._position } : _scope;
            }
        }

        PassOver(sentence.Length);
        return new GrammarMatch(string.Join(' ', _text), intent, GatherSlots(), wordsAreMeaning)
        {
            Remarks = _remarks,
            SlotWords = _slots.Where(slot => slot.Name is not null)
                .Select(slot => KeyValuePair.Create(slot.Name!, sentence.Keys[slot.Said])),
        };
    }

    private bool ReadLeaf(Piece piece)
    {
        switch (piece.Node)
        {
            case Word word:
                Hear(word.Text, piece.Second);
                return true;
            case Number number when piece.Second != Piece.None:
                Hear(sentence.Keys[piece.Second], piece.Second);
                _sum = SlotText.TryParseNumber(_text[^1], out decimal typed) ? number.ValueOfDigits(typed) ?? 0 : 0;
                Leave(number);
                return true;
            case Addend addend:
                _sum += addend.Amount;
                return true;
            case Assignment assignment:
                Assign(assignment);
                return true;
            case Wildcard:
                Hear((string)(_scope.Value = sentence.Typed(piece.First, piece.Second)), piece.First);
                _position = piece.Second;
                return true;
            case Respelling respelling:
                Respell(respelling.Text);
                return true;
            case NumberRespelling respelling when _scope.Value is double value:
                Respell(respelling.Write(TextOf(_scope), value));
                return true;
            case Remark remark:
                _remarks[remark.Key] = remark.Text;
                return true;
            default:
                return piece.Node is Mark;
        }
    }

    private void Hear(string word, int position)
    {
        PassOver(position);
        _words.Add(word);
        _textOfWord.Add(_text.Count);
        _text.Add(word);
        _position = position + 1;
    }

    private void Respell(string text)
    {
        if (_scope.FirstWord < _words.Count)
        {
            CollectionsMarshal.SetCount(_text, Math.Min(_text.Count, _textOfWord[_scope.FirstWord]));
            _text.Add(text);
        }
    }

    /// <summary>Skip words are part of what was said, but of no slot. Garbage is part of neither.</summary>
    private void PassOver(int position)
    {
        for (; _position < position && !sentence.HoldsGarbage; _position++)
        {
            _text.Add(sentence.Keys[_position]);
        }
    }

    private void Leave(Node node)
    {
        if (node is Number)
        {
            (_scope.Value, _sum) = (_sum == 0 ? 0d : (double)_sum, 0);
            return;
        }

        Scope inner = _scope;
        inner.Said = inner.Said.Start.._position;
        (_scope, inner.WordLimit, inner.SlotLimit) = (inner.Outer!, _words.Count, _slots.Count);
        if (node is Reference { Rule.Name: var name })
        {
            // A value that no one takes up would be lost, so it stands as a slot named after its rule.
            inner.Name = name;
            inner.Standing =
                inner.Value is null ? inner.Latest?.Standing : Add(new Slot(name, inner.Value, inner.Said));
            inner.Value ??= inner.Latest?.Value;
            (inner.Previous, _scope.Latest) = (_scope.Latest, inner);
        }
        else if (node is Capture { Wording: { } wording } capture)
        {
            Reword(inner, wording, capture.Slot);
        }
        else if ((inner.Value ?? inner.Latest?.Take()) is { } value)
        {
            Add(new Slot(((Capture)node).Slot, value, inner.Said));
        }
        else if (inner.WordLimit > inner.FirstWord)
        {
            _slots.Insert(inner.FirstSlot, new Slot(((Capture)node).Slot, TextOf(inner), inner.Said) { Words = inner });
        }
    }

    private void Reword(Scope inner, Wording wording, string? slot)
    {
        int count = _words.Count - inner.FirstWord;
        object? given = inner.Value ?? inner.Latest?.Take();
        object value = wording.Substitution ?? given ?? (count == 1 ? _words[^1] : TextOf(inner));
        _words.RemoveRange(inner.FirstWord, count);
        if (value is not "")
        {
            _words.Add(wording.Conversions.Aggregate(value, (before, how) => Formula.Apply(how, before) ?? before));
            Add(new Slot(slot, _words[^1], inner.Said));
        }

        CollectionsMarshal.SetCount(_textOfWord, _words.Count);
    }

    private object? Evaluate(object? value, string? target)
    {
        if (value is not Formula formula)
        {
            return value is Lookup lookup ? Find(lookup, target) : value;
        }

        // The right side goes first, to take up a rule's value before "out.digit" could find it standing as a slot.
        object? right = Evaluate(formula.Right, target);
        return Formula.Apply(formula.Operation, Evaluate(formula.Left, target), right);
    }

    private void Assign(Assignment assignment)
    {
        object? value = Evaluate(assignment.Value, assignment.Slot);
        if (value is not null && assignment.Slot is null)
        {
            _scope.Value = value;
        }
        else if (value is not null && !(assignment.IsDefault && _slots.Exists(slot => slot.Name == assignment.Slot)))
        {
            // A tag speaks for the rule that it reads, or else for the words of its own rule since the last slot.
            int first = Math.Max(_scope.Said.Start.Value, _slots is [.., var last] ? last.Said.End.Value : 0);
            Range said = assignment.Value is Lookup && _scope.Latest is { } read ? read.Said : first.._position;
            Add(new Slot(assignment.Slot, value, said));
        }
    }

    private object? Find(Lookup lookup, string? target)
    {
        if (lookup.Rule == Lookup.Own)
        {
            Slot? own = _slots.FindLast(slot => slot.Name is not null && slot.Name == lookup.Property);
            own?.Name = own.Name == target ? null : own.Name;
            return lookup.Property is null ? _scope.Value : own?.Value;
        }

        Scope? rule = lookup.Rule == Lookup.Current ? _scope : _scope.Latest;
        while (rule is not null && lookup.Rule is not (Lookup.Current or Lookup.Latest) && rule.Name != lookup.Rule)
        {
            rule = rule.Previous;
        }

        if (rule is null || lookup.WantsText)
        {
            return rule is null ? null : TextOf(rule);
        }

        List<Slot> members = _slots[rule.FirstSlot..rule.SlotLimit].FindAll(slot => slot.Name is not null);
        if (lookup.Property is not null)
        {
            Slot? member = members.FindLast(slot => slot.Name == lookup.Property);
            member?.Name = null;
            return member?.Value;
        }

        if (rule.Value is null && members.Count > 0)
        {
            // Slots are flat, so an object is handed on as its members: "from.city".
            members.ForEach(slot => slot.Name = target is null ? slot.Name : $"{target}.{slot.Name}");
            return null;
        }

        // By the W3C's default, a rule with no tag has the value of its last reference, or else its words.
        Scope innermost = rule;
        while (innermost.Latest is { } latest)
        {
            innermost = latest;
        }

        return rule.Take() ?? TextOf(innermost);
    }

    private string TextOf(Scope scope) =>
        string.Join(' ', _words.Take(scope.FirstWord..scope.WordLimit).Select(SlotText.Format));

    private Slot Add(Slot slot)
    {
        _slots.Add(slot);
        return slot;
    }

    /// <summary>A later value replaces an earlier one, but words that are captured again are added on.</summary>
    private ReadOnlyDictionary<string, object> GatherSlots()
    {
        var slots = new Dictionary<string, object>(_slots.Count);
        var captured = new Dictionary<string, int>();
        foreach (Slot slot in _slots)
        {
            if (slot.Name is null)
            {
                continue;
            }

            if (slot.Words is null || !captured.TryGetValue(slot.Name, out int wordLimit))
            {
                slots[slot.Name] = slot.Value;
            }
            else if (slot.Words.FirstWord >= wordLimit)
            {
                slots[slot.Name] = $"{slots[slot.Name]} {slot.Value}";
            }
            else
            {
                continue;
            }

            if (slot.Words is null)
            {
                captured.Remove(slot.Name);
            }
            else
            {
                captured[slot.Name] = slot.Words.WordLimit;
            }
        }

        return slots.AsReadOnly();
    }

    private sealed class Slot(string? name, object value, Range said)
    {
        /// <summary>Null once the value has been taken up by another slot.</summary>
        public string? Name { get; set; } = name;

        public object Value { get; } = value;

        /// <summary>The places of the words that gave the value.</summary>
        public Range Said { get; } = said;

        /// <summary>The capture, when the value is its words.</summary>
        public Scope? Words { get; init; }
    }

    /// <summary>One use of a rule or a capture.</summary>
    private sealed class Scope(Scope? outer, int firstWord, int firstSlot)
    {
        public Scope? Outer { get; } = outer;

        public int FirstWord { get; } = firstWord;

        public int FirstSlot { get; } = firstSlot;

        public int WordLimit { get; set; } = int.MaxValue;

        /// <summary>Its places in the sentence. The end is set when it is left.</summary>
        public Range Said { get; set; }

        public int SlotLimit { get; set; }

        public string? Name { get; set; }

        public object? Value { get; set; }

        public Slot? Standing { get; set; }

        /// <summary>The last rule matched within this one; the others follow through <see cref="Previous"/>.</summary>
        public Scope? Latest { get; set; }

        public Scope? Previous { get; set; }

        public object? Take()
        {
            Standing?.Name = null;
            return Value;
        }
    }
}
