using Hark.Grammars.Formats.Lines;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Julius;

/// <summary>
/// Reads Julius's pair of files: a .grammar of rules over categories, and a .voca with each category's words. The
/// words are pronounced by the model, since the phones beside them are another model's.
/// </summary>
internal static class JuliusReader
{
    private const string StartSymbol = "S";

    /// <summary>Whether a line has the form "SYMBOL : SYMBOL SYMBOL".</summary>
    public static bool IsRule(string line) =>
        line.Split('#')[0].Split(':') is [var left, var right] && Words.Split(left) is [var name] && IsSymbol(name)
        && Words.Split(right) is [_, ..] symbols && Array.TrueForAll(symbols, IsSymbol);

    public static bool IsStartRule(string line) => IsRule(line) && line.Split(':')[0].Trim() == StartSymbol;

    public static RuleSet Read((string Text, string Path) grammar, (string Text, string Path) vocabulary)
    {
        Dictionary<string, Rule> rules = ReadCategories(vocabulary.Text, vocabulary.Path);
        var productions = new OrderedDictionary<Rule, List<(string Text, Place Place)[]>>();
        foreach ((string line, int number) in Comments.Lines(grammar.Text))
        {
            var place = new Place(grammar.Path, number, 1);
            string[] sides = IsRule(line)
                ? line.Split('#')[0].Split(':')
                : throw place.Error("expected a rule such as \"S : NS_B COMMAND NS_E\".");
            string name = sides[0].Trim();
            if (rules.TryAdd(name, new Rule(name, place)))
            {
                productions[rules[name]] = [];
            }

            (productions.GetValueOrDefault(rules[name])
                ?? throw place.Error($"\"{name}\" is a category in {vocabulary.Path}, so it cannot be a rule too."))
                .Add([.. Words.Located(sides[1], place.After(sides[0].Length + 1))]);
        }

        Node Sequence(IEnumerable<(string Text, Place Place)> symbols) => Node.InOrder(
        [
            .. symbols.Select(symbol => new Reference(
                rules.GetValueOrDefault(symbol.Text) ?? throw symbol.Place.Error(
                    $"undefined symbol \"{symbol.Text}\": it is neither a rule nor a category in {vocabulary.Path}."),
                symbol.Place)),
        ]);

        // Julius repeats by left recursion: "A : A B" and "A : C" are C, and then B any number of times.
        foreach ((Rule rule, List<(string Text, Place Place)[]> options) in productions)
        {
            Node first = Node.OneOf([.. options.Where(symbols => symbols[0].Text != rule.Name).Select(Sequence)]);
            Node[] more = [.. options.Where(symbols => symbols[0].Text == rule.Name).Select(s => Sequence(s.Skip(1)))];
            rule.Body = more is [] ? first : Node.InOrder(first, new Repeat(Node.OneOf(more), 0, Repeat.Unbounded));
        }

        var top = new Place(grammar.Path, 1, 1);
        Rule start = rules.GetValueOrDefault(StartSymbol) ?? throw top.Error("the grammar has no start rule \"S\".");
        return new RuleSet(top, [new Intent(null, new Reference(start, top), top)], [.. productions.Keys]);
    }

    private static bool IsSymbol(string text) => text.All(c => char.IsLetterOrDigit(c) || c is '_' or '-');

    private static Dictionary<string, Rule> ReadCategories(string text, string path)
    {
        Dictionary<string, (Place Place, List<Node> Words)> categories = [];
        List<Node>? words = null;
        foreach ((string line, int number) in Comments.Lines(text))
        {
            var place = new Place(path, number, 1);
            if (line.TrimStart() is ['%', .. var name])
            {
                categories.TryAdd(name.Trim(), (place, []));
                words = categories[name.Trim()].Words;
                continue;
            }

            string[] fields = Words.Split(line);
            bool isPause = fields[0] is "<s>" or "</s>"
                || fields is [_, var phone] && phone.ToLowerInvariant() is "sil" or "silb" or "sile" or "sp";
            (words ?? throw place.Error("a word must come below its category, such as \"% FRUIT\"."))
                .Add(isPause ? Node.Null : Words.Token(fields[0], place));
        }

        return categories.ToDictionary(
            category => category.Key,
            category => new Rule(category.Key, category.Value.Place) { Body = Node.OneOf([.. category.Value.Words]) });
    }
}
