namespace Hark.Cli.Tests;

public class GrammarCommandTests
{
    [Theory]
    [InlineData("gram")]
    [InlineData("grxml")]
    [InlineData("yaml")]
    public void Match_reads_every_syntax(string extension)
    {
        Run run = Run.Hark(["match", "--json", "-g", Home(extension), "Turn on", "the kitchen lights!"]);
        string line = """{"accepted":true,"text":"turn on the kitchen lights","intent":"lights","slots":"""
            + """{"state":"on","room":"kitchen"}}""";
        Assert.Equal(new Run(0, line + "\n", ""), run);
    }

    [Fact]
    public void Match_answers_each_line_of_its_input_and_exits_1_if_any_did_not_fit()
    {
        Run run = Run.Hark(["match", "--json", "-g", Home("yaml")], "sing\r\nset the heating to 21.5\n"u8.ToArray());
        Assert.Equal(1, run.ExitCode);
        Assert.Equal("""{"accepted":false,"text":"","intent":null,"slots":{}}""", run.Json[0].GetRawText());
        Assert.Equal(21.5, run.Json[1].GetProperty("slots").GetProperty("degrees").GetDouble());
    }

    [Fact]
    public void A_faulty_grammar_gets_one_line_and_exit_2()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("a.gram", "#JSGF V1.0;\npublic <a> = go <b>;");
        Assert.Equal(
            new Run(2, "", $"hark: {path}:2:17: undefined rule \"b\".\n"), Run.Hark(["match", "-g", path, "go"]));
    }

    [Fact]
    public void Check_prints_one_finding_a_line()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("a.gram", "public <a> = call (john | jon | zorblatt) {who};\n<spare> = x;");
        Run run = Run.Hark(["check", "--json", "--examples", "1", "-g", path]);
        Assert.Equal(0, run.ExitCode);
        Assert.Equal(
            ["guessed-pronunciation", "sounds-alike", "unreachable-rule", "example"],
            run.Json.Select(finding => finding.GetProperty("kind").GetString()));
    }

    private static string Home(string extension) => Needs.Repository($"samples/home.{extension}");
}
