using System.Text;

namespace Hark.Tests.Grammars;

public class JsgfTests
{
    [Theory]
    [InlineData("public <a> = go [and <a>];", "go", "a")]
    [InlineData("public <a> = go [and <a>];", "go and go and go", "a")]
    [InlineData("public <a> = go [and <a>];", "go and", null)]
    [InlineData("public <a> = go [and <b>]; <b> = stop | <a> {more=true};", "go and go", "a (more=true)")]
    [InlineData("#jsgf v1.0\ngrammar x.y;\npublic <a> = <x.y.b> <y.b>; <b> = go;", "go go", "a")]
    [InlineData("/* c */ public <a> = \"new york\" // c\n <NULL> | no <VOID>;", "new york", "a")]
    [InlineData("public <a> = yes | no <VOID>;", "no", null)]
    [InlineData("public <a> = go ([left]* [right]+)* home;", "go right left home", "a")]
    [InlineData("public <a> = /0/ never | /2/ now;", "never", null)]
    [InlineData("public <a> = /1/ go {x=light} | /5/ go {x=heavy};", "go", "a (x=heavy)")]
    [InlineData("public <a> = in the hall {room};", "in the hall", "a (room=hall)")]
    [InlineData("public <a> = go [fast] {speed};", "go", "a")]
    [InlineData(
        "public <a> = ((big) {size} dog) {pet} now {when};", "big dog now", "a (pet=big dog, size=big, when=now)")]
    [InlineData("public <a> = dial ((one | two) {number})+;", "dial one two one", "a (number=one two one)")]
    [InlineData("public <a> = set <n> {level}; <n> = ten {out=10} | all {out=100};", "set all", "a (level=100)")]
    [InlineData("public <a> = go {to=living room; out.fast = true};", "go", "a (to=living room, fast=true)")]
    [InlineData("public <first> = go; public <second> = go | stop;", "go", "first")]
    public void Sentences_mean_what_the_rules_say(string text, string sentence, string? meaning) =>
        Grammar.Parse(text).Means(sentence, meaning);

    [Fact]
    public void Values_are_typed_unless_that_would_change_them()
    {
        var slots = Grammar.Parse("public <a> = go {n=-2.5} {b=false} {zip=007} {q=\"30\"};").Match("go")!.Slots;
        Assert.Equal([-2.5, false, "007", "30"], slots.Values);
    }

    [Fact]
    public void Case_punctuation_and_composition_do_not_count_and_the_grammar_gives_the_spelling()
    {
        GrammarMatch match = Grammar.Parse("public <a> = I'd like (Čaj) {drink} twenty one;")
            .Match("i\u2019D  LIKE, c\u030Caj twenty-one!")!;
        Assert.Equal(("I'd like Čaj twenty one", "Čaj"), (match.Text, match.Slots["drink"]));
    }

    [Fact]
    public void Scripts_are_passed_over_with_a_warning()
    {
        Grammar grammar = Grammar.Parse("public <a> = go { if (x) { y(); } } home { a \\} b };");
        grammar.Means("go home", "a");
        Assert.StartsWith("text:1:17: the tag {if (x) { y(); }} is ignored", grammar.Warnings[0]);
    }

    [Fact]
    public void Weights_become_costs_against_the_heaviest_option()
    {
        var walk = new GraphWalk(Grammar.Parse("public <a> = (/8/ x | /2/ y) (/1/ p | /3/ q | /3/ r);").Graph);
        Assert.Equal(0, walk.Cost("x r"));
        Assert.Equal(Math.Log(4 * 3), walk.Cost("y p"), 1e-5);
    }

