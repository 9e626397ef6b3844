namespace Hark.Tools.Evaluation;

/// <summary>What was said and what was heard in its place. Null stands for nothing.</summary>
internal readonly record struct Confusion(string? Said, string? Heard);

/// <summary>Lines up two sentences by the fewest substitutions, deletions and insertions.</summary>
internal static class WordAlignment
{
    /// <summary>The edits, in spoken order. Their number is the edit distance.</summary>
    public static List<Confusion> Edits(IReadOnlyList<string> said, IReadOnlyList<string> heard)
    {
        // The distance between what is left of the two from i and from j on.
        int[,] rest = new int[said.Count + 1, heard.Count + 1];
        for (int i = said.Count; i >= 0; i--)
        {
            for (int j = heard.Count; j >= 0; j--)
            {
                rest[i, j] = i == said.Count || j == heard.Count
                    ? said.Count - i + heard.Count - j
                    : Math.Min(Paired(i, j), 1 + Math.Min(rest[i + 1, j], rest[i, j + 1]));
            }
        }

        List<Confusion> edits = [];
        for (int i = 0, j = 0; rest[i, j] > 0;)
        {
            bool paired = i < said.Count && j < heard.Count && rest[i, j] == Paired(i, j);
            Confusion step = paired ? new(said[i++], heard[j++])
                : i < said.Count && rest[i, j] == 1 + rest[i + 1, j] ? new(said[i++], null)
                : new(null, heard[j++]);
            if (step.Said != step.Heard)
            {
                edits.Add(step);
            }
        }

        return edits;

        int Paired(int i, int j) => rest[i + 1, j + 1] + (said[i] == heard[j] ? 0 : 1);
    }
}
