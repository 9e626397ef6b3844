using System.Buffers;
using Hark.Core.Signal;
using Hark.Devices.Capture;
using Hark.IO.Audio;

namespace Hark.Host.Wyoming;

/// <summary>
/// One client's utterance, held in memory as 16-bit samples until it ends. That is far smaller than a recognizer for
/// each client, and decoding it then takes a small fraction of its length.
/// </summary>
internal sealed class Clip(PcmFormat format) : IDisposable
{
    public const int MaxSeconds = 60;

    private const int BlockSamples = 8192;
    private const int StepSamples = 1024;

    private readonly PcmDecoder _decoder = new(format);
    private readonly Resampler _resampler = new(format.SampleRate, AudioRing.SampleRate);
    private readonly List<short[]> _blocks = [];
    private int _count;

    public PcmFormat Format => format;

    public bool IsEmpty => _count == 0;

    public bool IsTooLong { get; private set; }

    public void Add(ReadOnlySpan<byte> bytes)
    {
        Span<float> decoded = stackalloc float[StepSamples];
        Span<float> resampled = stackalloc float[StepSamples];
        while (!bytes.IsEmpty && !IsTooLong)
        {
            int count = _decoder.Decode(bytes, decoded, out int consumed);
            bytes = bytes[consumed..];
            for (int at = 0; at < count; at += consumed)
            {
                Keep(resampled[.._resampler.Process(decoded[at..count], resampled, out consumed)]);
            }
        }
    }

    public void PlayInto(Recognizer recognizer)
    {
        Span<float> tail = stackalloc float[StepSamples];
        Keep(tail[.._resampler.Flush(tail)]);
        foreach ((int index, short[] block) in _blocks.Index())
        {
            recognizer.Push(block.AsSpan(0, Math.Min(BlockSamples, _count - (index * BlockSamples))));
        }
    }

    public void Dispose()
    {
        _blocks.ForEach(block => ArrayPool<short>.Shared.Return(block));
        _blocks.Clear();
    }

    private void Keep(ReadOnlySpan<float> samples)
    {
        IsTooLong |= _count + samples.Length > MaxSeconds * AudioRing.SampleRate;
        foreach (float sample in IsTooLong ? [] : samples)
        {
            if (_count % BlockSamples == 0)
            {
                _blocks.Add(ArrayPool<short>.Shared.Rent(BlockSamples));
            }

            _blocks[^1][_count++ % BlockSamples] = short.CreateSaturating(MathF.Round(sample));
        }
    }
}
