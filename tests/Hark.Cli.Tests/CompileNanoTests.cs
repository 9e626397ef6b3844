using System.Text.Json;

namespace Hark.Cli.Tests;

public sealed class CompileNanoTests
{
    [Fact]
    public void Trained_words_become_a_bundle_that_is_measured_and_tried()
    {
        using var scratch = new Scratch();
        string[] words = ["zero", "one", "two"];
        string Takes(string name, int first) => scratch.Write(name, "audio\ttext\n" + string.Concat(
            from take in Enumerable.Range(first, 5)
            from word in words.Index()
            select $"{Needs.Data($"digits/{word.Index}_george_{take}.wav")}\t{word.Item}\n"));
        string model = scratch.PathOf("words.hark"), file = scratch.PathOf("words.bin");
        string source = scratch.PathOf("Words.cs"), grammar = scratch.Write("g.txt", string.Join('\n', words));
        string[] compile = ["compile", "--target", "nano", "--model", model, "-g", grammar];
        Assert.Equal(0, Run.Hark(["train", Takes("train.tsv", 0), "-o", model]).ExitCode);

        JsonElement report =
            Assert.Single(Run.Hark([.. compile, "-o", file, "--manifest", Takes("test.tsv", 5), "--json"]).Json);
        Run plain = Run.Hark([.. compile, "-o", source]);

        Assert.Equal(new FileInfo(file).Length, report.GetProperty("flash_bytes").GetInt32());
        Assert.InRange(report.GetProperty("ram_bytes").GetInt32() - new FileInfo(file).Length, 5_000, 15_000);
        Assert.InRange(report.GetProperty("correct").GetDouble(), 90, 100);
        Assert.Contains("operations", plain.Output);
        Assert.Contains("class HarkBundle", File.ReadAllText(source));
    }

    [Theory]
    [InlineData("--target nano", "Hark.Nano cannot run this model")]
    [InlineData("--stride 2", "--stride needs --target nano")]
    [InlineData("--target nano --gaussians 50", "--gaussians does not go with --target nano")]
    public void What_cannot_be_done_is_refused_and_writes_nothing(string options, string message)
    {
        using var scratch = new Scratch();
        string output = scratch.PathOf("out.bin"), grammar = Needs.Repository("samples/home.gram");
        Run run = Run.Hark(["compile", "-g", grammar, "-o", output, .. options.Split(' ')]);
        Assert.Equal((2, false), (run.ExitCode, File.Exists(output)));
        Assert.Contains(message, run.Error);
    }
}
