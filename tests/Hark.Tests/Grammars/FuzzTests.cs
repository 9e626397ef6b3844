namespace Hark.Tests.Grammars;

public class FuzzTests
{
    private static readonly string[] Splinters =
    [
        "(", ")", "[", "]", "{", "}", "<", ">", "|", ";", "=", "*", "/", "\"", "'", "\\", "$", "#", "&", ":", "-", ".",
        "..", ",", "@", "!", "%", "\n", " ", "0", "99999999999999999999999999999", "é", "\uD800", "?", "~", "<<",
    ];

    [Theory]
    [InlineData("""
        #JSGF V1.0; grammar a.b; /* c */
        public <a> = /2/ go {x} [<b.b>]* "n y" {out.y = "z\u0041"; k=1} | /1/ <NULL> on+ [<a>]; <b> = x {out=rules.a.b};
        """)]
    [InlineData("""
        #ABNF 1.0 UTF-8; language en; root $a; meta 'a' is "b"; tag-format <x>; {var x};
        $a = go<0-3 /0.5/> $b!fr {!{out.x=rules.b; out.y=meta.current().text}!} | $GARBAGE $<#b>; $b = /2/ x {1} | ();
        """)]
    [InlineData("""
        <!DOCTYPE grammar [<!ENTITY e "x">]>
        <grammar xmlns="http://www.w3.org/2001/06/grammar" version="1.0" xml:lang="en" root="a"><meta name="a"/>
        <rule id="a">go &e;
        <one-of><item weight="2" repeat="0-2"><ruleref uri="#b"/><tag>out.x=1</tag></item></one-of></rule>
        <rule id="b"><token>x</token><![CDATA[y]]></rule></grammar>
        """)]
    [InlineData("""
        language: en
        intents:
          I:
            data:
              - sentences: ["go[es] (<r>;{l:s}) [{1..9,2:n}%|{d}]", "go {l}s"]
                slots: &s {a: 1}
                requires_context: {a: {value: [1], slot: true}}
        lists:
          l: {values: [y, {in: "x", out: 2, context: *s}]}
          d: {range: {from: -1, to: 3, step: 1, fractions: halves, multiplier: 0.5}}
        expansion_rules: {r: "[x]"}
        skip_words: [please]
        """)]
    public void Damaged_grammars_are_read_or_refused_with_a_place(string sound)
    {
        Assert.NotEmpty(Grammar.Parse(sound).Examples());
        var random = new Random(3);
        for (int round = 0; round < 1500; round++)
        {
            string text = sound;
            for (int edits = random.Next(1, 3); edits > 0; edits--)
            {
                int at = random.Next(text.Length + 1);
                int removed = Math.Min(text.Length - at, random.Next(20) == 0 ? text.Length : random.Next(4));
                string added = random.Next(4) == 0 ? "" : Splinters[random.Next(Splinters.Length)];
                text = text[..at] + added + text[(at + removed)..];
            }

            try
            {
                Grammar grammar = Grammar.Parse(text);
                Assert.All(grammar.Examples().Take(5), sentence => Assert.NotNull(grammar.Match(sentence.Split(' '))));
            }
            catch (Exception e)
            {
                Assert.True(e is HarkException { Line: > 0, Column: > 0 }, $"{text}\n{e}");
            }
        }
    }
}
