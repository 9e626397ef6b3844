using Hark.Core.Diagnostics;

namespace Hark.Core.Features;

/// <summary>
/// Reads an utterance as feature vectors: the speech network's embeddings, or cepstra less their mean, deltas and
/// double deltas. Reading in order is fastest. Never allocates. Not thread-safe.
/// </summary>
internal sealed partial class FeatureReader
{
    // Deltas reach a few frames each way, so the cepstra of this many are kept.
    private const int Kept = 16;

    private readonly Utterance _utterance;
    private readonly CepstrumTransform _transform;
    private readonly float[] _cepstra, _features;
    private readonly int[] _frameInRow = new int[Kept];

    public FeatureReader(FeatureOptions options, Utterance utterance)
    {
        (_utterance, StepFrames) = (utterance, options.Learned?.StepFrames ?? 0);
        _transform = new CepstrumTransform(options);
        _cepstra = new float[Kept * _transform.Width];
        _features = new float[options.Dimensions];
        (_htk, _staticOrder) = (options.Htk, options.Htk?.StaticOrder(options.Cepstra) ?? []);
        (_sphinx, _blocks) = (options.Sphinx, new float[SphinxVariant.Blocks * options.Cepstra]);
        (_offsets, _gains) = (new float[options.Cepstra], new float[options.Cepstra]);
        Mean = new CepstralMean(options, _transform, utterance.MaxFrames, utterance.PhoneCosts(0).Length);
    }

    public CepstralMean Mean { get; }

    /// <summary>Takes the mean of the utterance as it now stands. Call it before reading a new one.</summary>
    public void Prepare()
    {
        if (StepFrames > 0)
        {
            return;
        }

        using Probe.Scope timed = Probe.Time(Stage.Cepstra);
        Mean.Estimate(_utterance);
        _frameInRow.AsSpan().Fill(-1);
        if (_htk?.Has(HtkKind.Energy) == true)
        {
            FindPeakEnergy();
        }
        else if (_sphinx is not null)
        {
            Normalize(_sphinx);
        }
    }

    /// <summary>A frame's features, valid until the next call.</summary>
    public ReadOnlySpan<float> Read(int frame)
    {
        using Probe.Scope timed = Probe.Time(Stage.Cepstra);
        if (StepFrames > 0)
        {
            return ReadBetweenSteps(frame);
        }

        if (_htk is not null)
        {
            ReadHtk(_htk, frame);
            return _features;
        }

        if (_sphinx is not null)
        {
            ReadSphinx(_sphinx, frame);
            return _features;
        }

        ReadOnlySpan<float> mean = Mean.Value, now = Cepstra(frame);
        ReadOnlySpan<float> back3 = Cepstra(frame - 3), back2 = Cepstra(frame - 2), back1 = Cepstra(frame - 1);
        ReadOnlySpan<float> on1 = Cepstra(frame + 1), on2 = Cepstra(frame + 2), on3 = Cepstra(frame + 3);
        for (int i = 0, count = _features.Length / 3; i < count; i++)
        {
            _features[i] = now[i] - mean[i];
            _features[count + i] = on2[i] - back2[i];
            _features[(2 * count) + i] = on3[i] - back1[i] - (on1[i] - back3[i]);
        }

        return _features;
    }

    /// <summary>
    /// A frame's cepstra, with the mean still in them. The first and last frames repeat beyond the ends.
    /// </summary>
    public ReadOnlySpan<float> Cepstra(int frame)
    {
        frame = Math.Clamp(frame, 0, _utterance.Count - 1);
        Span<float> row = _cepstra.AsSpan(frame % Kept * _transform.Width, _transform.Width);
        if (_frameInRow[frame % Kept] != frame)
        {
            _frameInRow[frame % Kept] = frame;
            _transform.Apply(_utterance.LogEnergies(frame), row);
            if (_htk is not null)
            {
                NormalizeEnergy(_htk, row);
            }
        }

        return row;
    }
}
