using Hark.Grammars.Syntax;
using Hark.Recognition;

namespace Hark.Tests.Grammars;

public sealed class CourtesyTests : IDisposable
{
    private static readonly Grammar Lamp = Grammar.Parse("turn on the lamp\nturn off the lamp\nno thanks\nthanks");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("Um, could you please turn on the lamp? Thank you!", "turn on the lamp")]
    [InlineData("no thanks", "no thanks")]
    [InlineData("uh no thanks thanks", "no thanks")]
    [InlineData("please", null)]
    [InlineData("don't turn on the lamp", null)]
    [InlineData("please don't turn on the lamp", null)]
    [InlineData("could you not turn on the lamp", null)]
    [InlineData("did you turn off the lamp", null)]
    public void Courtesy_is_left_out_unless_it_is_the_grammars_own(string said, string? text)
    {
        Assert.Equal(text, Lamp.Match(said)?.Text);
        Assert.Equal(text, Lamp.Match(said.Split(' '))?.Text);
    }

    [Fact]
    public void It_is_off_when_asked_through_later_changes_and_in_other_languages()
    {
        Grammar curt = Grammar.Parse("public <a> = go (home) {to};").WithCourtesy(false);

        Assert.Null(curt.WithSlotValues("to", ["out"]).Match("please go out"));
        Assert.NotNull(curt.WithCourtesy(true).Match("please go home"));
        Assert.Null(Grammar.Parse("#JSGF V1.0 UTF-8 sk; public <a> = stoj;").Match("please stoj"));
    }

    [Fact]
    public void Each_word_of_the_search_has_its_role()
    {
        SearchSpace space = Model.English.SpaceOf(
            Grammar.Parse("intents: {I: {data: [{sentences: [stop now]}]}}\nskip_words: [kindly, now]"));
        WordRole RoleOf(string word) => space.Roles[space.Words.ToList().IndexOf(word)];

        Assert.Equal(
            [WordRole.Own, WordRole.Own, WordRole.Skip, WordRole.Courtesy, WordRole.Veto],
            new[] { "stop", "now", "kindly", "thanks", "don't" }.Select(RoleOf));
    }

    [Theory]
    [InlineData("um, could you turn on the lamp, thanks", "turn on the lamp")]
    [InlineData("don't turn on the lamp", "")]
    [InlineData("could you not turn on the lamp", "")]
    [InlineData("did you turn off the lamp", "")]
    public void Spoken_courtesy_never_takes_the_place_of_a_veto(string said, string text)
    {
        string path = _scratch.PathOf("said.wav");
        Run.Program(Needs.Program("flite", "flite"), ["-voice", "rms", "-t", said, "-o", path]);

        // A veto leaves no confidence at all, so it shows even at the least threshold that rejects anything.
        var recognizer = new Recognizer(Model.English, Lamp, new() { Threshold = 0.001 });

        RecognitionResult result = Recognition.Speech.PushAll(recognizer, Recognition.Speech.Read(path));

        Assert.Equal((text, text), (result.Text, string.Join(' ', result.Words.Select(word => word.Word))));
    }
}
