using Hark.IO.Files;

namespace Hark.IO.Audio;

/// <summary>Writes 16-bit mono WAV from samples on the 16-bit scale, rounding and clipping them.</summary>
internal static class WavWriter
{
    private const int HeaderBytes = 44;

    public static void Write(string path, ReadOnlySpan<float> samples, int sampleRate) =>
        OutputFile.Write(path, Encode(samples, sampleRate));

    public static byte[] Encode(ReadOnlySpan<float> samples, int sampleRate)
    {
        byte[] file = new byte[HeaderBytes + (samples.Length * sizeof(short))];
        using var writer = new BinaryWriter(new MemoryStream(file));
        writer.Write("RIFF"u8);
        writer.Write(file.Length - 8);
        writer.Write("WAVEfmt "u8);
        writer.Write(16);
        writer.Write((short)1); // integer PCM
        writer.Write((short)1); // channels
        writer.Write(sampleRate);
        writer.Write(sampleRate * sizeof(short));
        writer.Write((short)sizeof(short));
        writer.Write((short)16);
        writer.Write("data"u8);
        writer.Write(file.Length - HeaderBytes);
        foreach (float sample in samples)
        {
            writer.Write(short.CreateSaturating(MathF.Round(sample)));
        }

        return file;
    }
}
