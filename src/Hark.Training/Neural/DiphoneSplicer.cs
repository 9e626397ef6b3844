using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Hark.Core.Acoustics;
using Hark.Core.Features;
using Hark.Training.Augmentation;

namespace Hark.Training.Neural;

/// <summary>
/// Makes nonsense words in real voices. It plays a recording, and in the middle of a phone jumps to the same phone in
/// another word of that speaker. A network that hears a few thousand sentences again and again learns their words, and
/// then hears those in every word that it has not met. Immutable.
/// </summary>
internal sealed class DiphoneSplicer
{
    private const double JumpShare = 0.45;
    private const int LeastPhoneFrames = 5, MostFrames = 600, OtherRecordings = 10, Candidates = 4;

    // Two phones whose amplitudes differ by a greater factor are not joined.
    private const float MostLevelRatio = 3;

    private readonly StateMap _map;
    private readonly int _hop, _offset;
    private readonly Dictionary<LabelledSpeech, Take> _takes = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(int Phone, int Next), int> _diphones;

    /// <summary>For the recordings of a bank, whose labels are frames of the teacher's.</summary>
    public DiphoneSplicer(SpeechBank speech, StateMap map, FeatureOptions teacher)
    {
        (_map, _hop, _offset) = (map, teacher.HopSamples, (int)teacher.SamplesBefore(0));
        foreach (LabelledSpeech[] corpus in speech.Corpora)
        {
            Dictionary<string, LabelledSpeech[]> bySpeaker =
                corpus.GroupBy(one => one.Row.Speaker ?? "").ToDictionary(own => own.Key, own => own.ToArray());
            foreach (LabelledSpeech one in corpus)
            {
                LabelledSpeech[] kin = string.IsNullOrEmpty(one.Row.Speaker) ? [one] : bySpeaker[one.Row.Speaker];
                _takes[one] = new Take(one, LabelledPhone.In(one.Labels, map), kin);
            }
        }

        _diphones = _takes.Values.SelectMany(take => take.Places)
            .CountBy(place => (place.Phone.Phone, Beside(place, 1))).ToDictionary();
    }

    /// <summary>Speech that starts as a recording of the bank does. Its words are not its transcript's.</summary>
    public LabelledSpeech Splice(LabelledSpeech recording, Random random)
    {
        Take first = _takes[recording];
        ILookup<int, Place> joints = Enumerable.Range(0, OtherRecordings).Select(_ => _takes[random.Pick(first.Kin)])
            .Append(first).Distinct().SelectMany(take => take.Places)
            .Where(IsJoint).ToLookup(place => place.Phone.Phone);
        (List<float> samples, List<ushort> states, List<Range> words) = ([.. new float[_offset]], [], []);
        void Play(Place from, int start, int end)
        {
            samples.AddRange(Sound(from, start, (end - start) * _hop));
            states.AddRange(from.Take.Speech.Labels.States.AsSpan(start..end));
        }

        int wordStart = 0;
        for (Place at = new(first, 0);
            at.Index < at.Take.Phones.Length && (words is [] || words[^1].End.Value < MostFrames);
            at = at with { Index = at.Index + 1 })
        {
            (LabelledPhone phone, int start) = (at.Phone, states.Count);
            wordStart = phone.Position.HasFlag(WordPosition.First) ? start : wordStart;
            if (IsJoint(at) && random.Chance(JumpShare) && Choose(at, joints[phone.Phone], random) is { } next)
            {
                Play(at, phone.Start, phone.Middle!.Value);
                int join = samples.Count;
                Play(next, next.Phone.Middle!.Value, next.Phone.End);
                FadeOver(Sound(at, phone.Middle.Value, _hop), CollectionsMarshal.AsSpan(samples)[join..]);
                Relabel(at, next, CollectionsMarshal.AsSpan(states)[start..]);
                at = next;
            }
            else
            {
                Play(at, phone.Start, phone.End);
            }

            if (at.Phone.Position.HasFlag(WordPosition.Last))
            {
                words.Add(wordStart..states.Count);
            }
        }

        short[] whole = new short[samples.Count];
        TensorPrimitives.ConvertSaturating<float, short>(CollectionsMarshal.AsSpan(samples), whole);
        return recording with { Samples = whole, Labels = new Labels([.. states], [.. words]) };
    }

