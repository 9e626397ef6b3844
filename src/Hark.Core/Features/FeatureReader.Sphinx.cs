using System.Numerics.Tensors;

namespace Hark.Core.Features;

// Other Sphinx models' vectors: a matrix times the normalized cepstra and three kinds of their differences.
internal sealed partial class FeatureReader
{
    private const float LeastVariance = 1e-6f;

    private readonly SphinxVariant? _sphinx;
    private readonly float[] _blocks, _offsets, _gains;

    private void Normalize(SphinxVariant sphinx)
    {
        Array.Clear(_offsets);
        Array.Clear(_gains);
        if (sphinx.RemovesMean)
        {
            Mean.Value[.._offsets.Length].CopyTo(_offsets);
        }

        float peak = float.MinValue;
        for (int frame = 0; frame < _utterance.Count && (sphinx.NormalizesVariance || sphinx.ControlsGain); frame++)
        {
            ReadOnlySpan<float> row = Cepstra(frame);
            peak = Math.Max(peak, row[0]);
            for (int i = 0; i < _gains.Length; i++)
            {
                _gains[i] += (row[i] - _offsets[i]) * (row[i] - _offsets[i]) / _utterance.Count;
            }
        }

        foreach (ref float gain in _gains.AsSpan())
        {
            gain = sphinx.NormalizesVariance ? 1 / MathF.Sqrt(Math.Max(gain, LeastVariance)) : 1;
        }

        _offsets[0] = sphinx.ControlsGain && _utterance.Count > 0 ? peak : _offsets[0];
    }

    private void ReadSphinx(SphinxVariant sphinx, int frame)
    {
        ReadOnlySpan<float> back4 = Cepstra(frame - 4), back3 = Cepstra(frame - 3), back2 = Cepstra(frame - 2);
        ReadOnlySpan<float> back1 = Cepstra(frame - 1), now = Cepstra(frame), on1 = Cepstra(frame + 1);
        ReadOnlySpan<float> on2 = Cepstra(frame + 2), on3 = Cepstra(frame + 3), on4 = Cepstra(frame + 4);
        for (int i = 0, count = _gains.Length; i < count; i++)
        {
            _blocks[i] = (now[i] - _offsets[i]) * _gains[i];
            _blocks[count + i] = (on2[i] - back2[i]) * _gains[i];
            _blocks[(2 * count) + i] = (on3[i] - back1[i] - (on1[i] - back3[i])) * _gains[i];
            _blocks[(3 * count) + i] = (on4[i] - back4[i]) * _gains[i];
        }

        for (int d = 0; d < _features.Length; d++)
        {
            _features[d] = TensorPrimitives.Dot(sphinx.Matrix.AsSpan(d * _blocks.Length, _blocks.Length), _blocks);
        }
    }
}
