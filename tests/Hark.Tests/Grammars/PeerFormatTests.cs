using Hark.Core.Storage;
using Hark.Grammars;

namespace Hark.Tests.Grammars;

/// <summary>The grammars of other recognizers, each with the results that its own documentation gives.</summary>
public sealed class PeerFormatTests : IDisposable
{
    public const string Rhasspy = """
        ; a profile
        [Heat]
        zone = ($zones){zone}
        how = (warm:up | cool:down
            | (shut off):off){how}
        <how> [the] <zone>  # the usual
        \[now] set <zone> to (10..30,2){degrees} (:){unit:celsius}
        [go] to (low:0 | medium:0.5){level!float} [and (a half){extra:30!int}]

        [my.Ask]
        is <Heat.zone> (warm){what!upper} on $rhasspy/days {day}?
        wait (room 75){where} (yes:1 | no:false){sure!bool}
        play $songs

        [Heat]
        stop (:all heaters:){which}
        """;

    public const string Rhino = """
        context:
          expressions:
            brew:
              - "@wish (a, an) [$size:size (cup of), plain] tea (at $pv.Percent:strength)"
              - pour the $pv.SingleDigitOrdinal:cup cup for seat $pv.Alphabetic:row $pv.TwoDigitInteger:seat
          slots:
            size: [small, Extra Large]
          macros:
            wish: ["[make, brew] (me)", I want]
        """;

    public const string SpeechToPhrase = """
        language: en
        lists:
          tone: [warm, "cool|cold"]
        wildcards: [item]
        data:
          - "make it {tone} at {brightness} percent"
          - "add {item}"
          - sentences: ["(lock|unlock) {name}"]
            domains: [lock]
        """;

    public const string Fsg = """
        # from a converter
        FSG_BEGIN <walk>
        N 4
        S 0
        F 3
        T 0 1 1.0 walk
        TRANSITION 1 2 0.8 north
        TRANSITION 1 2 0.000000 south(2)
        T 2 1 0.5 then
        T 2 3 0.5
        T 3 2 0.5 <sil>
        FSG_END
        """;

    public const string JuliusRules = "S : NS_B CALL NS_E # start\nCALL: DIAL LOOP\nLOOP : LOOP DIGIT\nLOOP:DIGIT\n";

    public const string JuliusWords =
        "% NS_B\n<s> sil\n% NS_E\n[/s] silE\n%DIAL\nDIAL d ay l\n% DIGIT\nONE w ah n\nTWO\tt uw\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("warm the den", "Heat (how=up, zone=den)")]
    [InlineData("shut off the play room", "Heat (how=off, zone=den)")]
    [InlineData("now set an attic to twenty two", "Heat (zone=attic, degrees=22, unit=celsius)")]
    [InlineData("set den to twenty one", null)]
    [InlineData("to medium and a half", "Heat (level=0.5, extra=30)")]
    [InlineData("is den warm on friday", "my.Ask (zone=den, what=WARM, day=Friday)")]
    [InlineData("wait room seventy five no", "my.Ask (where=room 75, sure=false)")]
    [InlineData("stop heaters", "Heat (which=all)")]
    [InlineData("play", null)]
    public void Rhasspy_has_its_slots_substitutions_and_converters(string sentence, string? meaning)
    {
        _scratch.Write("slots/zones", "(den | play room):den\nan: attic\n");
        Grammar grammar = Grammar.Load(_scratch.Write("sentences.ini", Rhasspy));
        byte[] stored = ModelFile.Pack([new(StoredGrammar.Tag, StoredGrammar.Write(grammar))]);

        grammar.Means(sentence, meaning);
        StoredGrammar.Read(new ModelFile(stored, "stored")).Means(sentence, meaning);
        Assert.Contains("slots/songs", Assert.Single(grammar.Warnings));
    }

    [Fact]
    public void Rhasspys_values_are_text_unless_counted_or_converted() => Assert.Equal(
        ["2", 2d, 3d],
        Grammar.Parse("[I]\n(two:2){a} (two:2){b!int} (1..5){c}").Match("two two 3")!.Slots.Values);

    [Fact]
    public void A_Rhasspy_profile_is_read_whole_and_a_missing_slot_can_be_given()
    {
        _scratch.Write("sentences.ini", "[Play]\nverb = play\n<verb> ($songs){song}");
        _scratch.Write("intents/more.ini", "[Stop]\ndo not <Play.verb>");
        Grammar grammar = Grammar.Load(_scratch.Folder).WithSlotValues("songs", ["Blue Moon"]);

        grammar.Means("play blue moon", "Play (song=Blue Moon)");
        grammar.Means("do not play", "Stop");
    }

