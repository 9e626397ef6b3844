namespace Hark.Phonetics.Guessing;

/// <summary>A possible pronunciation, and how many nats less likely it is than the best one.</summary>
internal sealed record Guess(string[] Phones, double NatsBehind);

/// <summary>Guesses pronunciations by a beam search through a joint-sequence n-gram. Thread-safe.</summary>
internal sealed class Guesser(GraphoneModel model)
{
    private const int BeamPaths = 24, BeamCost = 10 * GraphoneModel.CostsPerNat;

    /// <summary>The likely pronunciations, best first. There are none for a word with an unknown letter.</summary>
    public List<Guess> Guess(string word)
    {
        List<Path> paths = [new Path(null, Graphones.Edge, 0)];
        for (int i = word.Length - 1; i >= 0; i--)
        {
            (int first, int count) = model.GraphonesOf(word[i]);
            paths = Extend(paths, first, count);
        }

        // Paths that differ only in which letter has which phone are one pronunciation.
        var guesses = Extend(paths, Graphones.Edge, 1)
            .Select(path => (path.Cost, Phones: path.Graphones.SelectMany(model.PhonesOf).ToArray()))
            .Where(path => path.Phones.Length > 0)
            .DistinctBy(path => string.Join(' ', path.Phones)).ToList();
        return guesses.ConvertAll(
            guess => new Guess(guess.Phones, (guess.Cost - guesses[0].Cost) / (double)GraphoneModel.CostsPerNat));
    }

    private List<Path> Extend(List<Path> paths, int first, int count)
    {
        List<Path> longer = [];
        int[] costs = new int[count];
        Span<int> history = stackalloc int[GraphoneModel.MaxOrder - 1];
        foreach (Path path in paths)
        {
            int length = 0;
            for (Path? step = path; step is not null && length < history.Length; step = step.Before)
            {
                history[length++] = step.Graphone;
            }

            model.Predict(history[..length], first, costs);
            for (int i = 0; i < count; i++)
            {
                if (costs[i] != GraphoneModel.Impossible)
                {
                    Offer(longer, path, first + i, path.Cost + costs[i]);
                }
            }
        }

        longer.RemoveAll(path => path.Cost > longer[0].Cost + BeamCost);
        return longer;
    }

    // Keeps the beam sorted by cost. Among equals the earlier path stays ahead, so results never depend on a sort.
    private static void Offer(List<Path> beam, Path before, int graphone, int cost)
    {
        if (beam.Count > 0 && cost > beam[0].Cost + BeamCost)
        {
            return;
        }

        int at = beam.Count;
        while (at > 0 && beam[at - 1].Cost > cost)
        {
            at--;
        }

        if (at < BeamPaths)
        {
            beam.Insert(at, new Path(before, graphone, cost));
        }

        if (beam.Count > BeamPaths)
        {
            beam.RemoveAt(BeamPaths);
        }
    }

    private sealed record Path(Path? Before, int Graphone, int Cost)
    {
        /// <summary>The newest first, which is reading order because words are searched backwards.</summary>
        public IEnumerable<int> Graphones
        {
            get
            {
                for (Path? step = this; step is not null; step = step.Before)
                {
                    yield return step.Graphone;
                }
            }
        }
    }
}
