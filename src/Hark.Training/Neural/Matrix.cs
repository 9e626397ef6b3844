using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Hark.Training.Neural;

/// <summary>The one matrix product in which training spends nearly all its time.</summary>
internal static class Matrix
{
    public const int TileRows = 8, TileColumns = 32;

    /// <summary>c += a·b, or aᵀ·b. All are row-major, and c is made of whole tiles.</summary>
    public static void MultiplyAdd(
        ReadOnlySpan<float> a, bool transposeA, ReadOnlySpan<float> b, Span<float> c, int columns)
    {
        int rows = c.Length / columns, depth = b.Length / columns;
        if (rows % TileRows != 0 || columns % TileColumns != 0 || a.Length != rows * depth)
        {
            throw new ArgumentException("The matrices do not fit together.");
        }

        (int down, int along) = transposeA ? (1, rows) : (depth, 1);
        for (int column = 0; column < columns; column += TileColumns)
        {
            for (int row = 0; row < rows; row += TileRows)
            {
                ref float left = ref Unsafe.Add(ref MemoryMarshal.GetReference(a), row * down);
                ref float right = ref Unsafe.Add(ref MemoryMarshal.GetReference(b), column);
                Tile(ref left, down, along, ref right, ref c[(row * columns) + column], columns, depth);
            }
        }
    }

    public static void Transpose(ReadOnlySpan<float> matrix, int columns, Span<float> transposed)
    {
        for (int row = 0, rows = matrix.Length / columns; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                transposed[(column * rows) + row] = matrix[(row * columns) + column];
            }
        }
    }

    private static void Tile(ref float a, nint down, nint along, ref float b, ref float c, nint columns, int depth)
    {
        Strip s0 = default, s1 = default, s2 = default, s3 = default;
        Strip s4 = default, s5 = default, s6 = default, s7 = default;
        for (; depth > 0; depth--, a = ref Unsafe.Add(ref a, along), b = ref Unsafe.Add(ref b, columns))
        {
            Vector512<float> low = Vector512.LoadUnsafe(in b), high = Vector512.LoadUnsafe(in b, 16);
            ref float lower = ref Unsafe.Add(ref a, 4 * down);
            s0.Add(a, low, high);
            s1.Add(Unsafe.Add(ref a, down), low, high);
            s2.Add(Unsafe.Add(ref a, 2 * down), low, high);
            s3.Add(Unsafe.Add(ref a, 3 * down), low, high);
            s4.Add(lower, low, high);
            s5.Add(Unsafe.Add(ref lower, down), low, high);
            s6.Add(Unsafe.Add(ref lower, 2 * down), low, high);
            s7.Add(Unsafe.Add(ref lower, 3 * down), low, high);
        }

        s0.AddTo(ref c);
        s1.AddTo(ref Unsafe.Add(ref c, columns));
        s2.AddTo(ref Unsafe.Add(ref c, 2 * columns));
        s3.AddTo(ref Unsafe.Add(ref c, 3 * columns));
        s4.AddTo(ref Unsafe.Add(ref c, 4 * columns));
        s5.AddTo(ref Unsafe.Add(ref c, 5 * columns));
        s6.AddTo(ref Unsafe.Add(ref c, 6 * columns));
        s7.AddTo(ref Unsafe.Add(ref c, 7 * columns));
    }

    // One row of a tile, held in registers.
    private struct Strip
    {
        private Vector512<float> _low, _high;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(float factor, Vector512<float> low, Vector512<float> high)
        {
            var factors = Vector512.Create(factor);
            _low = Vector512.MultiplyAddEstimate(factors, low, _low);
            _high = Vector512.MultiplyAddEstimate(factors, high, _high);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(ref float first)
        {
            (Vector512.LoadUnsafe(in first) + _low).StoreUnsafe(ref first);
            (Vector512.LoadUnsafe(in first, 16) + _high).StoreUnsafe(ref first, 16);
        }
    }
}
