using Hark.Grammars.Syntax;

namespace Hark;

/// <summary>
/// A part of a sentence for a <see cref="GrammarBuilder"/>. A string converts to one: its words, in order. Phrases are
/// immutable, and one may be used in many places.
/// </summary>
public sealed class Phrase
{
    private readonly double _weight;

    private Phrase(Node node, double weight = 1) =>
        (Node, _weight) = (node.Depth <= Limits.Depth ? node : throw Limits.TooDeep(default), weight);

    /// <summary>Any speech, or none. It is left out of the result.</summary>
    public static Phrase Garbage { get; } = new(new Garbage());

    /// <summary>An English number under a million either way, with up to two decimals, as a number.</summary>
    public static Phrase Number => Of(ReadyMadeSlots.Number(default));

    /// <summary>From "zero percent" to "a hundred percent", as a number.</summary>
    public static Phrase Percent => Of(ReadyMadeSlots.Percent(default));

    /// <summary>Such as "an hour and ten minutes", as a number of seconds.</summary>
    public static Phrase Duration => Of(TimeSlots.Duration(default));

    /// <summary>Such as "half past seven in the evening", as the text "19:30".</summary>
    public static Phrase TimeOfDay => Of(TimeSlots.TimeOfDay(default));

    internal Node Node { get; }

    /// <summary>Plain words, never a template.</summary>
    public static implicit operator Phrase(string words)
    {
        ArgumentNullException.ThrowIfNull(words);
        return new(Words.RunningText(words, default));
    }

    /// <summary>All the parts, in order.</summary>
    public static Phrase Of(params IEnumerable<Phrase> parts) => new(Node.InOrder(Nodes(parts)));

    /// <summary>Any one of the options.</summary>
    public static Phrase OneOf(params IEnumerable<Phrase> options)
    {
        List<Phrase> list = [.. options];
        return new(Choice.Weighted([.. Nodes(list)], list.ConvertAll(option => option._weight)));
    }

    /// <summary>All the parts in order, or nothing.</summary>
    public static Phrase Optional(params IEnumerable<Phrase> parts) => new(Node.Optional(Of(parts).Node));

    /// <summary>Every part once, in any order.</summary>
    /// <exception cref="HarkException">There are more than ten parts.</exception>
    public static Phrase AnyOrder(params IEnumerable<Phrase> parts) => new(Node.AnyOrder(Nodes(parts), default));

    /// <summary>A number in words, such as "three hundred and five". A slot around it gets the number.</summary>
    /// <param name="from">The least number.</param>
    /// <param name="to">The greatest number, if the steps reach it.</param>
    /// <param name="step">The distance between the numbers, such as 5 or 0.5.</param>
    /// <param name="language">The language of the words.</param>
    /// <exception cref="HarkException">
    /// The range is empty or too large, or Hark cannot count in the language.
    /// </exception>
    public static Phrase Range(decimal from, decimal to, decimal step = 1, string language = "en") => new(
        new NumberRange(from, to, step, default).ToNode(NumberLanguage.Find(language)
            ?? throw new HarkException(null, $"Hark has no number words for the language \"{language}\".")));

    /// <summary>Such as "twenty first", as a number.</summary>
    /// <exception cref="HarkException">The bounds are out of order, or outside 1 to 1,000.</exception>
    public static Phrase Ordinal(int from = 1, int to = 100) => Of(ReadyMadeSlots.Ordinal(from, to, default));

    /// <summary>Digits one by one, as text such as "0412". Null sets no bound on their count.</summary>
    /// <exception cref="HarkException">The counts are out of order, or outside 1 to 100.</exception>
    public static Phrase Digits(int min = 1, int? max = null) => Of(ReadyMadeSlots.Digits(min, max, default));

    /// <summary>Letters, by name or in the NATO alphabet, and digits, as text such as "KX42".</summary>
    /// <exception cref="HarkException">The counts are out of order, or outside 1 to 100.</exception>
    public static Phrase Spelling(int min = 1, int? max = null) => Of(ReadyMadeSlots.Spelling(min, max, default));

    /// <summary>This phrase from <paramref name="min"/> to <paramref name="max"/> times; null sets no bound.</summary>
    /// <exception cref="HarkException">The counts are out of order, or above 1,000.</exception>
    public Phrase Repeated(int min, int? max) => new(Repeat.Checked(Node, min, max ?? Repeat.Unbounded, 0.5, default));

    /// <summary>Fills a slot with this phrase's value if it has one, and otherwise with its words.</summary>
    public Phrase AsSlot(string slot)
    {
        ArgumentException.ThrowIfNullOrEmpty(slot);
        return new(new Capture(Node, slot), _weight);
    }

    /// <summary>Gives this phrase a value, for the slot around it: a string, a number or a bool.</summary>
    public Phrase WithValue(object value) => Then(new Assignment(null, SlotText.Coerce(value)));

    /// <summary>Sets a slot to a string, a number or a bool whenever this phrase is said.</summary>
    public Phrase WithSlot(string slot, object value)
    {
        ArgumentException.ThrowIfNullOrEmpty(slot);
        return Then(new Assignment(slot, SlotText.Coerce(value)));
    }

    /// <summary>
    /// Makes this phrase more or less likely than the other options of <see cref="OneOf"/>, which weigh 1.
    /// </summary>
    public Phrase WithWeight(double weight) => double.IsFinite(weight) && weight >= 0
        ? new(Node, weight)
        : throw new ArgumentOutOfRangeException(nameof(weight), weight, "A weight must be zero or more.");

    private static Phrase Of(Rule readyMade) => new(new Reference(readyMade, default));

    private static Node[] Nodes(IEnumerable<Phrase> parts) =>
        [.. parts.Select(part => part?.Node ?? throw new ArgumentNullException(nameof(parts)))];

    private Phrase Then(Mark mark) => new(Node.InOrder(Node, mark), _weight);
}
