using System.Numerics;
using System.Numerics.Tensors;
using Hark.IO.Audio;
using Hark.Training.Corpora;

namespace Hark.Training.Augmentation;

/// <summary>What surrounds a speaker in a scene.</summary>
/// <param name="SampleRate">Of all the sounds.</param>
/// <param name="Talk">Other people's sentences.</param>
/// <param name="Recorded">Recorded noise.</param>
/// <param name="Synthetic">Made-up noise.</param>
/// <param name="Rooms">Impulse responses, as a <see cref="Convolver"/> takes them.</param>
internal sealed record SoundBank(
    int SampleRate, short[][] Talk, short[][] Recorded, short[][] Synthetic, Vector2[][] Rooms)
{
    private const int FormsOfRoom = 3, LeastInvented = 30;

    /// <summary>Reads the noises and the rooms, and makes up more of each.</summary>
    public static SoundBank Read(
        int sampleRate, short[][] talk, IReadOnlyList<ManifestRow> noise, IReadOnlyList<ManifestRow> rooms, int seed)
    {
        var workers = new Workers();
        float[][] measured =
            [.. rooms.Select(row => AudioReader.ReadAll(row.Audio, sampleRate)).Where(response => response.Length > 0)];
        int varied = FormsOfRoom * measured.Length;
        return new SoundBank(
            sampleRate,
            [.. talk.Where(sound => sound.Length > 0)],
            [.. workers.Map(noise.Count, i => ReadSound(noise[i], sampleRate)).Where(sound => sound.Length > 0)],
            workers.Map(Math.Max(2 * noise.Count, LeastInvented), i =>
                Store(new SyntheticNoise(sampleRate, new Random(seed + i)).Next())),
            workers.Map((2 * varied) + LeastInvented, workers.Equip(() => new Convolver()), (convolver, i) =>
                convolver.Spectrum(i < varied
                    ? RoomResponses.Vary(measured[i / FormsOfRoom], new Random(seed + i))
                    : RoomResponses.Invent(sampleRate, new Random(seed + i)))));
    }

    /// <summary>A recording in half the memory of floats, at full scale.</summary>
    public static short[] ReadSound(ManifestRow row, int sampleRate) =>
        Store(AudioReader.ReadAll(row.Audio, sampleRate));

    private static short[] Store(float[] samples)
    {
        short[] stored = new short[samples.Length];
        float peak = samples.Length == 0 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<float>(samples));
        TensorPrimitives.Multiply(samples, short.MaxValue / Math.Max(peak, 1e-3f), samples);
        TensorPrimitives.ConvertSaturating<float, short>(samples, stored);
        return stored;
    }
}
