using System.Numerics;
using System.Numerics.Tensors;
using Hark.Core.Diagnostics;
using Hark.Core.Numerics;
using Hark.Core.Signal;

namespace Hark.Core.Features;

/// <summary>
/// Samples to frames: resampling, mel energies, speech detection and masking, noise removal, logarithms. Any chunking
/// of the samples gives the same frames. Never allocates. Not thread-safe.
/// </summary>
internal sealed class FrontEnd
{
    // Sphinx's floor, which keeps the logarithm of digital silence finite.
    private const float EnergyFloor = 1e-4f;

    private readonly MissingBands? _missing;
    private readonly Resampler _resampler;
    private readonly MelAnalyzer _mel;
    private readonly ISpeechDetector _detector;
    private readonly NoiseSuppressor? _suppressor;
    private readonly float[] _powerWeights;
    private readonly float[] _resampled = new float[1024];
    private int _resampledStart, _resampledEnd;

    public FrontEnd(FeatureOptions options, int inputRate, ISpeechDetector detector)
    {
        InputRate = inputRate;
        _missing = inputRate < options.SampleRate ? new MissingBands(options, inputRate) : null;
        _resampler = new Resampler(inputRate, options.SampleRate);
        _mel = new MelAnalyzer(options);
        _detector = detector;
        _powerWeights = Arrays.Of(options.MelFilters, band => MelFilter.PowerWeight(options, band));
        _suppressor = options.RemoveNoise && !detector.RemovesNoise ? new NoiseSuppressor(options.Filters) : null;
    }

    public int InputRate { get; }

    /// <inheritdoc cref="MissingBands.Levelling"/>
    public float[][]? Levelling => _missing?.Levelling;

    /// <summary>
    /// Takes samples, on the 16-bit scale, off the front of <paramref name="samples"/> until a frame is ready. False
    /// when they have all been taken and none is.
    /// </summary>
    public bool TryRead(scoped ref ReadOnlySpan<float> samples, out Frame frame)
    {
        while (!TryRead(out frame))
        {
            _resampledEnd = _resampler.Process(samples, _resampled, out int consumed);
            _resampledStart = 0;
            samples = samples[consumed..];
            if (_resampledEnd == 0 && samples.IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>At the end of the input, gives the frames held back, one a call. Then <see cref="Reset"/>.</summary>
    public bool TryFlush(out Frame frame)
    {
        while (!TryRead(out frame))
        {
            (_resampledStart, _resampledEnd) = (0, _resampler.Flush(_resampled));
            if (_resampledEnd == 0 && !_mel.Flush() && !_detector.Flush())
            {
                return false;
            }
        }

        return true;
    }

    public void Reset()
    {
        _resampledStart = _resampledEnd = 0;
        _resampler.Reset();
        _mel.Reset();
        _detector.Reset();
        _suppressor?.Reset();
    }

    // Each stage is drained before the one ahead of it is given more.
    private bool TryRead(out Frame frame)
    {
        using Probe.Scope timed = Probe.Time(Stage.SpeechDetection);
        while (!_detector.TryRead(out frame))
        {
            if (_mel.TryRead(out Span<float> energies))
            {
                _missing?.Silence(energies);
                _detector.Accept(energies);
            }
            else if (_resampledStart < _resampledEnd)
            {
                _resampledStart += _mel.Accept(_resampled.AsSpan(_resampledStart.._resampledEnd));
            }
            else
            {
                return false;
            }
        }

        using Probe.Scope timedRest = Probe.Time(Stage.NoiseRemoval);
        _suppressor?.Apply(frame.Bands);
        frame.Amplitude = MathF.Sqrt(TensorPrimitives.Dot(frame.Bands[.._powerWeights.Length], _powerWeights));
        foreach (ref Vector<float> bands in Simd.Vectors(frame.Bands))
        {
            bands = FastMath.Log(bands + new Vector<float>(EnergyFloor));
        }

        _missing?.Fill(frame);
        return true;
    }
}
