using System.Globalization;
using System.Text;
using Hark.Grammars.Syntax;
using Hark.Phonetics.English;
using Hark.Phonetics.Words;

namespace Hark.Grammars.Formats.Hassil;

/// <summary>
/// Makes the lists "name", "area" and "floor" of a home. The names of one domain are one node, which every sentence
/// that suits the domain shares.
/// </summary>
/// <param name="home">The names.</param>
/// <param name="canSay">Whether a word has a pronunciation.</param>
/// <param name="warnings">Gets the names that cannot be said, or cannot be told apart.</param>
internal sealed class HomeLists(Home home, Func<string, bool> canSay, List<Warning> warnings)
{
    private const int MaxNameLength = 255;

    private readonly Dictionary<string, Node?> _words = [];

    /// <summary>The list as a node, and as values to be joined to letters.</summary>
    /// <param name="list">Its name.</param>
    /// <param name="byDeviceClass">Whether a sentence asks for a device class, which then parts the names too.</param>
    public (Node Node, ListValue[] Values) Find(string list, bool byDeviceClass)
    {
        IReadOnlyList<HomeItem> items = list switch { "name" => home.Entities, "area" => home.Areas, _ => home.Floors };

        // Home Assistant can tell things of one name apart only by their aliases.
        HashSet<string> shared = [.. items.CountBy(item => item.Name).Where(name => name.Value > 1).Select(n => n.Key)];
        (List<Node> groups, List<ListValue> values) = ([], []);
        foreach (var group in items.GroupBy(item => (item.Domain, Class: byDeviceClass ? item.DeviceClass : null)))
        {
            var context = new Dictionary<string, object>();
            _ = group.Key.Domain is null || context.TryAdd("domain", group.Key.Domain);
            _ = group.Key.Class is null || context.TryAdd("device_class", group.Key.Class);
            IEnumerable<Name> names =
                from item in @group
                from text in item.Names
                select new Name(text, shared.Contains(item.Name) ? text : item.Name, WordsOf(text), item.Place);
            Node choice = Choose(names, isEntity: list == "name", name => values.Add(
                new ListValue(new Template.Text(string.Join(' ', name.Words), name.Place), name.Value, context)));
            groups.Add(context.Count == 0 ? choice : Node.InOrder(choice, new ContextMark(context)));
        }

        return (Node.OneOf([.. groups]), [.. values]);
    }

    /// <summary>The words that a person would read aloud: no emoji, and no brackets or dashes around them.</summary>
    private static string[] WordsOf(string name) =>
        [.. Words.Split(Spelling.Compose(name)).Select(Bare).Where(word => word.Length > 0)];

    private static string Bare(string word)
    {
        ReadOnlySpan<char> bare = word;
        while (Rune.DecodeFromUtf16(bare, out Rune first, out int length) is var _ && length > 0 && IsSilent(first))
        {
            bare = bare[length..];
        }

        while (Rune.DecodeLastFromUtf16(bare, out Rune last, out int length) is var _ && length > 0 && IsSilent(last))
        {
            bare = bare[..^length];
        }

        return bare.Length == word.Length ? word : bare.ToString();
    }

    private static bool IsSilent(Rune rune) => Rune.GetUnicodeCategory(rune) switch
    {
        UnicodeCategory.NonSpacingMark => rune.Value is >= 0xFE00 and <= 0xFE0F,
        UnicodeCategory.SpacingCombiningMark => false,
        _ => !Rune.IsLetterOrDigit(rune) && SpokenForms.Split(rune.ToString()).Count == 0,
    };

    private static Node Typed(string text, Place place) => Node.InOrder(
        [.. Words.Split(text).Select(word => new Word(word, place, typedOnly: true)).Where(word => word.Key != "")]);

    private Choice Choose(IEnumerable<Name> names, bool isEntity, Action<Name> accept)
    {
        var options = new List<Node>();
        var bySound = new Dictionary<string, Name>();

        // Of "Lamp" and "💡 Lamp", the one that is written as it is said gets the words.
        foreach (Name name in names.DistinctBy(name => (name.Text, name.Value)).OrderBy(name => !name.IsPlain))
        {
            Node[] marks =
            [
                new Assignment(null, name.Value),
                new Respelling(string.Join(' ', Words.Split(name.Text))),
                isEntity ? Preference.ForName(name.Text.Length) : Node.Null,
            ];
            Node?[] words = name.Text.Length > MaxNameLength ? [] : [.. name.Words.Select(w => Say(w, name.Place))];
            string sound = string.Join(' ', name.Words.Select(Words.Key));
            bool isSaid = words.Length > 0 && !words.Contains(null) && bySound.TryAdd(sound, name);
            if (isSaid)
            {
                options.Add(Node.InOrder([.. words!, .. marks]));
                accept(name);
            }
            else if (Obstacle(name, bySound.GetValueOrDefault(sound)) is { } obstacle)
            {
                warnings.Add(new Warning(name.Place, $"the name \"{name.Text}\" is skipped: {obstacle}"));
            }

            bool isTypedAsSaid = bySound.ContainsKey(sound)
                && Words.Split(name.Text).Select(Words.Key).Where(key => key != "").SequenceEqual(Words.Split(sound));
            if (!isTypedAsSaid && Typed(name.Text, name.Place) is not Sequence { Parts: [] } and var typed)
            {
                options.Add(Node.InOrder([.. typed is Sequence ? typed.Parts : [typed], .. marks]));
            }
        }

        return new Choice([.. options]);
    }

    private static string? Obstacle(Name name, Name? rival) =>
        rival is null ? "it cannot be spoken. Give it an alias that can."
        : rival.Value.Equals(name.Value, StringComparison.OrdinalIgnoreCase) ? null
        : $"it is said just like \"{rival.Text}\". Give it an alias of its own.";

    /// <summary>A word such as "CO2" is pronounced whole, but may also be typed as it is read: "CO two".</summary>
    private Node? Say(string word, Place place)
    {
        if (!_words.TryGetValue(word, out Node? node))
        {
            List<WordPart> pieces = SpokenForms.Split(word);
            IEnumerable<Node> read = pieces.Select(piece =>
                Node.OneOf([.. piece.Readings.Prepend(piece.Text).Select(text => Typed(text, place))]));
            _words[word] = node = !canSay(word) ? null
                : pieces is [] or [{ Readings: [] }] ? new Word(word, place)
                : Node.OneOf(new Word(word, place), Node.InOrder([.. read]));
        }

        return node;
    }

    /// <param name="Text">A name or an alias, as written.</param>
    /// <param name="Value">What the slot gets.</param>
    /// <param name="Words">What is said.</param>
    /// <param name="Place">Where its item starts.</param>
    private sealed record Name(string Text, string Value, string[] Words, Place Place)
    {
        public bool IsPlain => string.Join(' ', Words) == Text;
    }
}
