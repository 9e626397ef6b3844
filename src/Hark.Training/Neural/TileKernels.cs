using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Hark.Core.Numerics;

namespace Hark.Training.Neural;

/// <summary>
/// The inner loops of a <see cref="Matrix"/> product. Each adds a few rows and columns of it to the sums, with no
/// bounds check, and both give the same bits.
/// </summary>
/// <param name="down">From a cell of the left factor to the one in the next row.</param>
/// <param name="along">From a cell of the left factor to the next in its row.</param>
/// <param name="pairs">The cells in such a row.</param>
/// <param name="columns">Of the sums.</param>
/// <param name="unit">The worth of a unit of the integer product.</param>
internal readonly struct TileKernels(nint down, nint along, int pairs, nint columns, float unit)
{
    /// <summary>Four rows, of two vectors each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void AddNarrow(ref int left, ref int right, ref float sums)
    {
        NarrowRow a = default, b = default, c = default, d = default;
        (nint one, nint three, nint next) = (down, 3 * down, along);
        for (int i = pairs; i > 0; i--, left = ref Unsafe.Add(ref left, next))
        {
            Vector<int> low = Vector.LoadUnsafe(in right), high = Vector.LoadUnsafe(in right, (nuint)Vector<int>.Count);
            a.Add(left, low, high);
            b.Add(Unsafe.Add(ref left, one), low, high);
            c.Add(Unsafe.Add(ref left, 2 * one), low, high);
            d.Add(Unsafe.Add(ref left, three), low, high);
            right = ref Unsafe.Add(ref right, Matrix.Tile);
        }

        a.AddTo(ref sums, unit);
        b.AddTo(ref Unsafe.Add(ref sums, columns), unit);
        c.AddTo(ref Unsafe.Add(ref sums, 2 * columns), unit);
        d.AddTo(ref Unsafe.Add(ref sums, 3 * columns), unit);
    }

    /// <summary>Four rows, of two whole panels each. It needs AVX-512, and is twice as fast.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void AddWide(ref int left, ref int right, ref float sums)
    {
        WideRow a = default, b = default, c = default, d = default;
        (nint one, nint three, nint next, nuint panel) = (down, 3 * down, along, (nuint)(pairs * Matrix.Tile));
        for (int i = pairs; i > 0; i--, left = ref Unsafe.Add(ref left, next))
        {
            Vector512<int> low = Vector512.LoadUnsafe(in right), high = Vector512.LoadUnsafe(in right, panel);
            a.Add(left, low, high);
            b.Add(Unsafe.Add(ref left, one), low, high);
            c.Add(Unsafe.Add(ref left, 2 * one), low, high);
            d.Add(Unsafe.Add(ref left, three), low, high);
            right = ref Unsafe.Add(ref right, Matrix.Tile);
        }

        a.AddTo(ref sums, unit);
        b.AddTo(ref Unsafe.Add(ref sums, columns), unit);
        c.AddTo(ref Unsafe.Add(ref sums, 2 * columns), unit);
        d.AddTo(ref Unsafe.Add(ref sums, 3 * columns), unit);
    }

    private struct NarrowRow
    {
        private Vector<int> _low, _high;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int pair, Vector<int> low, Vector<int> high)
        {
            var pairs = new Vector<int>(pair);
            _low += Simd.MultiplyPairs(pairs, low);
            _high += Simd.MultiplyPairs(pairs, high);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(ref float first, float unit)
        {
            ref float second = ref Unsafe.Add(ref first, Vector<float>.Count);
            (Vector.LoadUnsafe(in first) + (Vector.ConvertToSingle(_low) * unit)).StoreUnsafe(ref first);
            (Vector.LoadUnsafe(in second) + (Vector.ConvertToSingle(_high) * unit)).StoreUnsafe(ref second);
        }
    }

    private struct WideRow
    {
        private Vector512<int> _low, _high;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int pair, Vector512<int> low, Vector512<int> high)
        {
            Vector512<short> pairs = Vector512.Create(pair).AsInt16();
            _low += Avx512BW.MultiplyAddAdjacent(pairs, low.AsInt16());
            _high += Avx512BW.MultiplyAddAdjacent(pairs, high.AsInt16());
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(ref float first, float unit)
        {
            ref float second = ref Unsafe.Add(ref first, Matrix.Tile);
            (Vector512.LoadUnsafe(in first) + (Vector512.ConvertToSingle(_low) * unit)).StoreUnsafe(ref first);
            (Vector512.LoadUnsafe(in second) + (Vector512.ConvertToSingle(_high) * unit)).StoreUnsafe(ref second);
        }
    }
}
