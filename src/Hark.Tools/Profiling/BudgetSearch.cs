using Hark.Core.Search;
using Hark.Tools.Evaluation;

namespace Hark.Tools.Profiling;

/// <summary>How some search settings did.</summary>
/// <param name="Search">The settings.</param>
/// <param name="CpuPercent">CPU time against the length of the audio.</param>
/// <param name="Card">The accuracy.</param>
internal sealed record Attempt(SearchOptions Search, double CpuPercent, Scorecard Card)
{
    /// <summary>Recordings missed, wrong or falsely accepted.</summary>
    public int Mistakes =>
        Card.Trials.Count(trial => trial.Outcome is not (Outcome.Correct or Outcome.RightlyRejected));
}

/// <summary>Looks for the most accurate search settings within a share of one core.</summary>
internal static class BudgetSearch
{
    private const int MaxStride = 3;

    private static readonly float[] BeamScales = [0.35f, 0.5f, 0.7f, 1, 1.4f, 2];

    /// <summary>At each frame stride, widens the search from narrow until it no longer fits.</summary>
    public static IEnumerable<Attempt> Explore(
        SearchOptions usual, double budgetPercent, Func<SearchOptions, Attempt> attempt)
    {
        // A model with a background scores each step of its speech network once, and has no other stride.
        (int longest, int shortest) =
            usual.BackgroundStates > 0 ? (usual.FrameStride, usual.FrameStride) : (MaxStride, 1);
        for (int stride = longest; stride >= shortest; stride--)
        {
            foreach (float scale in BeamScales)
            {
                Attempt tried = attempt(usual with
                {
                    FrameStride = stride,
                    Beam = Math.Clamp(MathF.Round(usual.Beam * scale), 1, 2000),
                    MaxTokens =
                        Math.Clamp((int)MathF.Round(usual.MaxTokens * scale * scale), 1, SearchOptions.TokenLimit),
                });
                yield return tried;

                // A beam that is too narrow costs second tries, so the usual one may be cheaper.
                if (tried.CpuPercent > budgetPercent && scale >= 1)
                {
                    break;
                }
            }
        }
    }

    /// <summary>Of those that fit, the one with the fewest mistakes, then word errors, then the cheapest.</summary>
    public static Attempt? Best(IEnumerable<Attempt> attempts, double budgetPercent) => attempts
        .Where(attempt => attempt.CpuPercent <= budgetPercent)
        .OrderBy(attempt => attempt.Mistakes)
        .ThenBy(attempt => attempt.Card.WordError?.Count ?? 0)
        .ThenBy(attempt => attempt.CpuPercent)
        .FirstOrDefault();
}
