using Hark.Devices.Capture;
using Hark.IO.Audio;

namespace Hark.Devices.Tests;

/// <summary>The public library.</summary>
public class MicrophoneTests
{
    private static readonly Grammar Home = Grammar.Load(Sounds.GrammarPath);
    private static readonly float[] Pause = Sounds.Quiet(2);

    // Not the microphone's rate, which must not matter.
    private readonly Recognizer _recognizer = new(Model.English, Home, new() { SampleRate = 8000 });

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Results_come_as_a_stream_and_the_grammar_may_change_between_them()
    {
        List<string?> intents = [];
        await foreach (RecognitionResult result in Playing([.. Pause, .. Sounds.Dim, .. Pause, .. Sounds.Dim])
            .ListenAsync(_recognizer, cancellationToken: Token))
        {
            intents.Add(result.Intent);
            _recognizer.Grammar = Grammar.Parse($"public <fresh> = {Sounds.DimText};");
        }

        Assert.Equal(["dim", "fresh"], intents);
    }

    [Fact]
    public async Task With_a_wake_phrase_only_what_follows_it_counts()
    {
        List<bool> states = [];
        var recognizer = new Recognizer(Model.English, Home, new() { WakePhrases = [new("hey computer")] });
        var options = new ListenOptions { OnListening = states.Add };
        Microphone microphone = Playing(
            [.. Pause, .. Sounds.LightsOn, .. Pause, .. Sounds.Say("hey computer"), .. Pause, .. Sounds.Dim, .. Pause]);

        RecognitionResult[] results = await microphone.ListenAsync(recognizer, options, Token).ToArrayAsync(Token);

        Assert.Equal(Sounds.DimText, Assert.Single(results).Text);
        Assert.Equal([true, false], states);
    }

    [Fact]
    public async Task A_button_that_is_held_makes_one_utterance_of_it_all()
    {
        using var button = new PushToTalkButton();
        _recognizer.Grammar = Grammar.Parse($"{Sounds.LightsOnText} {Sounds.DimText}");
        button.Press();

        RecognitionResult[] results = await Playing([.. Sounds.LightsOn, .. Pause, .. Sounds.Dim])
            .ListenAsync(_recognizer, new() { Button = button }, Token).ToArrayAsync(Token);

        Assert.Equal($"{Sounds.LightsOnText} {Sounds.DimText}", Assert.Single(results).Text);
    }

    [Fact]
    public async Task A_silent_microphone_warns_and_the_token_ends_the_loop()
    {
        using var stop = new CancellationTokenSource();
        using var zeros = File.OpenRead("/dev/zero");
        var microphone = new Microphone(() => new PipeSource(AudioReader.Open(zeros, "zeros", new(16000))));
        microphone.Warning += (_, text) => stop.CancelAfter(text == LevelMeter.SilentWarning ? 0 : -1);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            async () => await microphone.ListenAsync(_recognizer, null, stop.Token).CountAsync(Token));
    }

    [Fact]
    public async Task A_device_that_will_not_open_throws()
    {
        Needs.Installed("/usr/share/alsa", "libasound2");
        var microphone = new Microphone("no-such-input");
        using Stream stream = microphone.OpenStream();

        var error = await Assert.ThrowsAsync<HarkException>(
            async () => await microphone.ListenAsync(_recognizer, null, Token).CountAsync(Token));

        Assert.Equal(error.Message, Assert.Throws<HarkException>(() => stream.ReadByte()).Message);
        Assert.StartsWith("no-such-input: cannot open the microphone", error.Message);
    }

    [Fact]
    public void The_stream_gives_every_sample()
    {
        using Stream stream = Playing(Sounds.Dim).OpenStream();
        using var copy = new MemoryStream();

        stream.CopyTo(copy, bufferSize: 333);

        Assert.Equal(Sounds.Pcm(Sounds.Dim), copy.ToArray());
    }

    private static Microphone Playing(float[] samples) =>
        new(() => new PipeSource(AudioReader.Open(new MemoryStream(Sounds.Pcm(samples)), "recording", new(16000))));
}
