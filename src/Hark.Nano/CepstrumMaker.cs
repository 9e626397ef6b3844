namespace Hark.Nano;

/// <summary>A power spectrum to cepstra: mel filters, noise removal, logarithms and a DCT.</summary>
internal sealed class CepstrumMaker
{
    public const int MaxBands = 64, MaxCepstra = 21;

    /// <summary>The fraction bits of filter weights, mel energies, the DCT's basis and cepstra.</summary>
    public const int WeightBits = 18, EnergyBits = 8, BasisBits = 10, CepstrumBits = 6;

    // An energy times the largest gain must fit 63 bits. Only a full-scale tone comes near.
    private const long MaxEnergy = 1L << 47;

    // Energies reach the logarithm with the fraction bits of a gain too. The core adds 0.0001 to them.
    private const int LogInputOne = 1 << (EnergyBits + NoiseRemover.GainBits), EnergyFloor = LogInputOne / 10_000;

    private readonly short[] _bundle;
    private readonly Logarithm _log;
    private readonly NoiseRemover _noise;
    private readonly int _filters, _basis, _logOfOne;
    private readonly bool _removesNoise;
    private readonly long[] _energies;

    // A cosine is the same, or the same but for its sign, at both ends of the bands. Folding them halves the DCT.
    private readonly int[] _sums, _differences;

    /// <summary>
    /// Reads the numbers of bands and cepstra; each filter's first bin, length and weights; whether noise is removed,
    /// and how; and for each cepstrum, the first half of its basis.
    /// </summary>
    public CepstrumMaker(BundleReader reader, Logarithm log, int bins)
    {
        _bundle = reader.Words;
        _log = log;
        _logOfOne = log.Of(LogInputOne);
        int bands = reader.Next(2, MaxBands), half = (bands + 1) / 2;
        Cepstra = reader.Next(1, MaxCepstra);
        _filters = reader.Table(0);
        for (int band = 0; band < bands; band++)
        {
            int first = reader.Next(0, bins), length = reader.Next(0, bins - first);
            reader.Table(length);
            Operations += length;
        }

        _removesNoise = reader.Next(0, 1) == 1;
        _noise = new NoiseRemover(reader, bands);
        _basis = reader.Table(Cepstra * half);
        _energies = new long[bands];
        _sums = new int[half];
        _differences = new int[half];
        Operations += (Cepstra * half) + (bands * Logarithm.Operations);
        Operations += _removesNoise ? bands * NoiseRemover.BandOperations : 0;
    }

    public int Cepstra { get; }

    /// <summary>The work of one call.</summary>
    public int Operations { get; }

    public void Make(long[] power, bool isFirst, short[] cepstra, int at)
    {
        Filter(power);
        if (_removesNoise)
        {
            _noise.Apply(_energies, isFirst);
        }

        for (int low = 0, high = _energies.Length - 1; low <= high; low++, high--)
        {
            int lower = LogEnergy(low), upper = low < high ? LogEnergy(high) : 0;
            _sums[low] = lower + upper;
            _differences[low] = lower - upper;
        }

        const int Divisor = (Logarithm.One << BasisBits) >> CepstrumBits;
        short[] bundle = _bundle;
        for (int c = 0, basis = _basis; c < Cepstra; c++)
        {
            int sum = 0;
            foreach (int folded in (c & 1) == 0 ? _sums : _differences)
            {
                sum += folded * bundle[basis++];
            }

            cepstra[at + c] = (short)(sum / Divisor);
        }
    }

    private int LogEnergy(int band) =>
        _log.Of((_removesNoise ? _energies[band] : _energies[band] << NoiseRemover.GainBits) + EnergyFloor) - _logOfOne;

    private void Filter(long[] power)
    {
        short[] bundle = _bundle;
        for (int band = 0, at = _filters; band < _energies.Length; band++)
        {
            long sum = 0;
            for (int bin = bundle[at++], end = bin + bundle[at++]; bin < end; bin++)
            {
                sum += power[bin] * bundle[at++];
            }

            sum >>= PowerSpectrum.PowerBits + WeightBits - EnergyBits;
            _energies[band] = sum < 0 || sum > MaxEnergy ? MaxEnergy : sum;
        }
    }
}
