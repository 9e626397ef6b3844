using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hark.Core.Storage;

namespace Hark.Core.Neural;

// The section "TAST": what each tied state makes of the traits by which the speech network describes a frame.
//
//   table i8[Traits * S]   [16 states, pair of traits, state, 2], with S rounded up to a multiple of 16
//
// The sum of a frame's traits times a state's tastes says how much likelier that state is than the others of its phone.

/// <summary>
/// Lets the speech network tell a phone's tied states apart: its start from its end, and one context from another.
/// Immutable.
/// </summary>
internal sealed class StateTastes(SectionReader section, int states)
{
    public const string Tag = "TAST";
    public const int Traits = 32;

    /// <summary>A sum of products is a cost after this shift.</summary>
    public const int SumShift = 12;

    /// <summary>A state that the traits say nothing about pays this; none pays under 0 or over the most.</summary>
    public const int Indifferent = 6 * Cost.PerNat, MostCost = 14 * Cost.PerNat;

    private readonly Table<sbyte> _tastes = section.Table<sbyte>(Length(states));

    public sbyte this[int state, int trait] => _tastes[Strip.WeightIndex(Traits, trait, state)];

    /// <summary>The section for some states, given each one's taste for each trait.</summary>
    public static ReadOnlyMemory<byte> Write(int states, Func<int, int, sbyte> taste)
    {
        sbyte[] tastes = new sbyte[Length(states)];
        for (int at = 0; at < Traits * states; at++)
        {
            tastes[Strip.WeightIndex(Traits, at % Traits, at / Traits)] = taste(at / Traits, at % Traits);
        }

        return new SectionWriter().Table<sbyte>(tastes).Bytes;
    }

    /// <summary>
    /// Adds to the costs of a run of states, which starts at a multiple of <see cref="Strip.Outputs"/>. Up to fifteen
    /// costs after them are overwritten.
    /// </summary>
    public void AddCosts(ReadOnlySpan<short> traits, int first, int count, Span<ushort> costs, bool vectorized)
    {
        if (vectorized)
        {
            AddVectors(traits[..Traits], first, count, costs);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            int sum = 0;
            for (int trait = 0; trait < Traits; trait++)
            {
                sum += traits[trait] * this[first + i, trait];
            }

            costs[i] += (ushort)Math.Clamp(Indifferent - (sum >> SumShift), 0, MostCost);
        }
    }

    private static long Length(long states) => (states + Strip.Outputs - 1) / Strip.Outputs * Strip.Outputs * Traits;

    private void AddVectors(ReadOnlySpan<short> traits, int first, int count, Span<ushort> costs)
    {
        Span<int> sums = stackalloc int[Strip.Outputs];
        ref sbyte tastes = ref Unsafe.Add(ref MemoryMarshal.GetReference(_tastes.Span), first * Traits);
        for (int i = 0; i < count; i += Strip.Outputs)
        {
            Strip strip = default;
            for (int trait = 0; trait < Traits; trait += 2, tastes = ref Unsafe.Add(ref tastes, Strip.PairBytes))
            {
                strip.Add(in traits[trait], new Strip.Weights(in tastes));
            }

            strip.Store(ref sums[0]);
            for (int at = 0; at < Strip.Outputs; at += Vector<ushort>.Count)
            {
                Vector<int> low = Simd.Load(in sums[at]), high = Simd.Load(in sums[at], Vector<int>.Count);
                Vector<ushort> more = Vector.AsVectorUInt16(Vector.Narrow(CostsOf(low), CostsOf(high)));
                (Simd.Load(in costs[i + at]) + more).CopyTo(costs[(i + at)..]);
            }
        }
    }

    private static Vector<int> CostsOf(Vector<int> sums) =>
        Vector.Min(Vector.Max(new Vector<int>(Indifferent) - (sums >> SumShift), Vector<int>.Zero), new(MostCost));
}
