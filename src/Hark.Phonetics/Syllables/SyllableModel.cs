using System.Globalization;
using System.Text;
using Hark.Phonetics.Rewriting;

namespace Hark.Phonetics.Syllables;

/// <summary>
/// Syllable trigrams, smoothed by deleted interpolation with a weight for each size of history count (Ivanecký's
/// equations 3.297 and 3.298). Below the unigrams lies a level that the thesis lacks: the product of the frequencies of
/// a syllable's onset, nucleus and coda, so that a syllable never seen is unlikely but possible.
/// </summary>
internal sealed class SyllableModel
{
    public const string FileName = "syllables.model";

    private const int Orders = 3;
    private const int Buckets = 8;
    private const int HeldOutEvery = 11;

    // Each n-gram and each history with its count. A place that the order does not use holds the default.
    private readonly Dictionary<(int Order, Syllable, Syllable, Syllable), int> _counts = [];
    private readonly Dictionary<(int Order, Syllable, Syllable), int> _histories = [];
    private readonly Dictionary<(int Part, string), int> _parts = [];
    private readonly List<Syllable[]> _words = [];

    // The weight of the level below, for each order and bucket.
    private readonly double[][] _weights =
        [.. Enumerable.Range(0, Orders).Select(_ => Enumerable.Repeat(0.5, Buckets).ToArray())];

    public static Syllable WordEdge { get; } = new("", "#", "");

    public int Words => _words.Count;

    /// <summary>How many different unigrams (1), bigrams (2) or trigrams (3) were seen.</summary>
    public int Distinct(int order) => _counts.Keys.Count(key => key.Order == order - 1);

    /// <summary>Fits the weights on one word in eleven, then counts all the words.</summary>
    public static SyllableModel Train(IReadOnlyList<Syllable[]> words)
    {
        var model = new SyllableModel();
        ILookup<bool, Syllable[]> heldOut = words.Index()
            .ToLookup(word => word.Index % HeldOutEvery == HeldOutEvery - 1, word => word.Item);
        foreach (Syllable[] word in heldOut[false])
        {
            model.Add(word);
        }

        for (int order = 0; order < Orders; order++)
        {
            model.Fit(order, heldOut[true].SelectMany(Trigrams));
        }

        foreach (Syllable[] word in heldOut[true])
        {
            model.Add(word);
        }

        return model;
    }

    /// <summary>Reads what <see cref="Save"/> wrote.</summary>
    public static SyllableModel Read(DataFile file)
    {
        var model = new SyllableModel();
        int order = 0;
        file.ForEachLine((line, _) =>
        {
            string[] words = DataFile.Words(line);
            if (words is ["weights", .. { Length: Buckets } weights] && order < Orders)
            {
                model._weights[order++] = [.. weights.Select(Weight)];
            }
            else
            {
                model.Add([.. words.Select(Parse)]);
            }
        });
        return model.Words > 0 ? model : throw new HarkException(file.Name, "the syllable model has no words.");

        Syllable Parse(string text) => text.Split('.') is [var onset, var nucleus, var coda] && order == Orders
            ? new Syllable(onset, nucleus, coda)
            : throw DataFile.Fault("this is not a syllable model that \"hark syllables --train\" wrote.");

        static double Weight(string text) =>
            double.TryParse(text, CultureInfo.InvariantCulture, out double weight) && weight is > 0 and <= 1
                ? weight
                : throw DataFile.Fault($"the weight \"{text}\" is not above 0 and at most 1.");
    }

    /// <summary>The weights and the split words, which take less room than their trigram counts.</summary>
    public string Save()
    {
        var text = new StringBuilder(
            "// A Hark syllable model: interpolation weights, then a word a line as onset.nucleus.coda\n");
        foreach (double[] weights in _weights)
        {
            IEnumerable<string> cells = weights.Select(weight => weight.ToString("F4", CultureInfo.InvariantCulture));
            text.Append("weights ").AppendJoin(' ', cells).Append('\n');
        }

        foreach (Syllable[] word in _words)
        {
            text.AppendJoin(' ', word.Select(syllable => $"{syllable.Onset}.{syllable.Nucleus}.{syllable.Coda}"))
                .Append('\n');
        }

        return text.ToString();
    }

