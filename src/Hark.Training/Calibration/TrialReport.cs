using Hark.Core.Confidence;
using static System.FormattableString;

namespace Hark.Training.Calibration;

/// <summary>How a model did on the development trials, in percent, at the default threshold and sensitivity.</summary>
internal static class TrialReport
{
    public static string OfCommands(CommandTrial[] trials, Func<CommandTrial, float> confidenceOf)
    {
        double threshold = new RecognizerOptions().Threshold;
        (CommandTrial Trial, bool Right, float Confidence)[] all = Array.ConvertAll(
            trials, trial =>
                (trial, trial.Sentence?.IsRight == true, trial.Sentence is null ? 0 : confidenceOf(trial)));
        string Row(string name, Func<CommandTrial, bool> belongs)
        {
            var inside = Array.FindAll(all, one => belongs(one.Trial) && one.Trial.Relation == Relation.Inside);
            string Accepted(Relation relation) => Percent(
                all.Where(one => belongs(one.Trial) && one.Trial.Relation == relation)
                    .Select(one => !one.Right && one.Confidence >= threshold));
            return Invariant($"{name,-11}{inside.Length,8}")
                + Percent(inside.Select(one => one.Right))
                + Percent(inside.Select(one => one.Right && one.Confidence >= threshold))
                + string.Concat(Enum.GetValues<Relation>().Select(Accepted));
        }

        static double Weight(IEnumerable<(CommandTrial Trial, bool Right, float)> some) =>
            some.Sum(one => one.Trial.Sentence?.Weight ?? 0);

        return string.Join('\n', (string[])
        [
            "                                       accepted wrongly, when the grammar has",
            "            phrases  forced correct      it a swap  fewer    more  others",
            .. trials.Select(trial => trial.Scene).Distinct().Order()
                .Select(scene => Row(scene, trial => trial.Scene == scene)),
            Row("one word", trial => trial.Length == 1),
            Row("five or more", trial => trial.Length >= 5),
            Row("all", _ => true),
            "Right by confidence: " + string.Join(", ", all.GroupBy(one => Math.Min(4, (int)(5 * one.Confidence)))
                .OrderBy(fifth => fifth.Key)
                .Select(fifth => Invariant($"{fifth.Key * 20}-{(fifth.Key + 1) * 20}%: ")
                    + Invariant($"{100 * Weight(fifth.Where(one => one.Right)) / Weight(fifth):0.0}"))),
        ]);
    }

    public static string OfWakes(WakeTrial[] said, WakeTrial[] near, WakeTrial[] talk, LogisticModel wake)
    {
        int Wakes(WakeTrial trial) => trial.Candidates.Count(features => wake.Weigh(features) > 0.5);
        string Heard(IEnumerable<WakeTrial> trials) => Percent(trials.Select(trial => Wakes(trial) > 0)).Trim();
        IEnumerable<string> byScene = said.GroupBy(trial => trial.Scene)
            .OrderBy(scene => scene.Key)
            .Select(scene => $"{scene.Key} {Heard(scene)}");
        return $"Wake phrases heard, of {said.Length}: {string.Join(", ", byScene)}; near phrases {Heard(near)}; "
            + Invariant($"{talk.Sum(Wakes)} false wakes in {talk.Sum(trial => trial.PhraseHours):0} phrase hours");
    }

    private static string Percent(IEnumerable<bool> outcomes) =>
        Invariant($"{outcomes.Select(outcome => outcome ? 100.0 : 0).DefaultIfEmpty().Average(),8:0.0}");
}
