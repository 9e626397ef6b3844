using Hark.Core.Numerics;
using Hark.Phonetics.Words;
using Hark.Training.Corpora;

namespace Hark.Tools.Evaluation;

/// <summary>Rows to train on, and the others to test on.</summary>
internal sealed record Fold(string Name, ManifestRow[] Training, ManifestRow[] Test);

/// <summary>Cuts a manifest up for cross-validation, the same way every time.</summary>
internal static class Folds
{
    public const int Limit = 100;

    private const int UsualCount = 5, MaxSpeakersLeftOutAlone = 10;

    /// <summary>Deals the takes of each transcript round the folds, so that every fold has its share of each.</summary>
    public static Fold[] ByRecording(IReadOnlyList<ManifestRow> rows, int? count, string manifest) => Deal(
        [.. rows.GroupBy(row => Spelling.Fold(row.Text)).SelectMany(takes => takes).GroupBy(row => row.Audio)],
        count ?? UsualCount,
        "recordings",
        manifest);

    /// <summary>Tests on speakers who were not trained on. By default each of up to ten speakers is a fold.</summary>
    public static Fold[] BySpeaker(IReadOnlyList<ManifestRow> rows, int? count, string manifest)
    {
        if (rows.FirstOrDefault(row => row.Speaker.Length == 0) is { } unnamed)
        {
            throw new HarkException(manifest, "folds by speaker need a \"speaker\" on every row.", unnamed.Line);
        }

        IGrouping<string, ManifestRow>[] speakers = [.. rows.GroupBy(row => row.Speaker)];
        Fold[] folds =
            Deal(speakers, count ?? Math.Clamp(speakers.Length, 2, MaxSpeakersLeftOutAlone), "speakers", manifest);
        return folds.Length == speakers.Length
            ? Array.ConvertAll(folds, fold => fold with { Name = fold.Test[0].Speaker })
            : folds;
    }

    private static Fold[] Deal(IGrouping<string, ManifestRow>[] groups, int count, string what, string manifest)
    {
        ManifestRow[] Rows(Func<int, bool> wanted) =>
            [.. groups.Where((_, i) => wanted(i % count)).SelectMany(group => group).OrderBy(row => row.Line)];
        return groups.Length >= count
            ? Arrays.Of(count, fold => new Fold(
                FormattableString.Invariant($"{fold + 1}"),
                Array.FindAll(Rows(other => other != fold), row => row.Text.Length > 0), Rows(own => own == fold)))
            : throw new HarkException(
                manifest, $"{count} folds need as many {what}, and there are only {groups.Length}.");
    }
}