    public bool HasOnset(string onset) => _parts.ContainsKey((0, onset));

    public double Probability(Syllable before, Syllable last, Syllable next) =>
        Probability(Orders - 1, before, last, next);

    private static IEnumerable<(Syllable Before, Syllable Last, Syllable Next)> Trigrams(Syllable[] word)
    {
        Syllable[] padded = [WordEdge, WordEdge, .. word, WordEdge];
        return Enumerable.Range(0, word.Length + 1).Select(i => (padded[i], padded[i + 1], padded[i + 2]));
    }

    private static (int Order, Syllable Before, Syllable Last) History(int order, Syllable before, Syllable last) =>
        (order, order > 1 ? before : default, order > 0 ? last : default);

    private static (int, string)[] Parts(Syllable syllable) =>
        [(0, syllable.Onset), (1, syllable.Nucleus), (2, syllable.Coda)];

    private void Add(Syllable[] word)
    {
        _words.Add(word);
        foreach ((Syllable before, Syllable last, Syllable next) in Trigrams(word))
        {
            for (int order = 0; order < Orders; order++)
            {
                (int, Syllable Before, Syllable Last) history = History(order, before, last);
                Increment(_histories, history);
                Increment(_counts, (order, history.Before, history.Last, next));
            }

            Array.ForEach(Parts(next), part => Increment(_parts, part));
        }

        static void Increment<T>(Dictionary<T, int> counts, T key)
            where T : notnull => counts[key] = counts.GetValueOrDefault(key) + 1;
    }

    private double Probability(int order, Syllable before, Syllable last, Syllable next)
    {
        if (order < 0)
        {
            // A part never seen counts for less, the longer it is.
            double total = _histories.GetValueOrDefault(History(0, before, last)) + 1;
            return Parts(next).Aggregate(1.0, (product, part) =>
                product * (_parts.GetValueOrDefault(part) + Math.Pow(0.2, Math.Min(part.Item2.Length, 20))) / total);
        }

        double below = Probability(order - 1, before, last, next);
        return Frequency(order, before, last, next) is var (frequency, bucket)
            ? (_weights[order][bucket] * below) + ((1 - _weights[order][bucket]) * frequency)
            : below;
    }

    // Null for a history never seen. Buckets double in size: 1, 2-3, 4-7 and so on.
    private (double Frequency, int Bucket)? Frequency(int order, Syllable before, Syllable last, Syllable next)
    {
        (int, Syllable Before, Syllable Last) history = History(order, before, last);
        double count = _counts.GetValueOrDefault((order, history.Before, history.Last, next));
        return _histories.TryGetValue(history, out int seen)
            ? (count / seen, Math.Min(int.Log2(seen), Buckets - 1))
            : null;
    }

    // The held-out likelihood is concave in each weight, so halving an interval finds where its slope is zero.
    private void Fit(int order, IEnumerable<(Syllable Before, Syllable Last, Syllable Next)> heldOut)
    {
        var buckets = heldOut
            .Select(item => (
                Own: Frequency(order, item.Before, item.Last, item.Next),
                Below: Probability(order - 1, item.Before, item.Last, item.Next)))
            .Where(item => item.Own is not null)
            .GroupBy(item => item.Own!.Value.Bucket, item => (Own: item.Own!.Value.Frequency, item.Below));
        foreach (IGrouping<int, (double Own, double Below)> bucket in buckets)
        {
            (double low, double high) = (0.001, 0.999);
            while (high - low > 1e-6)
            {
                double weight = (low + high) / 2;
                double slope =
                    bucket.Sum(item => (item.Below - item.Own) / ((weight * item.Below) + ((1 - weight) * item.Own)));
                (low, high) = slope > 0 ? (weight, high) : (low, weight);
            }

            _weights[order][bucket.Key] = Math.Round(low, 4);
        }
    }
}
