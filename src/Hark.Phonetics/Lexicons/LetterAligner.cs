using System.Runtime.InteropServices;

namespace Hark.Phonetics.Lexicons;

/// <summary>
/// Learns by expectation maximization which phones each letter stands for, and shares a pronunciation out among its
/// word's letters: "taxi" is t:T a:AE x:K,S i:IY. Not thread-safe.
/// </summary>
internal sealed class LetterAligner
{
    public const int MaxPhonesPerLetter = 2;
    private const int MaxLetters = 48, TrainingWords = 30_000, Rounds = 6;
    private const int Choices = MaxPhonesPerLetter + 1, PhoneBits = 24;

    // A pair that training never saw must stay possible, but only as a last resort.
    private const double Unseen = 1e-6;

    private readonly Dictionary<ulong, double>? _probabilities;
    private double[] _lattice = [];

    public LetterAligner(WordList list)
    {
        LexiconWord[] sample = list.Sample(TrainingWords);
        for (int round = 0; round < Rounds; round++)
        {
            Dictionary<ulong, double> counts = [];
            foreach (LexiconWord word in sample.Where(word => Fits(word.Text, word.Pronunciations[0])))
            {
                AddExpectedCounts(word.Text, word.Pronunciations[0], counts);
            }

            var totals = counts.AggregateBy(pair => LetterOf(pair.Key), 0.0, (sum, pair) => sum + pair.Value)
                .ToDictionary();
            _probabilities = counts.Select(pair => (pair.Key, Value: pair.Value / totals[LetterOf(pair.Key)]))
                .Where(pair => pair.Value > Unseen).ToDictionary();
        }
    }

    /// <summary>
    /// For each n from 0 to the word's length, how many phones its first n letters stand for. Null for a word that has
    /// too many phones for its letters, as abbreviations do.
    /// </summary>
    public byte[]? Align(string word, int[] phones)
    {
        if (!Fits(word, phones))
        {
            return null;
        }

        int width = phones.Length + 1;
        Span<double> best = Lattice((word.Length + 1) * width);
        Span<byte> taken = stackalloc byte[best.Length];
        best[0] = 1;
        foreach ((int letter, int from, int count) in new Steps(word.Length, phones.Length))
        {
            int cell = (letter * width) + from, next = cell + width + count;
            double score = best[cell] * Probability(Pair(word[letter], phones, from, count), count);

            // Doubled letters tie, and rounding must not decide which of the two is silent.
            if (score > best[next] * 1.000001)
            {
                best[next] = score;
                taken[next] = (byte)count;
            }
        }

        byte[] ends = new byte[word.Length + 1];
        for (int letter = word.Length, end = phones.Length; letter > 0; end -= taken[(letter-- * width) + end])
        {
            ends[letter] = (byte)end;
        }

        return ends;
    }

    private static bool Fits(string word, int[] phones) =>
        word.Length <= MaxLetters && phones.Length <= MaxPhonesPerLetter * word.Length;

    // Multiplying by an odd number loses nothing, and spreads keys whose halves would cancel in their hash codes.
    private static ulong Pair(char letter, int[] phones, int from, int count)
    {
        ulong first = count > 0 ? (ulong)phones[from] : 0, second = count > 1 ? (ulong)phones[from + 1] : 0;
        return ((((first << PhoneBits) | second) * 0x9E3779B97F4B) << 16) | letter;
    }

    private static char LetterOf(ulong pair) => (char)pair;

    private double Probability(ulong pair, int phoneCount) =>
        _probabilities?.GetValueOrDefault(pair, Unseen) ?? phoneCount switch { 0 => 0.3, 1 => 1, _ => 0.05 };

    private void AddExpectedCounts(string word, int[] phones, Dictionary<ulong, double> counts)
    {
        int width = phones.Length + 1, cells = (word.Length + 1) * width;
        Span<double> lattice = Lattice(cells * (2 + Choices));
        Span<double> before = lattice[..cells], after = lattice.Slice(cells, cells), steps = lattice[(2 * cells)..];
        before[0] = after[^1] = 1;
        foreach ((int letter, int from, int count) in new Steps(word.Length, phones.Length))
        {
            int cell = (letter * width) + from;
            steps[(cell * Choices) + count] = Probability(Pair(word[letter], phones, from, count), count);
            before[cell + width + count] += before[cell] * steps[(cell * Choices) + count];
        }

        for (int step = steps.Length - 1; step >= 0; step--)
        {
            if (steps[step] > 0)
            {
                (int cell, int count) = Math.DivRem(step, Choices);
                double rest = steps[step] * after[cell + width + count], share = before[cell] * rest / before[^1];
                after[cell] += rest;
                if (share > Unseen)
                {
                    ulong pair = Pair(word[cell / width], phones, cell % width, count);
                    CollectionsMarshal.GetValueRefOrAddDefault(counts, pair, out _) += share;
                }
            }
        }
    }

    private Span<double> Lattice(int size)
    {
        _lattice = size > _lattice.Length ? new double[size] : _lattice;
        Array.Clear(_lattice, 0, size);
        return _lattice.AsSpan(0, size);
    }

    /// <summary>Each way for a letter to take phones that lies on a whole alignment, first letter first.</summary>
    private struct Steps(int letters, int phones)
    {
        private int _letter, _from, _count = -1;

        public readonly (int Letter, int From, int Count) Current => (_letter, _from, _count);

        public readonly Steps GetEnumerator() => this;

        public bool MoveNext()
        {
            do
            {
                if (++_count > Math.Min(MaxPhonesPerLetter, phones - _from))
                {
                    (_from, _count) = (_from + 1, 0);
                }

                if (_from > Math.Min(phones, MaxPhonesPerLetter * _letter))
                {
                    (_letter, _from) = (_letter + 1, Fewest(_letter + 1));
                }
            }
            while (_letter < letters && _from + _count < Fewest(_letter + 1));
            return _letter < letters;
        }

        // The phones that must be gone before a letter, for the remaining letters to cover the rest.
        private readonly int Fewest(int letter) => Math.Max(0, phones - (MaxPhonesPerLetter * (letters - letter)));
    }
}
