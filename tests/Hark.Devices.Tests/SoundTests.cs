using Hark.Core.Signal;
using Hark.Devices.Capture;
using Hark.Devices.Playback;
using Hark.IO.Audio;

namespace Hark.Devices.Tests;

public class SoundTests
{
    private static readonly Grammar Home = Grammar.Load(Sounds.GrammarPath);

    private readonly AudioRing _ring = new();

    [Fact]
    public void A_chime_is_turned_down_by_54_dB()
    {
        float[] echo = Echo(SoundScheme.BuiltIn.Rejection!), heard = new float[echo.Length];
        _ring.Mark(StreamEvent.ChimeStart);
        _ring.Write(echo, CancellationToken.None);
        _ring.Read(heard, TimeSpan.Zero, out _);

        new EchoGuard(_ring).Filter(heard.AsSpan(0, _ring.Read(heard, TimeSpan.Zero, out _)));

        Assert.InRange(heard.Max() / echo.Max(), 1e-9, 0.002);
    }

    [Fact]
    public void A_command_is_heard_through_a_far_louder_chime()
    {
        float[] echo = Echo(SoundScheme.BuiltIn.Rejection!);
        float[] mixed = [.. Sounds.Dim.Select((sample, i) => (sample / 16) + (3 * echo.ElementAtOrDefault(i - 3000)))];

        Recorder heard = Listen(
            Sounds.Quiet(1), StreamEvent.ChimeStart, mixed[..14000], StreamEvent.SoundEnd, mixed[14000..]);

        Assert.Equal([Sounds.DimText], heard.Heard);
    }

    [Fact]
    public void A_users_sound_is_never_heard_even_if_it_says_a_command_and_times_go_on_through_it()
    {
        Recorder heard = Listen(
            StreamEvent.SoundStart, Sounds.LightsOn, StreamEvent.SoundEnd, Sounds.Quiet(0.3), Sounds.Dim);

        Assert.Equal([Sounds.DimText], heard.Heard);
        Assert.InRange(heard.Results[0].Words[0].Start - (Sounds.LightsOn.Length / 16000.0), 0.3, 0.8);
    }

    [Fact]
    public void What_was_begun_during_a_users_sound_is_no_command()
    {
        float[] said = Sounds.Say("never turn on the kitchen lights");
        var recognizer = new Recognizer(Model.English, Grammar.Parse("never turn on the kitchen lights"));
        recognizer.Push([.. said.Select(sample => (short)sample)]);
        int cut = (int)(16000 * recognizer.Finish().Words[1].Start);

        Recorder heard = Listen(StreamEvent.SoundStart, said[..cut], StreamEvent.SoundEnd, said[cut..]);

        Assert.DoesNotContain(heard.Results, result => result.Accepted);
    }

    [Fact]
    public void A_sound_that_is_too_long_is_refused()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("long.wav", WavWriter.Encode(Sounds.Quiet(Sound.MaxSeconds + 0.1), 16000));

        Assert.Contains("limit of 5 s", Assert.Throws<HarkException>(() => Sound.Load(path)).Message);
    }

    [Fact]
    public void The_host_plays_a_command_into_its_own_microphone_and_does_not_obey_it()
    {
        using var room = new PipeWireRoom();
        string sound = Needs.Repository("samples/lights-on.wav");
        using var host =
            new RunningHost($"microphone: room\nsounds: {{speaker: room, command: {sound}}}", room.Variables);
        using var witness = new Daemon(
            [.. Daemon.Hark, "listen", "--json", "-g", Sounds.GrammarPath, "--device", "room"], room.Variables);
        witness.Logged("listening to room");
        host.Process.Logged("listening to room");
        using JsonSocket page = host.OpenPage();

        page.Send("choose what time is it");

        Assert.Contains("kitchen", witness.Line(0));
        double captured = host.Metric("hark_audio_seconds_total");
        Wait.Until(() => host.Metric("hark_audio_seconds_total") > captured + 1);
        Assert.Single(host.Process.Lines);
    }

    private static float[] Echo(Sound sound) => Resampler.Convert(sound.Samples, Sound.SampleRate, 16000);

    private static Recorder Listen(params object[] script) =>
        Recorder.Listen(new Recognizer(Model.English, Home), script);
}
