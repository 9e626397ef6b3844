using Hark.Core.Numerics;

namespace Hark.Training.Augmentation;

/// <summary>Makes the noises of a home that public corpora have too few of.</summary>
internal sealed class SyntheticNoise(int sampleRate, Random random)
{
    private const int Seconds = 8;

    private float[] _samples = [];

    public float[] Next()
    {
        _samples = new float[Seconds * sampleRate];
        double kind = random.NextDouble();
        (kind < 0.5 ? Clatter : kind < 0.68 ? Rustle : kind < 0.8 ? Music : kind < 0.92 ? Machine : (Action)White)();
        return _samples;
    }

    // A few objects, each with its own resonances, struck in bursts.
    private void Clatter()
    {
        (float Hz, float Decay, float Level)[][] objects = Arrays.Of(random.Next(1, 7), _ =>
        {
            float lowest = random.LogBetween(120, 3500), decay = random.LogBetween(0.006, 0.2);
            return Arrays.Of(random.Next(2, 14), _ => (
                random.LogBetween(lowest, 0.45 * sampleRate),
                decay * random.LogBetween(0.4, 2),
                random.LogBetween(0.1, 1)));
        });
        float gap = random.LogBetween(0.08, 1.2), echo = random.LogBetween(0.02, 0.12);
        for (float time = 0; time < Seconds;
            time += random.Chance(0.5) ? random.Between(0.015, 0.12) : random.Between(0, 2 * gap))
        {
            float force = random.LogBetween(200, 4000);
            foreach ((float hz, float decay, float level) in random.Pick(objects))
            {
                Ring(time, hz, decay, force * level * random.Between(0.3, 1));
            }

            float knock = random.LogBetween(0.002, 0.03);
            Hiss(
                time,
                6 * knock,
                random.LogBetween(150, 6000),
                random.Between(0.3, 1.5),
                force * random.LogBetween(0.1, 2),
                x => MathF.Exp(-6 * x));
            Hiss(
                time,
                6 * echo,
                random.LogBetween(500, 4000),
                0.5f,
                force * random.LogBetween(0.02, 0.3),
                x => MathF.Exp(-6 * x));
        }
    }

    // Breaths, scrapes and splashes: noise that swells and fades.
    private void Rustle()
    {
        for (float time = random.Between(0, 1); time < Seconds; time += random.LogBetween(0.1, 2))
        {
            float length = random.LogBetween(0.08, 1.2);
            float level = random.LogBetween(200, 3000);
            float skew = random.LogBetween(0.3, 1.5);
            for (int band = random.Next(1, 4); band > 0; band--)
            {
                Hiss(
                    time,
                    length,
                    random.LogBetween(200, 6000),
                    random.LogBetween(0.5, 6),
                    level,
                    x => float.SinPi(MathF.Pow(x, skew)));
            }
        }
    }

    private void Music()
    {
        float beat = random.Between(0.12, 0.6), decay = random.LogBetween(0.08, 1), rolloff = random.Between(0.5, 2);
        for (float time = 0; time < Seconds; time += beat)
        {
            for (int note = random.Next(1, 4); note > 0; note--)
            {
                float hz = 65 * MathF.Pow(2, random.Next(48) / 12f);
                for (int harmonic = 1; harmonic <= 10 && harmonic * hz < 0.45 * sampleRate; harmonic++)
                {
                    Ring(time, harmonic * hz, decay, 2000 * random.Between(0.3, 1) / MathF.Pow(harmonic, rolloff));
                }
            }
        }
    }

    // Fans and fridges: hum over coloured noise, with a beep now and then.
    private void Machine()
    {
        float hum = random.LogBetween(50, 400);
        for (int i = random.Next(0, 8); i > 0; i--)
        {
            Ring(0, hum * random.Next(1, 12), 1000, random.LogBetween(10, 500));
            Ring(random.Between(0, Seconds), random.LogBetween(800, 4000), 0.15f, random.LogBetween(10, 2000));
        }

        for (int i = random.Next(1, 4); i > 0; i--)
        {
            Hiss(
                0,
                Seconds,
                random.LogBetween(60, 6000),
                random.LogBetween(0.3, 2),
                random.LogBetween(50, 1000),
                _ => 1);
        }
    }

    // A cheap microphone's hiss, or the rounding of coarse samples.
    private void White() => _samples = Arrays.Of(_samples.Length, _ => random.Between(-500, 500));

    // A sinusoid that dies away by a factor of e in `decay` seconds.
    private void Ring(float time, float hz, float decay, float amplitude)
    {
        double radius = Math.Exp(-1.0 / (decay * sampleRate)), angle = Math.Tau * hz / sampleRate;
        double turn = 2 * radius * Math.Cos(angle), now = amplitude * Math.Sin(angle), before = 0;
        foreach (ref float sample in During(time, 6 * decay))
        {
            sample += (float)now;
            (now, before) = ((turn * now) - (radius * radius * before), now);
        }
    }

    // White noise through a band-pass filter, under an envelope over 0 to 1.
    private void Hiss(float time, float seconds, float hz, float quality, float amplitude, Func<float, float> envelope)
    {
        float warp = MathF.Tan(MathF.PI * Math.Min(hz / sampleRate, 0.45f)), band = 0, low = 0, level = 0;
        Span<float> samples = During(time, seconds);
        for (int i = 0; i < samples.Length; i++)
        {
            level = i % 16 == 0 ? amplitude * envelope(i / (seconds * sampleRate)) : level;
            float passed = (band + (warp * (random.Between(-1, 1) - low))) / (1 + (warp * (warp + (1 / quality))));
            (band, low) = ((2 * passed) - band, low + (2 * warp * passed));
            samples[i] += level * passed;
        }
    }

    private Span<float> During(float time, float seconds)
    {
        int start = Math.Min((int)(time * sampleRate), _samples.Length);
        return _samples.AsSpan(start, (int)Math.Min(seconds * sampleRate, _samples.Length - start));
    }
}
