using Hark.Core.Endpointing;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;

namespace Hark.Recognition;

/// <summary>What a decoder does besides when no button marks the utterances.</summary>
internal sealed class HandsFree(UtteranceDecoder decoder, ResultMaker results, RecognizerOptions options)
{
    // Below this confidence, the words so far are not even the start of a command.
    private const float PlausibleStart = 0.1f;

    // A path is under way when it has gained this much on the background, and on any sentence that has ended.
    private const int PromisingGain = 12 * Cost.PerNat;

    // A sentence is judged once this much talk has followed it, pause or no pause.
    private const int SettledFrames = 120;

    private readonly Utterance _utterance = decoder.Utterance;
    private readonly UtteranceSearch _search = decoder.Search;

    /// <summary>Whether the speech so far is on its way to a sentence that it has not reached.</summary>
    public bool IsUnderWay =>
        _search.Gain > PromisingGain + (_search.Found.Count > 0 ? Math.Max(_search.Found.Gain, 0) : 0);

    /// <summary>Whether some of the speech so far fits the grammar better than the background.</summary>
    public bool HoldsWords => IsUnderWay || _search.Found is { Count: > 0, Gain: > PromisingGain };

    /// <summary>How far the speech before a pause has got.</summary>
    public Progress Assess()
    {
        if (!decoder.Spots)
        {
            return AssessWhole();
        }

        Hypotheses found = decoder.Find(insist: false);
        return IsUnderWay && decoder.Rate(decoder.SoFar(), 0) >= PlausibleStart ? Progress.Unfinished
            : found.Count > 0 && decoder.Rate(found.Best, found.BestCost) >= LeastConfidence ? Ending(found.Best.End)
            : Progress.Foreign;
    }

    /// <summary>The verdict on an utterance that a pause has ended.</summary>
    public VerifiedSentence? Conclude() =>
        decoder.Conclude(
            insist: !decoder.Spots || options.Threshold == 0, handsFree: true, looksAgain: decoder.Spots && HoldsWords);

    /// <summary>A command that talk has followed with no pause, or null.</summary>
    public VerifiedSentence? Settled()
    {
        Hypotheses found = _search.Found;
        if (!decoder.Spots || found.Count == 0 || _utterance.Count - found.End < SettledFrames || IsUnderWay)
        {
            return null;
        }

        // It is rated first, because most are nothing, and a verdict allocates.
        VerifiedSentence? verdict = found.Gain > 0 && decoder.Rate(found.Best, found.BestCost) >= LeastConfidence
            ? decoder.Verify(found, handsFree: true)
            : null;
        found.Clear();
        return results.Accepts(verdict) ? verdict : null;
    }

    /// <summary>
    /// Forgets the older part of endless talk, unless a sentence began there. Gives the frames dropped.
    /// </summary>
    public int ForgetTalk()
    {
        if (!decoder.Spots || !TalkWindow.IsFull(_utterance))
        {
            return 0;
        }

        bool kept = (_search.Found is not { Count: > 0, Gain: > 0 } || TalkWindow.Keeps(_utterance, _search.Found.Best))
            && TalkWindow.Keeps(_utterance, decoder.SoFar());
        return kept ? TalkWindow.Slide(_utterance) : 0;
    }

    /// <summary>
    /// A model that cannot spot takes an utterance whole. A command may follow other talk after a pause too short to
    /// end one, so what follows each pause is tried too. A word or two would match by chance, so they do not count.
    /// </summary>
    public RecognitionResult? CommandAfterTalk()
    {
        const int LeastWords = 3, MostFrames = 1000;
        while (!decoder.Spots && decoder.Space.Ngrams is null && Foreground.TrySkipStretch(_utterance))
        {
            if (_utterance.Count <= MostFrames
                && results.Make(Conclude()) is { Accepted: true, Words.Count: >= LeastWords } command)
            {
                return command;
            }
        }

        return null;
    }

    private double LeastConfidence => Math.Max(options.LeastThreshold, PlausibleStart);

    private static Progress Ending(PathEnd end) => end.CanGoOn ? Progress.Extensible : Progress.Finished;

    private Progress AssessWhole()
    {
        Hypotheses found = decoder.FindWhole();
        DecodedPath soFar = decoder.SoFar();
        float confidence = decoder.Rate(soFar, soFar.End.Cost);
        return found.Count > 0 && found.Best.End.Step == soFar.End.Step
            && decoder.Rate(found.Best, found.BestCost) >= LeastConfidence ? Ending(found.Best.End)
            : confidence >= PlausibleStart ? Progress.Unfinished
            : Progress.Foreign;
    }
}
