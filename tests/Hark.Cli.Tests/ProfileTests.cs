using System.Text.Json;

namespace Hark.Cli.Tests;

public class ProfileTests
{
    private static readonly string Grammar = Needs.Repository("samples/home.gram");
    private static readonly string Recording = Needs.Repository("samples/lights-on.wav");

    [Fact]
    public void A_run_is_measured_saved_and_compared()
    {
        using var scratch = new Scratch();
        Run first = Run.Hark(["profile", "--json", "--check-vectors", "-g", Grammar, Recording]);
        JsonElement profile = Assert.Single(first.Json);
        Assert.Equal((new FileInfo(Recording).Length - 44) / 32000.0, profile.GetProperty("audio_s").GetDouble(), 1e-6);
        Assert.Equal(Grammar, profile.GetProperty("grammar").GetString());
        Assert.Equal("same bits", profile.GetProperty("vector_check").GetString());
        Assert.True(profile.GetProperty("stages").GetProperty("gaussians").GetDouble() > 0);

        Run second = Run.Hark(
            ["profile", "-g", Grammar, Recording, Recording, "--compare", scratch.Write("first.json", first.Output)]);
        Assert.Matches(@"audio, s +1\.7 +3\.4 +\+100%", second.Output);
    }

    [Fact]
    public void The_page_stands_alone_and_keeps_names_as_text()
    {
        using var scratch = new Scratch();
        string named = scratch.Write("<script>&.wav", File.ReadAllBytes(Recording));
        Run run = Run.Hark(["profile", "-g", Grammar, named, "gone.wav", "--html", scratch.PathOf("page.html")]);
        Assert.Equal(1, run.ExitCode);
        string page = File.ReadAllText(scratch.PathOf("page.html"));
        Assert.Contains("&lt;script&gt;&amp;.wav", page);
        Assert.Contains(">kitchen</text>", page);
        Assert.DoesNotMatch("<script|(src|href)=\"(?!data:)", page);

        byte[] png = Convert.FromBase64String(page.Split("base64,")[1].Split('"')[0]);
        string picture = scratch.Write("spectrogram.png", png);
        Assert.Contains(
            "167x64",
            Run.Program(Needs.Program("ffmpeg", "ffmpeg"), ["-xerror", "-i", picture, "-f", "null", "-"]).Error);
    }

    [Fact]
    public void The_settings_for_a_budget_are_written_as_a_model_that_works()
    {
        using var scratch = new Scratch();
        string manifest = Needs.Repository("samples/home.tsv"), model = scratch.PathOf("tuned.hark");
        Run run =
            Run.Hark(["profile", "--json", "-g", Grammar, "--budget", "10000", "--manifest", manifest, "-o", model]);
        JsonElement best = Assert.Single(run.Json, attempt => attempt.GetProperty("verdict").GetString() == "best");
        Assert.Equal(0, best.GetProperty("mistakes").GetInt32());
        Run tuned = Run.Hark(["evaluate", "--json", "-g", Grammar, "--model", model, manifest]);
        Assert.Equal(100, tuned.Json[0].GetProperty("correct").GetDouble());
    }

    [Fact]
    public void Live_audio_is_measured_hands_free_for_the_time_asked()
    {
        byte[] audio = [.. File.ReadAllBytes(Recording)[44..], .. new byte[2 * 16000 * 2]];
        Run run = Run.Hark(["profile", "--json", "-g", Grammar, "--live", "3", "--device", "-"], audio);
        string[] figures = ["audio_s", "results", "overruns"];
        Assert.Equal([3, 1, 0], figures.Select(name => run.Json[0].GetProperty(name).GetDouble()));
    }

    [Theory]
    [InlineData("nothing to measure")]
    [InlineData("needs both", "--budget", "5")]
    [InlineData("no such file", "--compare", "gone.json")]
    public void Bad_options_get_one_line(string cause, params string[] options)
    {
        Run run = Run.Hark(["profile", "-g", Grammar, .. options]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, Assert.Single(run.Error.TrimEnd().Split('\n')));
    }
}
