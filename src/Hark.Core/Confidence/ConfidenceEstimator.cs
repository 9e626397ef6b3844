using System.Numerics.Tensors;
using Hark.Core.Acoustics;
using Hark.Core.Diagnostics;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;

namespace Hark.Core.Confidence;

/// <summary>Hears of the features of each word, so that a confidence model can be fitted to it.</summary>
internal delegate void WordWitness(in ConfidenceFeatures confidenceFeatures);

/// <summary>Takes a second look at a path, and says how likely it is to be what was said. Never allocates.</summary>
internal sealed class ConfidenceEstimator(
    ConfidenceModel model, PhoneSet phones, SearchOptions search, bool hasNetwork,
    Utterance utterance, FeatureReader features, IAcousticScorer scorer)
{
    /// <summary>A sentence that costs this much more than the best is no rival to it.</summary>
    public const int SafeLead = 60 * Cost.PerNat;

    // The best tied state is sought among the phones that the speech network puts this near to its best.
    private const int PlausibleWithin = 3 * Cost.PerNat;

    private readonly UsualForm[] _forms = UsualForms(phones);
    private readonly PhoneFacts[] _facts = Reserve.Array<PhoneFacts>(utterance.MaxFrames);
    private ConfidenceFeatures _sentence;

    /// <summary>The features of the sentence last rated.</summary>
    public ConfidenceFeatures Sentence => _sentence;

    public WordWitness? Witness { get; set; }

    /// <summary>The confidence in the whole path, from 0 to 1.</summary>
    /// <param name="path">A path through the utterance.</param>
    /// <param name="bestCost">The cost of the best path, finished or not.</param>
    /// <param name="lead">
    /// How much more the best sentence with another meaning costs, up to <see cref="SafeLead"/>.
    /// </param>
    /// <param name="words">Receives the confidence in each word.</param>
    /// <param name="allowance">Multiplies the odds.</param>
    public float Rate(DecodedPath path, int bestCost, int lead, Span<float> words, float allowance = 1)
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

        _sentence[(int)ConfidenceFeature.Unfinished] =
            MathF.Log(1 + (Math.Max(path.End.Cost - bestCost, 0) / (10f * Cost.PerNat)));
        _sentence[(int)ConfidenceFeature.Rivalry] = MathF.Pow(1 - (lead / (float)SafeLead), 3);
        float confidence = model.Sentence.Weigh(_sentence, allowance);

        // A word is judged by its own phones, among the sentence's features about everything else.
        var word = default(Tally);
        for (int i = 0, count = 0; i < phones.Length; i++)
        {
            if (phones[i].IsInWord)
            {
                word.Add(phones[i], _facts[i]);
            }

            if (phones[i].Label >= 0)
            {
                ConfidenceFeatures confidenceFeatures = default;
                word.TryDescribe(ref confidenceFeatures);
                confidenceFeatures[(int)ConfidenceFeature.WorstWordDoubt] =
                    _sentence[(int)ConfidenceFeature.PhoneDoubt];
                _sentence[(int)ConfidenceFeature.Unexplained..].CopyTo(
                    confidenceFeatures[(int)ConfidenceFeature.Unexplained..]);
                Witness?.Invoke(confidenceFeatures);

                // If the sentence is right, so is each of its words.
                words[count++] = Math.Max(model.Word.Weigh(confidenceFeatures, allowance), confidence);
                word = default;
            }
        }

        return confidence;
    }

    private PhoneFacts Measure(PhoneSpan phone)
    {
        int stride = search.FrameStride, leastCost = 0, cost = phone.Cost, bestStates = 0;
        int behind = 0, haze = 0, clearest = byte.MaxValue;
        float speech = 0;
        for (int frame = phone.Start; frame < phone.End; frame++)
        {
            speech += utterance.Speech(frame);
            if (utterance.PhoneCosts(frame) is { IsEmpty: false } costs)
            {
                int own = costs[phone.Phone], best = TensorPrimitives.Min(costs);
                (behind, haze, clearest) = (behind + own - best, haze + best, Math.Min(clearest, own));
                cost -= search.WeighNetwork(utterance.PhoneCosts(frame - (frame % stride))[phone.Phone]);
            }

            if (phone.IsInWord && (frame == phone.Start || frame % stride == 0))
            {
                int scored = frame - (frame % stride);
                scorer.SetFrame(features.Read(scored), utterance.Embedding(scored));
                leastCost = LeastStateCost(phone.Phone, utterance.PhoneCosts(frame));
            }

            bestStates += leastCost;
        }

        return new PhoneFacts(
            Nats(cost),
            Nats(cost - bestStates),
            Nats(behind),
            Doubt: hasNetwork ? Nats(clearest) : 0,
            Nats(haze),
            speech,
            IsSqueezed: phone.Frames <= _forms[phone.Phone].States);
    }

    private int LeastStateCost(int ownPhone, ReadOnlySpan<byte> phoneCosts)
    {
        if (phoneCosts.IsEmpty)
        {
            return scorer.LeastCost();
        }

        int least = Cost.Max, limit = TensorPrimitives.Min(phoneCosts) + PlausibleWithin;
        for (int phone = 0; phone < phoneCosts.Length; phone++)
        {
            if (phoneCosts[phone] <= limit || phone == ownPhone)
            {
                least = Math.Min(least, scorer.LeastCostNear(_forms[phone].FirstState));
            }
        }

        return least;
    }

    private static UsualForm[] UsualForms(PhoneSet phones)
    {
        var forms = new UsualForm[phones.Names.Length];
        for (int phone = 0; phone < forms.Length; phone++)
        {
            ReadOnlySpan<ushort> states =
                phones.StatesOf(phones.Unit(phone, PhoneSet.Pause, PhoneSet.Pause, WordPosition.Inside));
            forms[phone] = new UsualForm(states[0], states.Length);
        }

        return forms;
    }

    private static float Nats(int cost) => cost / (float)Cost.PerNat;

    // A phone's unit between pauses.
    private readonly record struct UsualForm(int FirstState, int States);
}
