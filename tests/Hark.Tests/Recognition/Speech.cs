using Hark.IO.Audio;

namespace Hark.Tests.Recognition;

/// <summary>Builds test audio, at 16 kHz, from the sample recordings.</summary>
internal static class Speech
{
    public const int Rate = 16000;
    public const string LightsOn = "turn on the kitchen lights", DimHall = "dim the hall to thirty";

    public static Grammar Home { get; } = Grammar.Load(Needs.Repository("samples/home.gram"));

    /// <summary>
    /// The English model of release 0.1.0, which masks noise and scores cepstra, compiled for a grammar.
    /// </summary>
    public static Model CepstralModel { get; } =
        Model.Load(Needs.Repository("tests/Hark.Tools.Tests/Formats/version-1/compiled.hark"));

    public static Recognizer NewRecognizer(RecognizerOptions? options = null) => new(Model.English, Home, options);

    public static string PathOf(string sample) => Needs.Repository($"samples/{sample}.wav");

    public static short[] Read(string path) => Map(AudioReader.ReadAll(path, Rate), x => x);

    public static short[] Sample(string name) => Read(PathOf(name));

    /// <summary>A sample from its first loud moment to its last.</summary>
    public static short[] Trimmed(string name)
    {
        short[] samples = Sample(name);
        int first = Array.FindIndex(samples, x => Math.Abs((int)x) > 300);
        int last = Array.FindLastIndex(samples, x => Math.Abs((int)x) > 300);
        return samples[first..last];
    }

    /// <summary>A sentence in a synthetic voice that no model was trained on.</summary>
    public static short[] Say(string text)
    {
        using var scratch = new Scratch();
        string path = scratch.PathOf("said.wav");
        Run.Program(Needs.Program("flite", "flite"), ["-voice", "rms", "-t", $"{text}.", "-o", path]);
        return text.Length == 0 ? [] : Read(path);
    }

    /// <summary>The samples, with another voice that talks without a pause behind them.</summary>
    public static short[] UnderTalk(short[] samples, double decibelsBelow)
    {
        short[] talk = Trimmed("small-talk");
        double gain = samples.Max() / (double)talk.Max() * Math.Pow(10, -decibelsBelow / 20);
        return Map([.. samples.Select((sample, i) => sample + (gain * talk[i % talk.Length]))], x => x);
    }

    /// <summary>The hiss of a quiet room, or of a louder one.</summary>
    public static short[] Hiss(double seconds, int amplitude = 8)
    {
        var random = new Random(1);
        return
        [
            .. Enumerable.Range(0, (int)(seconds * Rate)).Select(_ => (short)random.Next(-amplitude, amplitude + 1)),
        ];
    }

    public static short[] Map<T>(T[] samples, Func<T, double> change) =>
        Array.ConvertAll(samples, x => (short)Math.Clamp(Math.Round(change(x)), short.MinValue, short.MaxValue));

    public static RecognitionResult PushAll(this Recognizer recognizer, short[] samples, int chunk = 4096)
    {
        foreach (short[] some in samples.Chunk(chunk))
        {
            recognizer.Push(some);
        }

        return recognizer.Finish();
    }

    /// <summary>Each result, with the seconds of audio that had been given when it came.</summary>
    public static List<(RecognitionResult Result, double At)> ListenTo(
        this Recognizer recognizer, short[] samples, int chunk = 160)
    {
        var heard = new List<(RecognitionResult, double)>();
        for (int at = 0, consumed; at < samples.Length; at += consumed)
        {
            if (recognizer.TryListen(
                samples.AsSpan(at, Math.Min(chunk, samples.Length - at)), out consumed, out RecognitionResult? result))
            {
                heard.Add((result, (at + consumed) / (double)Rate));
            }
        }

        return heard;
    }

    /// <summary>Everything in a result, to compare two exactly.</summary>
    public static string Whole(this RecognitionResult result) =>
        $"{result} {result.Confidence:R} {string.Join(' ', result.Words)}";
}
