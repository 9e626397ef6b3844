using Hark.Grammars.Formats.Hassil;
using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;

namespace Hark.Tests.Grammars.HomeAssistant;

public sealed class CollectionTests : IDisposable
{
    private const string Packaged = """
        {"responses":{"errors":{},"intents":{"HassTurnOn":{"default":"Done \ud83d\udca1"}}},"language":"en",
        "intents":{"HassTurnOn":{"data":[
        {"sentences":["start [the] light[s]"],"slots":{"domain":"light"},"requires_context":{"area":{"slot":true}}},
        {"sentences":["start [the] {name}"],"requires_context":{"domain":["light"]},"metadata":{"a":1}}]}},
        "lists":{},"expansion_rules":{},"skip_words":["kindly"]}
        """;

    private static readonly Home Lights =
        House.Of("entities: [{name: Lights, domain: light}, {name: Pump, domain: x}]");

    private readonly Scratch _scratch = new();

    public CollectionTests()
    {
        _scratch.Write("intents.yaml", """
            HassTurnOn:
              slot_combinations:
                name_only: {name_domain_groups: {default: [light, fan]}}
                domain_only: {context_area: true}
            """);
        _scratch.Write("sentences/en/HassTurnOn/name_only.yaml", """
            data:
              - {sentences: ["<go> {name} [at {level}]"], name_domains: default}
              - {sentences: ["lean {name}"], name_domains: [light], speech_to_phrase: true}
            """);
        _scratch.Write("sentences/en/HassTurnOn/domain_only.yaml", """
            data: [{sentences: ["<go> (lamps|lights)"], inferred_domain: light, speech_to_phrase: true}]
            """);
        _scratch.Write("sentences/en/_common.yaml", "skip_words: [kindly]");
        _scratch.Write("sentences/de/HassTurnOn/other.yaml", "data: [{sentences: [an]}]");
        _scratch.Write("rules/en/verbs.yaml", "expansion_rules: {go: start}");
        _scratch.Write("lists/levels.yaml", "lists: {level: {values: [high]}}");
        _scratch.Write("lists/en/levels.yaml", "lists: {level: {range: {from: 1, to: 9}}}");
    }

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_collection_passes_its_own_tests()
    {
        var files = Directory.GetDirectories(Path.Join(House.Collection, "tests/en")).SelectMany(Directory.GetFiles)
            .Select(path => (Path: path, Home: HomeFile.Read(path)));
        int count = 0;
        foreach (var alike in files.GroupBy(file => HomeFile.Write(file.Home)))
        {
            Grammar grammar = House.Load(alike.First().Home, "Here", House.Collection);
            foreach ((string path, Home home) in alike)
            {
                foreach (YamlMap test in ((YamlMap)YamlReader.Read(File.ReadAllText(path), path))["tests"]!.AsList())
                {
                    count += test["sentences"]!.AsList().Count;
                    Assert.All(test["sentences"]!.AsList(), sentence => Check(
                        grammar.Match(((YamlScalar)sentence).Text), path, test["slots"] as YamlMap, home.SpeakersArea));
                }
            }
        }

        Assert.InRange(count, 500, int.MaxValue);

        static void Check(GrammarMatch? match, string path, YamlMap? wanted, string? area)
        {
            Assert.Equal(Path.GetFileName(Path.GetDirectoryName(path)), match?.Intent);
            var slots = match!.Slots.Where(slot => wanted?[slot.Key] is not null || slot.Key != "domain")
                .Where(slot => wanted?[slot.Key] is not null || slot.Value is not "Here").ToArray();
            Assert.Equal((wanted?.Entries.Keys.AsEnumerable() ?? []).Order(), slots.Select(slot => slot.Key).Order());
            Assert.All(slots, slot => Assert.Contains(
                slot.Value is "Here" ? area : SlotText.Format(slot.Value),
                wanted![slot.Key]!.AsList().Select(value => SlotText.Format(((YamlScalar)value).Value))));
        }
    }

    [Theory]
    [InlineData("start lamps", "HassTurnOn area=Den domain=light")]
    [InlineData("kindly start lights", "HassTurnOn name=Lights")]
    [InlineData("start lights at 3", "HassTurnOn level=3 name=Lights")]
    [InlineData("start lights at high", null)]
    [InlineData("start pump", null)]
    [InlineData("lean lights", null)]
    public void Its_folders_become_plain_blocks(string sentence, string? meaning) => Assert.All(
        [_scratch.Folder, _scratch.PathOf("sentences/en")],
        folder => Assert.Equal(meaning, House.Meaning(House.Load(Lights, "Den", folder).Match(sentence))));

    [Fact]
    public void A_language_is_chosen_by_its_tag()
    {
        Assert.Equal("HassTurnOn", Grammar.Load(_scratch.Folder, "de_AT").Match("an")?.Intent);
        Assert.Contains(
            "no language \"fr\"", Assert.Throws<HarkException>(() => Grammar.Load(_scratch.Folder, "fr")).Cause);
    }

    [Fact]
    public void A_fault_is_named_in_its_own_file()
    {
        string path = _scratch.Write("sentences/en/HassTurnOff/x.yaml", "data:\n  - sentences: [stop <it>]");
        HarkException fault = Assert.Throws<HarkException>(() => Grammar.Load(_scratch.Folder));
        Assert.Equal((path, 2), (fault.File, fault.Line));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("")]
    public void The_packaged_form_is_read(string lineEnd)
    {
        Grammar grammar = House.Load(Lights, "Den", _scratch.Write("en.json", Packaged.Replace("\n", lineEnd)));

        grammar.Means("start the light", "HassTurnOn (area=Den, domain=light)");
        grammar.Means("kindly start the lights", "HassTurnOn (name=Lights)");
        Assert.Equal("Done 💡", grammar.Match("start light")!.Remarks[Remark.Response]);
    }

    [Theory]
    [InlineData("cancel the 5-minute timer", "HassCancelTimer start_minutes=5")]
    [InlineData("cancel the stir-fry timer", "HassCancelTimer name=stir-fry")]
    [InlineData("set the floor lamp color temperature to 2700K", "HassLightSet name=Floor Lamp temperature=2700")]
    [InlineData("dim it to 5% in 2-minutes", "HassStartTimer conversation_command=dim it to 5% minutes=2")]
    [InlineData("play album Help! on the TV", "HassMediaSearchAndPlay media_class=album name=TV search_query=Help")]
    [InlineData("play Please Please Me", "HassMediaSearchAndPlay area=Den search_query=Please Please Me")]
    [InlineData("play previous track please", "HassMediaPrevious area=Den")]
    public void The_best_match_wins_as_in_hassil(string sentence, string meaning) =>
        Assert.Equal(meaning, House.Meaning(BuiltInTests.Collection.Value.Match(sentence)));

    [Fact]
    public void Its_wildcards_get_one_note() =>
        Assert.Single(BuiltInTests.Collection.Value.Warnings, warning => warning.Contains("wildcard"));
}
