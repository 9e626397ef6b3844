using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Confidence;
using Hark.Core.Diagnostics;
using Hark.Core.Endpointing;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;

namespace Hark.Recognition;

/// <summary>
/// Turns a stored utterance into a result. The search always starts afresh, with the mean of all the speech, so a
/// result depends on the audio alone and not on what was asked along the way. Only making the result allocates.
/// </summary>
internal sealed class UtteranceDecoder
{
    // Runners-up are further behind than the best path ever is.
    private const float AlternativesBeam = 2;

    // After clear speech they are further still, so a list that comes out short is sought again.
    private const float DistantAlternativesBeam = 8;

    // Below this confidence, the words so far are not even the start of a command.
    private const float PlausibleStart = 0.1f;

    // The frames of a path are far from independent: a cost difference counts for this much as log odds.
    private const double OddsPerNat = 0.1;

    // Every search keeps a few sentences apart, to see how far the best leads one that means something else.
    private readonly SentenceHistory _contenders = new(3);

    private readonly FeatureOptions _timing;
    private readonly RecognizerOptions _options;
    private readonly Utterance _utterance;
    private readonly PathEnd[] _ends;
    private readonly float[] _wordConfidences;
    private readonly SentenceHistory _sentences;
    private NgramHistory? _ngrams, _ngramSentences;
    private float _allowance = 1;
    private SearchSpace? _following;
    private int _followingSince, _found;

    public UtteranceDecoder(AcousticModel model, RecognizerOptions options, Utterance utterance, IAcousticScorer scorer)
    {
        (_timing, _options, _utterance) = (model.Features, options, utterance);
        Features = new FeatureReader(model.Features, utterance);
        Search = new UtteranceSearch(utterance, Features, scorer, model.Search);
        Path = new DecodedPath(utterance.MaxFrames);
        Estimator = new ConfidenceEstimator(
            model.Confidence, model.Phones, model.Search, model.Network is not null, utterance, Features, scorer);
        _wordConfidences = new float[utterance.MaxFrames];

        // Many sentences differ in words only, so more are kept than are wanted.
        _ends = new PathEnd[8 + (4 * options.Alternatives)];
        _sentences = new SentenceHistory(_ends.Length);
    }

    public FeatureReader Features { get; }

    public UtteranceSearch Search { get; }

    public ConfidenceEstimator Estimator { get; }

    /// <summary>The best sentence that <see cref="Decode"/> found.</summary>
    public DecodedPath Path { get; }

    /// <summary>The confidence in <see cref="Path"/>, or null when no sentence fits the utterance.</summary>
    public float? Confidence { get; private set; }

    /// <summary>Makes what the searches of a space need. Call it before the first of them.</summary>
    public void Expect(SearchSpace space)
    {
        _allowance = space.Allowance;
        _ngrams = space.Ngrams is null ? null : new NgramHistory(space.Ngrams);
        _ngramSentences = space.Ngrams is null || _options.Alternatives == 0
            ? null
            : new NgramHistory(space.Ngrams, _sentences);
    }

    public void Decode(SearchSpace space)
    {
        // Free speech trails off, and its faint last words are wanted too.
        if (space.Ngrams is null)
        {
            Foreground.Focus(_utterance);
        }

        Confidence = FindBest(space) ? Rate(_ends[0], Lead(space)) : null;
    }

    /// <summary>Sets <see cref="Path"/> without judging it. False when no sentence fits the utterance.</summary>
    public bool FindBest(SearchSpace space)
    {
        Forget();
        IWordHistory history = _ngrams ?? (IWordHistory)_contenders;
        Span<PathEnd> ends = _ends.AsSpan(0, _contenders.PerNode);
        _found = Search.Insist(space.SearchGraph, history, ends).Length;
        Search.Decoder.Trace(_found > 0 ? ends[0] : Search.Decoder.BestSoFar(), Path);
        return _found > 0;
    }

    /// <summary>How far the speech so far has got.</summary>
    public Progress Assess(SearchSpace space)
    {
        Forget();
        Span<PathEnd> best = Search.Run(space.SearchGraph, _ngrams, _ends.AsSpan(0, 1));
        PathEnd sofar = Search.Decoder.BestSoFar();
        if (!best.IsEmpty && best[0].Step == sofar.Step
            && Rate(best[0]) >= Math.Max(_options.Threshold, PlausibleStart))
        {
            return best[0].CanGoOn ? Progress.Extensible : Progress.Finished;
        }

        return Rate(sofar) >= PlausibleStart ? Progress.Unfinished : Progress.Foreign;
    }

    /// <summary>The likeliest words so far. It decodes only the new frames, unless the mean has gone stale.</summary>
    public string[] Partial(SearchSpace space)
    {
        if (!ReferenceEquals(_following, space) || _utterance.SpeechFrames > _followingSince * 3 / 2)
        {
            Search.Start(space.SearchGraph, _ngrams);
            (_following, _followingSince) = (space, _utterance.SpeechFrames);
        }

        Search.CatchUp();
        Search.Decoder.Trace(Search.Decoder.BestSoFar(), Path);
        return space.WordsOf(Path);
    }