    [Theory]
    [InlineData(Rhino, "brew me an extra large cup of tea at ten percent", "brew (size=Extra Large, strength=10)")]
    [InlineData(Rhino, "i want plain tea", "brew")]
    [InlineData(Rhino, "i want tea", null)]
    [InlineData(Rhino, "pour the third cup for seat B. twelve", "brew (cup=3, row=b, seat=12)")]
    [InlineData(
        SpeechToPhrase, "make it warm at ten percent", "make it warm at ten percent (tone=warm, brightness=10)")]
    [InlineData(Fsg, "walk north then south", "walk north then south")]
    [InlineData(Fsg, "walk north then", null)]
    [InlineData("[\"start it\",\n\t\"stop it\", \"[unk]\"]", "stop it", "stop it")]
    [InlineData("[\"start it\", \"stop it\", \"[unk]\"]", "it stop", null)]
    [InlineData("[\"oh one two three four five [unk]\"]", "five oh oh", "five oh oh")]
    [InlineData("```json\n// mine\n[\"go on\"]\n```", "go on", "go on")]
    [InlineData("['oh one two three four', '[unk]']", "four oh", null)]
    [InlineData("{\"config\": {\"phrase_list\": [\"go\", \"call [unk]\"]}}", "call", "call")]
    [InlineData("oh mighty computer /1e-40/\nlights/1e-5/\nstop", "lights", "lights")]
    [InlineData("Pets:\n1. feed it # daily\n(2) walk it // twice\n• call #5\n- [x] wash it", "walk it", "walk it")]
    [InlineData("Pets:\n1. feed it # daily\n(2) walk it // twice\n• call #5\n- [x] wash it", "wash it", "wash it")]
    [InlineData("1 minute\n2 minutes\n-5 degrees\n2.5 hours", "2 minutes", "2 minutes")]
    [InlineData("public <a> = “go down” {room=“living room”} {b=‘x y’};", "go down", "a (room=living room, b=x y)")]
    [InlineData("intents: {I: {data: [{sentences: [“[go] up”], slots: {a: “b”}}]}}", "up", "I (a=b)")]
    [InlineData("<grammar root=“a”><rule id=”a”>go</rule></grammar>", "go", "a")]
    public void A_grammar_is_known_by_its_content(string text, string sentence, string? meaning) =>
        Grammar.Parse(text).Means(sentence, meaning);

    [Fact]
    public void Speech_to_Phrase_offers_a_name_only_in_its_domains()
    {
        static SlotValue Named(string name, string domain) =>
            new(name, null, new Dictionary<string, object> { ["domain"] = domain });
        Grammar grammar =
            Grammar.Parse(SpeechToPhrase).WithSlotValues("name", [Named("gate", "lock"), Named("lamp", "light")]);

        grammar.Means("unlock gate", "unlock gate (name=gate)");
        grammar.Means("unlock lamp", null);
        Assert.False(grammar.Match("lock gate")!.MeansTheSameAs(grammar.Match("unlock gate")!));
    }

    [Theory]
    [InlineData("a.grammar")]
    [InlineData("a.voca")]
    public void Either_half_of_a_Julius_grammar_finds_the_other(string name)
    {
        _scratch.Write("a.grammar", JuliusRules);
        _scratch.Write("a.voca", JuliusWords);
        Grammar grammar = Grammar.Load(_scratch.PathOf(name));

        grammar.Means("dial one two one", "DIAL ONE TWO ONE");
        grammar.Means("dial", null);
    }

    [Fact]
    public void An_FSG_that_Sphinx_makes_of_a_grammar_has_the_same_sentences()
    {
        string jsgf = Needs.Installed("/usr/share/pocketsphinx/test/data/cards/cards.gram", "pocketsphinx-testdata");
        string fsg = _scratch.PathOf("cards.fsg");
        Run.Program(Needs.Program("sphinx_jsgf2fsg", "sphinxbase-utils"), ["-jsgf", jsgf, "-fsg", fsg]);
        Grammar[] both = [Grammar.Load(jsgf), Grammar.Load(fsg)];

        Assert.Equal(both[0].Graph.Words.Order(), both[1].Graph.Words.Order());
        Assert.All(both[0].Examples().Take(300), sentence => Assert.NotNull(both[1].Match(sentence)));
        Assert.All(both[1].Examples().Take(300), sentence => Assert.NotNull(both[0].Match(sentence)));
    }

    [Theory]
    [InlineData("out.pin = \"\";", "out.pin += rules.digit;", "'1'", "'2'", "main (pin=121)")]
    [InlineData("out = 0", "out = out * 10 + rules.digit", "1", "2", "main (main=121)")]
    [InlineData("", "out.digit += rules.latest()", "1", "2", "main (digit=4)")]
    [InlineData("out.n = 0", "out.n += 2 * (parseInt(rules.digit) - 1)", "'1'", "'2'", "main (n=2)")]
    [InlineData("$._value = 'x'", "$._value = $._value + '-' + $digit", "'a'", "'b'", "main (main=x-a-b-a)")]
    public void SRGS_tags_build_values(string start, string step, string one, string two, string meaning)
    {
        Grammar grammar = Grammar.Parse($"""
            <grammar root="main">
              <rule id="main">
                code <tag>{start}</tag><item repeat="3"><ruleref uri="#digit"/><tag>{step}</tag></item>
              </rule>
              <rule id="digit" scope="public">
                <one-of><item>one<tag>out = {one}</tag></item><item>two<tag>out = {two}</tag></item></one-of>
              </rule>
              <rule id="pin" scope="public">pin <ruleref uri="builtin:grammar/digits?length=2"/></rule>
            </grammar>
            """);

        Assert.Empty(grammar.Warnings);
        grammar.Means("code one two one", meaning);
        grammar.Means("two", null);
        grammar.Means("pin oh six", "pin (digits=06)");
    }

