using Hark.Core.Acoustics;
using Hark.Core.Features;
using Hark.Core.Numerics;

namespace Hark.Core.Search;

/// <summary>
/// Runs an utterance through the scorer and the decoder, whole or as its frames come. Never allocates. Not thread-safe.
/// </summary>
/// <param name="utterance">The frames.</param>
/// <param name="features">Reads them.</param>
/// <param name="scorer">Scores them. While a search follows the audio, nothing else may use it.</param>
/// <param name="options">The beam and the weights.</param>
/// <param name="background">What may come before and after a sentence, when the model has that.</param>
internal sealed class UtteranceSearch(
    Utterance utterance,
    FeatureReader features,
    IAcousticScorer scorer,
    SearchOptions options,
    Background? background = null)
{
    /// <summary>When no sentence survives the beam, one search with a beam this much wider usually finds one.</summary>
    public const float SecondTryBeam = 4;

    private readonly int[] _phoneCosts = new int[utterance.PhoneCosts(0).Length];
    private readonly PathEnd[] _ends = new PathEnd[Hypotheses.Most];
    private readonly FrontVoice _front = new(utterance);
    private (SearchGraph Graph, IWordHistory? History, int Beam) _search;
    private bool _spots;
    private int _scored;

    public TokenDecoder Decoder { get; } = new(options.MaxTokens, utterance.MaxFrames);

    public Hypotheses Found { get; } = new(utterance.MaxFrames);

    /// <summary>Whether frames can be searched as they come, since their features wait for no mean.</summary>
    public bool CanFollow => features.StepFrames > 0 && options.FrameStride >= features.StepFrames;

    /// <summary>
    /// Whether a much louder voice makes it search again, with less credit for words in what went before.
    /// </summary>
    public bool FollowsFrontVoice { get; set; } = true;

    /// <summary>How much less the best path so far costs than the background.</summary>
    public int Gain => background!.Total - Decoder.BestCost;

    /// <summary>Goes back to the first frame, with the mean of the utterance as it now stands.</summary>
    /// <param name="graph">What may be said.</param>
    /// <param name="history">What tokens remember.</param>
    /// <param name="spots">Whether a sentence may start and end anywhere, or must take up all the frames.</param>
    /// <param name="beamScale">Multiplies the beam.</param>
    public void Start(SearchGraph graph, IWordHistory? history, bool spots = false, float beamScale = 1)
    {
        _search = (graph, history, (int)(options.Beam * beamScale * Cost.PerNat));
        _spots = spots && background is not null;
        features.Prepare();
        _front.Reset();
        Rewind();
    }

    /// <summary>Decodes the frames that have come since the last call.</summary>
    public void CatchUp()
    {
        // Unless the search follows the audio, the scorer may have been lent out meanwhile.
        _scored = CanFollow ? _scored : -1;
        while (Decoder.Frames < utterance.Count)
        {
            // The words that were found in other people's talk must not be the start of the speaker's sentence.
            if (_spots && FollowsFrontVoice && _front.Hear(Decoder.Frames))
            {
                Rewind();
            }

            Advance();
        }
    }

    /// <summary>Makes the sentences that end at this frame the ones found, unless an earlier one gained more.</summary>
    public void CollectEnds()
    {
        Span<PathEnd> ends = _ends.AsSpan(0, Decoder.FindEnds(_ends));
        int gain = _spots && !ends.IsEmpty ? background!.Total - ends[0].Cost : 0;
        if (!_spots || (!ends.IsEmpty && (Found.Count == 0 || gain > Found.Gain) && !Decoder.IsInFiller(ends[0])))
        {
            Found.Set(ends, Decoder, gain);
        }
    }

    /// <summary>Decodes the whole utterance, and gives its best complete sentences, best first.</summary>
    public Span<PathEnd> Run(SearchGraph graph, IWordHistory? history, Span<PathEnd> ends, float beamScale = 1)
    {
        Start(graph, history, spots: false, beamScale);
        CatchUp();
        return ends[..Decoder.FindEnds(ends)];
    }

    /// <summary>The same for the few best, with their paths.</summary>
    public Hypotheses Find(SearchGraph graph, IWordHistory? history, float beamScale = 1)
    {
        Found.Set(Run(graph, history, _ends, beamScale), Decoder, 0);
        return Found;
    }

    /// <summary>The same, and once more with a wider beam if no sentence comes through.</summary>
    public Hypotheses Insist(SearchGraph graph, IWordHistory? history) =>
        Find(graph, history) is { Count: > 0 } found ? found : Find(graph, history, SecondTryBeam);

    private void Rewind()
    {
        _scored = -1;
        background?.Start();
        Found.Clear();
        Decoder.Start(_search.Graph, _search.Beam, _search.History);
    }

    private void Advance()
    {
        int frame = Decoder.Frames;
        int scored = !CanFollow ? frame - (frame % options.FrameStride)
            : frame > 0 && features.StepOf(frame) == features.StepOf(frame - 1) ? _scored
            : frame;
        if (scored != _scored)
        {
            scorer.SetFrame(CanFollow ? features.ReadStep(scored) : features.Read(scored), utterance.Embedding(scored));
            WeighPhones(utterance.PhoneCosts(_scored = scored));

            // Only what is surely the speaker's pays in full for being left out, or clatter would become optional
            // words.
            float sure = utterance.Speech(frame) * utterance.Speech(frame);
            background?.Score(scorer, _phoneCosts, inFront: frame >= _front.Start ? sure * sure : 0);
            if (_spots && frame > 0)
            {
                CollectEnds();
                Decoder.Enter(background!.Total);
            }
        }

        // The frames of a step all sound the same, so a phone gains nothing by starting inside one.
        Decoder.Advance(scorer, _phoneCosts, startsPhones: !CanFollow || scored == frame);
        background?.Advance();
    }

    private void WeighPhones(ReadOnlySpan<byte> costs)
    {
        for (int i = 0; i < costs.Length; i++)
        {
            _phoneCosts[i] = options.WeighNetwork(costs[i]);
        }
    }
}
