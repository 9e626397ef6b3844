namespace Hark.Tests.Grammars;

/// <summary>
/// A random grammar over the words a, b and c, as text and as the set of its short sentences. The set comes from the
/// definitions of union, concatenation and repetition, iterated until the rules stop growing.
/// </summary>
internal sealed class RandomGrammar
{
    public const int MaxWords = 5;
    private const int RuleCount = 4;

    private readonly Random _random;
    private readonly Part[] _rules;
    private readonly HashSet<string>[] _sentences =
        [.. Enumerable.Range(0, RuleCount).Select(_ => new HashSet<string>())];

    public RandomGrammar(int seed)
    {
        _random = new Random(seed);
        _rules = [.. Enumerable.Range(0, RuleCount).Select(rule => Make(rule, depth: 0, atEnd: true))];
        for (bool grew = true; grew;)
        {
            int before = _sentences.Sum(set => set.Count);
            for (int rule = RuleCount - 1; rule >= 0; rule--)
            {
                _sentences[rule] = _rules[rule].Sentences();
            }

            grew = _sentences.Sum(set => set.Count) > before;
        }
    }

    /// <summary>Every sentence of up to <see cref="MaxWords"/> words, one letter a word with no spaces.</summary>
    public static string[] AllSentences { get; } = [.. Repeated(["a", "b", "c"], 0, MaxWords)];

    public HashSet<string> Sentences => _sentences[0];

    public string Jsgf => "public " + string.Concat(_rules.Select((rule, i) => $"<r{i}> = {rule.Jsgf};\n"));

    public string Abnf => "#ABNF 1.0;\nlanguage en;\nroot $r0;\n"
        + string.Concat(_rules.Select((rule, i) => $"$r{i} = {rule.Abnf};\n"));

    public string Xml => "<grammar xmlns='http://www.w3.org/2001/06/grammar' version='1.0' xml:lang='en' root='r0'>"
        + string.Concat(_rules.Select((rule, i) => $"<rule id='r{i}'>{rule.Xml}</rule>\n")) + "</grammar>";

    private static HashSet<string> Joined(HashSet<string> heads, HashSet<string> tails) =>
        [.. from head in heads from tail in tails where head.Length + tail.Length <= MaxWords select head + tail];

    private static HashSet<string> Repeated(HashSet<string> item, int min, int max)
    {
        HashSet<string> all = [], current = [""];
        for (int count = 0; count <= max; count++, current = Joined(current, item))
        {
            all.UnionWith(count >= min ? current : []);
        }

        return all;
    }

    private Part Make(int rule, int depth, bool atEnd) => _random.Next(depth >= 3 ? 7 : depth == 0 ? 7 : 0, 20) switch
    {
        < 4 => Word(),
        _ when depth >= 3 && _random.Next(3) > 0 => Word(),
        4 => new("<NULL>", "$NULL", "<ruleref special='NULL'/>", () => [""]),
        5 when _random.Next(3) == 0 => new("<VOID>", "$VOID", "<ruleref special='VOID'/>", () => []),
        < 9 when atEnd && _random.Next(2) == 0 => Reference(rule),
        _ when depth >= 3 => rule + 1 < RuleCount ? Reference(_random.Next(rule + 1, RuleCount)) : Word(),
        < 9 when rule + 1 < RuleCount => Reference(_random.Next(rule + 1, RuleCount)),
        < 13 => Sequence(Make(rule, depth + 1, false), Make(rule, depth + 1, atEnd)),
        < 16 => Choice([.. Enumerable.Range(0, _random.Next(2, 4)).Select(_ => Make(rule, depth + 1, atEnd))]),
        16 => Repeat(Make(rule, depth + 1, atEnd), 0, 1),
        17 => Repeat(Make(rule, depth + 1, false), _random.Next(2), null),
        18 => Repeat(Make(rule, depth + 1, false), _random.Next(3), _random.Next(2, 4)),
        _ => Choice([.. Enumerable.Range(0, 33).Select(_ => Sequence(Word(), Repeat(Word(), 0, _random.Next(3))))]),
    };

    private Part Word()
    {
        string word = "abc"[_random.Next(3)].ToString();
        return new(_random.Next(4) == 0 ? word + "{slot}" : word, word, $" {word} ", () => [word]);
    }

    private Part Reference(int rule) =>
        new($"<r{rule}>{{seen=yes}}", $"$r{rule}", $"<ruleref uri='#r{rule}'/>", () => _sentences[rule]);

    private static Part Sequence(Part head, Part tail) => new(
        $"({head.Jsgf} {tail.Jsgf})",
        $"({head.Abnf} {tail.Abnf})",
        head.Xml + tail.Xml,
        () => Joined(head.Sentences(), tail.Sentences()));

    private Part Choice(Part[] options)
    {
        bool weighted = _random.Next(3) == 0;
        string Weight() => weighted ? $"/{_random.Next(1, 4)}/ " : "";
        return new(
            $"({string.Join(" | ", options.Select(option => Weight() + option.Jsgf))})",
            $"({string.Join(" | ", options.Select(option => Weight() + option.Abnf))})",
            $"<one-of>{string.Concat(options.Select(option => $"<item>{option.Xml}</item>"))}</one-of>",
            () => [.. options.SelectMany(option => option.Sentences())]);
    }

    private static Part Repeat(Part item, int min, int? max) => new(
        max is null ? $"({item.Jsgf}){(min == 0 ? '*' : '+')}"
            : $"(<NULL> {Copies($"({item.Jsgf})", min)} {Copies($"[{item.Jsgf}]", max.Value - min)})",
        $"({item.Abnf})<{min}-{max}>",
        $"<item repeat='{min}-{max}'>{item.Xml}</item>",
        () => Repeated(item.Sentences(), min, max ?? MaxWords + 1));

    private static string Copies(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private sealed record Part(string Jsgf, string Abnf, string Xml, Func<HashSet<string>> Sentences);
}
