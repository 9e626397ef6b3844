using System.Numerics.Tensors;
using Hark.Core.Signal;

namespace Hark.Core.Features;

/// <summary>
/// Fills in the bands that lie above a slowly sampled input. They would hear nothing, which no model was trained on.
/// Each gets the level that it usually has, beside the highest bands heard, in the phone being spoken. Never allocates.
/// </summary>
internal sealed class MissingBands
{
    // A filter is live when its centre lies below this share of the input's rate.
    private const float LiveShare = 0.47f;

    // Where the phone is not known, each band lies this far below the one before it, in natural logarithms.
    private const float FallPerBand = 0.2f;

    // What 16-bit samples of silence leave in a band.
    private const float RoundingNoise = 0.05f;

    // The highest bands heard, whose mean the others are measured from.
    private const int AnchorBands = 3;

    private readonly int _live, _missing;
    private readonly float[] _chanceOfCost = Frame.ChanceOfCost;

    // [phone, missing band]: its log energy above the anchor's.
    private readonly float[] _rises;

    public MissingBands(FeatureOptions options, int inputRate)
    {
        _live = options.MelFilters;
        while (_live > AnchorBands && MelFilter.CornerHz(options, _live) > LiveShare * inputRate)
        {
            _live--;
        }

        _missing = options.MelFilters - _live;
        int phones = options.MeanPrior.Length == 0 || _missing == 0 ? 0 : options.PhoneMeans.Length / options.Cepstra;
        _rises = new float[phones * _missing];
        if (phones > 0)
        {
            FindRises(options);
        }

        Levelling =
            _missing > 0 && options is { Htk: null, Learned: null, Sphinx: null } ? FindLevelling(options) : null;
    }

    /// <summary>
    /// The matrix that takes cepstra to those of the same sound with its missing bands level, and so forgets what was
    /// filled in; or null.
    /// </summary>
    public float[][]? Levelling { get; }

    /// <summary>Clears what leaks into them, which the speech network would take for faint speech.</summary>
    public void Silence(Span<float> energies) => energies.Slice(_live, _missing).Fill(RoundingNoise);

    public void Fill(in Frame frame)
    {
        Span<float> missing = frame.Bands.Slice(_live, _missing);
        if (_rises.Length == 0 || _rises.Length != frame.PhoneCosts.Length * _missing)
        {
            for (int band = 0; band < missing.Length; band++)
            {
                missing[band] = frame.Bands[_live + band - 1] - FallPerBand;
            }

            return;
        }

        missing.Clear();
        float total = 0;
        for (int phone = 0; phone < frame.PhoneCosts.Length; phone++)
        {
            float chance = _chanceOfCost[frame.PhoneCosts[phone]];
            TensorPrimitives.MultiplyAdd(_rises.AsSpan(phone * _missing, _missing), chance, missing, missing);
            total += chance;
        }

        TensorPrimitives.Divide(missing, total, missing);
        TensorPrimitives.Add(missing, Anchor(frame.Bands), missing);
    }

    private void FindRises(FeatureOptions options)
    {
        var transform = new CepstrumTransform(options);
        float[] cepstra = new float[options.Cepstra], bands = new float[options.MelFilters];
        for (int phone = 0; phone < _rises.Length / _missing; phone++)
        {
            TensorPrimitives.Add(
                options.PhoneMeans.AsSpan(phone * cepstra.Length, cepstra.Length), options.MeanPrior, cepstra);
            transform.Invert(cepstra, bands);
            TensorPrimitives.Subtract(bands.AsSpan(_live), Anchor(bands), _rises.AsSpan(phone * _missing));
        }
    }

    private float[][] FindLevelling(FeatureOptions options)
    {
        var transform = new CepstrumTransform(options);
        float[][] rows = [.. Enumerable.Range(0, options.Cepstra).Select(_ => new float[options.Cepstra])];
        float[] cepstra = new float[transform.Width], bands = new float[options.MelFilters];
        for (int column = 0; column < rows.Length; column++)
        {
            Array.Clear(cepstra);
            cepstra[column] = 1;
            transform.Invert(cepstra.AsSpan(0, rows.Length), bands);
            bands.AsSpan(_live).Fill(Anchor(bands));
            transform.Apply(bands, cepstra);
            for (int row = 0; row < rows.Length; row++)
            {
                rows[row][column] = cepstra[row];
            }
        }

        return rows;
    }

    private float Anchor(ReadOnlySpan<float> bands) =>
        TensorPrimitives.Sum(bands[(_live - AnchorBands).._live]) / AnchorBands;
}
