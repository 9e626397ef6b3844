using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Hark.Core.Features;

// HTK pre-emphasizes each frame by itself, and its filters sum magnitudes. The sums are squared here, so that the later
// stages see powers whatever the model; the cepstrum transform halves their logarithms again.
internal sealed partial class MelAnalyzer
{
    private void AnalyzeAsHtk(HtkFeatures htk)
    {
        int width = _energies.Length / Lanes;
        _fft.Samples.Clear();
        for (int lane = 0; lane < Lanes; lane++)
        {
            float energy = WindowAsHtk(htk, lane);
            if (htk.Has(HtkKind.Energy))
            {
                _energies[(lane * width) + _filters.Length] = Math.Max(energy, 1);
            }
        }

        _fft.Power(_power);
        foreach (ref Vector<float> bin in htk.UsePower ? [] : _power.AsSpan())
        {
            bin = Vector.SquareRoot(bin);
        }

        ApplyFilters();
        for (int lane = 0; lane < Lanes; lane++)
        {
            foreach (ref float band in _energies.AsSpan(lane * width, _filters.Length))
            {
                band = Math.Max(htk.UsePower ? band : band * band, 1);
            }
        }
    }

    // Puts one frame in its lane of the FFT's input, and gives its energy.
    private float WindowAsHtk(HtkFeatures htk, int lane)
    {
        ReadOnlySpan<float> samples = _samples.AsSpan(1 + (lane * _options.HopSamples), _window.Length);
        Span<float> windowed = MemoryMarshal.Cast<Vector<float>, float>(_fft.Samples);
        float offset = _options.RemoveOffset ? TensorPrimitives.Sum(samples) / samples.Length : 0;
        float previous = samples[0] - offset, energy = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            float sample = samples[i] - offset;
            float shaped = (sample - (_options.PreEmphasis * previous)) * (htk.UseHamming ? _window[i] : 1);
            energy += htk.RawEnergy ? sample * sample : shaped * shaped;
            (windowed[(i * Lanes) + lane], previous) = (shaped, sample);
        }

        return energy;
    }
}
