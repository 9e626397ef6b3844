using Hark.Grammars.Checking;

namespace Hark.Tests.Grammars;

public class CheckTests
{
    [Theory]
    [InlineData("public <a> = go to (two | too) {n};", "go to two", "go to too")]
    [InlineData("public <a> = say ice cream; public <b> = say i scream;", "say ice cream", "say i scream")]
    [InlineData("public <a> = [please] turn right [now]; public <b> = turn write;", "turn right", "turn write")]
    [InlineData("red\nread", "red", "read")]
    public void Sentences_that_sound_the_same_are_listed_once(string text, string one, string other) =>
        Assert.Equivalent(new[] { one, other }, Assert.Single(Check(text, Finding.SoundsAlike)).Subjects);

    [Fact]
    public void Sentences_that_are_one_sound_apart_are_listed_too()
    {
        Finding close =
            Assert.Single(Check("public <a> = [please] wait (fifteen | fifty | six) {n};", Finding.SoundsClose));
        Assert.Equal(["wait fifteen", "wait fifty"], close.Subjects.Order());
    }

    [Fact]
    public void Words_that_a_languages_rules_pronounce_are_not_called_guesses() =>
        Assert.Empty(Check("#JSGF V1.0 UTF-8 sk;\npublic <a> = zapni svetlo;", Finding.Guessed));

    [Fact]
    public void A_sound_grammar_gets_only_examples_even_where_synonyms_sound_alike()
    {
        Grammar grammar = Grammar.Parse("public <a> = turn (on | off) {s} (two | to | too) light*; public <b> = stop;");
        List<Finding> findings = new GrammarCheck(grammar, Model.English).Run(examplesPerIntent: 4);
        Assert.All(findings, finding => Assert.Equal(Finding.Example, finding.Kind));
        Assert.Equal(["a", "a", "a", "a", "b"], findings.Select(finding => grammar.Match(finding.Subjects[0])!.Intent));
    }

    [Fact]
    public void Words_are_said_in_the_language_that_the_grammar_declares()
    {
        const string Rule = "public <a> = (led | let) {word};";
        Assert.Single(Check("#JSGF V1.0 UTF-8 sk;\n" + Rule, Finding.SoundsAlike));
        Assert.Empty(Check(Rule, Finding.SoundsAlike));
    }

    [Fact]
    public void Guessed_words_are_listed_with_their_place()
    {
        Finding guess = Assert.Single(Check("public <a> = call\n  Zorblatt;", Finding.Guessed));
        Assert.Equal(("Zorblatt", 2, 3), (guess.Subjects[0], guess.Place.Line, guess.Place.Column));
    }

    [Fact]
    public void A_word_with_an_unknown_letter_is_listed_and_does_not_disturb_the_guesses_around_it()
    {
        const string Text = "zorblatt\nzorж\nblorzatt";
        Assert.Equal(["zorж"], Assert.Single(Check(Text, Finding.NoPronunciation)).Subjects);
        Assert.Equal(2, Check(Text, Finding.Guessed).Count);
    }

    [Theory]
    [InlineData("public <a> = go | <VOID> <b> | <c>; <b> = x; <c> = y <c>; <d> = <e>; <e> = z;", "b c d e")]
    [InlineData("intents: {I: {data: [{sentences: ['<r>s']}]}}\nexpansion_rules: {r: go, s: x}\nlists: {l: }", "l s")]
    public void Rules_that_are_in_no_sentence_are_listed(string text, string rules) =>
        Assert.Equal(rules.Split(' '), Check(text, Finding.Unreachable).Select(finding => finding.Subjects[0]));

    [Fact]
    public void A_sentence_of_two_intents_is_listed()
    {
        List<Finding> findings = Check("public <a> = go [home]; public <b> = (go | run) home;", Finding.Ambiguous);
        Assert.Equal(["go home"], Assert.Single(findings).Subjects);
    }

    private static List<Finding> Check(string text, string kind) =>
        new GrammarCheck(Grammar.Parse(text), Model.English).Run(3).FindAll(finding => finding.Kind == kind);
}
