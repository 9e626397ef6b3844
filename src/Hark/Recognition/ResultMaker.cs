using Hark.Core.Diagnostics;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Grammars.Syntax;

namespace Hark.Recognition;

/// <summary>
/// Turns a verdict into a result: accepts or rejects it, says what was doubted, and finds runners-up.
/// </summary>
internal sealed class ResultMaker(UtteranceDecoder decoder, RecognizerOptions options)
{
    // Runners-up are further behind than the best path ever is. After clear speech they are further still, so a list
    // that comes out short is sought again.
    private const float NearBeam = 2, DistantBeam = 8;

    // The frames of a path are far from independent: a cost difference counts for this much as log odds.
    private const double OddsPerNat = 0.1;

    // Below this confidence, a word may be named as the reason for a rejection.
    private const double Doubtful = 0.7;

    // Many sentences differ in words only, so more are kept than are wanted.
    private readonly PathEnd[] _ends = new PathEnd[8 + (4 * options.Alternatives)];
    private readonly DecodedPath _path = new(decoder.Utterance.MaxFrames);
    private readonly SentenceHistory _sentences = new(8 + (4 * options.Alternatives));

    /// <summary>Whether a verdict is a command, with the confidence that its intent needs.</summary>
    public bool Accepts(VerifiedSentence? verdict) =>
        verdict?.Meaning is { } meaning && verdict.Confidence >= options.ThresholdOf(meaning.Intent);

    public RecognitionResult Make(VerifiedSentence? verdict)
    {
        // The work is in a method of its own, because a method's closures are allocated before its first line.
        using Probe.Scope stage = Probe.Time(Stage.Result);
        return Describe(verdict);
    }

    private RecognitionResult Describe(VerifiedSentence? verdict)
    {
        if (verdict?.Meaning is not { } best)
        {
            return new RecognitionResult { Reason = RejectionReason.NoMatch };
        }

        Dictionary<string, Range> places = SlotPlaces(best, verdict.Words);
        List<Alternative> others = options.Alternatives > 0 ? Alternatives(verdict, best) : [];
        if (Accepts(verdict))
        {
            return new()
            {
                Text = best.Text,
                Intent = best.Intent,
                Slots = best.Slots,
                SlotConfidences =
                    best.Slots.Keys.ToDictionary(slot => slot, slot => places.TryGetValue(slot, out Range place)
                    ? verdict.Words[LeastSure(verdict.Words, place)].Word.Confidence
                    : verdict.Confidence).AsReadOnly(),
                Confidence = verdict.Confidence,
                Words = [.. verdict.Words.Where(word => word.IsReported).Select(word => word.Word)],
                Alternatives = others,
            };
        }

        int doubted = Doubted(verdict.Words, Math.Max(Doubtful, options.ThresholdOf(best.Intent)));
        return new()
        {
            Reason = RejectionReason.NoMatch,
            Confidence = verdict.Confidence,
            DoubtedWord = doubted < 0 ? null : verdict.Words[doubted].Word,
            DoubtedSlot =
                places.FirstOrDefault(slot => doubted >= slot.Value.Start.Value && doubted < slot.Value.End.Value).Key,
            Alternatives = [Alternative(best, verdict.Confidence), .. others],
        };
    }

    // Where each slot's words are. Slots come in spoken order, so each is sought after the one before, if it is there.
    private static Dictionary<string, Range> SlotPlaces(GrammarMatch match, HeardWord[] heard)
    {
        string[] words = Array.ConvertAll(heard, word => Words.Key(word.Word.Word));
        var places = new Dictionary<string, Range>();
        int from = 0;
        foreach ((string slot, string[] said) in match.SlotWords)
        {
            int at = words.AsSpan(from).IndexOf(said);
            at = at >= 0 ? from + at : words.AsSpan().IndexOf(said);
            if (at >= 0 && said.Length > 0)
            {
                places[slot] = at..(from = at + said.Length);
            }
        }

        return places;
    }

    private static int LeastSure(HeardWord[] words, Range among) => Enumerable
        .Range(among.Start.Value, among.End.Value - among.Start.Value)
        .MinBy(i => words[i].Word.Confidence + (words[i].IsMinor ? 1 : 0));

    // No word is to blame when all were heard well and more was said, or when most were not, and this was no command.
    private static int Doubted(HeardWord[] words, double below)
    {
        int meaningful = words.Count(word => !word.IsMinor);
        int doubtful = words.Count(word => !word.IsMinor && word.Word.Confidence < below);
        return doubtful > 0 && doubtful <= (meaningful + 1) / 2 ? LeastSure(words, 0..words.Length) : -1;
    }

    private static Alternative Alternative(GrammarMatch match, double confidence) =>
        new(match.Text, match.Intent, match.Slots, confidence);

    // A second search, over the frames of the best sentence.
    private List<Alternative> Alternatives(VerifiedSentence verdict, GrammarMatch best)
    {
        Utterance utterance = decoder.Utterance;
        (int start, int end) = verdict.Path.Spoken;
        if (decoder.Spots)
        {
            utterance.Crop(
                Math.Max(start - Utterance.MarginFrames, 0), Math.Min(end + Utterance.MarginFrames, utterance.Count));
        }

        decoder.Abandon();
        List<Alternative> near = Alternatives(best, verdict.Confidence, NearBeam);
        List<Alternative> distant = near.Count < options.Alternatives && decoder.Space.Ngrams is null
            ? Alternatives(best, verdict.Confidence, DistantBeam)
            : [];
        return distant.Count > near.Count ? distant : near;
    }

    private List<Alternative> Alternatives(GrammarMatch best, double confidence, float beam)
    {
        SearchSpace space = decoder.Space;
        IWordHistory history = space.Ngrams is null ? _sentences : new NgramHistory(space.Ngrams, _sentences);
        Span<PathEnd> ends = decoder.Search.Run(space.SearchGraph, history, _ends, beam);
        List<GrammarMatch> meanings = [best];
        List<Alternative> found = [];
        for (int i = 0; i < ends.Length && found.Count < options.Alternatives; i++)
        {
            decoder.Search.Decoder.Trace(ends[i], _path);
            if (decoder.MeaningOf(_path) is { } meaning && !meanings.Exists(meaning.MeansTheSameAs))
            {
                meanings.Add(meaning);
                double odds = Math.Exp(-OddsPerNat * (ends[i].Cost - ends[0].Cost) / Cost.PerNat);
                found.Add(Alternative(meaning, confidence * odds));
            }
        }

        return found;
    }
}
