using System.Numerics.Tensors;
using Hark.Core.Acoustics;
using Hark.Core.Diagnostics;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;

namespace Hark.Core.Confidence;

/// <summary>
/// The confidence of a model that has no <see cref="Verifier"/>: how far a path lies behind the best tied states and
/// phones. Never allocates.
/// </summary>
internal sealed class ConfidenceEstimator(
    ConfidenceModel model, GarbageModel? garbage, PhoneSet phones, SearchOptions search, bool hasNetwork,
    Utterance utterance, FeatureReader features, IAcousticScorer scorer) : IConfidenceEstimator
{
    // The best tied state is sought among the phones that the speech network puts this near to its best.
    private const int PlausibleWithin = 3 * Cost.PerNat;

    private readonly UsualForm[] _forms = UsualForms(phones);
    private readonly PhoneFacts[] _facts = Reserve.Array<PhoneFacts>(utterance.MaxFrames);
    private readonly ConfidenceFeatures[] _words = Reserve.Array<ConfidenceFeatures>(utterance.MaxFrames);
    private ConfidenceFeatures _sentence;

    public ReadOnlySpan<float> SentenceFeatures => _sentence;

    public ReadOnlySpan<float> WordFeatures(int word) => _words[word];

    public float Rate(in Claim claim, Span<float> words)
    {
        using Probe.Scope timed = Probe.Time(Stage.Confidence);
        ReadOnlySpan<PhoneSpan> phones = claim.Path.Phones;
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
            MathF.Log(1 + (Math.Max(claim.Path.End.Cost - claim.BestCost, 0) / (10f * Cost.PerNat)));
        _sentence[(int)ConfidenceFeature.Rivalry] = claim.Rivalry;
        float confidence = model.Sentence.Weigh(_sentence, claim.Allowance);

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
                ref ConfidenceFeatures confidenceFeatures = ref _words[count];
                confidenceFeatures = default;
                word.TryDescribe(ref confidenceFeatures);
                confidenceFeatures[(int)ConfidenceFeature.WorstWordDoubt] =
                    _sentence[(int)ConfidenceFeature.PhoneDoubt];
                _sentence[(int)ConfidenceFeature.Unexplained..].CopyTo(
                    confidenceFeatures[(int)ConfidenceFeature.Unexplained..]);
                words[count++] = model.Word.Weigh(confidenceFeatures, claim.Allowance);
                word = default;
            }
        }

        return confidence;
    }

    private PhoneFacts Measure(PhoneSpan phone)
    {
        int stride = search.FrameStride, leastCost = 0, cost = phone.Cost, bestStates = 0;
        int behind = 0, haze = 0, clearest = byte.MaxValue;
        float speech = 0, garbageNats = 0;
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
            garbageNats += phone.IsInWord ? garbage?.NatsOf(features.Read(frame)) ?? 0 : 0;
        }

        return new PhoneFacts(
            Cost.ToNats(cost) - garbageNats,
            Cost.ToNats(cost - bestStates),
            Cost.ToNats(behind),
            Doubt: hasNetwork ? Cost.ToNats(clearest) : 0,
            Cost.ToNats(haze),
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

    // A phone's unit between pauses.
    private readonly record struct UsualForm(int FirstState, int States);
}
