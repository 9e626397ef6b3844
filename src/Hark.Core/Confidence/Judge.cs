using Hark.Core.Acoustics;
using Hark.Core.Features;
using Hark.Core.Search;

namespace Hark.Core.Confidence;

/// <summary>Hears of the evidence for each word, so that a confidence model can be fitted to it.</summary>
internal delegate void WordWitness(in Evidence evidence);

/// <summary>Takes a second look at a path, and says how likely it is to be what was said. Never allocates.</summary>
internal sealed class Judge(AcousticModel model, Utterance utterance, FeatureReader features, IAcousticScorer scorer)
{
    private static readonly bool UseGaussians = Knob.Get("GG", 1) > 0;

    private readonly PhoneFacts[] _facts = new PhoneFacts[utterance.MaxFrames];
    private Evidence _sentence;

    /// <summary>The evidence for the sentence last rated.</summary>
    public Evidence Sentence => _sentence;

    public WordWitness? Witness { get; set; }

    /// <summary>The confidence in the whole path, from 0 to 1.</summary>
    /// <param name="path">A path through the utterance.</param>
    /// <param name="bestCost">The cost of the best path, finished or not.</param>
    /// <param name="words">Receives the confidence in each word.</param>
    public float Rate(DecodedPath path, int bestCost, Span<float> words)
    {
        using Probe.Scope timed = Probe.Time(Stage.Confidence);
        ReadOnlySpan<PhoneSpan> phones = path.Phones;
        var sentence = default(Tally);
        for (int i = 0; i < phones.Length; i++)
        {
            _facts[i] = Measure(phones[i]);
            sentence.Add(phones[i], _facts[i]);
        }

        if (!sentence.TryDescribe(ref _sentence))
        {
            return 0;
        }

        _sentence[(int)Clue.Unfinished] = MathF.Log(1 + (Math.Max(path.End.Cost - bestCost, 0) / (10f * Cost.PerNat)));
        float confidence = model.Confidence.Sentence.Weigh(_sentence);

        // A word is judged by its own phones, among the sentence's clues about everything else.
        var word = default(Tally);
        for (int i = 0, count = 0; i < phones.Length; i++)
        {
            if (phones[i].IsInWord)
            {
                word.Add(phones[i], _facts[i]);
            }

            if (phones[i].Label >= 0)
            {
                Evidence evidence = default;
                word.TryDescribe(ref evidence);
                evidence[(int)Clue.WorstWordDoubt] = _sentence[(int)Clue.PhoneDoubt];
                _sentence[(int)Clue.Unexplained..].CopyTo(evidence[(int)Clue.Unexplained..]);
                Witness?.Invoke(evidence);

                // If the sentence is right, so is each of its words.
                words[count++] = Math.Max(model.Confidence.Word.Weigh(evidence), confidence);
                word = default;
            }
        }

        return confidence;
    }

    private PhoneFacts Measure(PhoneSpan phone)
    {
        int stride = model.Search.FrameStride, leastCost = 0, cost = phone.Cost, bestStates = 0;
        int behind = 0, haze = 0, clearest = byte.MaxValue;
        float speech = 0;
        for (int frame = phone.Start; frame < phone.End; frame++)
        {
            speech += utterance.Speech(frame);
            if (utterance.PhoneCosts(frame) is { IsEmpty: false } costs)
            {
                int own = costs[phone.Phone], best = Least(costs);
                (behind, haze, clearest) = (behind + own - best, haze + best, Math.Min(clearest, own));
                cost -= model.Search.WeighNetwork(utterance.PhoneCosts(frame - (frame % stride))[phone.Phone]);
            }

            if (phone.IsInWord && UseGaussians && (frame == phone.Start || frame % stride == 0))
            {
                scorer.SetFrame(features.Read(frame - (frame % stride)));
                leastCost = scorer.LeastCost();
            }

            bestStates += leastCost;
        }

        int leastFrames = model.Phones.TopologyOf(model.Phones.Unit(phone.Phone, PhoneSet.Pause, PhoneSet.Pause, WordPosition.Inside)).States;
        return new PhoneFacts(
            Nats(cost), UseGaussians ? Nats(cost - bestStates) : 0, Nats(behind), model.Network is null ? 0 : Nats(clearest), Nats(haze), speech, phone.Frames <= leastFrames);
    }

    private static float Nats(int cost) => cost / (float)Cost.PerNat;

    private static int Least(ReadOnlySpan<byte> costs) => System.Numerics.Tensors.TensorPrimitives.Min(costs);
}
