namespace Hark.Tests.Grammars;

public class SrgsTests
{
    private const string Abnf = "#ABNF 1.0; language en-US; root $main;\n";

    [Theory]
    [InlineData("$main = go <2-3>;", "go go go", "main")]
    [InlineData("$main = go <2-3>;", "go go go go", null)]
    [InlineData("$main = go; public $other = stop; $hidden = wait;", "stop", "other")]
    [InlineData("$main = go; public $other = stop; $hidden = wait;", "wait", null)]
    [InlineData("$main = a $size; $size = small {S} | big {L};", "a big", "main (size=L)")]
    [InlineData("tag-format <semantics/1.0-literals>; $main = yes {a = b};", "yes", "main (main=a = b)")]
    [InlineData("$main = on {out.state = \"on; now\"; out['n'] = 2.50};", "on", "main (state=on; now, n=2.5)")]
    [InlineData("$main = $c {out.from = rules.c} to $c {out.to = rules.latest()}; $c = rome {out = 'FCO'} | new york;",
        "rome to new york", "main (from=FCO, to=new york)")]
    [InlineData("$main = $c {out.said = meta.c.text}; $c = the $d; $d = end;", "the end", "main (said=the end)")]
    [InlineData("$main = $c {out.x = rules.c.id}; $c = rome {out.id = 7};", "rome", "main (x=7)")]
    [InlineData("$main = $c {out.to = rules.c}; $c = rome {out.id = 7};", "rome", "main (to.id=7)")]
    [InlineData("$main = $c {out = rules.c}; $c = rome {out.id = 7};", "rome", "main (id=7)")]
    [InlineData("$main = $c {$.city = $c._value}; $c = rome {$._value = \"FCO\"};", "rome", "main (city=FCO)")]
    [InlineData("$main = [$c] go {out.x = rules.c}; $c = now;", "go", "main")]
    public void Sentences_mean_what_the_rules_say(string rules, string sentence, string? meaning) =>
        Grammar.Parse(Abnf + rules).Means(sentence, meaning);

    [Fact]
    public void Garbage_takes_typed_words_only_when_nothing_else_does()
    {
        Grammar grammar = Grammar.Parse(Abnf + "$main = $GARBAGE help; public $exact = no help;");
        Assert.Equal(
            ("help", "main"), (grammar.Match("oh please help")!.Text, grammar.Match("oh please help")!.Intent));
        grammar.Means("help", "main");
        grammar.Means("no help", "exact");
        Assert.Contains(grammar.Graph.Arcs, arc => arc.Word == Core.Search.WordArc.Garbage);
    }

    [Fact]
    public void A_repeat_probability_weighs_going_on_against_stopping()
    {
        var walk = new GraphWalk(Grammar.Parse(Abnf + "$main = go <1- /0.2/>;").Graph);
        Assert.Equal(2 * Math.Log(4), walk.Cost("go go go") - walk.Cost("go"), 1e-5);
    }

    [Fact]
    public void References_cross_syntaxes_and_honour_the_base()
    {
        using var scratch = new Scratch();
        scratch.Write("my lib/rooms.grxml", Expect.SrgsXml("<rule id='main'>den<tag>out.room='office'</tag></rule>"));
        Grammar.Load(scratch.Write("a.gram", Abnf + "base <my%20lib/x>; $main = to $<rooms.grxml>;"))
            .Means("to den", "main (room=office)");
        foreach (string uri in new[] { "gone.gram", "", "my%20lib", new('x', 5000) })
        {
            Expect.Fault(() => Grammar.Load(scratch.Write("a.gram", Abnf + $"$main = $<{uri}>;")), 2, 9, "missing");
        }
    }

    [Theory]
    [InlineData("<rule id='main'>\n  <ruleref uri='#gone'/></rule>", 3, 3, "undefined rule \"gone\"")]
    [InlineData("<rule id='main'>\n<ruleref uri='#main'/> x</rule>", 3, 1, "unsupported recursion")]
    [InlineData("<rule id='main'><ruleref uri='http://localhost/a.grxml'/></rule>", 2, 17, "never a network address")]
    [InlineData("<rule id='main'><ruleref uri='grammar:dictation'/></rule>", 2, 17, "grammar:dictation")]
    [InlineData("<rule id='main'><s:subset xmlns:s='urn:s'>a b</s:subset></rule>", 2, 17, "<s:subset>")]
    [InlineData("<rule id='main'><item repeat='3-2'>a</item></rule>", 2, 17, "from 3 to 2")]
    [InlineData("<rule id='main'><item>a</rule>", 2, 26, "not well-formed")]
    public void Faults_get_their_line_column_and_cause(string rules, int line, int column, string cause) =>
        Expect.Fault(() => Grammar.Parse(Expect.SrgsXml(rules)), line, column, cause);

    [Fact]
    public void Entities_work_inside_the_file_and_are_refused_outside_it()
    {
        using var scratch = new Scratch();
        string outside = scratch.Write("words.txt", "outside");
        string body = Expect.SrgsXml("<rule id='main'>go &where;</rule>");
        Grammar.Parse($"<!DOCTYPE grammar SYSTEM '{outside}' [<!ENTITY where 'home'>]>" + body)
            .Means("go home", "main");
        string text = $"<!DOCTYPE grammar [<!ENTITY where SYSTEM '{outside}'>]>" + body;
        Assert.Contains(
            "external entity", Assert.Throws<HarkException>(() => Grammar.Load(scratch.Write("a.grxml", text))).Cause);
    }

    [Theory]
    [InlineData("lexicon <words.pls>; $main = go;", "lexicon words.pls")]
    [InlineData("$main = go | oui!fr;", "language \"fr\"")]
    [InlineData("$main = go {out.n = count(1)};", "count(1)")]
    public void What_is_not_honoured_is_named(string rules, string name) =>
        Assert.Contains(name, Assert.Single(Grammar.Parse(Abnf + rules).Warnings));
}
