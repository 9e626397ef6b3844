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
        ScorersAgree(model, new Random(1))
        && (model.Network is not { } network || NetworkAgrees(network, new Random(2)));

    private static bool NetworkAgrees(SpeechNetwork network, Random random)
    {
        (INetworkRunner vectors, INetworkRunner plain) = (network.NewRunner(), network.NewRunner(vectorized: false));
        int width = NetworkInput.Width(network.Bands, network.Outputs.StepFrames);
        return Enumerable.Range(0, Rounds / 2).All(round =>
        {
            float[] inputs =
                Arrays.Of(SpeechNetwork.BatchSteps * width, _ => (random.NextSingle() - 0.5f) * (2 << round));
            return Outputs(vectors).SequenceEqual(Outputs(plain));

            float[] Outputs(INetworkRunner runner)
            {
                float[] outputs = new float[SpeechNetwork.BatchSteps * network.Outputs.Width];
                runner.Run(inputs, outputs);
                return outputs;
            }
        });
    }

    private static bool ScorersAgree(AcousticModel model, Random random)
    {
        (IAcousticScorer vectors, IAcousticScorer plain) = (model.NewScorer(), model.NewScorer(vectorized: false));
        MixtureTable mixtures = model.Mixtures;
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

            int[] Costs(IAcousticScorer scorer)
            {
                int[] costs = new int[states.Length];
                scorer.SetFrame(features, embedding);
                scorer.Score(states, costs);
                return costs;
            }
        });
    }
}
