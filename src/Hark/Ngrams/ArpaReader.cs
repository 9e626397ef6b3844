using System.Globalization;
using Hark.Core.Ngrams;
using Hark.Phonetics.Words;

namespace Hark.Ngrams;

/// <summary>
/// Reads a back-off model in the ARPA format, a line at a time. Fields may be apart by tabs or spaces.
/// </summary>
internal sealed class ArpaReader
{
    private const string Blanks = " \t";
    private const int MaxLinesAbove = 10_000;

    // Rounding leaves the logarithm of some certainties just above zero.
    private const double MostLogProbability = 0.01;

    private readonly IEnumerator<string> _lines;
    private readonly string _file;
    private readonly Dictionary<string, int> _wordNumbers = [];
    private string _line = "";
    private int _lineNumber;

    private ArpaReader(IEnumerator<string> lines, string file) => (_lines, _file) = (lines, file);

    public static NgramTable Read(IEnumerable<string> lines, string file)
    {
        using IEnumerator<string> each = lines.GetEnumerator();
        return new ArpaReader(each, file).Read();
    }

    private NgramTable Read()
    {
        while (!IsAt("\\data\\"))
        {
            Require(
                _lineNumber <= MaxLinesAbove,
                $"this is not an ARPA language model: \"\\data\\\" is not within the limit of {MaxLinesAbove} lines.");
            Require(TryAdvance(), "this is not an ARPA language model: no line is \"\\data\\\".");
        }

        List<int> counts = ReadCounts();
        var packer = new NgramPacker(_file);
        for (int order = 1; order <= counts.Count; order++)
        {
            if (IsAt($"\\{order}-grams:"))
            {
                ReadSection(packer, order, counts[order - 1]);
            }
            else
            {
                Require(counts[order - 1] == 0, $"expected \"\\{order}-grams:\", which the header promises.");
                packer.StartOrder(0);
            }
        }

        Require(
            IsAt("\\end\\"), $"expected \"\\end\\\", since the header counts nothing above {counts.Count}-grams.");

        // Looking past the end makes a decompressor verify its checksum.
        TryAdvance();
        return packer.ToTable([.. _wordNumbers.Keys.Select(Spelling.Compose)]);
    }

    private bool IsAt(string heading) => _line.Equals(heading, StringComparison.OrdinalIgnoreCase);

    private List<int> ReadCounts()
    {
        var counts = new List<int>();
        for (Advance(); _line[0] != '\\' || counts.Count == 0; Advance())
        {
            string start = $"ngram{counts.Count + 1}=", bare = _line.Replace(" ", "").Replace("\t", "");
            long count = 0;
            Require(
                bare.StartsWith(start, StringComparison.OrdinalIgnoreCase)
                && long.TryParse(bare.AsSpan(start.Length), NumberStyles.None, CultureInfo.InvariantCulture, out count),
                $"expected a count such as \"ngram {counts.Count + 1}=100\".");
            Require(
                counts.Count < NgramTable.MaxOrder,
                $"n-grams of more than {NgramTable.MaxOrder} words are not supported.");
            Require(
                counts.Count > 0 || count is > 0 and < Gram.MaxWords, $"there must be 1 to {Gram.MaxWords - 1} words.");
            Require(
                count <= NgramTable.MaxGrams - counts.Sum(),
                $"there are more than the limit of {NgramTable.MaxGrams} n-grams.");
            counts.Add((int)count);
        }

        return counts;
    }

    private void ReadSection(NgramPacker packer, int order, int promised)
    {
        packer.StartOrder(promised);
        Span<int> words = stackalloc int[order];
        int count = 0;
        for (Advance(); _line[0] != '\\'; Advance())
        {
            if (++count > promised)
            {
                throw Error($"there are more {order}-grams than the {promised} that the header counts.");
            }

            ReadGram(packer, words);
        }

        Require(count == promised, $"the header counts {promised} {order}-grams, but there are {count}.");
    }

    private void ReadGram(NgramPacker packer, Span<int> words)
    {
        ReadOnlySpan<char> rest = _line;
        double probability = Logarithm(TakeField(ref rest));
        Require(probability <= MostLogProbability, "the logarithm of a probability cannot be above zero.");
        foreach (ref int word in words)
        {
            word = rest.IsEmpty
                ? throw Error($"the line is cut short: it is among the {words.Length}-grams, but has fewer words.")
                : Number(TakeField(ref rest), isNew: words.Length == 1);
        }

        double backoff = rest.IsEmpty ? 0 : Logarithm(TakeField(ref rest));
        Require(rest.IsEmpty, "something follows the back-off weight.");
        packer.Add(words, probability, backoff, _lineNumber);
    }

    private int Number(ReadOnlySpan<char> word, bool isNew)
    {
        if (_wordNumbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(word, out int number) == isNew)
        {
            throw Error(
                isNew
                    ? $"the word {Quote(word)} is listed twice."
                    : $"the word {Quote(word)} is not among the 1-grams.");
        }

        return isNew ? _wordNumbers[word.ToString()] = _wordNumbers.Count : number;
    }

    private double Logarithm(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value < double.PositiveInfinity
            ? value
            : text.Equals("-inf", StringComparison.OrdinalIgnoreCase) ? double.NegativeInfinity
            : throw Error($"expected a logarithm such as -1.5, not {Quote(text)}.");

    private static string Quote(ReadOnlySpan<char> text) => text.Length > 40 ? $"\"{text[..40]}...\"" : $"\"{text}\"";

    private static ReadOnlySpan<char> TakeField(ref ReadOnlySpan<char> rest)
    {
        int end = rest.IndexOfAny(Blanks) is >= 0 and int blank ? blank : rest.Length;
        ReadOnlySpan<char> field = rest[..end];
        rest = rest[end..].TrimStart(Blanks);
        return field;
    }

    private void Advance() => Require(TryAdvance(), "the file is cut short: it ends before \"\\end\\\".");

    private bool TryAdvance()
    {
        while (_lines.MoveNext())
        {
            _lineNumber++;
            if ((_line = _lines.Current.Trim()).Length > 0)
            {
                return true;
            }
        }

        return false;
    }

    private void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw Error(otherwise);
        }
    }

    private HarkException Error(string cause) => new(_file, cause, _lineNumber);
}
