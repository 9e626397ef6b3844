using System.Numerics.Tensors;
using Hark.Core.Features;
using Hark.Core.Numerics;

namespace Hark.Training.Neural;

/// <summary>A stretch of made-up audio, as mel energies [frame, band], and what the network should say of it.</summary>
/// <param name="Heard">Speech and noise together.</param>
/// <param name="Mask">The speech's share of each amplitude.</param>
/// <param name="States">Each frame's tied state.</param>
internal sealed record Scene(float[] Heard, float[] Mask, ushort[] States);

/// <summary>
/// Mixes speech with noise, reverberation, gain and band limits. It works on mel energies, where each of these is a
/// sum or a product, so that no scene is ever used twice and mixing costs far less than learning.
/// </summary>
internal sealed class SceneMixer(SoundBank bank, FeatureOptions features, ushort silence, Random random)
{
    // The benchmark's signal-to-noise ratio compares the loudest stretches of this length, and so does ours.
    private const int LoudestFrames = 13, BriefFrames = 200;
    private const float FullSpeechEnergy = 1e8f, RoundingNoise = 0.05f;

    private readonly int _bands = features.Filters;
    private readonly float[] _centresHz = Arrays.Of(
        features.Filters, band => (float)MelFilter.CornerHz(features, band + 1));

    private readonly float[][] _waves = Arrays.Of(6, k =>
        Arrays.Of(features.Filters, band => float.CosPi((k + 1) * (band + 0.5f) / features.Filters) / (k + 1)));

    // A large corpus is drawn from more often than a small one, but less than in proportion.
    private readonly double[] _corpusShares = Array.ConvertAll(
        bank.Corpora, corpus => Math.Sqrt(corpus.Sum(sound => (double)sound.Frames)));

    public Scene Mix(int frames)
    {
        float[] speech = new float[frames * _bands], noise = new float[frames * _bands];
        ushort[] states = Arrays.Of(frames, _ => silence);
        bool brief = frames < BriefFrames;
        if (random.Chance(0.93))
        {
            AddSpeech(speech, states);
            Colour(speech, 3);
        }

        // Sometimes nothing is added, so that digital silence is known too.
        if (random.Chance(0.9))
        {
            AddNoise(noise, random.Pick(bank.Synthetic), random.Decibels(-70, -30));
        }

        if (random.Chance(brief ? 0.5 : 0.8))
        {
            AddNoises(noise, random.Decibels(-28, -1));
        }

        if (random.Chance(0.3))
        {
            AddReverberation(speech, noise);
        }

        return Record(speech, noise, states);
    }

    private void AddSpeech(float[] energies, ushort[] states)
    {
        Sound[] corpus = PickCorpus();
        bool brief = states.Length < BriefFrames;
        int stop = brief || random.Chance(0.7) ? states.Length : random.Next(states.Length / 2);
        for (int at = random.Chance(0.5) ? 0 : random.Next(states.Length / 4); at < stop;
            at += random.Chance(0.5) ? 0 : random.Next(100))
        {
            Sound sound = random.Pick(corpus);
            int first = Math.Max(0, sound.States.AsSpan().IndexOfAnyExcept(silence));
            int last = sound.States.AsSpan().LastIndexOfAnyExcept(silence);

            // A recording may be cut close around its speech, and a long one may start at any pause.
            (int start, int end) = random.Chance(states.Length < 60 ? 0.8 : 0.3)
                ? (first, last + 1)
                : (0, sound.Frames);
            int pause = Array.IndexOf(sound.States, silence, random.Next(sound.Frames));
            start = sound.Frames > states.Length && pause > 0 && pause < last ? pause : start;
            float gain = random.Decibels(brief ? 0 : -5, 0) / Loudest(sound.Energies);
            float tempo = random.LogBetween(0.8, 1.25);
            float[] shifts = random.Chance(0.6) ? Curve(0.3f) : new float[_bands];
            for (float frame = start; frame < end && at < states.Length; frame += tempo, at++)
            {
                Warp(sound[(int)frame], shifts, gain, energies.AsSpan(at * _bands, _bands));
                states[at] = sound.States[(int)frame];
            }

            at++;
        }
    }

    // Moves each band's energy by part of a band, as another vocal tract would.
    private static void Warp(ReadOnlySpan<float> energies, float[] shifts, float gain, Span<float> warped)
    {
        for (int band = 0; band < warped.Length; band++)
        {
            float neighbour = energies[Math.Clamp(band + (shifts[band] < 0 ? -1 : 1), 0, warped.Length - 1)];
            float share = Math.Min(Math.Abs(shifts[band]), 1);
            float root = float.Lerp(MathF.Sqrt(energies[band]), MathF.Sqrt(neighbour), share);
            warped[band] = gain * root * root;
        }
    }

    private Sound[] PickCorpus()
    {
        double draw = random.NextDouble() * _corpusShares.Sum();
        return bank.Corpora.Where((_, i) => (draw -= _corpusShares[i]) < 0).FirstOrDefault(bank.Corpora[^1]);
    }

    private void AddNoises(float[] noise, float loudest)
    {
        for (int i = random.Next(1, 4); i > 0; i--, loudest *= random.Decibels(-12, 0))
        {
            AddNoise(noise, random.Pick(random.Chance(0.5) ? bank.Recorded : bank.Synthetic), loudest);
        }

        if (random.Chance(0.35))
        {
            AddDistantTalk(noise, loudest * random.Decibels(-12, -3));
        }
    }

