using System.Buffers;

namespace Hark.Phonetics.Guessing;

/// <summary>A possible pronunciation, and how many nats less likely it is than the best one.</summary>
internal sealed record Guess(string[] Phones, double NatsBehind);

/// <summary>Guesses pronunciations by a beam search through a joint-sequence n-gram. Thread-safe.</summary>
internal sealed class Guesser(GraphoneModel model)
{
    private const int BeamPaths = 24, BeamCost = 10 * GraphoneModel.CostsPerNat, Start = 0, None = -1;

    /// <summary>The likely pronunciations, best first. There are none for a word with an unknown letter.</summary>
    public List<Guess> Guess(string word, double mostNatsBehind = double.PositiveInfinity)
    {
        // The beams lie one after another: the word's end, each letter from the last, and the word's start.
        Path[] paths = ArrayPool<Path>.Shared.Rent(1 + ((word.Length + 1) * BeamPaths));
        paths[Start] = new Path(None, Graphones.Edge, 0);
        (int beam, int end) = (Start, Start + 1);
        for (int i = word.Length - 1; i >= -1; i--)
        {
            (int first, int count) = i < 0 ? (Graphones.Edge, 1) : model.GraphonesOf(word[i]);
            (beam, end) = (end, end + Extend(paths, beam, end, first, count));
        }

        List<Guess> guesses = [];
        for (int at = beam, best = 0; at < end; at++)
        {
            best = guesses.Count == 0 ? paths[at].Cost : best;
            double behind = (paths[at].Cost - best) / (double)GraphoneModel.CostsPerNat;

            // Paths that differ only in which letter has which phone are one pronunciation.
            if (behind <= mostNatsBehind && PhonesOf(paths, at) is [_, ..] phones
                && !guesses.Exists(known => known.Phones.AsSpan().SequenceEqual(phones)))
            {
                guesses.Add(new Guess(phones, behind));
            }
        }

        ArrayPool<Path>.Shared.Return(paths);
        return guesses;
    }

    // Keeps the beam sorted by cost. Among equals the earlier path stays ahead, so results never depend on a sort.
    private static int Insert(Span<Path> beam, int size, Path path)
    {
        int at = Math.Min(size, BeamPaths - 1);
        for (; at > 0 && beam[at - 1].Cost > path.Cost; at--)
        {
            beam[at] = beam[at - 1];
        }

        beam[at] = path;
        return Math.Min(size + 1, BeamPaths);
    }

    /// <summary>Writes the next beam after the one from <paramref name="from"/>, and gives its size.</summary>
    private int Extend(Path[] paths, int from, int end, int first, int count)
    {
        Span<Path> longer = paths.AsSpan(end, BeamPaths);
        Span<int> costs = count <= 256 ? stackalloc int[count] : new int[count];
        Span<int> history = stackalloc int[GraphoneModel.MaxOrder - 1];
        int size = 0, limit = int.MaxValue;

        // No cost is negative, so once a path is past the limit, so is all that could follow it or a later path.
        for (int at = from; at < end && paths[at].Cost <= limit; at++)
        {
            int length = 0;
            for (int step = at; step != None && length < history.Length; step = paths[step].Before)
            {
                history[length++] = paths[step].Graphone;
            }

            model.Predict(history[..length], first, costs);
            for (int i = 0; i < count; i++)
            {
                if (costs[i] != GraphoneModel.Impossible && paths[at].Cost + costs[i] <= limit)
                {
                    size = Insert(longer, size, new Path(at, first + i, paths[at].Cost + costs[i]));
                    limit = Math.Min(longer[0].Cost + BeamCost, size == BeamPaths ? longer[^1].Cost - 1 : limit);
                }
            }
        }

        while (size > 0 && longer[size - 1].Cost > longer[0].Cost + BeamCost)
        {
            size--;
        }

        return size;
    }

    // The newest step comes first, which is reading order because words are searched backwards.
    private string[] PhonesOf(Path[] paths, int last)
    {
        List<string> phones = [];
        for (int step = last; step != None; step = paths[step].Before)
        {
            phones.AddRange(model.PhonesOf(paths[step].Graphone));
        }

        return [.. phones];
    }

    private readonly record struct Path(int Before, int Graphone, int Cost);
}
