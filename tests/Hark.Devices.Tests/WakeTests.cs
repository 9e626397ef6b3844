using System.Net;
using System.Text.Json;
using Hark.Core.Signal;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.Devices.Playback;
using Hark.Host.Configuration;
using Hark.Host.Loading;
using Hark.Host.Monitoring;
using Hark.Host.Wyoming;

namespace Hark.Devices.Tests;

public sealed class WakeTests
{
    private const string Phrase = "hey computer";

    private static readonly float[] Pause = Sounds.Quiet(1.5);
    private static readonly Lazy<float[]> Wake = new(() => Sounds.Say(Phrase));

    [Fact]
    public void Hark_listen_takes_only_what_follows_a_phrase_even_one_inside_other_talk()
    {
        float[] audio = [.. Pause, .. Sounds.LightsOn, .. Pause, .. Sounds.Say($"so then {Phrase} what time is it")];

        Run run = Run.Hark(
            ["listen", "--json", "-g", Sounds.GrammarPath, "--device", "-", "--wake", "alexander", "--wake", Phrase],
            Sounds.Pcm([.. audio, .. Pause]));

        Assert.Equal("time", Assert.Single(run.Json).GetProperty("intent").GetString());
    }

    [Fact]
    public void Hark_spot_listens_to_a_microphone_until_it_is_stopped()
    {
        using var microphone = new PipeMicrophone();
        using var hark = new Daemon(
            [.. Daemon.Hark, "spot", "--json", "--wake", Phrase, "--device", "testmic"], microphone.Variable);

        microphone.Play([.. Pause, .. Wake.Value, .. Pause]);

        JsonElement detection = JsonElement.Parse(hark.Line(0));
        Assert.Equal($"testmic {Phrase}", $"{detection.GetProperty("file")} {detection.GetProperty("text")}");
        Assert.InRange(detection.GetProperty("start").GetDouble(), 1.4, 2);
        hark.Signal("TERM");
        Assert.Equal(0, hark.ExitCode());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_sound_for_waking_does_not_use_up_the_turn(bool isChime)
    {
        float[] echo = isChime
            ? Resampler.Convert(SoundScheme.BuiltIn.Wake!.Samples, Sound.SampleRate, 16000)
            : Sounds.LightsOn;
        StreamEvent start = isChime ? StreamEvent.ChimeStart : StreamEvent.SoundStart;

        Recorder heard = Recorder.Listen(
            Load($"wake: {Phrase}").Speech.Live!,
            Pause, Wake.Value, Pause, start, echo, StreamEvent.SoundEnd, Sounds.Quiet(0.3), Sounds.Dim, Pause);

        Assert.Equal([Sounds.DimText], heard.Heard);
        Assert.Equal(["woke", "awaiting"], heard.Waking);
    }

    [Fact]
    public void A_command_in_the_same_breath_is_not_awaited()
    {
        Recorder heard = Recorder.Listen(
            Load($"wake: {Phrase}").Speech.Live!, Pause, Sounds.Say($"{Phrase} what time is it"), Pause);

        Assert.Equal(["what time is it"], heard.Heard);
        Assert.Equal(["woke"], heard.Waking);
    }

    [Fact]
    public void A_model_that_cannot_spot_still_takes_one_phrase()
    {
        Model old = Model.English.With(Model.English.Acoustics with { Verification = null });
        Grammar grammar = Grammar.Load(Sounds.GrammarPath);

        Assert.NotNull(WakeGate.For(old, grammar, [new(Phrase)]));
        Assert.Null(WakeGate.For(Model.English, grammar, [new(Phrase)]));
        Assert.Throws<HarkException>(() => WakeGate.For(old, grammar, [new(Phrase), new("alexander")]));
    }

    [Fact]
    public void A_satellite_is_offered_the_phrases_and_told_of_each_one_that_it_asked_for()
    {
        Speech speech = Load($"microphone: none\nwake: {{{Phrase}: 0.6, alexander: }}").Speech;
        using var server = new WyomingServer(new(IPAddress.Loopback, 0), () => speech, new Counters(), new Recorder());
        using var client = new WyomingClient(server.Address);
        client.Send("describe");
        JsonElement[] models =
            [.. client.Receive("info").GetProperty("wake")[0].GetProperty("models").EnumerateArray()];

        Assert.Equal([Phrase, "alexander"], models.Select(model => $"{model.GetProperty("name")}"));
        Assert.Equal([Phrase, "alexander"], models.Select(model => $"{model.GetProperty("phrase")}"));

        Stream(names: null, [.. Pause, .. Wake.Value, .. Pause, .. Wake.Value, .. Pause]);
        JsonElement first = client.Receive("detection");
        Assert.Equal(Phrase, first.GetProperty("name").GetString());
        Assert.InRange(first.GetProperty("timestamp").GetInt32(), 2000, 3500);
        client.Receive("detection");

        Stream(["alexander"], [.. Wake.Value, .. Pause]);
        client.Send("audio-stop");
        client.Receive("not-detected");

        client.Send("detect", new { names = new[] { "ok_nabu" } });
        Assert.Contains("It has: hey computer, alexander", $"{client.Receive("error").GetProperty("text")}");

        void Stream(string[]? names, float[] samples)
        {
            var format = new { rate = 16000, width = 2, channels = 1 };
            client.Send("detect", new { names });
            client.Send("audio-start", format);
            Array.ForEach([.. Sounds.Pcm(samples).Chunk(2048)], chunk => client.Send("audio-chunk", format, chunk));
        }
    }

    [Fact]
    public void An_intent_may_have_a_threshold_of_its_own()
    {
        Speech speech = Load("threshold: 0\nthresholds: {Dim: 1}").Speech;

        Recorder heard = Recorder.Listen(speech.Live!, Sounds.Dim, Pause, Sounds.LightsOn, Pause);

        Assert.Equal(["NoMatch", Sounds.LightsOnText], heard.Heard);
    }

    private static Setup Load(string text) =>
        Setup.Load(SettingsReader.Parse($"grammar: {Sounds.GrammarPath}\n{text}", "hark.yaml"), new Recorder());
}