    [Fact]
    public void Imports_are_found_by_package_and_may_be_circular()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "com/acme/polite.gram", "grammar com.acme.polite; import <main.*>; public <start> = please; <hidden> = x;");
        scratch.Write("rooms.jsgf", "grammar rooms; public <room> = hall | den;");
        string main = "grammar main; import <com.acme.polite.start>; public <go> = <polite.start> <rooms.room> {room};";
        Grammar grammar = Grammar.Load(scratch.Write("main.gram", main));
        grammar.Means("please den", "go (room=den)");
        Assert.Equal(["go"], grammar.Intents);
        Expect.Fault(
            () => Grammar.Load(scratch.Write("main.gram", "import <com.acme.polite.hidden>;")), 1, 1, "private");
        Expect.Fault(() => Grammar.Load(scratch.Write("main.gram", "import <gone.*>;")), 1, 1, "cannot find");
    }

    [Theory]
    [InlineData("ISO8859-1", 28591, "café")]
    [InlineData("ISO8859_5", 28595, "свет")]
    [InlineData("Cp1250", 1250, "šťastie")]
    [InlineData("SJIS", 932, "はい")]
    [InlineData("UTF-16", 1201, "žalia")]
    public void The_header_names_the_encoding(string name, int codePage, string word)
    {
        using var scratch = new Scratch();
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] bytes = encoding.GetBytes($"#JSGF V1.0 {name};\r\npublic <a> = {word};");
        Grammar.Load(scratch.Write("a.gram", bytes)).Means(word, "a");
    }

    [Fact]
    public void An_undeclared_code_page_is_refused_only_where_it_matters()
    {
        using var scratch = new Scratch();
        Grammar Load(string rules) =>
            Grammar.Load(scratch.Write("a.gram", Encoding.Latin1.GetBytes("#JSGF V1.0;\n" + rules)));
        Load("/* © */ public <a> = tea;").Means("tea", "a");
        Load("public <a> = café;").Means("café", "a");
        Expect.Fault(() => Load("public <a> = crème;"), 2, 14, "not UTF-8");
    }

    [Theory]
    [InlineData("", 1, 1, "empty")]
    [InlineData("#JSGF V1.0;\ngrammar a;\n", 1, 1, "empty")]
    [InlineData("grammar a;\n<a> = go;", 2, 1, "no rule is public")]
    [InlineData("public <a> = go <a>;", 1, 8, "no sentence")]
    [InlineData("public <a> = go\n  <Room>; <room> = x;", 2, 3, "undefined rule \"Room\". Did you mean \"room\"?")]
    [InlineData("public <a> = go home\npublic <b> = stop;", 1, 21, "missing semicolon")]
    [InlineData("public <a> = go <b>\n<b> = stop;", 1, 20, "missing semicolon")]
    [InlineData("public <a> = go\n", 1, 16, "missing semicolon")]
    [InlineData("grammar a\npublic <a> = go;", 1, 10, "missing semicolon")]
    [InlineData("public <a> = <a> and go | go;", 1, 14, "unsupported recursion")]
    [InlineData("public <a> = x | open <b> close;\n<b> = <a>;", 2, 7, "unsupported recursion")]
    [InlineData("public <a> = (go | stop;", 1, 14, "never closed")]
    [InlineData("public <a> = go | ;", 1, 19, "expected a word")]
    [InlineData("public <a> = /-1/ go | /1/ stop;", 1, 14, "not a weight")]
    [InlineData("public <a> = go;\n<a> = stop;", 2, 1, "already defined on line 1")]
    [InlineData("lights on\nlights (on | off)", 2, 8, "list of phrases")]
    public void Faults_get_their_line_column_and_cause(string text, int line, int column, string cause) =>
        Expect.Fault(() => Grammar.Parse(text), line, column, cause);

    [Fact]
    public void A_phrase_list_has_no_intent_and_knows_where_its_words_are()
    {
        Grammar grammar = Grammar.Parse("# comment\nLights on.\n\npublic  radio, please\n");
        Assert.Equal(("Lights on", null), (grammar.Match("lights ON")!.Text, grammar.Match("lights on")!.Intent));
        Assert.Null(grammar.Match("comment"));
        var place = grammar.PlaceOf(grammar.Graph.Words.ToList().IndexOf("radio"));
        Assert.Equal((4, 9), (place.Line, place.Column));
    }
}
