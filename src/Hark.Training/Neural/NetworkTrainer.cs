using System.Numerics.Tensors;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Training.Corpora;

namespace Hark.Training.Neural;

/// <summary>
/// Trains the speech network and the Gaussians of its embeddings together. A seed gives the same result for any number
/// of threads, and however often the run is resumed.
/// </summary>
internal sealed class NetworkTrainer
{
    private const string CheckpointTag = "NTRN";

    // An update sums this many parts, each of some sequences.
    private const int Parts = 4, PartSequences = 8, WarmUpUpdates = 100, UpdatesPerCheckpoint = 400;

    // The rate is steady at first, so a run can be made longer or shorter until the last share of it begins.
    private const float ColdRate = 4e-3f, WarmRate = 2e-3f, MendingRate = 2.5e-4f, FallingShare = 0.6f;
    private const float WeightDecay = 0.08f, OtherDecay = 0.01f;

    private readonly FeatureOptions _teacher;
    private readonly StateMap _map;
    private readonly DiphoneSplicer _splicer;
    private readonly int _seed;
    private readonly Workers _workers = new();
    private readonly SceneLearner[] _learners;
    private readonly Gradient[] _parts;
    private readonly Muon[] _muons;
    private readonly (Range Where, Adam Adam)[] _adams;
    private readonly float[][] _scratch;
    private float _peakRate = ColdRate;

