using Hark.Core.Numerics;

namespace Hark.Nano;

/// <summary>
/// Recognizes one short command in a recording. All its memory is allocated when it is made, and the result stays in
/// its properties until the next call. It belongs to one thread at a time.
/// </summary>
#if HARK_TOOLS
internal
#else
public
#endif
sealed class NanoRecognizer
{
    // When no sentence survives the beam, one search with a beam this much wider usually finds one.
    private const int SecondTryBeam = 4;

    // Confidence is 50 when words fit as the bundle expects them to at the least, and moves this much with each nat.
    private const int PercentPerNat = 8;

    private readonly SpeechFinder _speech;
    private readonly FeatureMaker _features;
    private readonly StateScorer _scorer;
    private readonly Phrasebook _phrasebook;
    private readonly TokenPasser _search;
    private readonly int _beam, _leastGain, _strayCost;
    private readonly short[] _words = new short[Phrasebook.MaxSentenceWords];
    private string _intent = "", _slots = "";
    private int _frontEndOperations;

    /// <summary>Verifies a bundle, and makes a recognizer that reads it in place. The bundle must not change.</summary>
    /// <exception cref="BundleException">The bundle is damaged, or is of a newer format.</exception>
    public NanoRecognizer(short[] bundle)
    {
        ArgumentNullException.ThrowIfNull(bundle, nameof(bundle));
        var reader = new BundleReader(bundle);
        var log = new Logarithm(reader);
        var spectrum = new PowerSpectrum(reader);
        _speech = new SpeechFinder(reader, log, spectrum.WindowSamples);
        _features = new FeatureMaker(reader, log, spectrum, _speech);
        _scorer = new StateScorer(reader, _features.Dimensions);
        _phrasebook = new Phrasebook(reader);
        _search = new TokenPasser(reader, _scorer, _phrasebook.Words);
        _beam = reader.Next(1, short.MaxValue);
        _leastGain = reader.Next(-Cost.Max, Cost.Max);
        _strayCost = reader.Next(0, Cost.Max);
        Threshold = reader.Next(0, 100);
        BundleReader.Require(reader.AtEnd, "stray words follow its last table");
    }

    /// <summary>The rate at which to record, in Hz. Nothing is resampled.</summary>
    public int SampleRate => _speech.SampleRate;

    /// <summary>
    /// The least <see cref="Confidence"/> that is accepted. Zero accepts the best sentence, however poor.
    /// </summary>
    public int Threshold { get; set; }

    /// <summary>How well the best sentence fitted, from 0 to 100. It is a score, not a probability.</summary>
    public int Confidence { get; private set; }

    /// <summary>The number of words heard; zero unless they were accepted.</summary>
    public int WordCount { get; private set; }

    /// <summary>The intent; empty after a rejection, and when the bundle holds no meanings.</summary>
    public string Intent => _intent;

    /// <summary>The slots, as in <c>room=hall;level=30</c>; empty when there are none.</summary>
    public string Slots => _slots;

    /// <summary>The work that the latest recording took, in multiply-adds and steps of about their size.</summary>
    public int Operations => _frontEndOperations + _scorer.Operations + _search.Operations;

    /// <summary>
    /// The work of finding a frame of speech and making its features, once to search and once to rate.
    /// </summary>
    internal int FrontEndOperationsPerFrame =>
        (_speech.RowOperations + _features.RowOperations + (2 * _features.ReadOperations)) / _speech.Stride;

    /// <summary>The work of scoring and searching a frame when the beam drops nothing.</summary>
    internal int MostSearchOperationsPerFrame => (_scorer.MostOperations / _speech.Stride) + _search.MostOperations;

    /// <summary>One of the words heard, spelt as in the grammar.</summary>
    /// <param name="index">From 0 to <see cref="WordCount"/> - 1.</param>
    public string Word(int index) => index >= 0 && index < WordCount
        ? _phrasebook.Text(_words[index])
        : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>Recognizes a recording as one utterance. Nothing carries over from the one before.</summary>
    /// <param name="samples">Mono 16-bit samples at <see cref="SampleRate"/>.</param>
    /// <param name="count">How many of them, from the first, were recorded.</param>
    public Verdict Recognize(short[] samples, int count)
    {
        ArgumentNullException.ThrowIfNull(samples, nameof(samples));
        if (count < 0 || count > samples.Length)
        {
            throw new ArgumentOutOfRangeException(nameof(count));
        }

        Confidence = WordCount = _scorer.Operations = _search.Operations = 0;
        _intent = _slots = "";
        Verdict found = _speech.Find(samples, count);
        _frontEndOperations = _speech.Measured * _speech.RowOperations;
        if (found != Verdict.Accepted)
        {
            return found;
        }

        _features.Analyze(samples);
        _frontEndOperations += _speech.Rows * _features.RowOperations;
        return Decode(_beam) || Decode(SecondTryBeam * _beam) ? Conclude() : Verdict.NoMatch;
    }

    private bool Decode(int beam)
    {
        _search.Start(beam);
        for (int row = 0; row < _speech.Rows; row++)
        {
            Show(row);
            for (int i = 0; i < _speech.Stride; i++)
            {
                _search.Advance();
            }
        }

        return _search.FindEnd();
    }

    private void Show(int row)
    {
        _scorer.SetFeatures(_features.Read(row));
        _frontEndOperations += _features.ReadOperations;
    }

    private Verdict Conclude()
    {
        BackpointerStore backpointers = _search.Trail;
        int count = 0;
        for (int step = _search.EndStep; step != BackpointerStore.None; step = backpointers.Previous(step))
        {
            count += backpointers.Label(step) >= 0 ? 1 : 0;
        }

        if (count == 0 || count > _words.Length)
        {
            return count == 0 ? Verdict.NoMatch : Verdict.TooLong;
        }

        Confidence = Rate();
        if (Confidence < Threshold)
        {
            return Verdict.NoMatch;
        }

        for (int step = _search.EndStep, left = count; left > 0; step = backpointers.Previous(step))
        {
            if (backpointers.Label(step) >= 0)
            {
                _words[--left] = (short)backpointers.Label(step);
            }
        }

        WordCount = count;
        _phrasebook.Explain(_words, count, out _intent, out _slots);
        return Verdict.Accepted;
    }

    // How much better the words explain their frames than the last state does, which is one broad Gaussian over all
    // the model's speech. Speech that the path had to call a pause counts against it.
    private int Rate()
    {
        BackpointerStore backpointers = _search.Trail;
        int gain = 0, wordFrames = 0, frame = _search.Frames, cost = _search.EndCost, shown = -1;
        for (int step = _search.EndStep; step != BackpointerStore.None; step = backpointers.Previous(step))
        {
            int label = backpointers.Label(step);
            bool inWord = label >= 0 || label == TokenPasser.Phone;
            gain -= inWord ? cost - backpointers.CostBefore(step) : 0;
            cost = backpointers.CostBefore(step);
            for (; frame > backpointers.Frame(step); frame--)
            {
                int row = (frame - 1) / _speech.Stride;
                if (!inWord)
                {
                    gain -= label != TokenPasser.Garbage && _speech.IsSpeech(row) ? _strayCost : 0;
                    continue;
                }

                if (row != shown)
                {
                    Show(shown = row);
                }

                gain += _scorer.Score(_scorer.States - 1);
                wordFrames++;
            }
        }

        return Integers.Clamp(50 + (((gain / wordFrames) - _leastGain) * PercentPerNat / Cost.PerNat), 0, 100);
    }
}
