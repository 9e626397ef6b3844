using System.Numerics.Tensors;
using Hark.Core.Neural;

namespace Hark.Training.Neural;

/// <summary>Sums of the loss's derivatives, and of how well the network did.</summary>
internal sealed class Gradient(FloatNetwork network, StateMeans means)
{
    public float[] OfNetwork { get; } = new float[network.Values.Length];

    public float[] OfMeans { get; } = new float[means.Values.Length];

    public long SpeechSteps { get; set; }

    public long RightPhones { get; set; }

    public double StateLoss { get; set; }

    public double SequenceLoss { get; set; }

    public override string ToString() =>
        $"{100.0 * RightPhones / Math.Max(SpeechSteps, 1):0.0}% of phones right, "
        + $"{StateLoss / Math.Max(SpeechSteps, 1):0.000} nats a state, "
        + $"{SequenceLoss / Math.Max(SpeechSteps, 1):0.000} in sequence";
}

/// <summary>Compares the network's outputs for scenes with the truth. One for each thread.</summary>
internal sealed class SceneLearner(FloatNetwork network, StateMeans means, StateMap map, StateBigram bigram)
{
    private const int StepFrames = FloatNetwork.StepFrames, Size = FloatNetwork.EmbeddingSize;

    // The weight of each loss, beside 1 for a step's tied state.
    private const float PhoneWeight = 0.6f, SpeechWeight = 0.15f;

    // The labels come from a model, so a little of their belief is spread over all phones.
    private const float Doubt = 0.01f;

    private readonly NetworkOutputs _layout = network.Outputs;
    private readonly Sequence _sequence = new(network.First.Inputs);
    private readonly Backpropagation _passes = new(network);
    private readonly StateLoss _states = new(means);
    private readonly SequenceLoss _paths = new(means, map, bigram);
    private readonly float[] _embeddings = new float[Sequence.Steps * Size];

    /// <summary>Adds the gradient for one sequence of new scenes.</summary>
    /// <param name="scenes">Makes them.</param>
    /// <param name="sums">Receives it.</param>
    /// <param name="isTrial">Whether the network must do without the corpora's priors, as it will in use.</param>
    /// <param name="random">Makes every choice.</param>
    public void Learn(SceneAnalyzer scenes, Gradient sums, bool isTrial, Random random)
    {
        scenes.Fill(_sequence, random);
        if (isTrial)
        {
            Array.Fill(_sequence.Corpora, means.Priors.AnyCorpus);
        }

        Span<float> outputs = _passes.Forward(_sequence);
        for (int step = 0; step < Sequence.Steps; step++)
        {
            Row(outputs, step)[_layout.EmbeddingStart..].CopyTo(Embedding(step));
        }

        _paths.Clear();
        for (int first = 0; first < Sequence.Steps; first += StateLoss.Batch)
        {
            _states.Prepare(_embeddings.AsSpan(first * Size, StateLoss.Batch * Size), _sequence.Corpora.AsSpan(first));
            for (int step = first; step < first + StateLoss.Batch; step++)
            {
                ToErrors(Row(outputs, step), step, sums, random);
            }
        }

        sums.SequenceLoss += _paths.Solve();
        for (int step = 0; step < Sequence.Steps; step++)
        {
            _paths.Learn(step, Embedding(step), Row(outputs, step)[_layout.EmbeddingStart..], sums.OfMeans);
        }

        _passes.Backward(_sequence, sums.OfNetwork);
    }

    private static void ToError(ref float logit, bool truth) =>
        logit = SpeechWeight * ((1 / (1 + MathF.Exp(-logit))) - (truth ? 1 : 0));

    private Span<float> Row(Span<float> outputs, int step) => outputs.Slice(step * _layout.Width, _layout.Width);

    private Span<float> Embedding(int step) => _embeddings.AsSpan(step * Size, Size);

    // The derivative of a cross-entropy by its logit is the prediction less the truth.
    private void ToErrors(Span<float> row, int step, Gradient sums, Random random)
    {
        if (_sequence.Ages[step] < FloatNetwork.DelaySteps)
        {
            row.Clear();
            _paths.AddSilence(step);
            return;
        }

        ReadOnlySpan<ushort> labels = _sequence.States.AsSpan(step * StepFrames, StepFrames);
        row[(_layout.SpeechAhead + 1)..].Clear();
        float loss = _states.Learn(
            step % StateLoss.Batch, Embedding(step), labels, row[_layout.EmbeddingStart..], sums.OfMeans, random);
        _paths.Add(step, _sequence, _states);

        Span<float> phones = row.Slice(_layout.FirstPhone, _layout.Phones);
        int likeliest = TensorPrimitives.IndexOfMax(phones);
        TensorPrimitives.Subtract(phones, phones[likeliest], phones);
        TensorPrimitives.Exp(phones, phones);
        FavourCorpus(phones, means.Priors.Rarities[_sequence.Corpora[step]]);
        TensorPrimitives.Multiply(phones, PhoneWeight / TensorPrimitives.Sum(phones), phones);
        TensorPrimitives.Subtract(phones, PhoneWeight * Doubt / phones.Length, phones);
        for (int i = 0; i < StepFrames; i++)
        {
            phones[map.PhoneOf[labels[i]]] -= PhoneWeight * (1 - Doubt) / StepFrames;
            ToError(ref row[_layout.Speech(i)], labels[i] != map.Silence);
        }

        ToError(ref row[_layout.SpeechAhead], IsSpeechAhead(step));
        if (labels[StepFrames / 2] != map.Silence)
        {
            sums.SpeechSteps++;
            sums.RightPhones += likeliest == map.PhoneOf[labels[StepFrames / 2]] ? 1 : 0;
            sums.StateLoss += loss;
        }
    }

    // A corpus's priors change a phone's odds as they have changed those of its likely states.
    private void FavourCorpus(Span<float> odds, float[] rarities)
    {
        Span<float> with = stackalloc float[odds.Length], without = stackalloc float[odds.Length];
        with.Fill(1e-4f);
        without.Fill(1e-4f);
        foreach ((ushort state, float posterior) in _states.Likely)
        {
            with[map.PhoneOf[state]] += posterior;
            without[map.PhoneOf[state]] += posterior * rarities[state];
        }

        TensorPrimitives.Multiply(odds, with, odds);
        TensorPrimitives.Divide(odds, without, odds);
    }

    // Whether there is speech in the frames that the network has heard, but not yet described.
    private bool IsSpeechAhead(int step)
    {
        for (int later = step + 1;
            later < Math.Min(step + FloatNetwork.DelaySteps, Sequence.Steps) && _sequence.Ages[later] > 0; later++)
        {
            if (_sequence.States[later * StepFrames] != map.Silence)
            {
                return true;
            }
        }

        return false;
    }
}
