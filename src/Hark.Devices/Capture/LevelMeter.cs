using System.Numerics.Tensors;

namespace Hark.Devices.Capture;

/// <summary>Measures a microphone's level, and warns when it is dead or clips. Never allocates.</summary>
internal sealed class LevelMeter(Action<string> warn)
{
    public const string SilentWarning =
        "the microphone is silent. Check that it is the right input and is not muted (alsamixer, then F4).";

    public const string ClippingWarning = "the microphone is clipping. Turn its gain down (alsamixer, then F4).";

    private const float FullScale = 32768;
    private const float RangeDecibels = 60;
    private const float FallDecibelsPerSecond = 60;

    // Even a quiet room moves a working microphone by more steps than this.
    private const float SilentSwing = 4;
    private const int SilentSeconds = 3;

    private const float ClippedMagnitude = 32000;
    private const int ClippedSamplesPerSecond = 16;
    private const int SecondsBetweenWarnings = 600;

    private long _samples;
    private long _soundAt;
    private int _clipped;
    private long _nextSilentWarning;
    private long _nextClippingWarning;

    /// <summary>The recent peak, for a bar: 0 at 60 dB below full scale and 1 at full scale.</summary>
    public float Level { get; private set; }

    public bool IsSilent { get; private set; }

    public void Add(ReadOnlySpan<float> samples, int sampleRate)
    {
        // Half the swing, since a dead input may still have an offset.
        (float low, float high) = (TensorPrimitives.Min(samples), TensorPrimitives.Max(samples));
        float level = 1 + (20 * MathF.Log10((high - low) / 2 / FullScale) / RangeDecibels);
        float fallen = Level - (FallDecibelsPerSecond / RangeDecibels * samples.Length / sampleRate);
        Level = Math.Clamp(Math.Max(level, fallen), 0, 1);

        _clipped = _samples % sampleRate < samples.Length ? 0 : _clipped;
        foreach (float sample in Math.Max(high, -low) >= ClippedMagnitude ? samples : [])
        {
            _clipped += Math.Abs(sample) >= ClippedMagnitude ? 1 : 0;
        }

        _samples += samples.Length;
        _soundAt = high - low > SilentSwing ? _samples : _soundAt;
        bool wasSilent = IsSilent;
        IsSilent = _samples - _soundAt >= SilentSeconds * sampleRate;
        WarnIf(IsSilent && !wasSilent, SilentWarning, ref _nextSilentWarning, sampleRate);
        WarnIf(_clipped >= ClippedSamplesPerSecond, ClippingWarning, ref _nextClippingWarning, sampleRate);
    }

    /// <summary>Drops the bar when no audio comes.</summary>
    public void Clear() => Level = 0;

    private void WarnIf(bool trouble, string warning, ref long notBefore, int sampleRate)
    {
        if (trouble && _samples >= notBefore)
        {
            notBefore = _samples + (SecondsBetweenWarnings * sampleRate);
            warn(warning);
        }
    }
}
