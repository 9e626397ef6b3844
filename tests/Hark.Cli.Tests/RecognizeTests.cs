using System.Text.Json;

namespace Hark.Cli.Tests;

public sealed class RecognizeTests : IDisposable
{
    private static readonly string Home = Needs.Repository("samples/home.gram");
    private static readonly string LightsOn = Needs.Repository("samples/lights-on.wav");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_result_is_readable_by_default()
    {
        Run run = Run.Hark(["recognize", "-g", Home, "-"], File.ReadAllBytes(LightsOn));

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.StartsWith("-: \"turn on the kitchen lights\" -> lights (state=on, room=kitchen) [", run.Output);
    }

    [Fact]
    public void Json_has_the_documented_members_and_a_rejection_is_no_failure()
    {
        string[] files = [Needs.Repository("samples/dim-hall.wav"), Needs.Repository("samples/small-talk.wav")];
        Run run = Run.Hark(["recognize", "--json", "-g", Home, .. files]);

        Assert.Equal(0, run.ExitCode);
        Assert.All(run.Json, line => Assert.Equal(
            [
                "file", "accepted", "reason", "text", "intent", "slots", "confidence", "slot_confidences",
                "doubted_word", "doubted_slot", "words", "alternatives",
            ],
            line.EnumerateObject().Select(m => m.Name)));
        Assert.Equal("""{"room":"hall","level":30}""", run.Json[0].GetProperty("slots").GetRawText());
        Assert.Equal(
            ["word", "start", "end", "confidence"],
            run.Json[0].GetProperty("words")[0].EnumerateObject().Select(m => m.Name));
        Assert.Equal(
            ("no-match", JsonValueKind.Null),
            (run.Json[1].GetProperty("reason").GetString(), run.Json[1].GetProperty("intent").ValueKind));
    }

    [Fact]
    public void Each_bad_file_gets_one_line_and_the_others_are_still_recognized()
    {
        string[] bad =
        [
            _scratch.PathOf("missing.wav"),
            _scratch.Write("empty.wav", ""),
            _scratch.Write("notes.wav", "This is not audio at all."),
        ];

        Run run = Run.Hark(["recognize", "--json", "-g", Home, .. bad, LightsOn]);

        Assert.Equal(1, run.ExitCode);
        Assert.Equal(LightsOn, Assert.Single(run.Json).GetProperty("file").GetString());
        Assert.Equal(bad, run.Error.TrimEnd().Split('\n').Select(line => line.Split(": ")[1]));
    }

    [Theory]
    [InlineData("#JSGF V1.0;\ngrammar g;\npublic <a> = go <b>;", "g.gram:3:17: ")]
    [InlineData("#JSGF V1.0;\ngrammar g;\npublic <a> = go 灯;", "g.gram:3:17: \"灯\" has no pronunciation")]
    public void A_bad_grammar_is_named_with_its_place(string grammar, string message) =>
        AssertRefused(Run.Hark(["recognize", "-g", _scratch.Write("g.gram", grammar), LightsOn]), message);

    [Fact]
    public void A_damaged_model_is_named_with_its_section()
    {
        byte[] model = File.ReadAllBytes(Needs.Repository("models-quantized/en-us.hark"));
        model[1_000_000] ^= 1;

        AssertRefused(
            Run.Hark(["recognize", "--model", _scratch.Write("m.hark", model), "-g", Home, LightsOn]),
            "m.hark: the model is damaged: section MIXT");
    }

    [Theory]
    [InlineData("--threshold", "2", "--threshold takes a number from 0 to 1")]
    [InlineData("--nbest", "none", "--nbest takes a number")]
    [InlineData("--treshold", "0", "Unknown option \"--treshold\"")]
    public void A_bad_option_is_named(string option, string value, string message) =>
        AssertRefused(Run.Hark(["recognize", option, value, "-g", Home, LightsOn]), message);

    [Fact]
    public void The_documented_command_rebuilds_the_shipped_model_byte_for_byte()
    {
        string sphinx = Needs.Installed("/usr/share/pocketsphinx/model/en-us", "pocketsphinx-en-us");
        string rebuilt = _scratch.PathOf("en-us.hark");

        Run run = Run.Hark([
            "model", "import", $"{sphinx}/en-us", "--dict", $"{sphinx}/cmudict-en-us.dict", "--json", "-o", rebuilt,
            "--add", Needs.Repository("models-quantized/en-us-network.hark"),
            "--add", Needs.Repository("models-quantized/en-us-confidence.hark")]);

        Assert.Equal(5510, Assert.Single(run.Json).GetProperty("states").GetInt32());
        Assert.True(
            File.ReadAllBytes(rebuilt)
                .AsSpan()
                .SequenceEqual(File.ReadAllBytes(Needs.Repository("models-quantized/en-us.hark"))));
        Assert.InRange(new FileInfo(rebuilt).Length, 1, 6_000_000);
    }

    [Theory]
    [InlineData("feat.params", ":13: the setting \"-warp_params\" is not supported")]
    [InlineData("mdef", ": byte ")]
    [InlineData("means", ": byte ")]
    [InlineData("sendump", ": byte ")]
    public void A_faulty_Sphinx_file_is_named_and_the_output_is_left_alone(string name, string message)
    {
        string sphinx = Needs.Installed("/usr/share/pocketsphinx/model/en-us", "pocketsphinx-en-us");
        string output = _scratch.Write("old.hark", "old");
        foreach (string path in Directory.GetFiles($"{sphinx}/en-us"))
        {
            byte[] bytes = File.ReadAllBytes(path);
            _scratch.Write(
                Path.GetFileName(path),
                Path.GetFileName(path) != name
                    ? bytes
                    : name == "feat.params" ? [.. bytes, .. "-warp_params 1.1\n"u8] : bytes[..5000]);
        }

        AssertRefused(
            Run.Hark(["model", "import", _scratch.Folder, "--dict", $"{sphinx}/cmudict-en-us.dict", "-o", output]),
            name + message);
        Assert.Equal("old", File.ReadAllText(output));
    }

    private static void AssertRefused(Run run, string message)
    {
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, Assert.Single(run.Error.TrimEnd().Split('\n')));
    }
}
