using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Neural;
using Hark.Core.Numerics;

namespace Hark.Tools.Profiling;

/// <summary>
/// Checks on this CPU, in this build, that the integer vector kernels give the bits of their plain loops.
/// </summary>
internal static class VectorCheck
{
    private const int Rounds = 12;

    public static bool Agrees(AcousticModel model) =>
        ScorersAgree(model.Mixtures, model.StateEmbeddings, new Random(1))
        && (model.Network is not { } network || network.Layers
            .Concat(network.Blocks.SelectMany(block => new[] { block.Expand, block.Project }))
            .All(layer => LayerAgrees(layer, new Random(2))));

    private static bool LayerAgrees(DenseLayer layer, Random random)
    {
        int rows = layer.Lag + DenseLayer.BatchSteps;
        short[] inputs =
            Arrays.Of(rows * layer.Inputs, _ => (short)random.Next(-short.MaxValue, DenseLayer.MostInput + 1));
        int[] vectors = new int[DenseLayer.BatchSteps * layer.Outputs], plain = new int[vectors.Length];
        layer.Multiply(inputs, vectors, vectorized: Simd.IsSupported);
        layer.Multiply(inputs, plain, vectorized: false);
        return vectors.SequenceEqual(plain);
    }

    private static bool ScorersAgree(MixtureTable mixtures, StateEmbeddings? embeddings, Random random)
    {
        GaussianScorer vectors = new(mixtures) { StateEmbeddings = embeddings };
        GaussianScorer plain = new(mixtures, vectorized: false) { StateEmbeddings = embeddings };
        int[] states = Arrays.Of(mixtures.StateCount, state => state);
        return Enumerable.Range(0, Rounds).All(round =>
        {
            // From the middle of the integer range, where speech lies, to well past its ends.
            float reach = MixtureTable.FeatureLimit * MathF.Pow(2, (round / 2f) - 4);
            float[] features =
                Array.ConvertAll(mixtures.Scales, scale => ((2 * random.NextSingle()) - 1) * reach / scale);
            short[] embedding =
                Arrays.Of(StateEmbeddings.EmbeddingSize, _ => (short)random.Next(-16 << round, 16 << round));
            return Costs(vectors).SequenceEqual(Costs(plain));

            int[] Costs(GaussianScorer scorer)
            {
                int[] costs = new int[states.Length];
                scorer.SetFrame(features, embedding);
                scorer.Score(states, costs);
                return costs;
            }
        });
    }
}
