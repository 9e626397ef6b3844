using System.Numerics.Tensors;
using Hark.Core.Neural;
using Hark.Core.Numerics;
using Hark.Training.Corpora;
using Hark.Training.Neural;

namespace Hark.Training.Tests.Training;

public class SequenceTrainingTests
{
    private const int States = 5;

    private readonly Random _random = new(1);

    [Fact]
    public void The_bigram_sums_to_one_and_prefers_what_was_seen()
    {
        StateBigram bigram = BigramOf(Arrays.Of(3000, frame => (ushort)(frame / 6 % States)));

        float[] after = After(bigram, 1);

        Assert.Equal(1, after.Sum(), 0.05);
        Assert.True(after[2] > 20 * after[0]);
    }

    [Fact]
    public void The_lattice_gives_the_loss_and_slopes_that_listing_every_path_does()
    {
        // A few steps have a choice, and the rest only state 0.
        const int First = 40, Open = 4;
        StateBigram bigram = BigramOf(Arrays.Of(600, _ => (ushort)_random.Next(States)));
        float[][] weights = Arrays.Of(Open, _ => Arrays.Of(States, _ => 0.1f + _random.NextSingle()));
        static bool Agrees(int step, int state) => state == step || state == step + 1;
        var lattice = new StateLattice(bigram);
        for (int step = 0; step < Sequence.Steps; step++)
        {
            bool isOpen = step is >= First and < First + Open;
            for (ushort state = 0; state < (isOpen ? States : 1); state++)
            {
                float weight = isOpen ? weights[step - First][state] : 1;
                lattice.Add(step, state, weight, !isOpen || Agrees(step - First, state));
            }
        }

        int[][] all = Arrays.Of((int)Math.Pow(States, Open), path =>
            Arrays.Of(Open, step => path / (int)Math.Pow(States, step) % States));
        int[][] agreeing = Array.FindAll(all, path => path.Index().All(at => Agrees(at.Index, at.Item)));
        double Weight(int[] path) => path.Select((state, step) => (double)weights[step][state])
            .Concat(path.Prepend(0).Zip(path.Append(0), (from, to) => (double)After(bigram, from)[to]))
            .Aggregate((a, b) => a * b);
        double Share(int[][] paths, int step, int state) =>
            paths.Where(path => path[step] == state).Sum(Weight) / paths.Sum(Weight);

        Assert.Equal(Math.Log(all.Sum(Weight) / agreeing.Sum(Weight)), lattice.Solve(), 1e-4);
        for (int step = 0; step < Open; step++)
        {
            Assert.All(lattice.Slopes(First + step).ToArray(), (slope, state) =>
                Assert.Equal(Share(all, step, state) - Share(agreeing, step, state), slope, 1e-5));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_warm_start_exports_the_network_that_it_came_from(int copies)
    {
        Model model = Model.English;
        var map = StateMap.Of(model.Acoustics);
        ManifestRow[][] rows = [[.. Manifest.Read(Needs.Repository("samples/home.tsv"))]];
        var sources = SceneSources.Read(new(rows, [], []), Labeller.Label(model, map, rows, null, _ => { }), 16000, 1);
        var trainer = new NetworkTrainer(model.Acoustics.Features, map, sources.Speech, seed: 1);

        trainer.WarmStart(Arrays.Of(copies, _ => model));

        var restored = new BlockNetwork(
            new(NetworkExport.Quantize(trainer.Network, trainer.Network.Values), "test", BlockNetwork.Tag),
            model.Acoustics.Features.Filters,
            model.Acoustics.Phones.Names.Length);
        float[] inputs = Arrays.Of(SpeechNetwork.BatchSteps * trainer.Network.First.Inputs, _ => _random.NextSingle());
        float[] Embedding(SpeechNetwork network)
        {
            (var runner, float[] outputs) = (network.NewRunner(), new float[4 * network.Outputs.Width]);
            Array.ForEach(new int[5], _ => runner.Run([.. inputs], outputs));
            return outputs[^network.Outputs.EmbeddingSize..];
        }

        float[] original = Embedding(model.Acoustics.Network!);
        float distance = TensorPrimitives.Distance<float>(original, Embedding(restored));

        // The last bit of a scale can tip an input into its next level, so they may differ by the rounding to bytes.
        Assert.InRange(distance / TensorPrimitives.Norm(original), 0, 0.08);
    }

    private static StateBigram BigramOf(ushort[] states)
    {
        ManifestRow row = Manifest.Read(Needs.Repository("samples/home.tsv"))[0];
        return new StateBigram(
            new SpeechBank([[new LabelledSpeech(row, [], new Labels(states, [0..states.Length]))]]),
            Arrays.Of(States, _ => -MathF.Log(States)));
    }

    private static float[] After(StateBigram bigram, int from)
    {
        float[] probabilities = new float[States];
        bigram.Follow(from, Arrays.Of(States, state => (ushort)state), probabilities);
        return probabilities;
    }
}
