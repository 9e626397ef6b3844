namespace Hark.Cli.Tests;

public class CompileTests
{
    [Fact]
    public void A_compiled_model_needs_no_grammar_file()
    {
        using var scratch = new Scratch();
        string model = scratch.PathOf("home.hark");
        Assert.Equal(0, Run.Hark(["compile", "-g", Needs.Repository("samples/home.gram"), "-o", model]).ExitCode);

        Run run = Run.Hark(["recognize", "--json", "--model", model, Needs.Repository("samples/dim-hall.wav")]);
        Assert.Equal("""{"room":"hall","level":30}""", Assert.Single(run.Json).GetProperty("slots").GetRawText());
    }
}
