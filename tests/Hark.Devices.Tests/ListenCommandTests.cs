namespace Hark.Devices.Tests;

public class ListenCommandTests
{
    private static string[] Listen => ["listen", "--json", "-g", Sounds.GrammarPath];

    [Fact]
    public void A_48_kHz_stereo_device_is_listed_and_each_result_is_printed_at_once()
    {
        using var microphone = new PipeMicrophone();
        using var devices = new Daemon([.. Daemon.Hark, "devices"], microphone.Variable);
        using var hark = new Daemon([.. Daemon.Hark, .. Listen, "--device", "testmic"], microphone.Variable);

        microphone.Play([.. Sounds.Quiet(1), .. Sounds.LightsOn, .. Sounds.Quiet(2)]);

        Assert.Equal("testmic  Test microphone", devices.Line(0));
        Assert.Equal(Sounds.LightsOnText, hark.Heard(0));
        Assert.Equal("48000 Hz, 2 channel(s)", hark.Logged("listening to testmic at "));
        hark.Signal("TERM");
        Assert.Equal(0, hark.ExitCode());
    }

    [Fact]
    public void Raw_audio_on_standard_input_is_heard_up_to_the_count()
    {
        float[] audio = [.. Sounds.Quiet(1), .. Sounds.Dim, .. Sounds.Quiet(2), .. Sounds.LightsOn];
        Run run = Run.Hark(
            [.. Listen, "--device", "-", "--raw", "s16le:22050:2", "--count", "2"], Sounds.Pcm(audio, 22050, 2));

        Assert.Equal(["dim", "lights"], run.Json.Select(result => result.GetProperty("intent").GetString()));
        Assert.Equal(0, run.ExitCode);
    }

    [Fact]
    public void A_silent_input_gets_a_warning_and_no_result()
    {
        Run run = Run.Hark([.. Listen, "--device", "-"], new byte[4 * 32000]);

        Assert.Equal((0, ""), (run.ExitCode, run.Output));
        Assert.Contains("the microphone is silent", run.Error);
    }

    [Fact]
    public void A_closed_pipe_ends_the_listening()
    {
        using var microphone = new PipeMicrophone();
        string[] command = [.. Daemon.Hark, .. Listen, "--device", "testmic"];
        using var shell = new Daemon(
            ["bash", "-o", "pipefail", "-c", "\"$@\" | { exec <&-; echo closed; }", "bash", .. command],
            microphone.Variable);
        Assert.Equal("closed", shell.Line(0));

        _ = microphone.StartPlaying([.. Sounds.Quiet(1), .. Sounds.LightsOn, .. Sounds.Quiet(2)]);

        Assert.Equal(0, shell.ExitCode());
        Assert.DoesNotContain("hark:", shell.Log);
    }

    [Theory]
    [InlineData("--device no-such-input", 1, "no-such-input: cannot open the microphone")]
    [InlineData("--device - --button big", 2, "--button takes PIN|key")]
    [InlineData("--device - --button 999", 2, "cannot use GPIO 999")]
    [InlineData("--device - --button key", 2, "--button key needs standard input")]
    [InlineData("--device - --wake ,", 2, "the wake phrase \",\": it must have 1 to 8 words")]
    [InlineData("--raw s16le", 2, "--raw describes standard input")]
    public void What_cannot_be_done_is_said_in_one_line(string options, int exitCode, string message)
    {
        Run run = Run.Hark([.. Listen, .. options.Split(' ')]);

        Assert.StartsWith($"hark: {message}", Assert.Single(run.Error.TrimEnd().Split('\n')));
        Assert.Equal(exitCode, run.ExitCode);
    }
}
