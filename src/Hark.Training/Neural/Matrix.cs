using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;

namespace Hark.Training.Neural;

/// <summary>
/// A matrix rounded to 16-bit integers, for the one product in which training spends nearly all its time. Integers
/// multiply twice as fast as floats, and their 11 bits are more than the half-precision floats of a graphics card
/// have. Two neighbours along the summed dimension, the depth, share one 32-bit cell.
/// </summary>
internal sealed class Matrix
{
    /// <summary>The rows and the columns of a product must be multiples of this.</summary>
    public const int Tile = 16;

    private int[] _cells = [];
    private int _pairs, _lines;
    private bool _inPanels;
    private float _unit;

    /// <summary>Takes a row-major matrix as the left factor of a product.</summary>
    public Matrix SetRows(ReadOnlySpan<float> values, int columns)
    {
        Vector<float> scale = Prepare(values, depth: columns, inPanels: false);
        ReadOnlySpan<Vector<float>> from = MemoryMarshal.Cast<float, Vector<float>>(values);
        Span<Vector<short>> to = MemoryMarshal.Cast<int, Vector<short>>(_cells.AsSpan(0, values.Length / 2));
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = Vector.Narrow(Round(from[2 * i] * scale), Round(from[(2 * i) + 1] * scale));
        }

        return this;
    }

    /// <summary>
    /// Takes a row-major matrix as the right factor of a product, or its transpose as the left. It is stored in panels,
    /// [16 columns, pair of rows, column].
    /// </summary>
    public Matrix SetColumns(ReadOnlySpan<float> values, int columns)
    {
        Vector<float> scale = Prepare(values, depth: values.Length / columns, inPanels: true);
        for (int pair = 0; pair < _pairs; pair++)
        {
            ref readonly float even = ref values[2 * pair * columns];
            for (int column = 0; column < columns; column += Vector<float>.Count)
            {
                Vector<int> low = Round(Simd.Load(in even, column) * scale) & new Vector<int>(ushort.MaxValue);
                (low | (Round(Simd.Load(in even, columns + column) * scale) << 16))
                    .StoreUnsafe(ref _cells[((column & -Tile) * _pairs) + (pair * Tile) + (column & (Tile - 1))]);
            }
        }

        return this;
    }

    /// <summary>Adds this times another matrix to a row-major one.</summary>
    public void MultiplyAdd(Matrix right, Span<float> sums)
    {
        if (!right._inPanels || right._pairs != _pairs || sums.Length != _lines * right._lines)
        {
            throw new ArgumentException("The matrices do not fit together.");
        }

        (int down, int along, int columns) = _inPanels ? (1, Tile, right._lines) : (_pairs, 1, right._lines);
        for (int column = 0; column < columns; column += 2 * Vector<int>.Count)
        {
            ref int panel = ref right._cells[((column & -Tile) * _pairs) + (column & (Tile - 1))];
            for (int row = 0; row < _lines; row += 4)
            {
                ref int left = ref _cells[_inPanels ? ((row & -Tile) * _pairs) + (row & (Tile - 1)) : row * _pairs];
                FourRows(
                    ref left, down, along, ref panel, _pairs, ref sums[(row * columns) + column], columns,
                    _unit * right._unit);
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

    private static Vector<int> Round(Vector<float> values) => Vector.ConvertToInt32Native(Vector.Round(values));

    // The integers are as large as they can be without a chance that a sum overflows.
    private Vector<float> Prepare(ReadOnlySpan<float> values, int depth, bool inPanels)
    {
        (_pairs, _lines, _inPanels) = (depth / 2, values.Length / depth, inPanels);
        if (depth % Tile != 0 || _lines % Tile != 0)
        {
            throw new ArgumentException("A matrix must be made of whole tiles.");
        }

        _cells = _cells.Length >= values.Length / 2 ? _cells : new int[values.Length / 2];
        Vector<float> even = default, odd = default;
        ReadOnlySpan<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        for (int i = 0; i < vectors.Length; i += 2)
        {
            even = Vector.MaxNative(even, Vector.Abs(vectors[i]));
            odd = Vector.MaxNative(odd, Vector.Abs(vectors[i + 1]));
        }

        Span<float> lanes = stackalloc float[Vector<float>.Count];
        Vector.MaxNative(even, odd).CopyTo(lanes);
        _unit = Math.Max(TensorPrimitives.Max<float>(lanes), 1e-12f) / (MathF.Sqrt(int.MaxValue / depth) - 1);
        return new Vector<float>(1 / _unit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FourRows(
        ref int left, nint down, nint along, ref int right, int pairs, ref float sums, nint columns, float unit)
    {
        RowSums a = default, b = default, c = default, d = default;
        nint down3 = 3 * down;
        for (; pairs > 0; pairs--, left = ref Unsafe.Add(ref left, along), right = ref Unsafe.Add(ref right, Tile))
        {
            Vector<int> low = Vector.LoadUnsafe(in right), high = Vector.LoadUnsafe(in right, (nuint)Vector<int>.Count);
            a.Add(left, low, high);
            b.Add(Unsafe.Add(ref left, down), low, high);
            c.Add(Unsafe.Add(ref left, 2 * down), low, high);
            d.Add(Unsafe.Add(ref left, down3), low, high);
        }

        a.AddTo(ref sums, unit);
        b.AddTo(ref Unsafe.Add(ref sums, columns), unit);
        c.AddTo(ref Unsafe.Add(ref sums, 2 * columns), unit);
        d.AddTo(ref Unsafe.Add(ref sums, 3 * columns), unit);
    }

    // Two vectors of one row of the product, held in registers.
    private struct RowSums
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
}
