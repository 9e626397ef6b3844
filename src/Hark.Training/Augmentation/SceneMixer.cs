using System.Numerics.Tensors;
using Hark.Core.Signal;

namespace Hark.Training.Augmentation;

/// <summary>Puts a speaker in a room, among noise and other people's talk, as waveforms. One for each thread.</summary>
internal sealed class SceneMixer(SoundBank bank)
{
    private const double LoudestSeconds = 0.128;
    private const float RemarkFadeSeconds = 0.03f;

    private readonly Convolver _convolver = new();
    private readonly int _loudestSamples = (int)(LoudestSeconds * bank.SampleRate);
    private float[] _layer = [], _sound = [];

    /// <summary>Turns a speaker's samples into the whole numbers that a microphone would give.</summary>
    public void Mix(Span<float> samples, Ambience place, Random random)
    {
        if (_layer.Length < samples.Length + Convolver.Taps)
        {
            (_layer, _sound) =
                (new float[2 * (samples.Length + Convolver.Taps)], new float[2 * (samples.Length + Convolver.Taps)]);
        }

        if (place.IsFar)
        {
            _convolver.Apply(random.Pick(bank.Rooms), samples);
        }

        float speaker = Loudest(samples);
        if (place.Talkers > 0 && bank.Talk.Length > 0)
        {
            Add(Talk(samples, place, random), speaker, place.TalkBelow, samples);
        }

        if (place.NoiseBelow is { } below)
        {
            Add(Noise(samples.Length, random), speaker, below, samples);
        }

        // Most rooms have a floor of noise. Without it, the scene has digital silence.
        if (random.Chance(0.75))
        {
            Span<float> floor = _layer.AsSpan(0, samples.Length);
            Hiss(floor, random);
            Add(floor, speaker, random.Between(25, 60), samples);
        }

        float gain = place.Peak * short.MaxValue / Math.Max(Math.Abs(TensorPrimitives.MaxMagnitude(samples)), 1e-9f);
        TensorPrimitives.Multiply(samples, gain, samples);
        TensorPrimitives.Clamp<float>(samples, -short.MaxValue, short.MaxValue, samples);
        TensorPrimitives.Round(samples, samples);
    }

    // The first sample that comes near the peak.
    private static int Onset(ReadOnlySpan<float> samples)
    {
        float near = Math.Abs(TensorPrimitives.MaxMagnitude(samples)) / 4;
        return samples.IndexOfAnyExceptInRange(-near, near);
    }

    // Steady noise, anywhere from white to a rumble.
    private static void Hiss(Span<float> samples, Random random)
    {
        var noise = new WhiteNoise((uint)random.Next());
        (float memory, float last) = (1 - random.LogBetween(0.02, 1), 0);
        foreach (ref float sample in samples)
        {
            sample = last = (memory * last) + (noise.Next() >> 16);
        }
    }

    private void Add(ReadOnlySpan<float> layer, float speaker, float below, Span<float> samples) =>
        TensorPrimitives.MultiplyAdd(layer, speaker / Loudest(layer) * MathF.Pow(10, -below / 20), samples, samples);

    // It starts early, so that the room is already ringing.
    private Span<float> Talk(ReadOnlySpan<float> speaker, Ambience place, Random random)
    {
        Span<float> talk = _layer.AsSpan(0, speaker.Length + (Convolver.Taps / 2));
        talk.Clear();
        for (int talker = 0; talker < place.Talkers; talker++)
        {
            for (Span<float> rest = talk; !rest.IsEmpty;)
            {
                short[] sentence = random.Pick(bank.Talk);
                int start = rest.Length == talk.Length ? random.Next(sentence.Length) : 0;
                Span<float> said = _sound.AsSpan(0, Math.Min(sentence.Length - start, rest.Length));
                TensorPrimitives.ConvertTruncating<short, float>(sentence.AsSpan(start, said.Length), said);
                TensorPrimitives.Add(rest[..said.Length], said, rest);
                rest = rest[said.Length..];
            }
        }

        if (place.IsTalkFitful)
        {
            KeepRemarks(talk, talk.Length - speaker.Length + Onset(speaker) + (bank.SampleRate / 2), random);
        }

        if (place.IsTalkFar)
        {
            _convolver.Apply(random.Pick(bank.Rooms), talk);
        }

        return talk[^speaker.Length..];
    }

    // Leaves a few words at a time, from some sample on, each run faded in and out.
    private void KeepRemarks(Span<float> talk, int from, Random random)
    {
        int Samples(double least, double most) => (int)(random.Between(least, most) * bank.SampleRate);
        float fade = RemarkFadeSeconds * bank.SampleRate;
        for (int gap = from + Samples(0, 1.5); !talk.IsEmpty; gap = Samples(0.2, 1.5))
        {
            gap = Math.Min(gap, talk.Length);
            talk[..gap].Clear();
            Span<float> remark = talk.Slice(gap, Math.Min(Samples(0.4, 2.5), talk.Length - gap));
            for (int i = 0; i < remark.Length; i++)
            {
                remark[i] *= Math.Min(Math.Min(i, remark.Length - i) / fade, 1);
            }

            talk = talk[(gap + remark.Length)..];
        }
    }

    // One to three sounds, each at another speed and with another tilt of its spectrum.
    private Span<float> Noise(int length, Random random)
    {
        Span<float> noise = _layer.AsSpan(0, length), one = _sound.AsSpan(0, length);
        noise.Clear();
        for (int sounds = random.Next(1, 4); sounds > 0; sounds--)
        {
            short[] sound = PickNoise(random);
            (double at, float speed) = (random.Next(sound.Length), random.LogBetween(0.65, 1.5));
            float tilt = random.Between(-0.9, 0.9), last = 0;
            foreach (ref float sample in one)
            {
                at = at + speed < sound.Length - 1 ? at + speed : 0;
                int whole = (int)at;
                float now = float.Lerp(sound[whole], sound[Math.Min(whole + 1, sound.Length - 1)], (float)(at - whole));
                (sample, last) = (now + (tilt * last), now);
            }

            TensorPrimitives.MultiplyAdd(one, random.LogBetween(0.25, 1) / Loudest(one), noise, noise);
        }

        if (random.Chance(0.25))
        {
            _convolver.Apply(random.Pick(bank.Rooms), noise);
        }

        return noise;
    }

    // Of two recordings the longer, which holds more to hear.
    private short[] PickNoise(Random random)
    {
        if (bank.Recorded.Length == 0 || random.Chance(0.5))
        {
            return random.Pick(bank.Synthetic);
        }

        (short[] one, short[] other) = (random.Pick(bank.Recorded), random.Pick(bank.Recorded));
        return one.Length >= other.Length ? one : other;
    }

    private float Loudest(ReadOnlySpan<float> samples)
    {
        float loudest = 1e-6f;
        for (int at = 0; at < samples.Length; at += _loudestSamples)
        {
            loudest = Math.Max(
                loudest, TensorPrimitives.Norm(samples.Slice(at, Math.Min(_loudestSamples, samples.Length - at))));
        }

        return loudest;
    }
}