    // Voices from across a room are noise as well. Little reaches the microphone but their echo.
    private void AddDistantTalk(float[] noise, float loudest)
    {
        float[] talk = new float[noise.Length];
        for (int voices = random.Next(1, 5); voices > 0; voices--)
        {
            AddNoise(talk, random.Pick(bank.Corpora[0]), random.Decibels(-10, 0));
        }

        talk = Echo(talk, KeptPerFrame(random.Between(0.4, 1.2)));
        TensorPrimitives.MultiplyAdd(talk, Math.Min(loudest, 0.1f) / Loudest(talk), noise, noise);
    }

    private void AddNoise(float[] noise, Sound sound, float loudest)
    {
        float[] layer = new float[noise.Length];
        for (int at = 0, frame = random.Next(sound.Frames); at < layer.Length; at += _bands, frame++)
        {
            sound[frame % sound.Frames].CopyTo(layer.AsSpan(at));
        }

        Colour(layer, 8);
        TensorPrimitives.MultiplyAdd(
            layer, loudest / Math.Max(Loudest(layer), Loudest(sound.Energies) / 100), noise, noise);
    }

    // A room's early echoes belong to the speech, and the late ones to the noise.
    private void AddReverberation(float[] speech, float[] noise)
    {
        float kept = KeptPerFrame(random.Between(0.15, 0.8));
        float[] echo = Echo(speech, kept);
        TensorPrimitives.Multiply(echo, random.Decibels(-18, 0), echo);
        const int EarlyFrames = 5;
        float lateShare = MathF.Pow(kept, EarlyFrames);
        for (int i = 0; i < echo.Length; i++)
        {
            float late = i < EarlyFrames * _bands ? 0 : echo[i - (EarlyFrames * _bands)] * lateShare;
            speech[i] += Math.Max(echo[i] - late, 0);
            noise[i] += late;
        }
    }

    private float[] Echo(float[] energies, float kept)
    {
        float[] echo = new float[energies.Length];
        for (int i = _bands; i < echo.Length; i++)
        {
            echo[i] = (kept * echo[i - _bands]) + ((1 - kept) * energies[i - _bands]) + 1e-20f;
        }

        for (int i = 0; i < echo.Length; i++)
        {
            echo[i] *= random.Between(0.4, 1.6);
        }

        return echo;
    }

    // The share of an echo's energy that outlasts a frame, in a room where it takes this long to fall by 60 dB.
    private float KeptPerFrame(float seconds) => MathF.Pow(1e-6f, (float)features.FrameSeconds / seconds);

    // Through a microphone: its response, its band limits and its gain.
    private Scene Record(float[] speech, float[] noise, ushort[] states)
    {
        float lowHz = random.Chance(0.2) ? random.Between(100, 450) : 0;
        float highHz = random.Chance(0.7) ? float.MaxValue
            : random.Chance(0.6) ? random.Between(3650, 3900) : random.Between(3200, 5500);

        // Behind a filter a trace of the upper bands is left. In a recording at a low rate, nothing is.
        float stopped = random.Chance(0.25) ? random.Decibels(-70, -30) : 0;
        float gain = FullSpeechEnergy * random.Decibels(-40, 8);
        float[] response = Response(3);
        for (int band = 0; band < _bands; band++)
        {
            float hz = _centresHz[band];
            float passed = hz > highHz ? stopped : 1 / (1 + MathF.Pow(hz / highHz, 60));
            response[band] *= gain / (1 + MathF.Pow(lowHz / hz, 6)) * passed;
        }

        float[] heard = new float[speech.Length], mask = new float[speech.Length];
        for (int i = 0, band = 0; i < heard.Length; i++, band = band + 1 == _bands ? 0 : band + 1)
        {
            // Two sounds add in power only on average; the narrower the band, the further they stray from it.
            float wanted = speech[i] * response[band], unwanted = noise[i] * response[band];
            float chance = random.Between(-1, 1);
            float interference = MathF.Sqrt(wanted * unwanted) * chance * (1.4f - (0.9f * band / _bands));
            heard[i] = wanted + unwanted + interference + (RoundingNoise * (1 + chance));
            mask[i] = MathF.Sqrt((wanted + RoundingNoise) / (wanted + unwanted + RoundingNoise));
        }

        return new Scene(heard, mask, states);
    }

    private void Colour(float[] energies, float depthDb)
    {
        float[] response = Response(depthDb);
        for (Span<float> rest = energies; !rest.IsEmpty; rest = rest[_bands..])
        {
            TensorPrimitives.Multiply(rest[.._bands], response, rest);
        }
    }

    // A random smooth frequency response.
    private float[] Response(float depthDb) => Array.ConvertAll(Curve(depthDb), db => MathF.Pow(10, db / 10));

    // A value for each band: a few cosines, each weaker than the last.
    private float[] Curve(float depth)
    {
        float[] curve = new float[_bands];
        foreach (float[] wave in _waves)
        {
            TensorPrimitives.MultiplyAdd(wave, depth * (float)random.NextGaussian(), curve, curve);
        }

        return curve;
    }

    private float Loudest(float[] energies)
    {
        float loudest = 1e-9f;
        for (int at = 0; at < energies.Length; at += LoudestFrames * _bands)
        {
            loudest = Math.Max(
                loudest,
                TensorPrimitives.Sum(energies.AsSpan(at, Math.Min(LoudestFrames * _bands, energies.Length - at))));
        }

        return loudest / LoudestFrames;
    }
}
