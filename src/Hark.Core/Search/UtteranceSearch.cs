using Hark.Core.Acoustics;
using Hark.Core.Features;
using Hark.Core.Numerics;

namespace Hark.Core.Search;

/// <summary>Runs a stored utterance through the scorer and the decoder. Never allocates. Not thread-safe.</summary>
internal sealed class UtteranceSearch(
    Utterance utterance, FeatureReader features, IAcousticScorer scorer, SearchOptions options)
{
    // When no sentence survives the beam, one search with a beam this much wider usually finds one.
    private const float SecondTryBeam = 4;

    private readonly int[] _phoneCosts = new int[utterance.PhoneCosts(0).Length];

    public TokenDecoder Decoder { get; } = new(options.MaxTokens, utterance.MaxFrames);

    /// <summary>Goes back to the first frame, with the mean of the utterance as it now stands.</summary>
    public void Start(SearchGraph graph, IWordHistory? history, float beamScale = 1)
    {
        features.Prepare();
        Decoder.Start(graph, (int)(options.Beam * beamScale * Cost.PerNat), history);
    }

    /// <summary>Decodes the frames that have come since the last call.</summary>
    public void CatchUp()
    {
        for (int first = Decoder.Frames, frame = first; frame < utterance.Count; frame++)
        {
            if (frame == first || frame % options.FrameStride == 0)
            {
                int scored = frame - (frame % options.FrameStride);
                scorer.SetFrame(features.Read(scored), utterance.Embedding(scored));
                WeighPhones(utterance.PhoneCosts(scored));
            }

            Decoder.Advance(scorer, _phoneCosts);
        }
    }

    /// <summary>Decodes the whole utterance, and gives its best complete sentences, best first.</summary>
    public Span<PathEnd> Run(SearchGraph graph, IWordHistory? history, Span<PathEnd> ends, float beamScale = 1)
    {
        Start(graph, history, beamScale);
        CatchUp();
        return ends[..Decoder.FindEnds(ends)];
    }

    /// <summary>The same, and once more with a wider beam if no sentence comes through.</summary>
    public Span<PathEnd> Insist(SearchGraph graph, IWordHistory? history, Span<PathEnd> ends) =>
        Run(graph, history, ends) is [_, ..] found ? found : Run(graph, history, ends, SecondTryBeam);

    private void WeighPhones(ReadOnlySpan<byte> costs)
    {
        for (int i = 0; i < costs.Length; i++)
        {
            _phoneCosts[i] = options.WeighNetwork(costs[i]);
        }
    }
}
