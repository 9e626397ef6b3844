using static Hark.Phonetics.Diphones.PhonemeClass;

namespace Hark.Phonetics.Diphones;

/// <summary>
/// Kasparaitis and Ledas's ways to shrink an inventory. The first half of a stop is its closure, which sounds the same
/// for many stops, so one diphone can stand for all that end in them. And a steady sound before a stop or a fricative
/// needs no diphone at all, if its neighbours are stretched to meet.
/// </summary>
/// <param name="Level">
/// 0 substitutes only for rare diphones. 1 adds voiceless stops and voiced affricates after a vowel or diphthong, which
/// their listeners did not notice; 2 adds voiced stops there; 3 does so after any phoneme.
/// </param>
/// <param name="Stretch">Whether to stretch.</param>
internal sealed record Reduction(int Level, bool Stretch)
{
    public const int MaxLevel = 3;

    private const PhonemeClass Resonant = Vowel | Glide | Liquid;
    private const PhonemeClass Voiced = VoicedStop | VoicedAffricate;

    /// <summary>No phoneme can be on both sides of this, so two stretched diphones are never neighbours.</summary>
    public static bool CanStretch(PhonemeSet set, Diphone diphone) =>
        set.Is(diphone.Left, Resonant) && !set.Is(diphone.Left, Changing) &&
        set.Is(diphone.Right, VoicelessStop | Voiced | Fricative);

    /// <summary>
    /// Whether at a level the closure of <paramref name="other"/> may stand for that of <paramref name="wanted"/>.
    /// </summary>
    public static bool CanSubstitute(PhonemeSet set, int level, Diphone wanted, Diphone other)
    {
        (byte left, byte right) = wanted;
        if (left != other.Left || level < (set.Is(left, Resonant) ? 1 : 3))
        {
            return false;
        }

        bool softnessAgrees = set.Is(right, Soft) == set.Is(other.Right, Soft);
        if (set.Is(right, VoicelessStop))
        {
            return set.Is(other.Right, VoicelessStop) && (softnessAgrees || set.Is(left, Vowel | Glide));
        }

        // An affricate's long closure hides any substitution, but is itself heard in the place of a stop's.
        return !set.Is(left, Fragile) && (set.Is(right, VoicedAffricate)
            ? set.Is(other.Right, Voiced) && (softnessAgrees || set.Is(left, Vowel | Glide))
            : level >= 2 && set.Is(right, VoicedStop) && set.Is(other.Right, VoicedStop) &&
                (softnessAgrees || set.Is(left, Vowel)));
    }

    /// <summary>
    /// Chooses the diphones that cover a percentage of a text, reduces them, and plans every other pair.
    /// </summary>
    public DiphonePlan Plan(DiphoneCounts counts, double percent)
    {
        PhonemeSet set = counts.Phonemes;
        HashSet<Diphone> common = [.. counts.Covering(percent).Where(diphone => !IsStretched(diphone))];

        // Pairs come in the classes' order, so the best substitute of each group is met first and kept.
        var inventory = new HashSet<Diphone>();
        foreach (Diphone diphone in set.Pairs.Where(common.Contains))
        {
            if (Closure(diphone, Level) is null)
            {
                inventory.Add(diphone);
            }
        }

        // Half-phones must be cut from somewhere, even for a phoneme that the text lacks.
        foreach (byte phoneme in set.All.Skip(1))
        {
            if (!StartingWith(phoneme).Any())
            {
                inventory.Add(new Diphone(phoneme, PhonemeSet.Pause));
            }

            if (!EndingWith(phoneme).Any())
            {
                inventory.Add(new Diphone(PhonemeSet.Pause, phoneme));
            }
        }

        if (!StartingWith(PhonemeSet.Pause).Any() || !EndingWith(PhonemeSet.Pause).Any())
        {
            inventory.Add(new Diphone(PhonemeSet.Pause, PhonemeSet.Pause));
        }

        return new DiphonePlan(set, set.Pairs.ToDictionary(diphone => diphone, Decide));

        bool IsStretched(Diphone diphone) => Stretch && CanStretch(set, diphone);

        IEnumerable<Diphone> StartingWith(byte left) =>
            set.All.Select(right => new Diphone(left, right)).Where(inventory.Contains);

        IEnumerable<Diphone> EndingWith(byte right) =>
            set.All.Select(left => new Diphone(left, right)).Where(inventory.Contains);

        Diphone? Closure(Diphone wanted, int level) =>
            StartingWith(wanted.Left).Where(other => CanSubstitute(set, level, wanted, other)).Cast<Diphone?>()
                .FirstOrDefault();

        Diphone? Alike(Diphone wanted) => set.All.Where(left => set.AreAlike(left, wanted.Left))
            .SelectMany(StartingWith)
            .Where(other => set.AreAlike(other.Right, wanted.Right))
            .OrderBy(other => (other.Left == wanted.Left ? 0 : 1) + (other.Right == wanted.Right ? 0 : 1))
            .ThenByDescending(other => counts[other]).Cast<Diphone?>().FirstOrDefault();

        Diphone? Substitute(Diphone wanted) => Closure(wanted, Math.Max(Level, 1)) ?? Alike(wanted);

        // Halves beside a pause, which comes first, are the least coloured by their neighbours.
        DiphoneRecipe Decide(Diphone wanted) =>
            inventory.Contains(wanted) ? new DiphoneRecipe(PlanAction.Use, wanted, wanted)
            : IsStretched(wanted) ? new DiphoneRecipe(PlanAction.Stretch, wanted, wanted)
            : Substitute(wanted) is { } other ? new DiphoneRecipe(PlanAction.Substitute, other, other)
            : new DiphoneRecipe(
                PlanAction.HalfPhones, StartingWith(wanted.Left).First(), EndingWith(wanted.Right).First());
    }
}
