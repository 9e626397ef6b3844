using System.Globalization;
using Hark.Core.Ngrams;
using Hark.Ngrams;

namespace Hark.Tests.Ngrams;

/// <summary>
/// A random back-off model, kept as a plain dictionary. Its lines are shuffled, some back-off weights are above one,
/// and some n-grams lack their prefix or suffix, as after pruning.
/// </summary>
internal sealed class RandomArpa
{
    private readonly Dictionary<string, (double Probability, double Backoff)> _grams = [];

    public RandomArpa(Random random, string[] words, int order)
    {
        Order = order;
        string[] all = ["<s>", "</s>", .. words];
        List<string> lines = ["\\data\\"], body = [];
        for (int length = 1; length <= order; length++)
        {
            string[] grams = length == 1 ? all : [.. Enumerable.Range(0, random.Next(all.Length * length * 3))
                .Select(_ => string.Join(' ', random.GetItems(all, length))).Distinct()];
            random.Shuffle(grams);
            lines.Add($"ngram {length}={grams.Length}");
            body.Add($"\\{length}-grams:");
            foreach (string gram in grams)
            {
                double backoff = length == order || random.Next(3) == 0 ? 0 : random.Next(-900, 60) / 1000.0;
                _grams[gram] = (random.Next(-3000, -400) / 1000.0, backoff);
                body.Add(
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{_grams[gram].Probability}\t{gram}\t{backoff:0.###;-0.###;''}"));
            }
        }

        Lines = [.. lines, .. body, "\\end\\"];
    }

    public int Order { get; }

    public string[] Lines { get; }

    public NgramTable ToTable() => ArpaReader.Read(Lines, "random.arpa");

    /// <summary>-ln P(last word | the words before it), straight from the definition of backing off.</summary>
    public double Nats(string[] words) =>
        words.Length > Order ? Nats(words[^Order..])
        : _grams.TryGetValue(string.Join(' ', words), out (double Probability, double) gram) ? -gram.Probability
            * Math.Log(10)
        : Nats(words[1..]) - (_grams.GetValueOrDefault(string.Join(' ', words[..^1])).Backoff * Math.Log(10));
}
