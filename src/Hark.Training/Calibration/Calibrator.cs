using Hark.Core.Confidence;
using Hark.Training.Corpora;
using Hark.Training.Neural;

namespace Hark.Training.Calibration;

/// <summary>
/// Fits a model's confidence on trials that it makes from held-out speech, and reports how the model does on them. They
/// are the development set, on which settings are chosen. There is a near miss for every four commands.
/// </summary>
internal sealed class Calibrator(Model model, SceneSources heldOut, WordStock stock, int seed, Action<string> report)
{
    private const int WordUnits = 16, SentenceUnits = 8, WakeUnits = 4, LeastRight = 20;

    // For each phrase, on the trials. The default sensitivity is set to this.
    private const double FalseWakesAnHour = 0.2;

    // The trials of talk, and of wake phrases, for each phrase that is tried as a command.
    private const double TalkShare = 0.004, WakeShare = 0.4;

    private readonly Workers _workers = new();
    private readonly PhraseCutter _cutter = new(Usable(model, heldOut, stock), model.Acoustics.Features);

    /// <summary>The section to add to the model.</summary>
    /// <param name="phrases">How many phrases to try.</param>
    public KeyValuePair<string, ReadOnlyMemory<byte>> Calibrate(int phrases)
    {
        if (model.Acoustics.Search.BackgroundStates == 0)
        {
            CommandTrial[] trials = Try(model, phrases);
            var fitted = new ConfidenceModel(FitSentences(trials), FitWords(trials));
            report(TrialReport.OfCommands(trials, trial => fitted.Sentence.Weigh(trial.Sentence!.Features)));
            return new(ConfidenceModel.Tag, fitted.Write());
        }

        static LogisticModel Never(int features) => new([-50, .. new float[features]]);
        var verification = new VerificationModel(
            Never(VerificationModel.WordFeatures),
            Never(VerificationModel.SentenceFeatures),
            Never(VerificationModel.WakeFeatures),
            stock.Rivals());
        verification = FitCommands(verification, phrases);
        return new(VerificationModel.Tag, (verification with { Wake = FitWake(With(verification), phrases) }).Write());
    }

    private static LabelledSpeech[] Usable(Model model, SceneSources sources, WordStock stock) =>
        TranscriptCheck.Faithful(
            model.Acoustics,
            [.. sources.Speech.Corpora.SelectMany(corpus => corpus)
                .Where(one => Array.TrueForAll(Transcript.Words(one.Row.Text), stock.Has))],
            new Workers());

    private Model With(VerificationModel verification) =>
        model.With(model.Acoustics with { Verification = verification });

    private Random RandomFor(int trial, int kind) =>
        new(unchecked((seed * 1_000_003) + (((4 * trial) + kind) * -1640531535)));

    private CommandTrial[] Try(Model tried, int phrases)
    {
        CommandTrial[] trials = _cutter.Recordings.Length == 0 ? [] :
        [
            .. _workers.Map(
                phrases,
                _workers.Equip(() => new CommandTrials(tried, stock, _cutter, new TrialScenes(heldOut.Sounds))),
                (maker, i) => maker.Run(RandomFor(i, 0))).SelectMany(some => some),
        ];
        return trials.Count(trial => trial.Sentence?.IsRight == true) >= LeastRight
            ? trials
            : throw new HarkException(
                null, $"calibration needs {LeastRight} phrases from held-out speakers that the model recognizes.");
    }

    private LogisticModel FitWords(CommandTrial[] trials) => LogisticModelFitter.Fit(
        [.. trials.SelectMany(trial => trial.Words).Select(word => word.Example)], WordUnits, new Random(seed));

    private LogisticModel FitSentences(CommandTrial[] trials) => LogisticModelFitter.Fit(
        [.. trials.Select(trial => trial.Sentence).OfType<ConfidenceExample>()], SentenceUnits, new Random(seed));

    // The words first, since a sentence's features include the confidences in them.
    private VerificationModel FitCommands(VerificationModel unfitted, int phrases)
    {
        CommandTrial[] trials = Try(With(unfitted), phrases);
        LogisticModel word = FitWords(trials);
        IEnumerable<float> Confidences(CommandTrial trial) =>
            trial.Words.Where(one => one.Counts).Select(one => word.Weigh(one.Example.Features));
        foreach (CommandTrial trial in trials.Where(trial => trial.Sentence is not null))
        {
            VerificationModel.Summarize(
                Confidences(trial).Min(), Confidences(trial).Aggregate((a, b) => a * b), trial.Sentence!.Features);
        }

        LogisticModel sentence = FitSentences(trials);
        report(TrialReport.OfCommands(trials, trial =>
            Confidences(trial).Append(sentence.Weigh(trial.Sentence!.Features)).Min()));
        return unfitted with { Word = word, Sentence = sentence };
    }

    private LogisticModel FitWake(Model tried, int phrases)
    {
        WakeTrials[] makers =
            _workers.Equip(() => new WakeTrials(tried, stock, _cutter, new TrialScenes(heldOut.Sounds)));
        (WakeTrial Said, WakeTrial? Near)[] pairs = [.. _workers
            .Map((int)(WakeShare * phrases), makers, (maker, i) => maker.Phrase(RandomFor(i, 1)))
            .Where(pair => pair is not null).Select(pair => pair!.Value)];
        WakeTrial[] said = Array.ConvertAll(pairs, pair => pair.Said), near =
            [.. pairs.Select(pair => pair.Near).OfType<WakeTrial>()];
        WakeTrial[] talk =
            _workers.Map((int)Math.Ceiling(TalkShare * phrases), makers, (maker, i) => maker.Talk(RandomFor(i, 2)));

        // Of a phrase's candidates, the one whose words fit best is the phrase itself.
        const int Misfit = VerificationModel.SentenceFeatures + (int)WordFeature.Misfit;
        ConfidenceExample[] examples =
        [
            .. said.Where(trial => trial.Candidates.Length > 0)
                .Select(trial => new ConfidenceExample(trial.Candidates.MinBy(features => features[Misfit])!, true)),
            .. talk.Concat(near).SelectMany(trial => trial.Candidates)
                .Select(features => new ConfidenceExample(features, false)),
        ];
        if (examples.Length == 0)
        {
            report("The held-out speech has no phrases like wake phrases, so this model will spot none.");
            return tried.Acoustics.Verification!.Wake;
        }

        LogisticModel wake = LogisticModelFitter.Fit(examples, WakeUnits, new Random(seed));
        float limit =
            talk.SelectMany(trial => trial.Candidates).Select(features => wake.Weigh(features)).OrderDescending()
            .Skip((int)(FalseWakesAnHour * talk.Sum(trial => trial.PhraseHours))).FirstOrDefault(0.5f);
        limit = Math.Clamp(limit, 1e-3f, 1 - 1e-3f);
        wake.Weights[0] -= MathF.Log(limit / (1 - limit));
        report(TrialReport.OfWakes(said, near, talk, wake));
        return wake;
    }
}
