using Hark.Phonetics.Words;
using Hark.Tools.Evaluation;
using Hark.Training.Corpora;
using Hark.Training.Recipes;

namespace Hark.Tools.Enrolment;

/// <summary>How a phrase's takes fare with models that were trained without them.</summary>
/// <param name="Phrase">What was said.</param>
/// <param name="Takes">How many there are.</param>
/// <param name="Recognized">Those that were accepted as this phrase.</param>
/// <param name="ConfusedWith">The phrase that most often won or came close, or null.</param>
internal sealed record PhraseCheck(string Phrase, int Takes, int Recognized, string? ConfusedWith)
{
    private const int FoldCount = 3;

    // A runner-up with this share of the winner's confidence could as well have won.
    private const double CloseShare = 0.3;
    private const double HopelessBelow = 0.1;

    public bool NeedsMoreTakes => ConfusedWith is not null || Recognized < 0.8 * Takes;

    /// <summary>Checks every phrase of a manifest, by cross-validation.</summary>
    public static PhraseCheck[] Run(
        IReadOnlyList<ManifestRow> rows, TrainingOptions options, Workers workers, string manifest)
    {
        var trainer = new Trainer(
            options with { Units = options.Units with { LeastExamples = 1 } }, workers, new TrainingLog(manifest));
        List<(string Phrase, RecognitionResult? Result)> trials = [];
        foreach (Fold fold in Folds.ByRecording(rows, Math.Clamp(rows.Count, 2, FoldCount), manifest))
        {
            TrainedModel trained = trainer.Train(fold.Training);
            var recognizer =
                new Recognizer(trained.Open(manifest), trained.Phrases(), new RecognizerOptions { Alternatives = 1 });
            trials.AddRange(
                fold.Test.Select(row => (row.Text, Workers.Attempt(() => recognizer.Recognize(row.Audio)).Result)));
        }

        return
        [
            .. from row in rows.DistinctBy(row => Spelling.Fold(row.Text))
               let results = trials.Where(trial => Same(trial.Phrase, row.Text)).Select(trial => trial.Result).ToArray()
               let rivals =
                   results.OfType<RecognitionResult>().SelectMany(Contenders).Where(heard => !Same(heard, row.Text))
               select new PhraseCheck(
                   row.Text,
                   results.Length,
                   results.Count(result => result is not null && Same(result.Text, row.Text)),
                   rivals.CountBy(heard => heard).OrderByDescending(heard => heard.Value).FirstOrDefault().Key),
        ];
    }

    private static bool Same(string one, string other) => Trial.Keys(one).SequenceEqual(Trial.Keys(other));

    // The best guess leads the alternatives of a rejection. One that is hopeless says nothing about what is alike.
    private static IEnumerable<string> Contenders(RecognitionResult result) =>
        result.Alternatives.Where(other => other.Confidence >= CloseShare * result.Confidence)
            .Select(other => other.Text)
            .Append(result.Text)
            .Where(text => text.Length > 0 && result.Confidence >= HopelessBelow);
}
