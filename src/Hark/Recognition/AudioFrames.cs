using System.Numerics.Tensors;
using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Features;
using Hark.Core.Signal;

namespace Hark.Recognition;

/// <summary>
/// Takes one stream's samples through the front end into an <see cref="Utterance"/>, a frame at a time.
/// </summary>
internal sealed class AudioFrames
{
    private readonly FeatureOptions _features;
    private readonly ISpeechDetector _detector;
    private FrontEnd _frontEnd;

    // Only for features that the speech network has learned. It would change the mean of cepstra.
    private PreRoll? _preRoll;

    public AudioFrames(AcousticModel model, int sampleRate, int maxFrames)
    {
        (_features, _detector) = (model.Features, model.NewDetector());
        _frontEnd = new FrontEnd(_features, sampleRate, _detector);
        Utterance = new Utterance(_features.Filters, _detector, maxFrames);
        _preRoll = model.Network is { GivesFeatures: true } ? new PreRoll(sampleRate) : null;
    }

    public Utterance Utterance { get; }

    /// <summary>Room for samples on their way in, on the 16-bit scale.</summary>
    public float[] Buffer { get; } = new float[4096];

    public int SampleRate => _frontEnd.InputRate;

    /// <summary>What a scorer should ignore at this rate, or null.</summary>
    public Projection? Projection => _frontEnd.Levelling is { } rows ? new Projection(rows) : null;

    /// <summary>Takes samples off the front until a frame has been added. False when they ran out first.</summary>
    public bool TryAdd(ref ReadOnlySpan<float> samples)
    {
        _preRoll?.Hold(ref samples);
        return TryAddPreRoll() || TryAddFrom(ref samples);
    }

    /// <summary>At the end of the input, adds one of the frames held back. False when none is left.</summary>
    public bool TryFlush()
    {
        _preRoll?.Release();
        if (TryAddPreRoll())
        {
            return true;
        }

        bool any = _frontEnd.TryFlush(out Frame frame);
        if (any)
        {
            Utterance.Add(frame);
        }

        return any;
    }

    /// <summary>Starts a new input.</summary>
    public void Reset(int sampleRate)
    {
        if (sampleRate != SampleRate)
        {
            _frontEnd = new FrontEnd(_features, sampleRate, _detector);
            _preRoll = _preRoll is null ? null : new PreRoll(sampleRate);
        }

        _frontEnd.Reset();
        _preRoll?.Reset();
        Utterance.Reset();
    }

    /// <summary>As many of the samples as <see cref="Buffer"/> holds.</summary>
    public ReadOnlySpan<float> Take(ReadOnlySpan<short> samples)
    {
        Span<float> taken = Buffer.AsSpan(0, Math.Min(samples.Length, Buffer.Length));
        TensorPrimitives.ConvertTruncating(samples[..taken.Length], taken);
        return taken;
    }

    /// <summary>The same for samples from -1 to 1. One that is no number is silence.</summary>
    public ReadOnlySpan<float> Take(ReadOnlySpan<float> samples)
    {
        Span<float> taken = Buffer.AsSpan(0, Math.Min(samples.Length, Buffer.Length));
        for (int i = 0; i < taken.Length; i++)
        {
            taken[i] = float.IsNaN(samples[i]) ? 0 : Math.Clamp(samples[i], -8, 8) * 32768;
        }

        return taken;
    }

    private bool TryAddPreRoll()
    {
        if (_preRoll is not { Ready: { IsEmpty: false } rest })
        {
            return false;
        }

        Utterance.PreRollFrames = _preRoll.HasNoise ? (int)Math.Round(PreRoll.Seconds / _features.FrameSeconds) : 0;
        int ready = rest.Length;
        bool any = TryAddFrom(ref rest);
        _preRoll.Advance(ready - rest.Length);
        return any;
    }

    private bool TryAddFrom(ref ReadOnlySpan<float> samples)
    {
        bool any = _frontEnd.TryRead(ref samples, out Frame frame);
        if (any)
        {
            Utterance.Add(frame);
        }

        return any;
    }
}
