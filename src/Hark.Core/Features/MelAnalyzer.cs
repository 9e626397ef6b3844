using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hark.Core.Diagnostics;
using Hark.Core.Numerics;
using Hark.Core.Signal;

namespace Hark.Core.Features;

/// <summary>
/// Samples to mel energies: pre-emphasis, Hamming window, power spectrum, filter bank. It analyses as many frames at
/// once as a vector has lanes; any chunking gives the same frames. Never allocates. Not thread-safe.
/// </summary>
internal sealed partial class MelAnalyzer
{
    private readonly FeatureOptions _options;
    private readonly MelFilter[] _filters;
    private readonly Fft _fft;
    private readonly float[] _window;
    private readonly float _windowSum;
    private readonly Vector<float>[] _power;

    // The samples of one block of frames, after the one sample before them.
    private readonly float[] _samples;

    // The same, pre-emphasized and stored as [place in hop, hop], so that one load fetches sample j of every frame.
    private readonly float[] _columns;
    private readonly int _hops;

    private readonly float[] _energies;
    private int _filled, _ready, _taken;
    private bool _started;

    public MelAnalyzer(FeatureOptions options)
    {
        _options = options;
        _filters = options.Htk is null ? MelFilter.Bank(options) : MelFilter.HtkBank(options);
        _fft = new Fft(options.FftSize);
        _window = new float[options.WindowSamples];
        for (int i = 0; i < _window.Length; i++)
        {
            _window[i] = (float)(0.54 - (0.46 * double.CosPi(2.0 * i / (_window.Length - 1))));
            _windowSum += _window[i];
        }

        _hops = Lanes + ((options.WindowSamples - 1) / options.HopSamples);
        _samples = new float[1 + (_hops * options.HopSamples)];
        _columns = new float[_hops * options.HopSamples];
        _power = new Vector<float>[(options.FftSize / 2) + 1];
        _energies = new float[Lanes * Simd.Padded(options.Filters)];
    }

    private static int Lanes => Vector<float>.Count;

    private int BlockSamples => ((Lanes - 1) * _options.HopSamples) + _options.WindowSamples;

    /// <summary>Takes samples on the 16-bit scale until frames are ready, and says how many it took.</summary>
    public int Accept(ReadOnlySpan<float> samples)
    {
        if (_taken < _ready || samples.IsEmpty)
        {
            return 0;
        }

        if (!_started)
        {
            // Pre-emphasis against zero would turn a DC offset into a click.
            (_samples[0], _started) = (samples[0], true);
        }

        int count = Math.Min(samples.Length, BlockSamples - _filled);
        samples[..count].CopyTo(_samples.AsSpan(1 + _filled));
        _filled += count;
        if (_filled == BlockSamples)
        {
            Analyze(Lanes);
        }

        return count;
    }

    /// <summary>Readies the whole frames that are left at the end of the input; false when there are none.</summary>
    public bool Flush()
    {
        if (_filled >= _options.WindowSamples)
        {
            Analyze(1 + ((_filled - _options.WindowSamples) / _options.HopSamples));
        }

        return _taken < _ready;
    }

    /// <summary>The next frame's energies, padded to whole vectors. The caller may change them in place.</summary>
    public bool TryRead(out Span<float> energies)
    {
        int width = _energies.Length / Lanes;
        bool any = _taken < _ready;
        energies = any ? _energies.AsSpan(_taken++ * width, width) : default;
        return any;
    }

    public void Reset() => (_filled, _ready, _taken, _started) = (0, 0, 0, false);

    private void Analyze(int frames)
    {
        using Probe.Scope timed = Probe.Time(Stage.Spectrum);
        if (_options.Htk is { } htk)
        {
            AnalyzeAsHtk(htk);
        }
        else
        {
            EmphasizeIntoColumns();
            ApplyWindow(_fft.Samples);
            _fft.Power(_power);
            ApplyFilters();
        }

        int used = frames * _options.HopSamples;
        _filled -= used;
        _samples.AsSpan(used, _filled + 1).CopyTo(_samples);
        (_ready, _taken) = (frames, 0);
    }

    private void EmphasizeIntoColumns()
    {
        int hop = _options.HopSamples, hops = _hops;
        float emphasis = _options.PreEmphasis;
        for (int h = 0; h < hops; h++)
        {
            ReadOnlySpan<float> row = _samples.AsSpan(h * hop, hop + 1);
            ref float cell = ref _columns[h];
            for (int i = 1; i < row.Length; i++)
            {
                Unsafe.Add(ref cell, (i - 1) * hops) = row[i] - (emphasis * row[i - 1]);
            }
        }
    }

    private void ApplyWindow(Span<Vector<float>> windowed)
    {
        int hop = _options.HopSamples;
        ReadOnlySpan<float> window = _window;
        Vector<float> sum = default;
        for (int start = 0; start < window.Length; start += hop)
        {
            sum += WindowHop(window[start..Math.Min(start + hop, window.Length)], start / hop, windowed[start..]);
        }

        windowed[window.Length..].Clear();
        if (_options.RemoveOffset)
        {
            Vector<float> offset = sum / _windowSum;
            for (int i = 0; i < window.Length; i++)
            {
                windowed[i] -= offset * window[i];
            }
        }
    }

    // On its own, it keeps the sum in a register.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Vector<float> WindowHop(ReadOnlySpan<float> window, int hop, Span<Vector<float>> windowed)
    {
        ref float column = ref _columns[hop];
        Vector<float> sum = default;
        for (int i = 0, hops = _hops; i < window.Length; i++)
        {
            sum += windowed[i] = Simd.Load(in column, i * hops) * window[i];
        }

        return sum;
    }

    private void ApplyFilters()
    {
        Span<float> lanes = stackalloc float[Lanes];
        int width = _energies.Length / Lanes;
        for (int band = 0; band < _filters.Length; band++)
        {
            float[] weights = _filters[band].Weights;
            ReadOnlySpan<Vector<float>> bins = _power.AsSpan(_filters[band].FirstBin, weights.Length);
            Vector<float> sum = default;
            for (int i = 0; i < weights.Length; i++)
            {
                sum = Vector.MultiplyAddEstimate(bins[i], new Vector<float>(weights[i]), sum);
            }

            sum.StoreUnsafe(ref MemoryMarshal.GetReference(lanes));
            for (int frame = 0; frame < lanes.Length; frame++)
            {
                _energies[(frame * width) + band] = lanes[frame];
            }
        }
    }
}
