using Hark.Core.Numerics;
using Hark.Training.Adaptation;
using Hark.Training.Corpora;
using Hark.Training.Estimation;
using Hark.Training.Models;

namespace Hark.Training.Tests.Training;

public class AdaptationTests
{
    private const int States = 60;

    private readonly Generated _data = new(7);
    private readonly Gaussian[] _old;
    private readonly MixtureParameters _model;

    public AdaptationTests()
    {
        _old = Arrays.Of(States, _ => _data.AnyGaussian());
        _model = Mixture.ToParameters(_old.Select(gaussian => new Mixture(gaussian)));
    }

    [Fact]
    public void Mllr_recovers_an_affine_map_even_for_states_never_heard()
    {
        Gaussian[] truth = Array.ConvertAll(_old, old => new Gaussian(
            Arrays.Of(Generated.Dimensions, d => (0.8f * old.Mean[d]) + (0.3f * old.Mean[d / 3 * 3]) + 1),
            Array.ConvertAll(old.Variance, variance => 1.5f * variance)));

        MixtureParameters moved =
            new Mllr(_model, Hear(truth, state => state < 50 ? 400 : 0), blockWidth: 3, new Workers(2)).Adapt();

        foreach ((Gaussian expected, Gaussian actual) in truth.Zip(
            moved.Codebooks.Select(codebook => codebook.Gaussians[0][0])))
        {
            Assert.All(expected.Mean.Zip(actual.Mean), pair => Assert.Equal(pair.First, pair.Second, 0.4f));
            Assert.All(
                expected.Variance.Zip(actual.Variance), pair => Assert.InRange(pair.Second / pair.First, 0.8, 1.25));
        }
    }

    [Fact]
    public void Mllr_barely_moves_for_a_handful_of_frames()
    {
        Gaussian[] far =
            Array.ConvertAll(_old, old => old with { Mean = Array.ConvertAll(old.Mean, mean => mean + 3) });

        MixtureParameters moved =
            new Mllr(_model, Hear(far, state => state == 0 ? 3 : 0), blockWidth: 3, new Workers(1)).Adapt();

        Assert.All(_old.Zip(moved.Codebooks), pair =>
            Assert.Equal(pair.First.Mean[0], pair.Second.Gaussians[0][0].Mean[0], 0.6f));
    }

    [Fact]
    public void Map_follows_much_data_leans_on_the_prior_for_little_and_keeps_the_unheard()
    {
        Gaussian[] far =
            Array.ConvertAll(_old, old => old with { Mean = Array.ConvertAll(old.Mean, mean => mean + 5) });

        MixtureParameters moved = Map.Adapt(_model, Hear(far, state => state switch { 0 => 5000, 1 => 5, _ => 0 }));

        float Shift(int state) => moved.Codebooks[state].Gaussians[0][0].Mean[0] - _old[state].Mean[0];
        Assert.Equal(5, Shift(0), 0.1f);
        Assert.InRange(Shift(1), 0.3, 3.5);
        Assert.Equal(0, Shift(2), 1e-5f);
    }

    private Statistics Hear(Gaussian[] speaker, Func<int, int> framesOf)
    {
        int[] states = [.. Enumerable.Range(0, States).SelectMany(state => Enumerable.Repeat(state, framesOf(state)))];
        Recording recording =
            Generated.RecordingOf([], Array.ConvertAll(states, state => (_data.Draw(speaker[state]), true)));
        return Statistics.Gather(
            _model,
            null,
            [recording],
            new Workers(2),
            (_, _) => new Passage(0, [.. states.Select((state, frame) => new Visit(state, frame, 1, 0))], []));
    }
}
