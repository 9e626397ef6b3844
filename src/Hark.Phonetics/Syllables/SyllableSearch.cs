namespace Hark.Phonetics.Syllables;

/// <summary>
/// Ivanecký's syllabifiers. His rules put a break before a lone consonant and between two, and leave longer clusters
/// open; his trigram model ranks whole splits. Either works alone, or the rules go first and the model decides the
/// rest.
/// </summary>
internal static class SyllableSearch
{
    public const int MaxSplits = 8;

    private const int Beam = 32;

    /// <summary>The splits, best first. Without a model, all that the rules leave open, longest onsets last.</summary>
    public static List<int[]> Split(SpelledWord word, SyllableModel? model, bool useRules)
    {
        List<Path> paths = [new([], 0, 0, SyllableModel.WordEdge, SyllableModel.WordEdge)];
        for (int i = 1; i < word.Nuclei.Length; i++)
        {
            (int Start, int Breaches)[] places = [.. Places(word, word.Nuclei[i - 1], word.Nuclei[i], model, useRules)];
            paths =
                Best(paths.SelectMany(path => places.Select(place => Extend(path, place.Start, place.Breaches))), Beam);
        }

        return [.. Best(paths.Select(Finish), MaxSplits).Select(path => path.Starts[..^1])];

        Path Extend(Path path, int start, int breaches)
        {
            Syllable syllable = word.SyllableAt(path.Starts.LastOrDefault(), start);
            double logProbability =
                path.LogProbability + Math.Log(model?.Probability(path.Before, path.Last, syllable) ?? 1);
            return new Path([.. path.Starts, start], path.Breaches + breaches, logProbability, path.Last, syllable);
        }

        Path Finish(Path path)
        {
            path = Extend(path, word.Graphemes.Length, 0);
            double ending = model?.Probability(path.Before, path.Last, SyllableModel.WordEdge) ?? 1;
            return path with { LogProbability = path.LogProbability + Math.Log(ending) };
        }
    }

    private static List<Path> Best(IEnumerable<Path> paths, int count) =>
        [.. paths.OrderBy(path => path.Breaches).ThenByDescending(path => path.LogProbability).Take(count)];

    // Where the syllable of the second nucleus can start, and whether the rules would rather have it elsewhere.
    private static IEnumerable<(int Start, int Breaches)> Places(
        SpelledWord word, int first, int second, SyllableModel? model, bool useRules)
    {
        int[] all = [.. Enumerable.Range(first + 1, second - first).Reverse()];
        if (all.FirstOrDefault(start => word.Graphemes[start].StartsSyllable) is > 0 and int marked)
        {
            return [(marked, 0)];
        }

        int consonants = second - first - 1;
        if (!useRules || consonants == 0)
        {
            return all.Select(start => (start, 0));
        }

        int[] withOnset =
            [.. all[1..].Where(start => start == second - 1 || model?.HasOnset(word.Spell(start, second)) != false)];
        int? decided = consonants <= 2 ? second - 1
            : withOnset.Where(start => word.Graphemes[start].StartsMorpheme).Cast<int?>().FirstOrDefault();
        return withOnset.Where(start => model is not null || decided is null || start == decided)
            .Select(start => (start, decided is null || start == decided ? 0 : 1));
    }

    private sealed record Path(int[] Starts, int Breaches, double LogProbability, Syllable Before, Syllable Last);
}
