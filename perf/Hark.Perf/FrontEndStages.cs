using BenchmarkDotNet.Attributes;
using Hark.Core;
using Hark.Core.Features;
using Hark.Core.Signal;

namespace Hark.Perf;

/// <summary>Each stage from samples to frames, over the whole sample.</summary>
public class FrontEndStages
{
    private const int MicrophoneRate = 48000;

    private static readonly AcousticModel Acoustics = Model.English.Acoustics;

    private readonly float[] _at48Khz = Resampler.Convert(Sample.Samples, Sample.Rate, MicrophoneRate);
    private readonly float[] _output = new float[Sample.Samples.Length + 1];
    private readonly Resampler _resampler = new(MicrophoneRate, Sample.Rate);
    private readonly MelAnalyzer _mel = new(Acoustics.Features);
    private readonly ISpeechDetector _detector = Acoustics.NewDetector();
    private readonly NoiseSuppressor _suppressor = new(Acoustics.Features.Filters);
    private readonly List<float[]> _energies = [];

    public FrontEndStages() => Analyze(_energies);

    [Benchmark]
    public int ResamplingFrom48Khz()
    {
        _resampler.Reset();
        return _resampler.Process(_at48Khz, _output, out _);
    }

    [Benchmark]
    public void Spectrum() => Analyze(null);

    [Benchmark]
    public float SpeechDetection()
    {
        _detector.Reset();
        float speech = 0;
        foreach (float[] energies in _energies)
        {
            _detector.Accept(energies);
            while (_detector.TryRead(out Frame frame))
            {
                speech += frame.Speech;
            }
        }

        return speech;
    }

    [Benchmark]
    public void NoiseRemoval()
    {
        _suppressor.Reset();
        foreach (float[] energies in _energies)
        {
            energies.CopyTo(_output, 0);
            _suppressor.Apply(_output.AsSpan(0, energies.Length));
        }
    }

    private void Analyze(List<float[]>? frames)
    {
        _mel.Reset();
        for (int at = 0; at < Sample.Samples.Length;)
        {
            at += _mel.Accept(Sample.Samples.AsSpan(at));
            while (_mel.TryRead(out Span<float> energies))
            {
                frames?.Add(energies.ToArray());
            }
        }
    }
}
