using System.Text.Json;

namespace Hark.Cli.Tests;

public sealed class LanguageModelCommandTests : IDisposable
{
    private const string Examples =
        "Turn on the hall lights.\nTurn off the kitchen lights!\nDim the kitchen to thirty\n";

    private static readonly string Recording = Needs.Repository("samples/lights-on.wav");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("home.arpa", "--lm")]
    [InlineData("home.arpa.gz", "--lm")]
    [InlineData("home.hark", "--model")]
    public void A_built_model_recognizes_a_sentence_that_was_not_among_its_examples(string name, string option)
    {
        string model = _scratch.PathOf(name);

        Run built = Run.Hark(["lm", "build", _scratch.Write("home.txt", Examples), "-o", model, "--json"]);
        JsonElement result = Run.Hark(["recognize", option, model, "--json", Recording]).Json[0];

        Assert.Equal(12, built.Json[0].GetProperty("ngrams")[0].GetInt32());
        Assert.Equal("turn on the kitchen lights", result.GetProperty("text").GetString());
        Assert.Equal(5, result.GetProperty("words").GetArrayLength());
    }

    [Fact]
    public void The_curve_has_a_row_for_each_beam_with_and_without_look_ahead()
    {
        string model = _scratch.PathOf("home.arpa"), plot = _scratch.PathOf("curve.svg");
        string manifest = _scratch.Write("one.tsv", $"audio\ttext\n{Recording}\tturn on the kitchen lights\n");
        Run.Hark(["lm", "build", _scratch.Write("home.txt", Examples), "-o", model]);

        Run run = Run.Hark(["lm", "curve", model, manifest, "--beams", "150,200", "--plot", plot, "--json"]);

        Assert.Equal([0, 0, 0, 0], run.Json.Select(row => row.GetProperty("wer").GetDouble()));
        Assert.Contains("without look-ahead", File.ReadAllText(plot));
    }

    [Fact]
    public void A_faulty_model_or_a_clash_of_options_is_bad_usage()
    {
        string cut = _scratch.Write("cut.arpa", "\\data\\\nngram 1=2\n\\1-grams:\n-1 go\n");

        Run faulty = Run.Hark(["recognize", "--lm", cut, Recording]);
        Run both = Run.Hark(["recognize", "--lm", cut, "-g", Needs.Repository("samples/home.gram"), Recording]);

        Assert.Equal((2, 2), (faulty.ExitCode, both.ExitCode));
        Assert.Contains("cut.arpa:4: the file is cut short", faulty.Error);
        Assert.Contains("either -g or --lm", both.Error);
    }

    [Fact]
    public void The_AN4_model_is_read_past_its_preamble_and_recognizes_speech()
    {
        Run run =
            Run.Hark(["evaluate", "--lm", Needs.Data("an4-train/an4.arpa"), Needs.Data("an4-test.tsv"), "--json"]);

        Assert.InRange(run.Json[0].GetProperty("wer").GetDouble(), 0, 25);
    }
}
