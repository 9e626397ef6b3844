namespace Hark.Core.Features;

// HTK's vector: c1 to cN, c0 and the energy, then deltas by regression, then the same regression over the deltas.
internal sealed partial class FeatureReader
{
    private readonly HtkFeatures? _htk;
    private readonly int[] _staticOrder;
    private float _peakEnergy;

    private void FindPeakEnergy()
    {
        _peakEnergy = 0;
        for (int frame = 0; frame < _utterance.Count; frame++)
        {
            _peakEnergy = Math.Max(_peakEnergy, _utterance.LogEnergies(frame)[^1]);
        }
    }

    private void NormalizeEnergy(HtkFeatures htk, Span<float> row)
    {
        if (htk.NormalizeEnergy && htk.Has(HtkKind.Energy))
        {
            ref float energy = ref row[_staticOrder[^1]];
            energy = 1 - (Math.Min(_peakEnergy - energy, htk.SilenceFloorDb * MathF.Log(10) / 10) * htk.EnergyScale);
        }
    }

    private void ReadHtk(HtkFeatures htk, int frame)
    {
        Array.Clear(_features);
        int statics = _staticOrder.Length - (htk.Has(HtkKind.NoAbsoluteEnergy) ? 1 : 0);
        ReadOnlySpan<float> now = Cepstra(frame);
        for (int i = 0; i < statics; i++)
        {
            int c = _staticOrder[i];
            bool isEnergy = htk.Has(HtkKind.Energy) && i == _staticOrder.Length - 1;
            _features[i] = !htk.Has(HtkKind.ZeroMean) || isEnergy
                ? now[c]
                : now[c] - Mean.Value[c] + (htk.SpeechMean.Length > 0 ? htk.SpeechMean[c] : 0);
        }

        if (htk.Has(HtkKind.Deltas))
        {
            AddDeltas(frame, htk.DeltaFrames, 1, _features.AsSpan(statics));
        }

        if (htk.Has(HtkKind.Accelerations))
        {
            Span<float> accelerations = _features.AsSpan(statics + _staticOrder.Length);
            for (int step = -htk.AccelerationFrames; step <= htk.AccelerationFrames; step++)
            {
                int other = Math.Clamp(frame + step, 0, _utterance.Count - 1);
                AddDeltas(other, htk.DeltaFrames, Slope(step, htk.AccelerationFrames), accelerations);
            }
        }
    }

    private void AddDeltas(int frame, int reach, float share, Span<float> sums)
    {
        for (int step = -reach; step <= reach; step++)
        {
            ReadOnlySpan<float> row = Cepstra(frame + step);
            float weight = share * Slope(step, reach);
            for (int i = 0; i < _staticOrder.Length; i++)
            {
                sums[i] += weight * row[_staticOrder[i]];
            }
        }
    }

    // A frame's weight in the slope of the least-squares line through the frames within reach.
    private static float Slope(int step, int reach) => 3f * step / (reach * (reach + 1) * ((2 * reach) + 1));
}
