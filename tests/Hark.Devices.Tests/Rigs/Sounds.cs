using Hark.Core.Signal;
using Hark.IO.Audio;

namespace Hark.Devices.Tests.Rigs;

/// <summary>The sample grammar, and things to say to it at 16 kHz.</summary>
internal static class Sounds
{
    public const string LightsOnText = "turn on the kitchen lights";
    public const string DimText = "dim the hall to thirty";

    public static string GrammarPath => Needs.Repository("samples/home.gram");

    public static float[] LightsOn => AudioReader.ReadAll(Needs.Repository("samples/lights-on.wav"), 16000);

    public static float[] Dim => AudioReader.ReadAll(Needs.Repository("samples/dim-hall.wav"), 16000);

    /// <summary>The faint hiss of a quiet room, or a louder one.</summary>
    public static float[] Quiet(double seconds, int peak = 8)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, (int)(seconds * 16000)).Select(_ => (float)random.Next(-peak, peak + 1))];
    }

    public static float[] Say(string text)
    {
        using var scratch = new Scratch();
        Run.Program(Needs.Program("flite", "flite"), ["-voice", "rms", "-t", text, "-o", scratch.PathOf("said.wav")]);
        return AudioReader.ReadAll(scratch.PathOf("said.wav"), 16000);
    }

    /// <summary>16-bit stereo samples with no header, as long as the longer side.</summary>
    public static byte[] Stereo(float[] left, float[] right) => Pcm(
    [
        .. Enumerable.Range(0, Math.Max(left.Length, right.Length))
            .SelectMany(i => new[] { left.ElementAtOrDefault(i), right.ElementAtOrDefault(i) }),
    ]);

    /// <summary>16-bit samples with no header, and with the sound on the last channel alone.</summary>
    public static byte[] Pcm(float[] samples, int rate = 16000, int channels = 1)
    {
        float[] mono = Resampler.Convert(samples, 16000, rate);
        float[] frames = new float[mono.Length * channels];
        for (int i = 0; i < mono.Length; i++)
        {
            frames[(i * channels) + channels - 1] = mono[i];
        }

        return WavWriter.Encode(frames, rate)[44..];
    }
}
