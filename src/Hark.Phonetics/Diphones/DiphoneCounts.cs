namespace Hark.Phonetics.Diphones;

/// <summary>An inventory chosen on four fifths of a text and tried on the rest: the means of five folds.</summary>
/// <param name="Size">Diphones in the inventory.</param>
/// <param name="DistinctMissing">Different diphones of the test text that it lacks.</param>
/// <param name="Missing">Their occurrences.</param>
/// <param name="MissingPercent">Those as a share of the test text.</param>
/// <param name="Unused">Diphones of the inventory that the test text never needs.</param>
internal sealed record CrossValidation(
    double Size, double DistinctMissing, double Missing, double MissingPercent, double Unused);

/// <summary>How often each diphone occurs in a text.</summary>
internal sealed class DiphoneCounts
{
    public const int Folds = 5;

    private readonly ReadOnlyMemory<Diphone> _text;
    private readonly int[,] _counts;

    public DiphoneCounts(PhonemeSet phonemes, ReadOnlyMemory<Diphone> text)
        : this(phonemes, text, skipped: ..0)
    {
    }

    private DiphoneCounts(PhonemeSet phonemes, ReadOnlyMemory<Diphone> text, Range skipped)
    {
        Phonemes = phonemes;
        _text = text;
        _counts = new int[phonemes.Count, phonemes.Count];
        Count(text.Span[..skipped.Start]);
        Count(text.Span[skipped.End..]);
        Ranked = [.. phonemes.Pairs.Where(diphone => this[diphone] > 0).OrderByDescending(diphone => this[diphone])];
        Total = Ranked.Sum(diphone => this[diphone]);

        void Count(ReadOnlySpan<Diphone> part)
        {
            foreach ((byte left, byte right) in part)
            {
                _counts[left, right]++;
            }
        }
    }

    public PhonemeSet Phonemes { get; }

    /// <summary>The diphones that occur, commonest first.</summary>
    public Diphone[] Ranked { get; }

    public int Total { get; }

    public int this[Diphone diphone] => _counts[diphone.Left, diphone.Right];

    public double PercentOf(IEnumerable<Diphone> diphones) =>
        100.0 * diphones.Sum(diphone => this[diphone]) / Math.Max(Total, 1);

    /// <summary>The percentage of the text that the commonest 1, 2, 3… diphones cover.</summary>
    public IEnumerable<double> CoverageCurve()
    {
        long covered = 0;
        foreach (Diphone diphone in Ranked)
        {
            covered += this[diphone];
            yield return 100.0 * covered / Total;
        }
    }

    /// <summary>The fewest diphones that cover a percentage of the text.</summary>
    public Diphone[] Covering(double percent) =>
        Ranked[..Math.Min(CoverageCurve().Count(covered => covered < percent - 1e-9) + 1, Ranked.Length)];

    /// <summary>Cuts the text into five consecutive parts, as the paper does, and tests on each in turn.</summary>
    public CrossValidation[] CrossValidate(IEnumerable<double> percents)
    {
        (DiphoneCounts Train, DiphoneCounts Test)[] folds =
        [
            .. Enumerable.Range(0, Folds).Select(fold => Edge(fold)..Edge(fold + 1))
                .Select(part => (new DiphoneCounts(Phonemes, _text, part), new DiphoneCounts(Phonemes, _text[part]))),
        ];
        return
        [
            .. percents.Select(
                percent => Mean([.. folds.Select(fold => Test(fold.Train.Covering(percent), fold.Test))])),
        ];

        int Edge(int fold) => (int)((long)_text.Length * fold / Folds);

        static CrossValidation Test(Diphone[] inventory, DiphoneCounts test)
        {
            Diphone[] missing = [.. test.Ranked.Except(inventory)];
            return new CrossValidation(
                inventory.Length,
                missing.Length,
                missing.Sum(diphone => test[diphone]),
                test.PercentOf(missing),
                inventory.Count(diphone => test[diphone] == 0));
        }

        static CrossValidation Mean(CrossValidation[] all) => new(
            all.Average(fold => fold.Size),
            all.Average(fold => fold.DistinctMissing),
            all.Average(fold => fold.Missing),
            all.Average(fold => fold.MissingPercent),
            all.Average(fold => fold.Unused));
    }
}
