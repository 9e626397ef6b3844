using Hark.Core.Confidence;
using Hark.Core.Search;
using Hark.Recognition;
using Hark.Training.Augmentation;

namespace Hark.Training.Calibration;

/// <summary>What a recognizer made of one phrase under one grammar.</summary>
/// <param name="Scene">The sort of place.</param>
/// <param name="Relation">Of the grammar to the phrase.</param>
/// <param name="Length">The words of the phrase.</param>
/// <param name="Sentence">The sentence that it found; null for none.</param>
/// <param name="Words">That sentence's words, each with whether it carries meaning.</param>
internal sealed record CommandTrial(
    string Scene,
    Relation Relation,
    int Length,
    ConfidenceExample? Sentence,
    (ConfidenceExample Example, bool Counts)[] Words);

/// <summary>
/// Has a recognizer hear a phrase, and decodes it under a grammar that holds it and under one that nearly does. One for
/// each thread.
/// </summary>
internal sealed class CommandTrials(Model model, WordStock stock, PhraseCutter phrases, TrialScenes scenes)
{
    // The near misses for each command, on which every confidence rests. A lone word is as often another word, and
    // sometimes no speech at all.
    private const float MissShare = 0.25f, NoiseShare = 0.3f;

    // It is from near misses that a verifier learns, so more are tried than that, and each counts for less.
    private const int MissesTried = 2;

    private static readonly Relation[] Misses =
    [
        Relation.OtherWord, Relation.OtherWord, Relation.OtherWord, Relation.OtherWord,
        Relation.MoreSaid, Relation.MoreSaid, Relation.MoreSaid, Relation.LessSaid, Relation.Unrelated,
    ];

    private Recognizer? _recognizer;

    public CommandTrial[] Run(Random random)
    {
        SpokenPhrase said = phrases.Draw(random);
        bool isNoise = said.Words.Length == 1 && random.Chance(NoiseShare);
        TrialScene scene = isNoise ? scenes.NoiseAlone(random) : scenes.Place(said.Samples, random);
        var inventor = new GrammarInventor(stock, random);
        Grammar own = inventor.For(said, Relation.Inside)!;
        (_recognizer ??= new Recognizer(model, own)).Grammar = own;
        _recognizer.Reset(scene.SampleRate);
        _recognizer.Hear(scene.Samples);
        _recognizer.Flush();
        if (isNoise)
        {
            return [Decode(_recognizer, scene, said with { Words = [] }, Relation.Unrelated)];
        }

        List<CommandTrial> trials = [Decode(_recognizer, scene, said, Relation.Inside)];
        float weight = (said.Words.Length == 1 || said.IsCode ? 1 : MissShare) / MissesTried;
        for (int i = 0; i < MissesTried; i++)
        {
            // A lone word is near to few others, and is more often just another word.
            Relation miss = said.IsCode ? (i % 2 == 0 ? Relation.MoreSaid : Relation.LessSaid)
                : said.Words.Length > 1 ? random.Pick(Misses)
                : random.Chance(0.4) ? Relation.OtherWord : Relation.Unrelated;
            if (inventor.For(said, miss) is { } near)
            {
                _recognizer.Grammar = near;
                trials.Add(Decode(_recognizer, scene, said, miss, weight));
            }
        }

        return [.. trials];
    }

    // Every verdict near a threshold comes from the second look. On the first look's paths, a right word whose best
    // alignment was pruned would teach the verifier to put up with wrong ones.
    private CommandTrial Decode(
        Recognizer recognizer, TrialScene scene, SpokenPhrase said, Relation relation, float weight = 1)
    {
        UtteranceDecoder decoder = recognizer.Decoder;
        decoder.Widen();
        Hypotheses? found = recognizer.InSpeech ? decoder.Find(insist: true) : null;
        if (found is null || decoder.Verify(found, scene.Kind == "open talk") is not { Meaning: not null } verdict)
        {
            return new CommandTrial(scene.Kind, relation, said.Words.Length, null, []);
        }

        IConfidenceEstimator estimator = decoder.Estimator;
        string[] wanted = Array.FindAll(said.Words, word => !FunctionWords.IsArticle(word));
        string[] heard = [.. verdict.Words.Where(word => !word.IsMinor).Select(word => word.Word.Word)];
        bool right =
            heard.Length == wanted.Length && heard.Zip(wanted).All(pair => stock.SoundAlike(pair.First, pair.Second));
        return new CommandTrial(
            scene.Kind,
            relation,
            said.Words.Length,
            new ConfidenceExample([.. estimator.SentenceFeatures], right, weight),
            [.. verdict.Words.Select((word, i) => (
                new ConfidenceExample(
                    [.. estimator.WordFeatures(i)],
                    said.Words.Any(one => stock.SoundAlike(one, word.Word.Word)),
                    weight),
                !word.IsMinor || (heard.Length == 0 && word.IsReported)))]);
    }
}
