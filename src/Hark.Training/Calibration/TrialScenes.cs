using System.Numerics.Tensors;
using Hark.Core.Signal;
using Hark.Training.Augmentation;

namespace Hark.Training.Calibration;

/// <summary>A phrase as it is heard somewhere.</summary>
/// <param name="Kind">The sort of place, for the report.</param>
/// <param name="Samples">On the 16-bit scale.</param>
/// <param name="SampleRate">Some are heard as if over a telephone.</param>
/// <param name="Start">Where the phrase starts, in seconds.</param>
internal sealed record TrialScene(string Kind, float[] Samples, int SampleRate, double Start);

/// <summary>Puts phrases in held-out rooms. One for each thread.</summary>
internal sealed class TrialScenes(SoundBank sounds)
{
    private readonly SceneMixer _mixer = new(sounds);
    private readonly int _rate = sounds.SampleRate;

    /// <summary>The phrase in one of the sorts of place where a device stands.</summary>
    public TrialScene Place(float[] phrase, Random random)
    {
        (string kind, Ambience place) = random.NextDouble() switch
        {
            < 0.3 => ("quiet", new Ambience()),
            < 0.4 => ("telephone", new()),
            < 0.52 => ("noise", new() { NoiseBelow = random.Between(4, 22) }),
            < 0.58 => ("remarks", new()
            {
                NoiseBelow = random.Between(4, 22),
                Talkers = 1,
                TalkBelow = random.Between(8, 18),
                IsTalkFar = true,
                IsTalkFitful = true,
            }),
            < 0.72 => ("far", new() { IsFar = true, NoiseBelow = random.Between(15, 35) }),
            < 0.82 => ("talk", new() { Talkers = 1, TalkBelow = random.Between(9, 16), IsTalkFar = true }),
            < 0.91 => ("open talk", new() { Talkers = 1, TalkBelow = random.Between(9, 16), IsTalkFar = true }),
            _ => ("babble", new() { Talkers = 8, TalkBelow = random.Between(11, 18), IsTalkFar = random.Chance(0.3) }),
        };
        bool isTrimmed = random.Chance(0.2);
        int Pause(double longest) => isTrimmed ? 0 : (int)(random.Between(0, longest) * _rate);
        (int before, int after) = kind switch
        {
            "open talk" => (Pause(2.5) + _rate, Pause(1) + _rate),
            "noise" => (Pause(3), Pause(2)),
            "remarks" => (Pause(1), Pause(3) + _rate),
            _ => (Pause(0.8), Pause(0.8)),
        };
        float[] samples = [.. new float[before], .. phrase, .. new float[after]];
        if (place.NoiseBelow is { } below && kind == "noise" && sounds.Talk.Length > 0)
        {
            float loudest = Math.Abs(TensorPrimitives.MaxMagnitude<float>(phrase)) * MathF.Pow(10, -below / 20);
            AddStray(samples.AsSpan(0, Math.Max(before - (_rate / 4), 0)), loudest, random);
            AddStray(samples.AsSpan(samples.Length - Math.Max(after - (_rate / 2), 0)), loudest, random);
        }

        float peak = random.Chance(0.05) ? random.Between(2, 10) : random.LogBetween(0.03, 1);
        _mixer.Mix(samples, place with { Peak = peak }, random);
        int rate = kind == "telephone" ? Resampler.MinRate : _rate;
        return new TrialScene(kind, Resampler.Convert(samples, _rate, rate), rate, before / (double)_rate);
    }

    /// <summary>A few seconds in which nobody speaks.</summary>
    public TrialScene NoiseAlone(Random random)
    {
        float[] samples = new float[random.Next(_rate, 5 * _rate)];
        _mixer.Mix(samples, new Ambience { NoiseBelow = 0, Peak = random.LogBetween(0.1, 1.5) }, random);
        return new TrialScene("noise", samples, _rate, 0);
    }

    // The held-out noises are of the kinds that the network learned to ignore, but a real room has others that it takes
    // for a voice. A scrap of speech played backwards stands in for those.
    private void AddStray(Span<float> pause, float peak, Random random)
    {
        short[] talk = random.Pick(sounds.Talk);
        int length = (int)(random.Between(0.15, 0.6) * _rate);
        if (length >= Math.Min(pause.Length, talk.Length) || random.Chance(0.4))
        {
            return;
        }

        Span<float> stray = pause.Slice(random.Next(pause.Length - length), length);
        for (int i = 0, last = random.Next(length, talk.Length); i < length; i++)
        {
            stray[i] = talk[last - i] * float.SinPi(i / (float)length);
        }

        TensorPrimitives.Multiply(stray, peak / Math.Max(Math.Abs(TensorPrimitives.MaxMagnitude(stray)), 1), stray);
    }
}
