namespace Hark.Core.Numerics;

/// <summary>Levenshtein's distance: the fewest insertions, deletions and substitutions.</summary>
internal static class EditDistance
{
    public static int Between(ReadOnlySpan<int> a, ReadOnlySpan<int> b)
    {
        Span<int> row = stackalloc int[b.Length + 1];
        for (int j = 0; j < row.Length; j++)
        {
            row[j] = j;
        }

        Advance(row, a, b);
        return row[^1];
    }

    /// <summary>From <paramref name="part"/> to the stretch of <paramref name="whole"/> that is most like it.</summary>
    public static int Within(ReadOnlySpan<int> part, ReadOnlySpan<int> whole)
    {
        int[] row = new int[whole.Length + 1];
        Advance(row, part, whole);
        return row.Min();
    }

    // The row holds the distance to each prefix of b: first from nothing, and in the end from all of a.
    private static void Advance(Span<int> row, ReadOnlySpan<int> a, ReadOnlySpan<int> b)
    {
        foreach (int item in a)
        {
            for (int j = 1, diagonal = row[0]++; j < row.Length; j++)
            {
                int substituted = diagonal + (item == b[j - 1] ? 0 : 1);
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, substituted));
            }
        }
    }
}
