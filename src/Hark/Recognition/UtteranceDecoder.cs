using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Confidence;
using Hark.Core.Diagnostics;
using Hark.Core.Features;
using Hark.Core.Search;

namespace Hark.Recognition;

/// <summary>
/// The way from an utterance's frames to a verdict: <see cref="Follow"/> them as they come, <see cref="Find"/> the best
/// sentences, and <see cref="Verify"/> the best. A verdict depends on the audio alone, and not on what was asked along
/// the way. Only making one allocates.
/// </summary>
internal sealed class UtteranceDecoder
{
    // Most commands are plain, and this share of the beam finds them for a fifth of the work. Where it loses the right
    // path, what is left fits badly, so a verdict under this confidence gets a second look with the whole beam.
    private const float FirstLookBeam = 0.45f, Plain = 0.6f;

    // Every search keeps a few sentences apart, to see how far the best leads one that means something else.
    private readonly SentenceHistory _contenders = new(Hypotheses.Most);

    private readonly FeatureOptions _timing;
    private readonly float[] _wordConfidences;
    private readonly DecodedPath _soFar;
    private NgramHistory? _ngrams;
    private WordKind[] _kinds = [];
    private bool _takesGarbage;

    // The numbering of the frames that the search is following, and the speech that there was when it began.
    private int _following = -1, _followingSince;

    public UtteranceDecoder(AcousticModel model, SearchSpace space, Utterance utterance, IAcousticScorer scorer)
    {
        (_timing, Utterance, Space) = (model.Features, utterance, space);
        Features = new FeatureReader(model.Features, utterance);
        Background? background = model.NewBackground(utterance.MaxFrames);
        Search = new UtteranceSearch(utterance, Features, scorer, model.Search, background);
        Estimator = background is not null && model.Verification is { } verification
            ? new Verifier(verification, utterance, background, model.Phones.Silence, Features.StepFrames)
            : new ConfidenceEstimator(
                model.Confidence, model.Garbage, model.Phones, model.Search, model.Network is not null, utterance,
                Features, scorer);
        (_soFar, _wordConfidences) = (new DecodedPath(utterance.MaxFrames), new float[utterance.MaxFrames]);
    }

    public Utterance Utterance { get; }

    public FeatureReader Features { get; }

    public UtteranceSearch Search { get; }

    public IConfidenceEstimator Estimator { get; }

    /// <summary>What may be said. A new space applies to the whole of an utterance under way.</summary>
    public SearchSpace Space
    {
        get;
        set
        {
            (field, _following, _kinds) = (value, -1, value.Kinds());
            _takesGarbage = value.Ngrams is null && value.SearchGraph.TakesGarbage();
            _ngrams = value.Ngrams is null ? null : new NgramHistory(value.Ngrams);
        }
    }

    /// <summary>
    /// Whether sentences are found among other talk, as the audio arrives. Free speech is wanted whole, a grammar with
    /// garbage says itself where other talk may come, and only a verifier knows whose the other talk is.
    /// </summary>
    public bool Spots => Search.CanFollow && _ngrams is null && !_takesGarbage && Estimator is Verifier;

    private IWordHistory History => _ngrams ?? (IWordHistory)_contenders;

    /// <summary>Searches the frames that have come, if the model's features need not wait for their mean.</summary>
    public void Follow()
    {
        if (Search.CanFollow)
        {
            CatchUp(restart: false);
        }
    }

    /// <summary>The best sentences of the utterance so far.</summary>
    /// <param name="insist">Whether some sentence is wanted, however ill it fits.</param>
    public Hypotheses Find(bool insist)
    {
        if (Search.CanFollow)
        {
            Follow();
            Search.CollectEnds();
            if (Search.Found.Count > 0 || !insist)
            {
                return Search.Found;
            }
        }
        else if (_ngrams is null)
        {
            // Free speech trails off, and its faint last words are wanted too.
            Foreground.Focus(Utterance);
        }

        Abandon();
        return Search.CanFollow
            ? Search.Find(Space.SearchGraph, History, UtteranceSearch.SecondTryBeam)
            : Search.Insist(Space.SearchGraph, History);
    }

    /// <summary>The best sentence that takes up every frame so far, for a decoder that does not spot.</summary>
    public Hypotheses FindWhole()
    {
        if (Search.CanFollow)
        {
            return Find(insist: false);
        }

        Abandon();
        return Search.Find(Space.SearchGraph, _ngrams);
    }

    /// <summary>Reads the best sentence, and says how likely it is to be what was said; null for none.</summary>
    public VerifiedSentence? Verify(Hypotheses found, bool handsFree)
    {
        if (Read(found, handsFree) is not var (words, meaning, claim))
        {
            return null;
        }

        float confidence = Estimator.Rate(claim, _wordConfidences);
        using Probe.Scope stage = Probe.Time(Stage.Result);
        var heard = new HeardWord[words.Length];
        int i = 0;
        foreach (ReadOnlySpan<PhoneSpan> phones in found.Best.Words)
        {
            (double start, double end) = SecondsOf(phones[0].Start, phones[^1].End);

            // If the sentence is right, so is each of its words.
            heard[i] = new HeardWord(
                new RecognizedWord(words[i], start, end, Math.Max(_wordConfidences[i], confidence)),
                _kinds[phones[^1].Label]);
            i++;
        }

        return new VerifiedSentence(found.Best, heard, meaning, confidence);
    }