    public NetworkTrainer(FeatureOptions teacher, StateMap map, SpeechBank speech, int seed)
    {
        var random = new Random(seed);
        (_teacher, _map, _splicer, _seed) = (teacher, map, new DiphoneSplicer(speech, map, teacher), seed);
        Features = new FeatureOptions
        {
            SampleRate = teacher.SampleRate,
            WindowSamples = teacher.SampleRate / 40,
            HopSamples = teacher.SampleRate / 100,
            FftSize = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)teacher.SampleRate / 40),
            Filters = 40,
            LowHz = 80,
            HighHz = teacher.SampleRate * 7 / 16f,
            RemoveNoise = false,
        };
        Network = new FloatNetwork(Features.Filters, map.StatesOf.Length, random);
        SpeechBank heard = WithNonsense(speech);
        Means = new StateMeans(map, heard, random);
        var bigram = new StateBigram(heard, Means.Priors.Logs);
        _learners = _workers.Equip(() => new SceneLearner(Network, Means, map, bigram));
        _parts = Arrays.Of(Parts, _ => new Gradient(Network, Means));
        _scratch = _workers.Equip(() => new float[Network.Layers.Max(layer => layer.Inputs * layer.Outputs)]);

        // Muon suits the hidden weights, and Adam the rest, with the last layer, whose outputs differ in scale.
        _muons = Array.ConvertAll(Network.Layers[..^1], layer => new Muon(layer.Inputs, layer.Outputs));
        Range[] rest =
            [Network.Last.Weights, .. Network.Layers.Select(l => l.Biases), .. Network.Blocks.Select(b => b.Filter)];
        _adams = Array.ConvertAll(rest, where => (where, new Adam(where.End.Value - where.Start.Value)));
    }

    /// <summary>The front end that the network hears through.</summary>
    public FeatureOptions Features { get; }

    public FloatNetwork Network { get; }

    public StateMeans Means { get; }

    private float[][] Memory =>
        [Network.Values, .. Means.Memory, .. _muons.Select(m => m.Momentum), .. _adams.Select(a => a.Adam.Moments)];

    /// <summary>Starts from the mean of some models' networks and Gaussians, in place of random ones.</summary>
    public void WarmStart(params Model[] models)
    {
        NetworkImport.Restore(models, Network, Means, _map);

        // A mean of rounds hears better than any of them, and a full rate would shake that out again.
        _peakRate = models.Length > 1 ? MendingRate : WarmRate;
    }

    /// <summary>Trains on about <paramref name="hours"/> of scenes, or on what the checkpoint leaves of them.</summary>
    /// <param name="training">What is learned from: the speech that this trainer was made for.</param>
    /// <param name="heldOut">What progress is measured on; it may hold no speech.</param>
    /// <param name="hours">Of scenes.</param>
    /// <param name="checkpoint">The file that a killed run goes on from.</param>
    /// <param name="progress">Hears how it goes.</param>
    public void Train(
        SceneSources training, SceneSources heldOut, double hours, string checkpoint, Action<string> progress)
    {
        double updateSeconds = Parts * PartSequences * Sequence.Steps * FloatNetwork.StepFrames * Features.FrameSeconds;
        int updates = (int)Math.Ceiling(hours * 3600 / updateSeconds);
        string fingerprint = $"{_seed} {Network.Values.Length} {Means.Values.Length} {training.Speech.Shares.Sum():R} "
            + $"{training.Sounds.Recorded.Length} {training.Sounds.Rooms.Length} {_peakRate}";
        int done = Resume(checkpoint, fingerprint);
        Refresh();
        SceneAnalyzer[] scenes = Analyzers(training, _splicer);
        SceneAnalyzer[] trials = Analyzers(heldOut, new DiphoneSplicer(heldOut.Speech, _map, _teacher));
        for (int update = done + 1; update <= updates; update++)
        {
            Learn(scenes, update, PartSequences);
            float rising = update / (float)WarmUpUpdates, falling = (updates - update + 1) / (FallingShare * updates);
            Step(_peakRate * Math.Min(1, Math.Min(rising, falling)));
            if (update % UpdatesPerCheckpoint == 0 || update == updates)
            {
                ResumeFile.Save(checkpoint, CheckpointTag, fingerprint, section =>
                {
                    section.Int(update);
                    Array.ForEach(Memory, values => section.Table<float>(values));
                });
                string report = $"{update * updateSeconds / 3600:0} of {hours:0.###} hours: {TakeScores()}";
                progress(heldOut.Speech.Corpora.Length > 0 ? $"{report}; held out: {Measure(trials)}" : report);
            }
        }
    }

    private int Resume(string checkpoint, string fingerprint)
    {
        if (ResumeFile.Open(checkpoint, CheckpointTag, fingerprint) is not { } section)
        {
            return 0;
        }

        int done = section.Int();
        foreach (float[] values in Memory)
        {
            section.Table<float>(values.Length).Span.CopyTo(values);
        }

        return done;
    }

    // The labels that the scenes will have, for counting states.
    private SpeechBank WithNonsense(SpeechBank speech) => new(speech.Corpora.Select(corpus => (LabelledSpeech[])
    [
        .. corpus,
        .. _workers.Map(corpus.Length, i => _splicer.Splice(corpus[i], new Random(_seed + i)) with { Samples = [] }),
    ]));

    private SceneAnalyzer[] Analyzers(SceneSources sources, DiphoneSplicer splicer) => _workers.Equip(() =>
        new SceneAnalyzer(Features, new SceneComposer(sources, splicer, _teacher, _map.Silence), _map.Silence));

    private void Learn(SceneAnalyzer[] scenes, int update, int sequences) =>
        _workers.Run(Parts, [.. _learners.Zip(scenes)], (tools, part) =>
        {
            var random = new Random(unchecked((_seed * 1_000_003) + (((update * Parts) + part) * -1640531535)));
            Array.Clear(_parts[part].OfNetwork);
            Array.Clear(_parts[part].OfMeans);
            for (int i = 0; i < sequences; i++)
            {
                tools.First.Learn(tools.Second, _parts[part], isTrial: update == 0, random);
            }
        });

    // Always the same scenes, whose gradient is dropped.
    private string Measure(SceneAnalyzer[] scenes)
    {
        Learn(scenes, 0, 3 * PartSequences);
        return TakeScores();
    }

    private string TakeScores()
    {
        Gradient total = _parts[0];
        foreach (Gradient part in _parts[1..])
        {
            total.SpeechSteps += part.SpeechSteps;
            total.RightPhones += part.RightPhones;
            total.StateLoss += part.StateLoss;
            total.SequenceLoss += part.SequenceLoss;
        }

        string scores = total.ToString();
        Array.ForEach(_parts, part =>
            (part.SpeechSteps, part.RightPhones, part.StateLoss, part.SequenceLoss) = (0, 0, 0, 0));
        return scores;
    }

    private void Step(float rate)
    {
        Gradient total = _parts[0];
        foreach (Gradient part in _parts[1..])
        {
            TensorPrimitives.Add(total.OfNetwork, part.OfNetwork, total.OfNetwork);
            TensorPrimitives.Add(total.OfMeans, part.OfMeans, total.OfMeans);
        }

        foreach ((Range where, Adam adam) in _adams)
        {
            adam.Step(Network.Values.AsSpan(where), total.OfNetwork.AsSpan(where), rate, OtherDecay);
        }

        Refresh(
            () => Means.Step(total.OfMeans, rate),
            layer =>
            {
                Range weights = Network.Layers[layer].Weights;
                _muons.ElementAtOrDefault(layer)
                    ?.Step(Network.Values.AsSpan(weights), total.OfNetwork.AsSpan(weights), rate, WeightDecay);
            });
    }

    // Brings the means and each layer up to date, after changing them.
    private void Refresh(Action? changeMeans = null, Action<int>? changeLayer = null) =>
        _workers.Run(Network.Layers.Length + 1, _scratch, (scratch, job) =>
        {
            if (job == 0)
            {
                changeMeans?.Invoke();
                Means.Refresh();
            }
            else
            {
                changeLayer?.Invoke(job - 1);
                Network.Refresh(Network.Layers[job - 1], scratch);
            }
        });
}
