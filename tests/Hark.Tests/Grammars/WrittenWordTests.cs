namespace Hark.Tests.Grammars;

public class WrittenWordTests
{
    [Theory]
    [InlineData("Mira's office", "mira‘s office")]
    [InlineData("Mira’s office", "Mira`s office")]
    [InlineData("Mira´s office", "miras office")]
    [InlineData("childrens room", "children's room")]
    [InlineData("CO2 level", "C O two level")]
    [InlineData("CO2 level", "CO₂ level")]
    [InlineData("5-second delay", "five second delay")]
    [InlineData("5 second delay", "5-second delay")]
    [InlineData("💡 Lamp", "lamp")]
    [InlineData("Lamp❤️ - left", "🙂 lamp left")]
    public void A_name_fits_however_it_is_written_and_comes_back_as_it_was(string name, string typed) => Assert.Equal(
        name,
        Grammar.Parse("public <a> = show (x) {n};").WithSlotValues("n", [name]).Match($"show {typed}")?.Slots["n"]);

    [Theory]
    [InlineData("25", "2.5")]
    [InlineData("25", "2 5")]
    [InlineData("5", "-5")]
    [InlineData("12", "1-2")]
    public void One_number_is_never_taken_for_another(string written, string typed) =>
        Assert.Null(Grammar.Parse($"go {written}").Match($"go {typed}"));

    [Theory]
    [InlineData("NO2", "EH N OW T UW")]
    [InlineData("co2", "S IY OW T UW")]
    [InlineData("LED", "EH L IY D IY")]
    [InlineData("5-second", "F AY V S EH K AH N D")]
    [InlineData("doesnt", "D AH Z AH N T")]
    [InlineData("what`s", "W AH T S")]
    public void Words_are_pronounced_as_people_read_them(string word, string phones) =>
        Assert.Contains(phones, Model.English.Pronouncer.Pronounce(word).Select(way => way.ToString()));

    [Fact]
    public void An_option_of_emoji_alone_does_not_fit_saying_nothing() =>
        Grammar.Parse("public <a> = show (💡 | lamp);").Means("show", null);

    [Fact]
    public void A_name_in_another_script_is_left_out_unless_nothing_else_can_be_said()
    {
        Assert.Contains(
            "客厅灯", Assert.Single(Model.English.SpaceOf(Grammar.Parse("show the lamp\nshow the 客厅灯")).Warnings));
        Expect.Fault(() => new Recognizer(Model.English, Grammar.Parse("show 客厅灯")).Grammar, 1, 6, "pronunciation");
    }
}
