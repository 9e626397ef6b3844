using System.Numerics.Tensors;
using Hark.Core.Features;
using Hark.Core.Neural;
using Hark.Core.Numerics;
using Hark.Training.Augmentation;

namespace Hark.Training.Neural;

/// <summary>
/// Turns scenes into a <see cref="Sequence"/>, each as if by another voice and microphone. A filter bank made for
/// another sample rate moves the formants and the pitch, and another hop changes the tempo, at no cost. One for each
/// thread.
/// </summary>
internal sealed class SceneAnalyzer(FeatureOptions features, SceneComposer composer, ushort silence)
{
    private const int StepFrames = FloatNetwork.StepFrames, LeastSceneSteps = 32;
    private const int LeadInSteps = SpeechNetwork.BatchSteps;

    // What 16-bit samples of silence leave in a band.
    private const float RoundingNoise = 0.05f;

    // The highest are children's voices.
    private static readonly float[] Warps = [0.88f, 0.91f, 0.94f, 0.97f, 1, 1, 1, 1.03f, 1.06f, 1.1f, 1.15f, 1.21f];
    private static readonly float[] Tempos = [0.7f, 0.8f, 0.9f, 0.95f, 1, 1, 1.075f, 1.15f, 1.25f];

    private readonly Dictionary<(float Warp, int Hop), MelAnalyzer> _analyzers = [];
    private readonly NetworkInput _input = new(features.Filters, StepFrames);
    private readonly float[] _response = new float[Simd.Padded(features.Filters)];
    private readonly float[] _floor = new float[Simd.Padded(features.Filters)];
    private readonly float[] _leadIn = new float[Simd.Padded(features.Filters)];
    private readonly float[] _last = new float[Simd.Padded(features.Filters)];

    /// <summary>Fills a sequence with scenes.</summary>
    public void Fill(Sequence sequence, Random random)
    {
        for (int step = 0; step < Sequence.Steps;)
        {
            (float warp, int hop) = (random.Pick(Warps), (int)(features.HopSamples * random.Pick(Tempos)));
            int room = Sequence.Steps - step - LeadInSteps - FloatNetwork.DelaySteps;
            composer.Compose(
                (room * StepFrames * hop) + features.WindowSamples, (LeastSceneSteps + 8) * StepFrames * hop, random);
            if (!_analyzers.TryGetValue((warp, hop), out MelAnalyzer? analyzer))
            {
                _analyzers[(warp, hop)] = analyzer =
                    new MelAnalyzer(features with { SampleRate = (int)(features.SampleRate * warp), HopSamples = hop });
            }

            DrawMicrophone(random);

            // Talk seldom gets a lead-in, so that a voice which rises from one is taken for the speaker's.
            int leadIn = !composer.HasTalk || random.Chance(0.12) ? LeadInSteps : 0;
            step = Analyze(analyzer, hop, leadIn, sequence, step);
        }
    }

    // As in a recognizer, the input rises from a lead-in, and the last frame stands in for the future, so that the
    // network gives its outputs for every frame.
    private int Analyze(MelAnalyzer analyzer, int hop, int leadIn, Sequence sequence, int first)
    {
        int step = first, described = first + leadIn + FloatNetwork.DelaySteps;
        int frames = 0, mostFrames = (Sequence.Steps - described) * StepFrames;
        sequence.States.AsSpan(first * StepFrames).Fill(silence);
        sequence.Corpora.AsSpan(first).Fill(composer.Corpus);
        Span<ushort> states = sequence.States.AsSpan(described * StepFrames);
        analyzer.Reset();
        _input.Reset();
        for (ReadOnlySpan<float> rest = composer.Samples; frames < mostFrames && (!rest.IsEmpty || analyzer.Flush());)
        {
            rest = rest[analyzer.Accept(rest)..];
            for (; frames < mostFrames && analyzer.TryRead(out Span<float> energies); frames++)
            {
                states[frames] = composer.StateAt((frames * hop) + (features.WindowSamples / 2));
                TensorPrimitives.MultiplyAdd(energies, _response, _floor, _last);
                while (step < first + leadIn)
                {
                    TensorPrimitives.Multiply(_last, NetworkDetector.LeadIn, _leadIn);
                    Feed(_leadIn, sequence, first, ref step);
                }

                Feed(_last, sequence, first, ref step);
            }
        }

        int end = described + ((frames + StepFrames - 1) / StepFrames);
        while (step < (Sequence.Steps - end < LeastSceneSteps ? Sequence.Steps : end))
        {
            Feed(_last, sequence, first, ref step);
        }

        return step;
    }

    private void Feed(float[] energies, Sequence sequence, int first, ref int step)
    {
        if (_input.Add(energies))
        {
            _input.Row.CopyTo(sequence.Inputs.AsSpan(step * _input.Row.Length));
            sequence.Ages[step] = step++ - first;
        }
    }

    // A smooth response, perhaps with a notch, and band limits.
    private void DrawMicrophone(Random random)
    {
        Span<float> decibels = _response.AsSpan(0, features.Filters);
        decibels.Clear();
        for (int wave = 1; wave <= 6; wave++)
        {
            float depth = 3.5f * (float)random.NextGaussian() / wave;
            for (int band = 0; band < decibels.Length; band++)
            {
                decibels[band] += depth * float.CosPi(wave * (band + 0.5f) / decibels.Length);
            }
        }

        float lowHz = random.Chance(0.25) ? random.Between(100, 450) : 0;
        float highHz = random.Chance(0.76) ? float.MaxValue
            : random.Chance(0.7) ? random.Between(3650, 3900) : random.Between(3200, 6000);

        // Behind a filter a trace of the upper bands is left. In a recording at a low rate, nothing is.
        float stopped = random.Chance(0.3) ? random.Decibels(-70, -30) : 0;
        int notch = random.Chance(0.3) ? random.Next(features.Filters) : -99, notchBands = random.Next(1, 5);
        for (int band = 0; band < features.Filters; band++)
        {
            float hz = (float)MelFilter.CornerHz(features, band + 1);
            float passed = hz > highHz ? stopped : 1 / (1 + MathF.Pow(hz / highHz, 60));
            passed *= band >= notch && band < notch + notchBands ? random.Decibels(-20, -3) : 1;
            _response[band] = MathF.Pow(10, decibels[band] / 10) / (1 + MathF.Pow(lowHz / hz, 6)) * passed;
            _floor[band] = hz > highHz ? RoundingNoise : 0;
        }
    }
}

/// <summary>Scenes end to end, as the network's inputs and the truth about its outputs.</summary>
internal sealed class Sequence(int inputWidth)
{
    public const int Steps = 256;

    /// <summary>[step, input].</summary>
    public float[] Inputs { get; } = new float[Steps * inputWidth];

    /// <summary>For each step, how many of its scene went before it.</summary>
    public int[] Ages { get; } = new int[Steps];

    /// <summary>For each step, the corpus of its scene's speaker.</summary>
    public int[] Corpora { get; } = new int[Steps];

    /// <summary>
    /// [step, frame]: the tied states that a step's outputs describe, once its age has reached the delay.
    /// </summary>
    public ushort[] States { get; } = new ushort[Steps * FloatNetwork.StepFrames];
}