    [Theory]
    [InlineData("[I]\ngo (a | b", 2, 4, "never closed")]
    [InlineData("[I]\ngo <far>", 2, 4, "undefined rule \"far\"")]
    [InlineData("[I]\ngo (1..x){n}", 2, 5, "not a range")]
    [InlineData("context:\n  expressions:\n    a: [\"go $far:x\"]", 3, 13, "undefined slot \"far\"")]
    [InlineData("FSG_BEGIN\nN 2\nT 0 2 1 go\nFSG_END", 3, 5, "limit of 1")]
    [InlineData("FSG_BEGIN\nN 2\nS 0\nF 1\nT 0 1 1 go", 1, 1, "FSG_END is missing")]
    [InlineData(JuliusRules, 1, 1, "Its .voca file")]
    [InlineData("intents:\n I:\n  data:\n  - sentences:\n    - [the] lamp on", 5, 7, "quotes: - \"[the] lamp on\"")]
    [InlineData("intents:\n I:\n  data:\n  - sentences:\n    - {name} on", 5, 7, "quotes: - \"{name} on\"")]
    [InlineData("intents:\n I:\n  data:\n  - sentences:\n    - [on|off]", 5, 7, "quotes: \"[on|off]\"")]
    [InlineData("intents:\n I:\n  data:\n  - sentences: [dim {name}]", 4, 16, "sentences: [\"dim {name}\"]")]
    [InlineData("context:\n  expressions:\n    a:\n      - @go on", 4, 9, "quotes: - \"@go on\"")]
    public void A_fault_has_its_place_and_its_fix(string text, int line, int column, string cause) =>
        Expect.Fault(() => Grammar.Parse(text), line, column, cause);

    [Theory]
    [InlineData("lamp L AE1 M P\nlight(2) L AY T\non AA N", "a pronouncing dictionary")]
    [InlineData("dom d o1 m\nokno o k n o\nstol s t o l", "a pronouncing dictionary")]
    [InlineData("made by hand\n\\data\\\nngram 1=2", "an ARPA language model")]
    [InlineData("audio\ttext\na\thello", "a manifest")]
    [InlineData("<s> turn on </s> (a1)\n<s> stop </s> (a2)", "a Sphinx transcription")]
    [InlineData("0 1 turn turn\n1 2 on on\n2", "an automaton")]
    [InlineData("-lowerf 130\n-upperf 6800\n-nfilt 25", "a program's settings")]
    [InlineData("[server]\nport = 80", "an INI file")]
    [InlineData("host: example\nport: 80", "keys and values")]
    [InlineData("copy that: key.copy\npaste that: key.paste", "keys and values")]
    [InlineData("{\n\"interactionModel\": {}}", "Alexa")]
    [InlineData("version: 3\nnlu:\n- intent: greet", "Rasa")]
    [InlineData("{\"intents\": [{\"tag\": \"hi\"}]}", "a chatbot")]
    [InlineData("{\"name\": \"a\"}", "JSON of another kind")]
    [InlineData("[{\"id\": 1}]", "a list of records")]
    [InlineData("<a> ::= b | c", "a BNF grammar")]
    [InlineData("$d = ONE | TWO;\n( SENT-START $d SENT-END )", "an HTK grammar")]
    [InlineData("<!DOCTYPE html>\n<html></html>", "a web page")]
    [InlineData("<?xml version='1.0'?><GRAMMAR LANGID='409'/>", "SAPI 5")]
    [InlineData("#!/bin/sh\necho hello", "a script")]
    [InlineData("1\n00:00:01,000 --> 00:00:02,000\nhello", "subtitles")]
    public void A_file_of_another_kind_is_named(string text, string kind) =>
        Assert.Matches($"looks like .*{kind}", Assert.Throws<HarkException>(() => Grammar.Parse(text)).Cause);

    [Theory]
    [InlineData("call b b c\nplay a b c d\ngo to b")]
    [InlineData("wake me at 7:30\nwake me at 8:00")]
    [InlineData("channel 1\nchannel 2\n1\n2")]
    [InlineData("-stop\n-go left\n-go right")]
    [InlineData("import photos\nfrom the top\ndata off")]
    [InlineData("add 1,000\nadd 2,500")]
    [InlineData("4 1 1\n9 1 1")]
    [InlineData("go to my pc\nis it on or no")]
    public void An_ordinary_list_is_not_taken_for_another_kind(string text) =>
        Assert.Equal(text.Split('\n').Length, Grammar.Parse(text).Examples().Count());
}
