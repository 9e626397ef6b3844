namespace Hark.Nano;

/// <summary>The core's noise suppressor in integers, with its rates of change restated for each row.</summary>
internal sealed class NoiseRemover
{
    public const int RateBits = 12, GainBits = 10, BandOperations = 10;

    private readonly int _powerRate, _risingRate, _fallingRate, _peakDecay, _echoBelow, _maskedShare;
    private readonly int _maxGain, _neighbours;
    private readonly long[] _power, _noise, _floor, _peak;

    // The sum of the gains of the bands before each.
    private readonly int[] _gainsBefore;

    /// <summary>Reads six shares, the largest gain, and how many bands on each side smooth a gain.</summary>
    public NoiseRemover(BundleReader reader, int bands)
    {
        const int One = 1 << RateBits;
        _powerRate = reader.Next(0, One);
        _risingRate = reader.Next(0, One);
        _fallingRate = reader.Next(0, One);
        _peakDecay = reader.Next(0, One);
        _echoBelow = reader.Next(0, One);
        _maskedShare = reader.Next(0, One);
        _maxGain = reader.Next(1, 31);
        _neighbours = reader.Next(0, CepstrumMaker.MaxBands);
        _power = new long[bands];
        _noise = new long[bands];
        _floor = new long[bands];
        _peak = new long[bands];
        _gainsBefore = new int[bands + 1];
    }

    /// <summary>Multiplies each energy by its gain, which adds <see cref="GainBits"/> fraction bits.</summary>
    public void Apply(long[] energies, bool isFirst)
    {
        int bands = energies.Length;
        for (int band = 0; band < bands; band++)
        {
            if (isFirst)
            {
                _power[band] = energies[band];
                _noise[band] = _floor[band] = energies[band] / _maxGain;
                _peak[band] = 0;
            }

            _gainsBefore[band + 1] = _gainsBefore[band] + Gain(band, energies[band]);
        }

        for (int band = 0; band < bands; band++)
        {
            int first = band > _neighbours ? band - _neighbours : 0;
            int end = band + _neighbours < bands ? band + _neighbours + 1 : bands;
            energies[band] *= (_gainsBefore[end] - _gainsBefore[first]) / (end - first);
        }
    }

    private int Gain(int band, long energy)
    {
        const int LeastSignal = 1 << CepstrumMaker.EnergyBits;
        long power = _power[band], noise = _noise[band], floor = _floor[band];
        _power[band] = power += ((energy - power) * _powerRate) >> RateBits;
        _noise[band] = noise += ((power - noise) * (power < noise ? _fallingRate : _risingRate)) >> RateBits;
        long signal = power - noise > LeastSignal ? power - noise : LeastSignal;
        _floor[band] = floor += ((signal - floor) * (signal < floor ? _fallingRate : _risingRate)) >> RateBits;

        // What falls fast after a peak is taken for its echo.
        long peak = (_peak[band] * _peakDecay) >> RateBits;
        long heard = signal < (peak * _echoBelow) >> RateBits ? (peak * _maskedShare) >> RateBits : signal;
        _peak[band] = peak > signal ? peak : signal;

        long gain = ((heard > floor ? heard : floor) << GainBits) / (power + 1);
        int least = (1 << GainBits) / _maxGain, most = _maxGain << GainBits;
        return gain < least ? least : gain > most ? most : (int)gain;
    }
}