    /// <summary>Drops the search that <see cref="Partial"/> was continuing.</summary>
    public void Forget() => _following = null;

    /// <summary>The result of the latest <see cref="Decode"/>.</summary>
    public RecognitionResult Result(SearchSpace space)
    {
        using Probe.Scope stage = Probe.Time(Stage.Result);
        string[] words = Confidence is null ? [] : space.WordsOf(Path);
        if (Confidence is not { } confidence || words.Length == 0 || space.Meaning(words) is not { } best)
        {
            return new RecognitionResult { Reason = RejectionReason.NoMatch };
        }

        RecognizedWord[] timed = TimedWords(words, space);
        List<Alternative> others = _options.Alternatives > 0 ? Alternatives(space, best, confidence) : [];
        return confidence >= _options.Threshold
            ? new()
            {
                Text = best.Text,
                Intent = best.Intent,
                Slots = best.Slots,
                Confidence = confidence,
                Words = timed,
                Alternatives = others,
            }
            : new()
            {
                Reason = RejectionReason.NoMatch,
                Confidence = confidence,
                Alternatives = [Alternative(best, confidence), .. others],
            };
    }

    /// <summary>When a run of phones starts and ends, in seconds from the start of the input.</summary>
    public (double Start, double End) SecondsOf(ReadOnlySpan<PhoneSpan> phones) =>
        (
            _timing.SecondsBefore(_utterance.Time(phones[0].Start)),
            _timing.SecondsBefore(_utterance.Time(phones[^1].End - 1) + 1));

    // How much more the nearest contender with another meaning costs. One that ties exactly sounds the same, and no
    // amount of listening would tell the two apart.
    private int Lead(SearchSpace space)
    {
        using Probe.Scope stage = Probe.Time(Stage.Result);
        GrammarMatch? best = null;
        for (int i = 1; i < _found && _ngrams is null
            && _ends[i].Cost - _ends[0].Cost is < ConfidenceEstimator.SafeLead and int lead;
            i++)
        {
            best ??= MeaningOf(_ends[0], space);
            if (lead > 0 && best is not null && MeaningOf(_ends[i], space)?.MeansTheSameAs(best) == false)
            {
                return lead;
            }
        }

        return ConfidenceEstimator.SafeLead;
    }

    private GrammarMatch? MeaningOf(PathEnd end, SearchSpace space)
    {
        Search.Decoder.Trace(end, Path);
        return space.WordsOf(Path) is [_, ..] words ? space.Meaning(words) : null;
    }

    private float Rate(PathEnd end, int lead = ConfidenceEstimator.SafeLead)
    {
        Search.Decoder.Trace(end, Path);
        return Estimator.Rate(Path, Search.Decoder.BestCost, lead, _wordConfidences, _allowance);
    }

    private RecognizedWord[] TimedWords(string[] words, SearchSpace space)
    {
        var timed = new List<RecognizedWord>(words.Length);
        int i = 0;
        foreach (ReadOnlySpan<PhoneSpan> phones in Path.Words)
        {
            (double start, double end) = SecondsOf(phones);
            if (!space.IsCourtesy(phones[^1].Label))
            {
                timed.Add(new RecognizedWord(words[i], start, end, _wordConfidences[i]));
            }

            i++;
        }

        return [.. timed];
    }

    private List<Alternative> Alternatives(SearchSpace space, GrammarMatch best, double confidence)
    {
        int bestCost = Path.End.Cost;
        List<Alternative> near = Alternatives(space, best, confidence, bestCost, AlternativesBeam);
        List<Alternative> distant = near.Count < _options.Alternatives && space.Ngrams is null
            ? Alternatives(space, best, confidence, bestCost, DistantAlternativesBeam)
            : [];
        return distant.Count > near.Count ? distant : near;
    }

    private List<Alternative> Alternatives(
        SearchSpace space, GrammarMatch best, double confidence, int bestCost, float beam)
    {
        List<GrammarMatch> meanings = [best];
        List<Alternative> found = [];
        foreach (PathEnd end in Search.Run(space.SearchGraph, _ngramSentences ?? (IWordHistory)_sentences, _ends, beam))
        {
            if (found.Count < _options.Alternatives && MeaningOf(end, space) is { } meaning
                && !meanings.Exists(meaning.MeansTheSameAs))
            {
                meanings.Add(meaning);
                double odds = Math.Exp(-OddsPerNat * Math.Max(end.Cost - bestCost, 0) / Cost.PerNat);
                found.Add(Alternative(meaning, confidence * odds));
            }
        }

        return found;
    }

    private static Alternative Alternative(GrammarMatch match, double confidence) =>
        new(match.Text, match.Intent, match.Slots, confidence);
}
