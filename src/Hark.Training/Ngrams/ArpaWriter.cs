using System.Globalization;
using System.Text;
using Hark.Core.Numerics;
using Hark.Phonetics.Guessing;

namespace Hark.Training.Ngrams;

/// <summary>Estimates an interpolated Kneser-Ney model from sentences, and writes it in the ARPA format.</summary>
internal sealed class ArpaWriter
{
    // The estimator has one symbol for both ends of a sentence.
    private const int Boundary = 0;

    private readonly string[] _words;
    private readonly ContextNode _root;
    private readonly List<string>[] _lines;

    private ArpaWriter(string[] words, ContextNode root, int order) =>
        (_words, _root, _lines) = (words, root, Arrays.Of(order, _ => new List<string>()));

    public static string Estimate(IReadOnlyList<string[]> sentences, int order)
    {
        string[] words =
            ["</s>", .. sentences.SelectMany(sentence => sentence).Distinct().Order(StringComparer.Ordinal)];
        Dictionary<string, int> symbols = words.Index().ToDictionary(word => word.Item, word => word.Index);
        var estimate = new KneserNey(
            sentences.Select(sentence => Array.ConvertAll(sentence, word => symbols[word])), words.Length, order);
        var writer = new ArpaWriter(words, estimate.ToTree(), order);
        writer._lines[0].Add($"-99\t<s>{writer.Backoff([Boundary])}");
        writer.AddGrams([], writer._root);
        return writer.ToText();
    }

    private void AddGrams(int[] history, ContextNode context)
    {
        string start = string.Concat(history.Select(symbol => symbol == Boundary ? "<s> " : _words[symbol] + " "));
        foreach ((int symbol, double probability) in context.Next)
        {
            int[] gram = [.. history, symbol];
            _lines[history.Length].Add(
                $"{Log(probability)}\t{start}{_words[symbol]}{(symbol == Boundary ? "" : Backoff(gram))}");
        }

        // Other tools want each order sorted, which it is when histories grow at their ends.
        IEnumerable<int> next = history.Length == 0
            ? context.Next.Keys
            : context.Next.Keys.Where(symbol => symbol != Boundary);
        foreach (int[] longer in next.Select(symbol => (int[])[.. history, symbol]))
        {
            if (Context(longer) is { } found)
            {
                AddGrams(longer, found);
            }
        }
    }

    private ContextNode? Context(int[] history) =>
        Enumerable.Reverse(history)
            .Aggregate((ContextNode?)_root, (node, symbol) => node?.Longer.GetValueOrDefault(symbol));

    private string Backoff(int[] history) => Context(history) is { } context ? "\t" + Log(context.Backoff) : "";

    private static string Log(double value) => Math.Log10(value).ToString("F5", CultureInfo.InvariantCulture);

    private string ToText()
    {
        var text = new StringBuilder("\\data\\\n");
        foreach ((int index, List<string> lines) in _lines.Index())
        {
            text.Append(CultureInfo.InvariantCulture, $"ngram {index + 1}={lines.Count}\n");
        }

        foreach ((int index, List<string> lines) in _lines.Index())
        {
            text.Append(CultureInfo.InvariantCulture, $"\n\\{index + 1}-grams:\n");
            lines.ForEach(line => text.Append(line).Append('\n'));
        }

        return text.Append("\n\\end\\\n").ToString();
    }
}
