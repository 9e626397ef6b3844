using Hark.Core.Features;
using Hark.Core.Signal;
using Hark.Tools.Plots;

namespace Hark.Tools.Profiling;

/// <summary>A mel spectrogram of the start of a stream, with the recognizer's frames but finer bands.</summary>
internal sealed class Spectrogram
{
    private const int Bands = FeatureOptions.MaxFilters, RangeDb = 60;

    private readonly Resampler _resampler;
    private readonly MelAnalyzer _mel;
    private readonly float[] _resampled = new float[1024];
    private readonly List<byte> _decibels = [];
    private readonly int _maxFrames;

    public Spectrogram(FeatureOptions features, int inputRate, int maxFrames)
    {
        TopHz = features.SampleRate / 2;
        _resampler = new Resampler(inputRate, features.SampleRate);
        _mel = new MelAnalyzer(features with { Filters = Bands, LowHz = 0, HighHz = TopHz });
        _maxFrames = maxFrames;
    }

    public int TopHz { get; }

    public int Frames => _decibels.Count / Bands;

    public void Add(ReadOnlySpan<float> samples)
    {
        while (!samples.IsEmpty && Frames < _maxFrames)
        {
            ReadOnlySpan<float> rest = _resampled.AsSpan(0, _resampler.Process(samples, _resampled, out int consumed));
            samples = samples[consumed..];
            while (!rest.IsEmpty)
            {
                rest = rest[_mel.Accept(rest)..];
                TakeFrames();
            }
        }
    }

    public void Finish()
    {
        _mel.Flush();
        TakeFrames();
    }

    /// <summary>A pixel for each frame and band, darker where it is louder.</summary>
    public byte[] ToPng(int first, int frames)
    {
        int loudest = Math.Max((int)_decibels.DefaultIfEmpty().Max(), RangeDb);
        return Png.Grey(frames, Bands, (frame, row) =>
            (byte)Math.Min((loudest - _decibels[((first + frame) * Bands) + Bands - 1 - row]) * 255 / RangeDb, 255));
    }

    private void TakeFrames()
    {
        while (Frames < _maxFrames && _mel.TryRead(out Span<float> energies))
        {
            foreach (float energy in energies[..Bands])
            {
                _decibels.Add((byte)Math.Min(10 * MathF.Log10(energy + 1), byte.MaxValue));
            }
        }
    }
}
