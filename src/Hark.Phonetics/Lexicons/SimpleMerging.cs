using System.Numerics;
using System.Runtime.InteropServices;

namespace Hark.Phonetics.Lexicons;

/// <summary>
/// Merges states under the super transducer paper's simplified condition: where both have an arc on a letter, it is the
/// same arc, with the same output and target. Passes go on until no two states are compatible.
/// </summary>
/// <remarks>
/// States are never compared in pairs. For each letter, a bit set holds the states that use it, and for each arc, one
/// holds the states that have it. A state's partners are those that, for each of its arcs, lack the letter or have
/// the arc.
/// </remarks>
internal sealed class SimpleMerging
{
    private readonly StateMerger _merger;
    private readonly List<int> _kept = [];
    private readonly Dictionary<int, BitSet> _withLetter = [];
    private readonly Dictionary<TransducerArc, BitSet> _withArc = [];

    private SimpleMerging(Transducer transducer) => _merger = new StateMerger(transducer);

    public static Transducer Run(Transducer transducer)
    {
        while (true)
        {
            Transducer merged = new SimpleMerging(transducer).Pass(transducer.States.Length);
            if (merged.States.Length == transducer.States.Length)
            {
                return merged;
            }

            transducer = merged;
        }
    }

    private Transducer Pass(int stateCount)
    {
        for (int state = 0; state < stateCount; state++)
        {
            TransducerArc[] arcs =
                Array.ConvertAll(_merger.Arcs(state), arc => arc with { Target = _merger.Find(arc.Target) });
            (BitSet Letter, BitSet Arc)[] sets =
                Array.ConvertAll(arcs, arc => (Of(_withLetter, arc.Letter), Of(_withArc, arc)));
            int partner = Partner(sets);
            if (partner == _kept.Count)
            {
                _kept.Add(state);
            }

            _merger.Merge(_kept[partner], state);
            foreach ((BitSet letter, BitSet arc) in sets)
            {
                letter.Add(partner);
                arc.Add(partner);
            }
        }

        return _merger.Result();
    }

    // A compatible state's place among those kept, or the next free place. One that shares an arc is preferred.
    private static int Partner((BitSet Letter, BitSet Arc)[] sets)
    {
        foreach ((_, BitSet holders) in sets.OrderBy(set => set.Arc.Blocks.Count))
        {
            foreach ((int block, ulong bits) in holders.Blocks)
            {
                if (Compatible(sets, block, bits) is not 0 and var partners)
                {
                    return (block * 64) + BitOperations.TrailingZeroCount(partners);
                }
            }
        }

        for (int block = sets.Select(set => set.Letter.FullBlocks).DefaultIfEmpty().Max(); ; block++)
        {
            if (Compatible(sets, block, ulong.MaxValue) is not 0 and var partners)
            {
                return (block * 64) + BitOperations.TrailingZeroCount(partners);
            }
        }
    }

    private static ulong Compatible((BitSet Letter, BitSet Arc)[] sets, int block, ulong candidates)
    {
        for (int i = 0; i < sets.Length && candidates != 0; i++)
        {
            candidates &= ~sets[i].Letter[block] | sets[i].Arc[block];
        }

        return candidates;
    }

    private static BitSet Of<TKey>(Dictionary<TKey, BitSet> sets, TKey key)
        where TKey : notnull =>
        CollectionsMarshal.GetValueRefOrAddDefault(sets, key, out _) ??= new BitSet();

    /// <summary>A sparse set of numbers, in blocks of 64.</summary>
    private sealed class BitSet
    {
        public Dictionary<int, ulong> Blocks { get; } = [];

        /// <summary>How many blocks at the start have no room left.</summary>
        public int FullBlocks { get; private set; }

        public ulong this[int block] => Blocks.TryGetValue(block, out ulong bits) ? bits : 0;

        public void Add(int number)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(Blocks, number / 64, out _) |= 1UL << (number % 64);
            while (this[FullBlocks] == ulong.MaxValue)
            {
                FullBlocks++;
            }
        }
    }
}
