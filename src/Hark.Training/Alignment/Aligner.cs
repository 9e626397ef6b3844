using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Training.Corpora;
using Hark.Training.Estimation;

namespace Hark.Training.Alignment;

/// <summary>
/// Finds when each word and phone of a transcript was said, with the recognizer's decoder. Not thread-safe.
/// </summary>
internal sealed class Aligner
{
    // How far behind the best states a path may lie. The allowance is for single words, which are a poor sample.
    private const double MaxNatsPerFrame = 8, AllowanceNats = 300;

    private readonly Model _model;
    private readonly SearchOptions _options;
    private readonly IAcousticScorer _scorer;
    private readonly UtteranceSearch _search;

    public Aligner(Model model)
    {
        AcousticModel acoustics = (_model = model).Acoustics;

        // A compiled model can spell no transcript, and says so here once instead of for every recording.
        _ = model.Lexicon;
        _options = acoustics.Search with
        {
            Beam = 400,
            MaxTokens = 2000,
            FrameStride = 1,
            SilencePenalty = 8,
        };
        Extractor = new FeatureExtractor(acoustics.Features, acoustics.NewDetector(), keepsSilence: true);
        _scorer = (acoustics with { StateEmbeddings = null }).NewScorer();
        _search = new UtteranceSearch(Extractor.Utterance, Extractor.Features, _scorer, _options);
    }

    public FeatureExtractor Extractor { get; }

    /// <summary>Aligns a manifest's recordings on every core, and gives them in order as they are done.</summary>
    public static IEnumerable<(ManifestRow Row, Timing Timing)> AlignAll(Model model, IReadOnlyList<ManifestRow> rows,
        Workers workers, TrainingLog log) =>
        new Corpus(rows, workers, log).Each(
            workers.Equip(() => new Aligner(model)),
            aligner => aligner.Extractor,
            (aligner, _, words) => aligner.Align(words));

    /// <summary>Aligns the recording that <see cref="Extractor"/> heard last.</summary>
    public Timing Align(string[] words)
    {
        SearchGraph graph = Trellis.Network(words, _model, _options);
        if (_search.Insist(graph, null).Count == 0)
        {
            throw new HarkException(
                null, new Trellis(graph).LeastFrames > Extractor.Utterance.Count ? Misfit.TooShort : Misfit.Cause);
        }

        AcousticModel acoustics = _model.Acoustics;
        return PathFits()
            ? Timing.Of(AudiblePath(), words, acoustics.Phones.Names, acoustics.Features, Extractor.Seconds)
            : throw new HarkException(null, Misfit.Cause);
    }

    // The best path, in which pauses take the faint edges of each stretch of words.
    private ReadOnlySpan<PhoneSpan> AudiblePath()
    {
        if (Extractor.Features.StepFrames == 0)
        {
            return _search.Found.Best.Phones;
        }

        PhoneSpan PauseAt(int frame) => new(_model.Acoustics.Phones.Silence, Arc.Filler, frame, frame, 0);
        PhoneSpan[] path = [PauseAt(0), .. _search.Found.Best.Phones, PauseAt(Extractor.Utterance.Count)];
        for (int last = 1, first = 1; last < path.Length; last++)
        {
            first = path[last].IsInWord ? first : last + 1;
            if (path[last].IsInWord && !path[last + 1].IsInWord)
            {
                (int start, int end) = Extractor.Utterance.Audible(path[first].Start, path[last].End);
                path[first] = path[first] with { Start = Math.Min(start, path[first].End - 1) };
                path[last] = path[last] with { End = Math.Max(end, path[last].Start + 1) };
                path[first - 1] = path[first - 1] with { End = path[first].Start };
                path[last + 1] = path[last + 1] with { Start = path[last].End };
            }
        }

        return Array.FindAll(path, phone => phone.Frames > 0);
    }

    // Some path fits almost any transcript, so only its cost shows that the words are others.
    private bool PathFits()
    {
        (double behind, double speechFrames) = (0, 0);
        foreach (PhoneSpan phone in _search.Found.Best.Phones)
        {
            (double cost, double speech) = (phone.Cost, 0);
            for (int frame = phone.Start; frame < phone.End; frame++)
            {
                _scorer.SetFrame(Extractor.Features.Read(frame));
                cost -= _scorer.LeastCost();
                speech += phone.IsInWord ? 1 : Extractor.Utterance.Speech(frame);
            }

            (behind, speechFrames) = (behind + (cost * speech / phone.Frames), speechFrames + speech);
        }

        return behind / Cost.PerNat <= (MaxNatsPerFrame * speechFrames) + AllowanceNats;
    }
}
