using Hark.Core.Diagnostics;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;
using static Hark.Core.Confidence.VerificationModel;

namespace Hark.Core.Confidence;

/// <summary>
/// Verifies each word of a sentence against its rivals, and then that the words account for all of the speaker's
/// speech. A sentence is no surer than its least sure meaningful word. Never allocates.
/// </summary>
internal sealed class Verifier(
    VerificationModel model, Utterance utterance, Background background, int silence, int stepFrames)
    : IConfidenceEstimator
{
    private const int Width = VerificationModel.WordFeatures, Head = VerificationModel.SentenceFeatures;

    // An aside is the speaker's from this confidence, and from this ln of its amplitude against the sentence's.
    private const float ClearlySaid = 0.4f, SpeakersLevel = -0.8f;

    // Beyond the few hundred commonest words, one is as clearly said as another.
    private const float RareNats = 2.2f;

    // Talk that goes on and on comes near a command by chance. Between these shares of chatter, the odds that a
    // sentence is a command fall to a tenth.
    private const float SomeChatter = 0.3f, SteadyChatter = 0.5f, MostWariness = 9;

    private readonly UnexplainedSpeech _unexplained = new(utterance);
    private readonly RivalSearch _rivals = new(model.Rivals, utterance, silence, stepFrames);
    private readonly float[] _words = Reserve.Array<float>(utterance.MaxFrames * Width);

    // The sentence's features, then those of all its phones taken as one word.
    private readonly float[] _whole = new float[WakeFeatures];

    // The phones of the sentence last rated, without the asides around it.
    private Range _own;
    private PhoneEvidence _ownEvidence;

    public ReadOnlySpan<float> SentenceFeatures => _whole.AsSpan(0, Head);

    /// <summary>The features of the wake phrase last rated.</summary>
    public ReadOnlySpan<float> PhraseFeatures => _whole;

    /// <summary>The amplitude of the loudest syllable of the sentence last rated.</summary>
    public float Level { get; private set; }

    private float Backdrop => MathF.Log(Math.Clamp(utterance.Backdrop / Level, 0.01f, 1));

    private float Wariness =>
        MostWariness * Math.Clamp((utterance.Chatter - SomeChatter) / (SteadyChatter - SomeChatter), 0, 1);

    public ReadOnlySpan<float> WordFeatures(int word) => _words.AsSpan(word * Width, Width);

    public float Rate(in Claim claim, Span<float> words)
    {
        using Probe.Scope timed = Probe.Time(Stage.Confidence);
        ReadOnlySpan<PhoneSpan> phones = claim.Path.Phones;
        Span<float> sentence = _whole.AsSpan(0, Head), whole = _whole.AsSpan(Head);
        (Range own, WordKind weightiest) = OwnPhones(claim);
        (_own, _ownEvidence) = (own, EvidenceOf(phones[own]));
        if (_ownEvidence.IsEmpty)
        {
            return 0;
        }

        _ownEvidence.Describe(whole);
        (int start, int end) = (phones[own][0].Start, phones[own][^1].End);
        (float least, float product, float minorExcess, bool vetoed) = (1, 1, 0, false);
        Level = UnexplainedSpeech.Level(utterance, start, end);
        _unexplained.Start(phones[own]);
        for (int i = 0, first = 0, count = 0; i < phones.Length; first = phones[i++].Label == Arc.Phone ? first : i)
        {
            if (phones[i].Label < 0)
            {
                continue;
            }

            Span<float> features = _words.AsSpan(count * Width, Width);
            DescribeWord(claim, first..(i + 1), features);
            float confidence = words[count++] = model.Word.Weigh(features, claim.Allowance);
            switch (claim.Kinds[phones[i].Label])
            {
                case WordKind.Veto:
                    vetoed |= confidence >= ClearlySaid && features[(int)WordFeature.Level] >= SpeakersLevel;
                    break;
                case WordKind.Courtesy when confidence >= ClearlySaid:
                    _unexplained.Excuse(phones[first].Start, phones[i].End);
                    break;
                case WordKind.Minor when weightiest == WordKind.Meaningful:
                    minorExcess = Math.Max(minorExcess, features[(int)WordFeature.Excess]);
                    break;
                case <= WordKind.Minor:
                    (least, product) = (Math.Min(least, confidence), product * confidence);
                    break;
            }
        }

        Summarize(least, product, sentence);
        sentence[(int)SentenceFeature.MinorExcess] = minorExcess;
        sentence[(int)SentenceFeature.Misfit] = whole[(int)WordFeature.Misfit];
        sentence[(int)SentenceFeature.Haze] = whole[(int)WordFeature.Haze];
        sentence[(int)SentenceFeature.Brevity] = whole[(int)WordFeature.Brevity];
        sentence[(int)SentenceFeature.Rivalry] = claim.Rivalry;
        sentence[(int)SentenceFeature.Backdrop] = Backdrop;
        sentence[(int)SentenceFeature.Pace] = whole[(int)WordFeature.Pace];
        _unexplained.Measure(Level, claim.IsHandsFree, sentence);
        float weakest = vetoed ? 0 : Math.Min(model.Sentence.Weigh(sentence, claim.Allowance), least);
        return claim.IsHandsFree ? weakest / (1 + (Wariness * (1 - weakest))) : weakest;
    }

    /// <summary>The confidence that a wake phrase was said, whatever was said around it.</summary>
    public float RatePhrase(in Claim claim, Span<float> words)
    {
        Rate(claim, words);
        using Probe.Scope timed = Probe.Time(Stage.Confidence);

        // A command may follow in the same breath, and has mostly not been heard yet.
        _whole.AsSpan((int)SentenceFeature.SureAfter..Head).Clear();
        SetRivals(_rivals.Measure(claim.Path.Phones, _own), _whole.AsSpan(Head));
        return model.Wake.Weigh(_whole, claim.Allowance);
    }

    // The phones from the sentence's first own word, or unreported speech, to its last; and its weightiest word's kind.
    private static (Range Phones, WordKind Weightiest) OwnPhones(in Claim claim)
    {
        ReadOnlySpan<PhoneSpan> phones = claim.Path.Phones;
        (int start, int end, WordKind weightiest) = (0, 0, WordKind.Minor);
        for (int i = 0, first = 0; i < phones.Length; first = phones[i++].Label == Arc.Phone ? first : i)
        {
            int label = phones[i].Label;
            if (label == Arc.Garbage || (label >= 0 && claim.Kinds[label] <= WordKind.Minor))
            {
                (start, end) = (end == 0 ? first : start, i + 1);
                weightiest = label >= 0 && claim.Kinds[label] < WordKind.Minor ? WordKind.Meaningful : weightiest;
            }
        }

        return (start..end, weightiest);
    }

    // Whether the contender has the same word in about the same place.
    private static bool Shares(DecodedPath contender, ReadOnlySpan<PhoneSpan> word)
    {
        foreach (ReadOnlySpan<PhoneSpan> other in contender.Words)
        {
            if (other[^1].Label == word[^1].Label && other[0].Start < word[^1].End && word[0].Start < other[^1].End)
            {
                return true;
            }
        }

        return false;
    }

    private static void SetRivals(RivalLeads leads, Span<float> features)
    {
        features[(int)WordFeature.RivalWord] = MathF.Asinh(Math.Clamp(leads.Word, -16, 60) / 4);
        features[(int)WordFeature.RivalPhones] = MathF.Asinh(Math.Clamp(leads.Phones, 0, 100) / 4);
    }

    private void DescribeWord(in Claim claim, Range word, Span<float> features)
    {
        ReadOnlySpan<PhoneSpan> phones = claim.Path.Phones[word];
        ReadOnlySpan<float> whole = _whole.AsSpan(Head);
        (PhoneEvidence evidence, bool isAside) = (EvidenceOf(phones), claim.Kinds[phones[^1].Label] > WordKind.Minor);
        evidence.Describe(features);
        _ownEvidence.DescribeWithout(isAside ? default : evidence, features);

        // An aside beside a word is as much its rivals' as a pause would be, or "um" could be the start of "unlock".
        Range among = isAside ? Range.All : _own;
        int offset = among.Start.Value;
        Range place = (word.Start.Value - offset)..(word.End.Value - offset);
        SetRivals(_rivals.Measure(claim.Path.Phones[among], place), features);
        float level = UnexplainedSpeech.Level(utterance, phones[0].Start, phones[^1].End);
        features[(int)WordFeature.Level] = Math.Max(MathF.Log(level / Level), -5);
        features[(int)WordFeature.Rivalry] = claim.Contender is { } other && !Shares(other, phones) ? claim.Rivalry : 0;
        features[(int)WordFeature.SentenceMisfit] = whole[(int)WordFeature.Misfit];
        features[(int)WordFeature.SentenceHaze] = whole[(int)WordFeature.Haze];
        features[(int)WordFeature.SentenceBrevity] = whole[(int)WordFeature.Brevity];
        features[(int)WordFeature.SentencePace] = whole[(int)WordFeature.Pace];
        features[(int)WordFeature.Backdrop] = Backdrop;
        features[(int)WordFeature.Rarity] =
            Math.Min(Cost.ToNats(model.Rivals.CostOf(model.Rivals.NodeOf(phones))), RareNats);
        features[(int)WordFeature.Weak] = claim.Kinds[phones[^1].Label] is WordKind.Weak or WordKind.Minor ? 1 : 0;
        ReadOnlySpan<PhoneSpan> path = claim.Path.Phones;
        features[(int)WordFeature.PauseBefore] = path[..word.Start] is [.., { Label: not Arc.Filler }] ? 0 : 1;
        features[(int)WordFeature.PauseAfter] = path[word.End..] is [{ Label: not Arc.Filler }, ..] ? 0 : 1;
    }

    private PhoneEvidence EvidenceOf(ReadOnlySpan<PhoneSpan> phones) =>
        PhoneEvidence.Of(phones, utterance, background, stepFrames);
}
