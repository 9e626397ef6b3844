namespace Hark.Cli.Tests;

public sealed class InitTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_command_that_it_suggests_works_as_printed()
    {
        Needs.Installed("/bin/sh", "a POSIX system");
        Run init = Run.Hark(["init", _scratch.PathOf("it's $new/here")]);

        string arguments = init.Output.Split("Try: hark ")[1].TrimEnd();
        Run run = Run.Program("sh", ["-c", $"\"$@\" {arguments}", "sh", .. Run.HarkCommand]);

        Assert.Equal(0, init.ExitCode);
        Assert.Contains("lights (state=on, room=kitchen)", run.Output);
    }

    [Fact]
    public void An_edited_grammar_is_kept_and_the_rest_is_written()
    {
        string grammar = _scratch.Write("home.gram", "mine");

        Run run = Run.Hark(["init", _scratch.Folder]);

        Assert.Equal((0, "mine"), (run.ExitCode, File.ReadAllText(grammar)));
        Assert.Contains($"kept  {grammar}", run.Output);
        Assert.Equal(
            File.ReadAllBytes(Needs.Repository("samples/home.tsv")), File.ReadAllBytes(_scratch.PathOf("home.tsv")));
    }

    [Fact]
    public void A_file_in_place_of_the_folder_is_named()
    {
        string file = _scratch.Write("taken", "text");

        Run run = Run.Hark(["init", file]);

        Assert.Equal((2, "text"), (run.ExitCode, File.ReadAllText(file)));
        Assert.Contains($"{file}: cannot make the folder", run.Error);
    }
}
