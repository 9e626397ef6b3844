using Hark.Core.Signal;
using Hark.Devices.Capture;
using Hark.IO.Audio;

namespace Hark.Host.Wyoming;

/// <summary>Turns a client's audio, in pieces of any size, into 16-bit mono samples at the recognizers' rate.</summary>
internal sealed class AudioConverter(PcmFormat format, Action<ReadOnlySpan<short>> take)
{
    private const int StepSamples = 1024;

    private readonly PcmDecoder _decoder = new(format);
    private readonly Resampler _resampler = new(format.SampleRate, AudioRing.SampleRate);

    public PcmFormat Format => format;

    public bool IsEmpty { get; private set; } = true;

    public void Add(ReadOnlySpan<byte> bytes)
    {
        Span<float> decoded = stackalloc float[StepSamples];
        Span<float> resampled = stackalloc float[StepSamples];
        while (!bytes.IsEmpty)
        {
            IsEmpty = false;
            int count = _decoder.Decode(bytes, decoded, out int consumed);
            bytes = bytes[consumed..];
            for (int at = 0; at < count; at += consumed)
            {
                Pass(resampled[.._resampler.Process(decoded[at..count], resampled, out consumed)]);
            }
        }
    }

    public void Flush()
    {
        Span<float> tail = stackalloc float[StepSamples];
        Pass(tail[.._resampler.Flush(tail)]);
    }

    private void Pass(ReadOnlySpan<float> samples)
    {
        Span<short> rounded = stackalloc short[samples.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            rounded[i] = short.CreateSaturating(MathF.Round(samples[i]));
        }

        take(rounded);
    }
}
