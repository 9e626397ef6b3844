using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Numerics;

namespace Hark.Training.Neural;

/// <summary>What each tied state of a model stands for: its phone, its place in the phone, and its contexts.</summary>
internal sealed class StateMap
{
    /// <summary>A phone's start, middle and end.</summary>
    public const int Places = 3;

    public StateMap(PhoneSet phones, int states)
    {
        int perPlace = phones.Names.Length + (2 * phones.Contexts) + PhoneSet.Positions;
        Facts = WholeTiles(Places * perPlace);
        Shares = new float[WholeTiles(states) * Facts];
        PhoneOf = Arrays.Of(states, _ => phones.Silence);
        (Phones, PlaceOf) = (phones, new int[states]);
        int[] uses = new int[states];
        var contexts =
            from phone in Enumerable.Range(0, phones.Names.Length)
            where !phones.IsFiller(phone)
            from left in Enumerable.Range(0, phones.Contexts)
            from right in Enumerable.Range(0, phones.Contexts)
            from position in Enumerable.Range(0, PhoneSet.Positions)
            select (phone, left, right, position);
        foreach ((int phone, int left, int right, int position) in contexts)
        {
            ReadOnlySpan<ushort> unit = phones.StatesOf(phones.Unit(phone, left, right, (WordPosition)position));
            for (int i = 0; i < unit.Length; i++)
            {
                PlaceOf[unit[i]] = i * Places / unit.Length;
                Span<float> shares = Shares.AsSpan((unit[i] * Facts) + (PlaceOf[unit[i]] * perPlace));
                shares[position]++;
                shares[PhoneSet.Positions + left]++;
                shares[PhoneSet.Positions + phones.Contexts + right]++;
                shares[PhoneSet.Positions + (2 * phones.Contexts) + phone]++;
                PhoneOf[unit[i]] = phone;
                uses[unit[i]]++;
            }
        }

        for (int at = 0; at < states * Facts; at++)
        {
            Shares[at] /= Math.Max(uses[at / Facts], 1);
        }

        StatesOf = Arrays.Of(
            phones.Names.Length, phone => Enumerable.Range(0, states).Where(s => PhoneOf[s] == phone).ToArray());
        (SilentPhone, Silence) = (phones.Silence, (ushort)StatesOf[phones.Silence][0]);
    }

    public PhoneSet Phones { get; }

    /// <summary>Each state's phone. The fillers all count as silence.</summary>
    public int[] PhoneOf { get; }

    /// <summary>Which of the <see cref="Places"/> of its phone each state is at.</summary>
    public int[] PlaceOf { get; }

    public int[][] StatesOf { get; }

    public int SilentPhone { get; }

    /// <summary>The state with which every frame that is not speech is labelled.</summary>
    public ushort Silence { get; }

    /// <summary>The number of things that may be true of a state, such as "starts a phone that follows S".</summary>
    public int Facts { get; }

    /// <summary>[state, fact]: the share of the state's contexts in which the fact holds.</summary>
    public float[] Shares { get; }

    /// <summary>For a model's tied states, without those of its background.</summary>
    public static StateMap Of(AcousticModel model) =>
        new(model.Phones, model.Mixtures.StateCount - model.Search.BackgroundStates);

    private static int WholeTiles(int rows) => (rows + Matrix.Tile - 1) / Matrix.Tile * Matrix.Tile;
}