    /// <summary>The verdict on an utterance that has ended; null for none.</summary>
    /// <param name="insist">Whether some sentence is wanted, however ill it fits.</param>
    /// <param name="handsFree">Whether a pause has ended it, and not a button.</param>
    /// <param name="looksAgain">Whether a doubtful verdict is worth a wider search.</param>
    public VerifiedSentence? Conclude(bool insist, bool handsFree, bool looksAgain = true)
    {
        if (Spots && looksAgain)
        {
            if (Verify(Find(insist: false), handsFree) is { Confidence: >= Plain } plain)
            {
                return plain;
            }

            Widen();
        }

        return Verify(Find(insist), handsFree);
    }

    /// <summary>Has the next <see cref="Find"/> search from the start, with the whole beam.</summary>
    public void Widen() => StartSearch(beamScale: 1);

    /// <summary>What a path means, or null. A verifier judges the asides, which may be other people's talk.</summary>
    public GrammarMatch? MeaningOf(DecodedPath path) =>
        Space.WordsOf(path, withAsides: !Spots) is [_, ..] words ? Space.Meaning(words) : null;

    /// <summary>The confidence in a path, with no regard for its meaning.</summary>
    public float Rate(DecodedPath path, int bestCost) =>
        Estimator.Rate(ClaimOf(path, bestCost) with { IsHandsFree = true }, _wordConfidences);

    /// <summary>The same for a wake phrase. Only a decoder that <see cref="Spots"/> can say.</summary>
    public float RatePhrase(DecodedPath path) => ((Verifier)Estimator).RatePhrase(ClaimOf(path, 0), _wordConfidences);

    /// <summary>The best path so far, complete or not, valid until the next call.</summary>
    public DecodedPath SoFar()
    {
        Search.Decoder.Trace(Search.Decoder.BestSoFar(), _soFar);
        return _soFar;
    }

    /// <summary>The likeliest words so far. Cepstra are searched again when their mean has gone stale.</summary>
    public string[] Partial()
    {
        CatchUp(restart: !Search.CanFollow && Utterance.SpeechFrames > _followingSince * 3 / 2);
        bool ended = Spots && Search.Found.Count > 0 && Search.Found.Gain > Search.Gain;
        return Space.WordsOf(ended ? Search.Found.Best : SoFar(), withAsides: false);
    }

    /// <summary>Call it before another use of <see cref="Search"/>, so that following starts afresh.</summary>
    public void Abandon() => _following = -1;

    /// <summary>When the sound in some frames starts and ends, in seconds from the start of the input.</summary>
    public (double Start, double End) SecondsOf(int start, int end)
    {
        (start, end) = Features.StepFrames > 0 ? Utterance.Audible(start, end) : (start, end);
        return (_timing.SecondsBefore(Utterance.Time(start)), _timing.SecondsBefore(Utterance.Time(end - 1) + 1));
    }

    private void CatchUp(bool restart)
    {
        if (restart || _following != Utterance.Numbering)
        {
            StartSearch(Spots ? FirstLookBeam : 1);
        }

        Search.CatchUp();
    }

    private void StartSearch(float beamScale)
    {
        Search.Start(Space.SearchGraph, History, Spots, beamScale);
        (_following, _followingSince) = (Utterance.Numbering, Utterance.SpeechFrames);
    }

    private (string[] Words, GrammarMatch? Meaning, Claim Claim)? Read(Hypotheses found, bool handsFree)
    {
        using Probe.Scope stage = Probe.Time(Stage.Result);
        if (found.Count == 0 || Space.WordsOf(found.Best, withAsides: true) is not [_, ..] words)
        {
            return null;
        }

        GrammarMatch? meaning = MeaningOf(found.Best);
        Claim claim = ClaimOf(found.Best, found.BestCost) with { IsHandsFree = handsFree };
        return (words, meaning, Contest(claim, found, meaning));
    }

    private Claim ClaimOf(DecodedPath path, int bestCost) =>
        new(path, bestCost) { Kinds = _kinds, Allowance = Space.Allowance };

    // Adds the nearest contender with another meaning. One that ties exactly sounds the same, and no amount of
    // listening would tell the two apart.
    private Claim Contest(Claim claim, Hypotheses found, GrammarMatch? meaning)
    {
        for (int i = 1; i < found.Count && meaning is not null && _ngrams is null; i++)
        {
            if (found[i].End.Cost - found.Best.End.Cost is > 0 and < Claim.SafeLead and int lead
                && MeaningOf(found[i])?.MeansTheSameAs(meaning) == false)
            {
                return claim with { Lead = lead, Contender = found[i] };
            }
        }

        return claim;
    }
}
