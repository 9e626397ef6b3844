namespace Hark.Nano;

/// <summary>
/// Keeps the cepstra of an utterance's rows, and reads them as the scorer's features: cepstra less their mean, deltas
/// and double deltas.
/// </summary>
internal sealed class FeatureMaker
{
    public const int ScaleBits = 5, WeightBits = 6, FeatureLimit = 2047;

    private readonly short[] _bundle, _rows, _features;
    private readonly PowerSpectrum _spectrum;
    private readonly SpeechFinder _speech;
    private readonly CepstrumMaker _maker;
    private readonly int[] _mean;
    private readonly int _width, _deltaReach, _farReach, _farWeight, _nearWeight, _scales;
    private readonly int _priorFrames, _levelPriorFrames, _loudPercent, _levelBias, _loudAboveMean, _prior;

    /// <summary>
    /// Reads the <see cref="CepstrumMaker"/>; how many rows the deltas and the double deltas reach; the weights of the
    /// latter's far and near rows; each feature's scale; and the constants and the prior of the cepstral mean.
    /// </summary>
    public FeatureMaker(BundleReader reader, Logarithm log, PowerSpectrum spectrum, SpeechFinder speech)
    {
        _bundle = reader.Words;
        _spectrum = spectrum;
        _speech = speech;
        _maker = new CepstrumMaker(reader, log, spectrum.Bins);
        _width = _maker.Cepstra;
        _deltaReach = reader.Next(0, 3);
        _farReach = reader.Next(0, 3);
        _farWeight = reader.Next(-1 << WeightBits, 1 << WeightBits);
        _nearWeight = reader.Next(-1 << WeightBits, 1 << WeightBits);
        _scales = reader.Table(Dimensions);
        _priorFrames = reader.Next(0, short.MaxValue);
        _levelPriorFrames = reader.Next(0, short.MaxValue);
        _loudPercent = reader.Next(0, 99);
        _levelBias = reader.Next(short.MinValue, short.MaxValue);
        _loudAboveMean = reader.Next(short.MinValue, short.MaxValue);
        _prior = reader.Table(_width);
        _rows = new short[speech.MaxRows * _width];
        _features = new short[Dimensions];
        _mean = new int[_width];
    }

    public int Dimensions => 3 * _width;

    /// <summary>The work of analysing one row.</summary>
    public int RowOperations => _spectrum.Operations + _maker.Operations + _width;

    /// <summary>The work of one <see cref="Read"/>.</summary>
    public int ReadOperations => 3 * Dimensions;

    /// <summary>Analyses the rows that the speech finder kept, of which some must be speech.</summary>
    public void Analyze(short[] samples)
    {
        for (int row = 0; row < _speech.Rows; row++)
        {
            long[] power = _spectrum.Of(samples, _speech.FirstSampleOf(row), _speech.Offset);
            _maker.Make(power, row == 0, _rows, row * _width);
        }

        EstimateMean();
    }

    /// <summary>A row's features, valid until the next call. The first and last rows repeat beyond the ends.</summary>
    public short[] Read(int row)
    {
        short[] rows = _rows;
        int now = row * _width, back = Start(row - _deltaReach), on = Start(row + _deltaReach);
        int farBack = Start(row - _farReach), farOn = Start(row + _farReach);
        int nearBack = Start(row - 1), nearOn = Start(row + 1);
        for (int c = 0; c < _width; c++)
        {
            int here = rows[now + c];
            int far = rows[farOn + c] + rows[farBack + c] - (2 * here);
            int near = rows[nearOn + c] + rows[nearBack + c] - (2 * here);
            Set(c, here - _mean[c]);
            Set(_width + c, rows[on + c] - rows[back + c]);
            Set((2 * _width) + c, ((far * _farWeight) + (near * _nearWeight)) >> WeightBits);
        }

        return _features;
    }

    private static int Blend(int value, int frames, int prior, int priorFrames) =>
        value + ((prior - value) * priorFrames / (priorFrames + frames));

    private int Start(int row) => Integers.Clamp(row, 0, _speech.Rows - 1) * _width;

    private void Set(int dimension, int value)
    {
        const int Shift = CepstrumMaker.CepstrumBits + ScaleBits;
        int units = ((value * _bundle[_scales + dimension]) + (1 << (Shift - 1))) >> Shift;
        _features[dimension] =
            (short)(units > FeatureLimit ? FeatureLimit : units < -FeatureLimit ? -FeatureLimit : units);
    }

    // One word says more about its phones than about the microphone, so its mean is drawn toward the model's.
    private void EstimateMean()
    {
        Array.Clear(_mean, 0, _width);
        for (int row = 0; row < _speech.Rows; row++)
        {
            for (int c = 0, count = _speech.IsSpeech(row) ? _width : 0; c < count; c++)
            {
                _mean[c] += _rows[(row * _width) + c];
            }
        }

        int rows = _speech.SpeechRows, frames = rows * _speech.Stride;
        _mean[0] = Blend((_mean[0] / rows) - _levelBias, frames, LoudLevel() - _loudAboveMean, _levelPriorFrames);
        for (int c = 1; c < _width; c++)
        {
            _mean[c] = Blend(_mean[c] / rows, frames, _bundle[_prior + c], _priorFrames);
        }
    }

    // The c0 that only the loudest few rows of speech pass. They are so few that taking them in turn beats sorting.
    private int LoudLevel()
    {
        int level = int.MaxValue;
        for (int left = 1 + (_speech.SpeechRows * _loudPercent / 100); left > 0;)
        {
            int next = int.MinValue, equals = 0;
            for (int row = 0; row < _speech.Rows; row++)
            {
                int c0 = _rows[row * _width];
                if (c0 < level && c0 >= next && _speech.IsSpeech(row))
                {
                    equals = c0 == next ? equals + 1 : 1;
                    next = c0;
                }
            }

            level = next;
            left -= equals;
        }

        return level;
    }
}
