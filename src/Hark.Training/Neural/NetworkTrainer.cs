using System.Numerics.Tensors;
using Hark.Core;
using Hark.Core.Neural;
using Hark.Core.Numerics;
using Hark.Training.Corpora;

namespace Hark.Training.Neural;

/// <summary>
/// Trains the speech network and the states' embeddings. A seed gives the same result for any number of threads.
/// </summary>
internal sealed class NetworkTrainer
{
    // An update sums this many parts, each of long scenes and some as short as a single word.
    private const int Parts = 4, WarmUpUpdates = 200, UpdatesPerEmbedding = 2;
    private const float PeakRate = 4e-3f, WeightDecay = 0.05f;
    private const float PriorPower = 0.8f, RarestPhone = 0.05f;

    // What the search makes of the log odds that embeddings give.
    private const float EmbeddingWeight = 0.8f;

    private static readonly int[] SceneSteps = [SceneLearner.MaxSteps, SceneLearner.MaxSteps, 200, 56, 56, 24, 24];

    private readonly AcousticModel _model;
    private readonly Workers _workers = new();
    private readonly FloatNetwork _network;
    private readonly FloatStateEmbeddings _embeddings;
    private readonly Part[] _parts;
    private readonly Action<float[], float>[] _steps;

    public NetworkTrainer(AcousticModel model, StateMap map, SoundBank bank, Random random)
    {
        _model = model;
        _network = new FloatNetwork(new NetworkOutputs(model.Features.Filters, model.Phones.Names.Length), random);
        _embeddings = new FloatStateEmbeddings(map, bank.CountFrames(model.Mixtures.StateCount), random);
        _parts = Arrays.Of(Parts, _ =>
        {
            var own = new Random(random.Next());
            var states = new StateLearner(map, _embeddings);
            var mixer = new SceneMixer(bank, model.Features, map.Silence, own);
            return new Part(mixer, new SceneLearner(_network, map, states, own), states);
        });
        _steps = Array.ConvertAll(_network.Layers, StepOf);
    }

    /// <summary>Trains on about <paramref name="hours"/> of scenes, and gives a model file's sections.</summary>
    public OrderedDictionary<string, ReadOnlyMemory<byte>> Train(double hours, Action<string> progress)
    {
        int[] sceneFrames = Array.ConvertAll(SceneSteps, SceneLearner.FramesFor);
        int updates = (int)Math.Ceiling(hours * 3600 / (Parts * sceneFrames.Sum() * _model.Features.FrameSeconds));
        for (int update = 1; update <= updates; update++)
        {
            _workers.Run(Parts, _parts, (_, part) => Array.ForEach(sceneFrames, _parts[part].Learn));
            Step(update, PeakRate * Math.Min(update / (float)WarmUpUpdates, 1 - ((update - 1f) / updates)));
            if (update * 20L / updates != (update - 1) * 20L / updates)
            {
                progress($"{update * 100L / updates}% done; {_parts[0].Scenes.TakeAccuracy():0.0}% of phones right");
            }
        }

        return Finish();
    }

    // Muon suits the hidden weights, and Adam the biases and the last layer, whose outputs differ in scale.
    private Action<float[], float> StepOf(LayerShape layer)
    {
        Muon? muon = layer == _network.Layers[^1] ? null : new Muon(2 * layer.Inputs, layer.Outputs);
        Range rest = muon is null ? layer.Offset..layer.End : layer.Biases;
        var adam = new Adam(layer.End - rest.Start.Value);
        return (gradient, rate) =>
        {
            muon?.Step(_network.Values.AsSpan(layer.AllWeights), gradient.AsSpan(layer.AllWeights), rate, WeightDecay);
            adam.Step(_network.Values.AsSpan(rest), gradient.AsSpan(rest), rate / 2, WeightDecay);
            _network.RefreshTransposed(layer);
        };
    }

    private void Step(int update, float rate)
    {
        float[] gradient = Collect(part => part.Scenes.Gradient);
        _workers.Run(_steps.Length + 1, _parts, (_, job) =>
        {
            if (job > 0)
            {
                _steps[job - 1](gradient, rate);
            }
            else if (update % UpdatesPerEmbedding == 0)
            {
                _embeddings.Step(Collect(part => part.States.Gradient), rate);
                Array.Clear(_parts[0].States.Gradient);
            }
        });
        Array.Clear(gradient);
    }

    // Moves every part's sums into the first part's.
    private float[] Collect(Func<Part, float[]> sums)
    {
        float[] total = sums(_parts[0]);
        foreach (float[] some in _parts[1..].Select(sums))
        {
            TensorPrimitives.Add(total, some, total);
            Array.Clear(some);
        }

        return total;
    }

    private OrderedDictionary<string, ReadOnlyMemory<byte>> Finish()
    {
        NetworkOutputs layout = _network.Outputs;

        // The search wants to know how well a phone fits the sound, not how common it was in training.
        long[] labels = Arrays.Of(layout.Phones, phone => _parts.Sum(part => part.Scenes.Labels[phone]));
        Span<float> biases = _network.Values.AsSpan(_network.Layers[^1].Biases)[layout.FirstPhone..];
        for (int phone = 0; phone < labels.Length; phone++)
        {
            biases[phone] -= PriorPower * (float)Math.Log((labels[phone] / labels.Average()) + RarestPhone);
        }

        // Every filler was labelled as silence, so each takes silence's output.
        int silence = _model.Phones.Silence;
        foreach (ushort filler in _model.Phones.Fillers)
        {
            _network.ChangeOutput(layout.FirstPhone + filler, at => _network.Values[at - filler + silence]);
        }

        // The embedding is scaled so that its products with the integer embeddings come out as costs.
        (ReadOnlyMemory<byte> embeddings, float[] units) = _embeddings.Quantize();
        const float PerNat = EmbeddingWeight * (Cost.PerNat << StateEmbeddings.SumShift) / DenseLayer.InputUnit;
        foreach ((int dimension, float unit) in units.Index())
        {
            _network.ChangeOutput(layout.EmbeddingStart + dimension, at => _network.Values[at] * unit * PerNat);
        }

        return new() { [SpeechNetwork.Tag] = _network.Quantize(), [StateEmbeddings.Tag] = embeddings };
    }

    private sealed record Part(SceneMixer Mixer, SceneLearner Scenes, StateLearner States)
    {
        public void Learn(int frames) => Scenes.Learn(Mixer.Mix(frames));
    }
}
