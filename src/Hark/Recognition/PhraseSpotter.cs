using Hark.Core;
using Hark.Core.Confidence;
using Hark.Core.Features;
using Hark.Core.Search;
using Hark.Grammars.Syntax;

namespace Hark.Recognition;

/// <summary>
/// Finds wake phrases among an utterance's frames as they come, with a decoder of its own. Only a detection allocates.
/// </summary>
internal sealed class PhraseSpotter
{
    public const int MaxPhrases = 100, MaxWords = 8;

    // The log odds that the whole range of sensitivities spans.
    private const double SensitivityRange = 8;

    // Nearly all that a spotter hears is other talk, so it takes up only what fits well, and ends a phrase promptly.
    private const float TalkPenalty = 3;

    private readonly WakePhrase[] _phrases;

    // For each word of the graph, its phrase.
    private readonly List<int> _phraseOf = [];
    private readonly Utterance _utterance;

    public PhraseSpotter(Model model, IEnumerable<WakePhrase> phrases, Utterance utterance)
    {
        (_phrases, _utterance) = ([.. phrases], utterance);
        if (_phrases.Length is 0 or > MaxPhrases)
        {
            throw new HarkException(null, $"there must be 1 to {MaxPhrases} wake phrases.");
        }

        if (!model.CanSpot)
        {
            throw new HarkException(
                model.File.Name, "this model cannot spot a phrase inside other talk. The built-in English model can.");
        }

        AcousticModel acoustics =
            model.Acoustics with { Search = model.Acoustics.Search with { TalkPenalty = TalkPenalty } };
        Decoder = new UtteranceDecoder(acoustics, SpaceOf(model), utterance, acoustics.NewScorer());
        Decoder.Search.FollowsFrontVoice = false;
    }

    public UtteranceDecoder Decoder { get; }

    /// <summary>The amplitude of the loudest syllable of the phrase last heard.</summary>
    public float Level { get; private set; }

    /// <summary>Hears of the features of each candidate. Calibration sets it.</summary>
    public Action<ReadOnlySpan<float>>? Witness { get; set; }

    /// <summary>
    /// Searches the frames that have come. After a detection, the utterance holds only what follows the phrase.
    /// </summary>
    /// <param name="atEnd">Whether no more will come.</param>
    public WakeDetection? Advance(bool atEnd = false)
    {
        Decoder.Follow();
        Hypotheses found = atEnd ? Decoder.Find(insist: false) : Decoder.Search.Found;

        // A phrase has ended when one more step has not made it any better.
        if (found.Count == 0 || (!atEnd && _utterance.Count - found.End <= Decoder.Features.StepFrames))
        {
            return null;
        }

        found.Clear();
        if (found.Gain <= 0)
        {
            return null;
        }

        int index = _phraseOf[found.Best.Phones[^1].Label];
        float confidence = Decoder.RatePhrase(found.Best);
        var verifier = (Verifier)Decoder.Estimator;
        Witness?.Invoke(verifier.PhraseFeatures);
        if (confidence < 1 / (1 + Math.Exp(SensitivityRange * (_phrases[index].Sensitivity - 0.5))))
        {
            return null;
        }

        (double start, double end) = Decoder.SecondsOf(found.Best.Spoken.Start, found.End);
        Level = verifier.Level;
        _utterance.DropPhrase(found.End, found.Best.Phones[^1].Phone);
        return new WakeDetection(_phrases[index].Text, start, end, confidence);
    }

    /// <summary>Call it after each frame while nothing else needs the older ones.</summary>
    public void ForgetTalk()
    {
        if (TalkWindow.IsFull(_utterance) || _utterance.Count >= _utterance.MaxFrames - Utterance.MarginFrames - 1)
        {
            TalkWindow.Slide(_utterance);
        }
    }

    private SearchSpace SpaceOf(Model model)
    {
        const int End = 1;
        (List<string> words, List<WordArc> arcs, int states) = ([], [], 2);
        foreach ((int index, WakePhrase phrase) in _phrases.Index())
        {
            string[] said = WordsOf(phrase, model);
            for (int i = 0, from = 0; i < said.Length; i++, from = arcs[^1].To)
            {
                arcs.Add(new WordArc(from, i == said.Length - 1 ? End : states++, words.Count));
                words.Add(said[i]);
                _phraseOf.Add(index);
            }
        }

        float[] finalCosts =
            [.. Enumerable.Range(0, states).Select(state => state == End ? 0 : float.PositiveInfinity)];
        var graph = new WordGraph(words, arcs, finalCosts);
        return SearchSpace.Of(graph, model)! with { Allowance = model.Lexicon.Allowance };
    }

    /// <summary>The words of a phrase, each of which the model can say.</summary>
    public static string[] WordsOf(WakePhrase phrase, Model model)
    {
        ArgumentNullException.ThrowIfNull(phrase?.Text);
        string[] words = [.. Words.Split(phrase.Text).Select(Words.Trim).Where(word => word.Length > 0)];
        string? fault = words.Length is 0 or > MaxWords ? $"it must have 1 to {MaxWords} words."
            : phrase.Sensitivity is not (>= 0 and <= 1) ? "its sensitivity must be 0 to 1."
            : Array.Find(words, word => model.Lexicon.Spell(word).Length == 0) is { } unknown
                ? ModelLexicon.Unpronounceable(unknown).Cause
            : null;
        return fault is null ? words : throw new HarkException(null, $"the wake phrase \"{phrase.Text}\": {fault}");
    }
}
