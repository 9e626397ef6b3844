using System.Text.Json;
using System.Xml.Linq;

namespace Hark.Cli.Tests;

public class EvaluateTests
{
    private static readonly string Grammar = Needs.Repository("samples/home.gram");
    private static readonly string Manifest = Needs.Repository("samples/home.tsv");

    [Fact]
    public void The_suggested_threshold_gives_what_it_promises()
    {
        using var scratch = new Scratch();
        JsonElement open = Evaluate("--threshold", "0", "--plot", scratch.PathOf("plot.svg"));
        Assert.Equal(100, open.GetProperty("correct").GetDouble());
        Assert.Equal("svg", XDocument.Load(scratch.PathOf("plot.svg")).Root!.Name.LocalName);

        JsonElement tuned = Evaluate("--threshold", open.GetProperty("suggested").GetProperty("threshold").ToString());
        Assert.Equal(
            (100, 0), (tuned.GetProperty("correct").GetDouble(), tuned.GetProperty("false_accept").GetDouble()));
    }

    [Fact]
    public void Saved_results_score_as_live_ones_do()
    {
        using var scratch = new Scratch();
        Run recognized = Run.Hark(["recognize", "--json", "-g", Grammar, Needs.Repository("samples")]);
        JsonElement saved = Evaluate("--results", scratch.Write("results.jsonl", recognized.Output)), live = Evaluate();
        Assert.Equal(live.GetProperty("intervals").ToString(), saved.GetProperty("intervals").ToString());
    }

    [Fact]
    public void A_missing_recording_is_reported_and_the_rest_are_scored()
    {
        using var scratch = new Scratch();
        string manifest = scratch.Write(
            "set.csv",
            $"audio,text\ngone.wav,x\n{Needs.Repository("samples/lights-on.wav")},turn off the kitchen lights");
        Run run = Run.Hark(["evaluate", "-g", Grammar, manifest, "--mistakes", "--threshold", "0"]);
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("gone.wav", run.Error);
        Assert.Contains("lights-on.wav: wrong", run.Output);
        Assert.Contains("off -> on", run.Output);
    }

    private static JsonElement Evaluate(params string[] more) =>
        Assert.Single(Run.Hark(["evaluate", "--json", "-g", Grammar, Manifest, .. more]).Json);
}
