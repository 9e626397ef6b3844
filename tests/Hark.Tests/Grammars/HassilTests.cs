namespace Hark.Tests.Grammars;

public class HassilTests
{
    private const string Shared = """
        lists:
          room:
            values: [hall, Mr. Bean's room, {in: "(den|study)", out: office}, "attic[s]"]
          pet: {values: [cat, dog]}
          level: {range: {from: 0, to: 100, step: 10}}
          degrees: {range: {from: -5, to: 5, fractions: halves, multiplier: 2}}
          device:
            values:
              - {in: lamp, context: {domain: light}}
              - {in: fan, out: 7, context: {domain: fan}}
              - thing
          anything: {wildcard: true}
        expansion_rules:
          set: "(set|dim) [the]"
          lamp: lamp
          loop: "a [<loop>]"
        skip_words: [please, can you]
        """;

    [Theory]
    [InlineData("<set> lamp[s] (to {level:brightness};in {room})", "please dim the lamps in study to thirty",
        "I (room=office, brightness=30)")]
    [InlineData("<set> lamp[s] (to {level:brightness};in {room})", "dim lamp to thirty", null)]
    [InlineData("dim(s|med) | off", "dimmed", "I")]
    [InlineData("dim(s|med) | off", "dim", null)]
    [InlineData("[un]lock[ the] <lamp>[s]", "unlock the lamps", "I")]
    [InlineData("go [a;b]", "go", "I")]
    [InlineData("go [a;b]", "go b a", "I")]
    [InlineData("go [a;b]", "go b", null)]
    [InlineData("to {room}", "to attics", "I (room=attics)")]
    [InlineData("to {room}", "to mr please bean's room", "I (room=Mr. Bean's room)")]
    [InlineData("feed {pet}[s] {@room}", "feed dogs hall", "I (pet=dog)")]
    [InlineData("to {5..20,5:n}[ ]%", "to fifteen percent", "I (n=15)")]
    [InlineData("to {5..20,5:n}", "to sixteen", null)]
    [InlineData("{degrees}", "minus four", "I (degrees=-8)")]
    [InlineData("{degrees}", "five point five", "I (degrees=11)")]
    [InlineData("can you hear me, now?", "can you can you hear me now please", "I")]
    public void Sentences_mean_what_the_templates_say(string template, string sentence, string? meaning) =>
        Parse(template).Means(sentence, meaning);

    [Theory]
    [InlineData("30", 30.0)]
    [InlineData("30%", 30.0)]
    [InlineData("35", null)]
    public void Numbers_may_be_typed_in_digits(string typed, double? value) =>
        Assert.Equal(value, Parse("{level}[%]").Match(typed)?.Slots["level"]);

    [Fact]
    public void A_spoken_slot_wins_over_a_fixed_one()
    {
        Grammar grammar = Parse("go [{room}]", "slots: {room: here, on: true, n: 2, s: '2'}");
        grammar.Means("go den", "I (room=office, on=true, n=2, s=2)");
        Assert.Equal(["here", true, 2.0, "2"], grammar.Match("go")!.Slots.Values);
    }

    [Theory]
    [InlineData("requires_context: {domain: light}", "I (device=lamp)", null, null)]
    [InlineData("requires_context: {domain: {value: [fan, x], slot: kind}}", null, "I (kind=fan, device=7)", null)]
    [InlineData("requires_context: {domain: null}", "I (device=lamp)", "I (device=7)", null)]
    [InlineData("excludes_context: {domain: [light]}", null, "I (device=7)", "I (device=thing)")]
    [InlineData("required_keywords: [thing, fan]", null, "I (device=7)", "I (device=thing)")]
    public void Conditions_pick_among_the_values(string condition, string? lamp, string? fan, string? thing)
    {
        Grammar grammar = Parse("start [the] {device}", condition);
        grammar.Means("start lamp", lamp);
        grammar.Means("start the fan", fan);
        grammar.Means("start thing", thing);
    }

    [Fact]
    public void Sentences_wait_for_the_application_to_give_lists_and_context()
    {
        Grammar grammar = Parse("play {anything} on {name}", "requires_context: {area: {slot: true}, domain: tv}");
        Assert.Equal(4, grammar.Warnings.Count);
        Assert.Contains(grammar.Warnings, warning => warning.Contains("wildcard"));
        Assert.Empty(grammar.Graph.Arcs);

        grammar = grammar.WithSlotValues("anything", ["jazz"]).WithContext("area", "den").WithSlotValues(
            "name",
            [new SlotValue("big one", "tv.1", new Dictionary<string, object> { ["domain"] = "tv" }), new("lamp")]);
        Assert.Empty(grammar.Warnings);
        grammar.Means("play jazz on big one", "I (anything=jazz, name=tv.1, area=den)");
        grammar.Means("play jazz on lamp", null);
        grammar.WithContext("area", null).Means("play jazz on big one", null);
    }

    [Fact]
    public void A_wildcard_takes_typed_text_that_nothing_else_does()
    {
        Grammar grammar = Parse("(play {anything} [now]|play {pet})");

        Assert.Equal("I (anything=AC/DC hits)", grammar.Match("Play AC/DC hits, now!")?.ToString());
        grammar.Means("play cat", "I (pet=cat)");
        Assert.Null(grammar.Match(["play", "jazz"]));
    }

    [Fact]
    public void A_block_has_its_own_lists_and_rules() =>
        Parse("<lamp> {pet}", "lists: {pet: {values: [fish]}}\n        expansion_rules: {lamp: torch}")
            .Means("torch fish", "I (pet=fish)");

    [Fact]
    public void The_files_of_a_folder_are_merged()
    {
        using var scratch = new Scratch();
        scratch.Write("a.yaml", "intents: {I: {data: [{sentences: ['feed {pet}']}]}}\nlists: {pet: {values: [cat]}}");
        scratch.Write("b.yml", "language: en\nx: &more {values: [dog]}\nlists: {pet: {<<: *more}}");
        Grammar grammar = Grammar.Load(scratch.Folder);
        grammar.Means("feed cat", "I (pet=cat)");
        grammar.Means("feed dog", "I (pet=dog)");
    }

    [Theory]
    [InlineData("sk", "dvadsať", 20)]
    [InlineData("lt-LT", "dvidešimt penki", 25)]
    public void Ranges_count_in_the_language_of_the_file(string language, string words, int number) =>
        Grammar.Parse($"language: {language}\nintents: {{I: {{data: [{{sentences: ['{{0..99:n}}']}}]}}}}")
            .Means(words, $"I (n={number})");

    [Theory]
    [InlineData("go <nowhere>", 5, 17, "undefined rule \"nowhere\"")]
    [InlineData("go {nowhere}", 5, 17, "undefined list \"nowhere\"")]
    [InlineData("go <loop>", 22, 13, "unsupported recursion")]
    [InlineData("(a|b;c)", 5, 18, "cannot share")]
    [InlineData("go (a", 5, 17, "never closed")]
    [InlineData("go {1..9}", 5, 17, "needs a slot")]
    [InlineData("go\" x", 5, 18, "not valid YAML")]
    public void Faults_get_their_line_column_and_cause(string template, int line, int column, string cause) =>
        Expect.Fault(() => Parse(template), line, column, cause);

    [Fact]
    public void A_tab_is_reported_on_its_own_line() => Assert.Equal(
        3, Assert.Throws<HarkException>(() => Grammar.Parse("language: en\nintents:\n\tI: {}")).Line);

    private static Grammar Parse(string template, string more = "") => Grammar.Parse($"""
        intents:
          I:
            data:
              - sentences:
                  - "{template}"
                {more}
        {Shared}
        """);
}
