using System.Numerics;
using System.Numerics.Tensors;
using Hark.Core.Numerics;
using Hark.Core.Signal;

namespace Hark.Core.Neural;

/// <summary>Describes each frame as a <see cref="SpeechNetwork"/> hears it. Never allocates.</summary>
internal sealed class NetworkDetector : ISpeechDetector
{
    /// <summary>The share of its first frame's energy that the input rises from: 20 dB below.</summary>
    public const float LeadIn = 0.01f;

    // The log odds of speech ahead, below which the pause is taken to go on there.
    private const float SurelyQuietAhead = -1;

    private readonly SpeechNetwork _network;
    private readonly NetworkOutputs _layout;
    private readonly NetworkInput _input;
    private readonly INetworkRunner _runner;
    private readonly SilenceGate _silenceGate;
    private readonly float[] _inputs, _outputs, _phoneLogits;
    private readonly byte[] _phoneCosts;
    private readonly short[] _embedding;

    // The energies of the frames that wait for the network's look-ahead.
    private readonly float[] _held;
    private readonly int _heldFrames;

    // Frames accepted; given to the network, padding at the end included; and read.
    private long _accepted, _fed, _read;

    public NetworkDetector(SpeechNetwork network)
    {
        (_network, _layout) = (network, network.Outputs);
        _input = new NetworkInput(_network.Bands, StepFrames);
        _runner = network.NewRunner();
        _silenceGate = new SilenceGate(_network.Bands);
        _inputs = new float[SpeechNetwork.BatchSteps * NetworkInput.Width(_network.Bands, StepFrames)];
        _outputs = new float[(SpeechNetwork.BatchSteps * _layout.Width) + Vector<float>.Count];
        _embedding = new short[_layout.EmbeddingSize];
        _heldFrames = DelayFrames + BatchFrames;
        _held = new float[_heldFrames * Simd.Padded(_network.Bands)];
        (_phoneLogits, _phoneCosts) = (new float[Simd.Padded(Phones)], new byte[Phones]);
    }

    public int Phones => _layout.Phones;

    public int EmbeddingSize => _layout.EmbeddingSize;

    public bool RemovesNoise => true;

    private int StepFrames => _layout.StepFrames;

    private int BatchFrames => SpeechNetwork.BatchSteps * StepFrames;

    private int DelayFrames => _network.DelaySteps * StepFrames;

    private long Ready => Math.Min(_accepted, (_fed / BatchFrames * BatchFrames) - DelayFrames);

    public void Accept(ReadOnlySpan<float> energies)
    {
        if (_accepted == 0 && _network.GivesFeatures)
        {
            FeedLeadIn(energies);
        }

        energies.CopyTo(Held(_accepted++));
        Feed(energies);
    }

    public bool Flush()
    {
        // The last frame stands in for the future.
        while (_read < _accepted && _read >= Ready)
        {
            Feed(Held(_accepted - 1));
        }

        return _read < _accepted;
    }

    public bool TryRead(out Frame frame)
    {
        frame = default;
        if (_read >= Ready)
        {
            return false;
        }

        (int step, int inStep) = Math.DivRem((int)((_read + DelayFrames) % BatchFrames), StepFrames);
        Span<float> logits = _outputs.AsSpan(step * _layout.Width);
        if (inStep == 0)
        {
            RatePhones(logits.Slice(_layout.FirstPhone, Phones));
            SpeechNetwork.Quantize(
                logits.Slice(_layout.EmbeddingStart, _embedding.Length), -short.MaxValue, _embedding);
        }

        frame.Bands = Held(_read++);

        // With the gain taken out, a long steady hiss now and then looks like a faint voice.
        bool isHiss = _network.GivesFeatures && _silenceGate.IsSteady;
        frame.Speech = isHiss ? 0 : 1 / (1 + MathF.Exp(-logits[_layout.Speech(inStep)]));
        _silenceGate.Learn(frame.Speech);
        frame.PhoneCosts = _phoneCosts;
        frame.Embedding = _embedding;
        if (_network.GivesFeatures)
        {
            frame.QuietAhead = logits[_layout.SpeechAhead] < SurelyQuietAhead ? DelayFrames - StepFrames : 0;
        }
        else
        {
            Mask(Simd.Vectors(frame.Bands), logits[_layout.FirstMask(inStep)..]);
        }

        return true;
    }

    public void Reset()
    {
        _accepted = _fed = _read = 0;
        _input.Reset();
        _runner.Reset();
        _silenceGate.Reset();
    }

    // The network takes speech that is already under way for someone else's, which a closely cut recording is not. So
    // the input is made to rise from a batch of its own first frame, much fainter.
    private void FeedLeadIn(ReadOnlySpan<float> first)
    {
        TensorPrimitives.Multiply(first, LeadIn, Held(0));
        while (_fed < BatchFrames)
        {
            Feed(Held(0));
        }

        _fed = 0;
    }

    private void Feed(ReadOnlySpan<float> energies)
    {
        _silenceGate.Hear(energies);
        if (_input.Add(energies))
        {
            _input.Row.CopyTo(_inputs.AsSpan((int)(_fed % BatchFrames) / StepFrames * _input.Row.Length));
        }

        if (++_fed % BatchFrames == 0 && !_silenceGate.MayRest())
        {
            _runner.Run(_inputs, _outputs.AsSpan(0, SpeechNetwork.BatchSteps * _layout.Width));
        }
    }

    // The mask is one of amplitudes, so energies would take its square. A little less is kinder to the Gaussians.
    private void Mask(Span<Vector<float>> energies, ReadOnlySpan<float> logits)
    {
        for (int i = 0; i < energies.Length; i++)
        {
            Vector<float> amplitude = FastMath.Sigmoid(new Vector<float>(logits[(i * Vector<float>.Count)..]));
            energies[i] *= Vector.MaxNative(
                amplitude * Vector.SquareRoot(amplitude), new Vector<float>(_network.LeastGain));
        }
    }

    // The cost of a phone is -ln of its share of the softmax.
    private void RatePhones(ReadOnlySpan<float> logits)
    {
        _phoneLogits.AsSpan().Fill(float.MinValue);
        logits.CopyTo(_phoneLogits);
        Vector<float> sums = default;
        foreach (Vector<float> some in Simd.Vectors(_phoneLogits))
        {
            sums += FastMath.Exp(some);
        }

        float logTotal = MathF.Log(Vector.Sum(sums));
        for (int i = 0; i < logits.Length; i++)
        {
            _phoneCosts[i] = (byte)Math.Clamp(
                float.ConvertToIntegerNative<int>(((logTotal - logits[i]) * Cost.PerNat) + 0.5f), 0, byte.MaxValue);
        }
    }

    private Span<float> Held(long frame)
    {
        int width = Simd.Padded(_network.Bands);
        return _held.AsSpan((int)(frame % _heldFrames) * width, width);
    }
}
