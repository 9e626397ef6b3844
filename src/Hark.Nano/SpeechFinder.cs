namespace Hark.Nano;

/// <summary>
/// Energy endpointing, by the rules of the core's energy detector: speech stands above the background, and is not far
/// below the loudest sound. Levels come straight from the samples, so silence never costs an FFT. A row is one
/// analysed window; rows are <see cref="Stride"/> of the model's frames apart.
/// </summary>
internal sealed class SpeechFinder
{
    public const int MaxStride = 4, MaxRecordingRows = 4000;

    // About a decibel of amplitude, as a logarithm.
    private const int Db = Logarithm.One * 115 / 1000;
    private const int AboveFloor = 9 * Db, BelowPeak = 35 * Db, NearlySpeech = 2 * Db;

    // A recording may start in mid-word, so early on the quietest row is not trusted to be background.
    private const int UnsettledFrames = 60, UnsettledBelowPeak = 25 * Db, SteadyWithin = 8 * Db;
    private const int ShortestSpeechFrames = 6, SampleStep = 3;

    private readonly Logarithm _log;
    private readonly int _windowSamples, _marginRows;
    private readonly short[] _levels, _kept;
    private int _threshold, _earlyThreshold;

    /// <summary>
    /// Reads the sample rate, the stride, the samples from row to row, and then in rows the margin around speech, the
    /// longest recording and the most that is kept.
    /// </summary>
    public SpeechFinder(BundleReader reader, Logarithm log, int windowSamples)
    {
        _log = log;
        _windowSamples = windowSamples;
        SampleRate = reader.Next(8000, short.MaxValue);
        Stride = reader.Next(1, MaxStride);
        RowSamples = reader.Next(1, MaxStride * PowerSpectrum.MaxSize);
        _marginRows = reader.Next(0, 100);
        _levels = new short[reader.Next(1, MaxRecordingRows)];
        _kept = new short[reader.Next(1, _levels.Length)];
    }

    public int SampleRate { get; }

    public int Stride { get; }

    public int RowSamples { get; }

    public int MaxRows => _kept.Length;

    /// <summary>The work for each row of the recording, kept or not.</summary>
    public int RowOperations => (2 * _windowSamples / SampleStep) + Logarithm.Operations;

    /// <summary>The rows of the whole recording that were measured.</summary>
    public int Measured { get; private set; }

    /// <summary>The rows that were kept: those in or near speech.</summary>
    public int Rows { get; private set; }

    public int SpeechRows { get; private set; }

    /// <summary>The recording's DC offset.</summary>
    public int Offset { get; private set; }

    public int FirstSampleOf(int keptRow) => _kept[keptRow] * RowSamples;

    public bool IsSpeech(int keptRow) => Excess(_kept[keptRow]) >= 0;

    /// <summary>
    /// Finds the rows to keep, and answers <see cref="Verdict.Accepted"/> if they are worth decoding.
    /// </summary>
    public Verdict Find(short[] samples, int count)
    {
        Measured = Rows = SpeechRows = 0;
        int rows = count < _windowSamples ? 0 : 1 + ((count - _windowSamples) / RowSamples);
        if (rows == 0 || rows > _levels.Length)
        {
            return rows == 0 ? Verdict.NoSpeech : Verdict.TooLong;
        }

        Measure(samples, rows);
        SetThresholds();
        for (int row = 0, next = 0; row < rows; row++)
        {
            int excess = Excess(row);
            SpeechRows += excess >= 0 ? 1 : 0;
            next = next < row - _marginRows ? row - _marginRows : next;
            for (; excess >= -NearlySpeech && next <= row + _marginRows && next < rows; next++)
            {
                if (Rows == MaxRows)
                {
                    return Verdict.TooLong;
                }

                _kept[Rows++] = (short)next;
            }
        }

        return SpeechRows * Stride < ShortestSpeechFrames ? Verdict.NoSpeech : Verdict.Accepted;
    }

    private int Excess(int row) => _levels[row] - (row * Stride < UnsettledFrames ? _earlyThreshold : _threshold);

    // The change from each third sample to the next stands in for pre-emphasis, and is deaf to an offset.
    private void Measure(short[] samples, int rows)
    {
        int points = (_windowSamples - 1) / SampleStep, means = 0;
        for (int row = 0; row < rows; row++)
        {
            int start = row * RowSamples, sample = samples[start], swing = points / 2, sum = 0;
            for (int i = start + SampleStep, end = start + _windowSamples; i < end; i += SampleStep)
            {
                int before = sample;
                sum += sample = samples[i];
                swing += sample > before ? sample - before : before - sample;
            }

            _levels[row] = (short)_log.Of(swing);
            means += sum / points;
        }

        Measured = rows;
        Offset = means / rows;
    }

    private void SetThresholds()
    {
        int floor = _levels[0], peak = floor;
        for (int row = 1; row < Measured; row++)
        {
            floor = Integers.Min(floor, _levels[row]);
            peak = Integers.Max(peak, _levels[row]);
        }

        // A recording that ends before it settles may be all word, however even it is.
        bool steady = peak - floor <= (Measured * Stride < UnsettledFrames ? 0 : SteadyWithin);
        int early = steady ? floor : Integers.Min(floor, (floor + peak - UnsettledBelowPeak) / 2);
        _threshold = Integers.Max(floor + AboveFloor, peak - BelowPeak);
        _earlyThreshold = Integers.Max(early + AboveFloor, peak - BelowPeak);
    }
}