    private static void FadeOver(ReadOnlySpan<float> old, Span<float> samples)
    {
        for (int i = 0; i < old.Length; i++)
        {
            samples[i] = float.Lerp(old[i], samples[i], i / (float)old.Length);
        }
    }

    private bool IsJoint(Place place) => place.Phone is { Middle: not null } phone
        && phone.Phone != _map.SilentPhone && phone.End - phone.Start >= LeastPhoneFrames;

    private int Beside(Place place, int side) => (uint)(place.Index + side) < place.Take.Phones.Length
        ? place.Take.Phones[place.Index + side].Phone
        : _map.SilentPhone;

    // Of a few places, drawn so that rare diphones are heard more often, the one whose waveform goes on best.
    private Place? Choose(Place at, IEnumerable<Place> joints, Random random)
    {
        float[] wanted = Sound(at, at.Phone.Middle!.Value - 1, 2 * _hop);
        (Place? best, float bestFit) = (null, float.NegativeInfinity);
        foreach (Place place in joints.Where(place => place != at with { Shift = 0 })
            .OrderBy(place => -Math.Log(1 - random.NextDouble())
                * Math.Sqrt(_diphones[(place.Phone.Phone, Beside(place, 1))]))
            .Take(Candidates))
        {
            float[] around = Sound(place with { Shift = -_hop / 2 }, place.Phone.Middle!.Value - 1, 3 * _hop);
            float step = Math.Abs(MathF.Log(
                TensorPrimitives.Norm(around.AsSpan(_hop / 2, wanted.Length)) / TensorPrimitives.Norm(wanted)));
            for (int lag = 0; lag < _hop && step < MathF.Log(MostLevelRatio); lag += 2)
            {
                float fit = TensorPrimitives.CosineSimilarity(wanted, around.AsSpan(lag, wanted.Length)) - (step / 2);
                (best, bestFit) = fit > bestFit ? (place with { Shift = lag - (_hop / 2) }, fit) : (best, bestFit);
            }
        }

        return best;
    }

    // The joined phone has the left context of one half, and the right context of the other.
    private void Relabel(Place before, Place after, Span<ushort> states)
    {
        PhoneSet phones = _map.Phones;
        ReadOnlySpan<ushort> unit = phones.StatesOf(phones.Unit(
            before.Phone.Phone,
            phones.AsLeft(Beside(before, -1)),
            phones.AsRight(Beside(after, 1)),
            (before.Phone.Position & WordPosition.First) | (after.Phone.Position & WordPosition.Last)));
        foreach (ref ushort state in states)
        {
            state = unit[_map.PlaceOf[state] * unit.Length / StateMap.Places];
        }
    }

    // Silence lies beyond a recording's ends.
    private float[] Sound(Place place, int frame, int length)
    {
        (short[] samples, float[] sound) = (place.Take.Speech.Samples, new float[length]);
        int start = (frame * _hop) + _offset + place.Shift;
        (int from, int to) = (Math.Max(start, 0), Math.Min(start + length, samples.Length));
        if (from < to)
        {
            TensorPrimitives.ConvertTruncating<short, float>(samples.AsSpan(from..to), sound.AsSpan(from - start));
        }

        return sound;
    }

    /// <summary>A recording, its phones, and all the recordings of its speaker.</summary>
    private sealed record Take(LabelledSpeech Speech, LabelledPhone[] Phones, LabelledSpeech[] Kin)
    {
        public IEnumerable<Place> Places => Phones.Select((_, i) => new Place(this, i));
    }

    /// <summary>One of a take's phones, played some samples late so that the pitch periods meet.</summary>
    private readonly record struct Place(Take Take, int Index, int Shift = 0)
    {
        public LabelledPhone Phone => Take.Phones[Index];
    }
}
