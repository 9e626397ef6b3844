namespace Hark.Tests.Library;

public class SampleTests
{
    [Fact]
    public void The_manual_shows_the_sample_that_is_compiled()
    {
        string sample = File.ReadAllText(Needs.Repository("samples/HelloHark/Program.cs"));
        Assert.Contains(sample, File.ReadAllText(Needs.Repository("docs/library.md")));
        Assert.InRange(sample.Count('\n'), 1, 10);
    }

    [Fact]
    public void The_sample_hears_the_sample_recording()
    {
        Run run =
            Run.Program("dotnet", [Path.Combine(AppContext.BaseDirectory, "HelloHark.dll"), Home.Path("lights-on")]);
        Assert.Equal(new Run(0, "lights: kitchen on\n", ""), run with { Output = run.Output.ReplaceLineEndings("\n") });
    }
}
