namespace Hark.Tests.Grammars;

public class SizeTests
{
    public static TheoryData<string> Excesses => [.. Excess.Keys];

    private static Dictionary<string, Func<string>> Excess { get; } = new()
    {
        ["brackets"] = () => $"public <a> = {Times(100_000, _ => "(")}go{Times(100_000, _ => ")")};",
        ["operators"] = () => $"public <a> = go{Times(100_000, _ => "*")};",
        ["chain"] = () => $"public {Times(20_000, i => $"<r{i}> = a <r{i + 1}>;\n")}<r20000> = z;",
        ["doubling"] = () => $"public {Times(40, i => $"<r{i}> = <r{i + 1}> <r{i + 1}>;\n")}<r40> = a | b;",
        ["repeats"] = () => "#ABNF 1.0; language en; public $a = (((go<1000>)<1000>)<1000>)<1000>;",
        ["silent repeats"] = () => "#ABNF 1.0; language en; public $a = go ((($NULL<1000>)<1000>)<1000>)<1000>;",
        ["count"] = () => "#ABNF 1.0; language en; public $a = go<0-99999999999999999999>;",
        ["elements"] = () => Xml(Times(100_000, _ => "<item>")),
        ["entities"] = () =>
            $"<!DOCTYPE grammar [{Times(12, i => $"<!ENTITY e{i} '{Times(10, _ => $"&e{i + 1};")}'>")}"
            + $"<!ENTITY e12 'a '>]>{Xml("&e0;")}",
        ["aliases"] = () => $"language: &a0 en\n{Times(40, i => $"k{i}: &a{i + 1} [*a{i}, *a{i}]\n")}",
        ["maps"] = () => $"intents: {Times(100_000, _ => "[")}",
        ["letters"] = () => Hassil(Times(40, _ => "(a|b)")),
        ["word"] = () => Hassil("<r0>")
            + $"\nexpansion_rules:\n{Times(40, i => $"  r{i}: <r{i + 1}><r{i + 1}>\n")}  r40: a",
        ["permutation"] = () => Hassil($"({Times(20, i => $"w{i};")}z)"),
        ["template"] = () => Hassil(Times(100_000, _ => "(")),
        ["range"] = () => Hassil("{0..999999999999,997:n}"),
        ["phrases"] = () => Times(1_200_001, _ => "a\n"),
        ["long word"] = () => new string('a', 10_001),
        ["empty brackets"] = () => $"public <a> = {Times(1_200_001, _ => "[()]")};",
        ["imports"] = () => $"grammar a; {Times(1001, _ => "import <a.*>;")} public <a> = go;",
        ["attributes"] = () => Xml($"<item {Times(2000, i => $"a{i}='' ")}/>"),
        ["words that look like tags"] = () => Xml($"<![CDATA[{Times(400_001, _ => "<a b c>")}]]>"),
        ["values"] = () => $"intents: [{Times(500_000, _ => "a,")}]",
        ["aliased text"] = () => $"language: &a {Times(5000, _ => "a ")}\nintents: [{Times(101, _ => "*a,")}]",
        ["permutations"] = () => Hassil(Times(100, _ => "(a;b;c;d;e;f;g;h;i;j) ")),
        ["long template"] = () => Hassil(Times(250_001, _ => "a|")),
    };

    /// <summary>Two-word names, all different, with the shared parts that real ones have.</summary>
    public static string[] Names(int count)
    {
        var random = new Random(1);
        string Name() => string.Concat(Enumerable.Range(0, random.Next(2, 4))
            .Select(_ => $"{"bdfgklmnprstv"[random.Next(13)]}{"aeiou"[random.Next(5)]}"));
        string[] first = [.. Enumerable.Range(0, count / 10).Select(_ => Name())];
        return [.. Enumerable.Range(0, 2 * count).Select(_ => $"{first[random.Next(first.Length)]} {Name()}").Distinct()
            .Take(count)];
    }

    [Theory]
    [MemberData(nameof(Excesses))]
    public void What_is_past_a_limit_is_refused_with_its_place(string name)
    {
        HarkException fault = Assert.Throws<HarkException>(() => Grammar.Parse(Excess[name]()));
        Assert.Contains("limit", fault.Cause);
        Assert.True(fault.Line > 0 && fault.Column > 0);
    }

    [Fact]
    public void A_long_list_is_written_out_once_however_many_sentences_lead_to_it()
    {
        string[] names = Names(10_000);
        Grammar grammar = Grammar.Parse("""
            public <call> = [please] (call | ring [up]) <name> [now];
            public <text> = [please] (text | send a message to) <name> [now];
            <name> = nobody {name};
            """).WithSlotValues("name", names);
        grammar.Means($"ring up {names[^1]} now", $"call (name={names[^1]})");
        Assert.InRange(grammar.Graph.Arcs.Count, 10_000, 11_100);
    }

    [Fact]
    public void Equal_endings_are_one_state()
    {
        var graph =
            Grammar.Parse("turn on the light\nturn off the light\nswitch on the light\nswitch off the light").Graph;
        Assert.Equal((5, 6), (graph.StateCount, graph.Arcs.Count));
    }

    [Fact]
    public void A_grammar_whose_deterministic_form_is_huge_keeps_its_own_shape()
    {
        Grammar grammar = Grammar.Parse($"public <a> = (x | y)* x {Times(30, _ => "(x | y) ")};");
        Assert.InRange(grammar.Graph.Arcs.Count, 60, 100);
        grammar.Means($"y x {Times(30, _ => "y ").Trim()}", "a");
        grammar.Means($"x y {Times(30, _ => "y ").Trim()}", null);
    }

    [Fact]
    public void Ambiguity_and_length_do_not_blow_up_the_match()
    {
        Grammar grammar = Grammar.Parse("public <a> = ((go {x} | go go {y})+)+ stop; public <b> = on [<b>];");
        Assert.Null(grammar.Match(Times(100, _ => "go ")));
        Assert.NotNull(grammar.Match(Times(300, _ => "on ")));
        Assert.Contains("limit", Assert.Throws<HarkException>(() => grammar.Match(Times(1001, _ => "on "))).Cause);
    }

    [Theory]
    [InlineData("<NULL> {x=1}")]
    [InlineData("<NULL> {out=1}")]
    [InlineData("<NULL>")]
    public void Silent_rules_that_double_do_not_blow_up_the_meaning(string last)
    {
        Grammar grammar = Grammar.Parse(
            $"public <a> = go <r0>; {Times(60, i => $"<r{i}> = <r{i + 1}> <r{i + 1}>;")} <r60> = {last};");
        Assert.Contains("limit", Assert.Throws<HarkException>(() => grammar.Match("go")).Cause);
    }

    private static string Times(int count, Func<int, string> part) =>
        string.Concat(Enumerable.Range(0, count).Select(part));

    private static string Xml(string body) => Expect.SrgsXml($"<rule id='main'>{body}</rule>");

    private static string Hassil(string template) => $"intents: {{I: {{data: [{{sentences: ['{template}']}}]}}}}";
}
