using Hark.Grammars;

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
    [InlineData(PeerFormatTests.Rhasspy)]
    [InlineData(PeerFormatTests.Rhino)]
    [InlineData(PeerFormatTests.SpeechToPhrase)]
    [InlineData(PeerFormatTests.Fsg)]
    [InlineData("[\"go on\", \"call [unk]\", \"[unk]\"]")]
    [InlineData("1. go on /1e-5/ # now\n- [x] stop it\n(b) wait")]
    [InlineData("public <a> = <hark.digits(2..3)> {out.a += 2 * (rules.digits - 1)} <hark.ordinal(1..3)>;")]
    public void Damaged_grammars_are_read_or_refused_with_a_place(string sound)
    {
        Assert.NotEmpty(Grammar.Parse(sound).Examples());
        var random = new Random(3);
        for (int round = 0; round < Fuzz.Rounds(1500); round++)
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

    [Theory]
    [InlineData("home.gram")]
    [InlineData("home.grxml")]
    [InlineData("home.yaml")]
    public void A_damaged_sample_that_is_read_can_be_checked_changed_and_stored(string name)
    {
        string sound = File.ReadAllText(Needs.Repository($"samples/{name}"));
        Fuzz.Run(60, random =>
        {
            Grammar grammar = Grammar.Parse(Fuzz.Text(sound, random, Splinters));
            _ = new GrammarCheck(grammar, Model.English).Run(examplesPerIntent: 2);
            _ = StoredGrammar.Write(grammar);
            foreach (string sentence in grammar.WithSlotValues("room", ["attic"]).Examples().Take(5))
            {
                grammar.Match(Fuzz.Text(sentence, random, Splinters));
            }
        });
    }

    [Fact]
    public void Damaged_Julius_grammars_are_read_or_refused()
    {
        using var scratch = new Scratch();
        Fuzz.Run(400, random =>
        {
            string Damaged(string sound) => random.Next(2) == 0 ? sound : Fuzz.Text(sound, random, Splinters);
            scratch.Write("a.voca", Damaged(PeerFormatTests.JuliusWords));
            Grammar.Load(scratch.Write("a.grammar", Damaged(PeerFormatTests.JuliusRules))).Match("dial one");
        });
    }

    [Fact]
    public void Damaged_phrase_lists_and_headers_are_read_or_refused()
    {
        using var scratch = new Scratch();
        string[] files =
        [
            "# phrases\nturn on, please\n50% & more", "#JSGF V1.0 ISO8859_2 sk;\npublic <a> = café;",
            "<?xml version='1.0' encoding='windows-1250'?>" + Expect.SrgsXml("<rule id='main'>café</rule>"),
        ];
        Fuzz.Run(1000, random =>
        {
            string text = Fuzz.Text(random.GetItems(files, 1)[0], random, Splinters);
            Grammar.Load(scratch.Write("grammar", System.Text.Encoding.Latin1.GetBytes(text)));
        });
    }
}
