using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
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

    private const int CacheLine = Tile * sizeof(int);

    private int[] _store = [];
    private int _start, _pairs, _lines;
    private bool _inPanels;
    private float _unit;

    // They start on a cache line, so that no load of a panel's row spans two.
    private Span<int> Cells => _store.AsSpan(_start);

    /// <summary>Takes a row-major matrix as the left factor of a product.</summary>
    public Matrix SetRows(ReadOnlySpan<float> values, int columns)
    {
        Vector<float> scale = Prepare(values, depth: columns, inPanels: false);
        ReadOnlySpan<Vector<float>> from = MemoryMarshal.Cast<float, Vector<float>>(values);
        Span<Vector<short>> to = MemoryMarshal.Cast<int, Vector<short>>(Cells[..(values.Length / 2)]);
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
        Span<int> cells = Cells;
        for (int pair = 0; pair < _pairs; pair++)
        {
            ref readonly float even = ref values[2 * pair * columns];
            for (int column = 0; column < columns; column += Vector<float>.Count)
            {
                Vector<int> low = Round(Simd.Load(in even, column) * scale) & new Vector<int>(ushort.MaxValue);
                (low | (Round(Simd.Load(in even, columns + column) * scale) << 16))
                    .StoreUnsafe(ref cells[((column & -Tile) * _pairs) + (pair * Tile) + (column & (Tile - 1))]);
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
        var kernels = new TileKernels(down, along, _pairs, columns, _unit * right._unit);
        for (int column = 0; column < columns;)
        {
            bool isWide = Avx512BW.IsSupported && column % Tile == 0 && column + (2 * Tile) <= columns;
            ref int panel = ref right.Cells[((column & -Tile) * _pairs) + (column & (Tile - 1))];
            for (int row = 0; row < _lines; row += 4)
            {
                ref int left = ref Cells[_inPanels ? ((row & -Tile) * _pairs) + (row & (Tile - 1)) : row * _pairs];
                if (isWide)
                {
                    kernels.AddWide(ref left, ref panel, ref sums[(row * columns) + column]);
                }
                else
                {
                    kernels.AddNarrow(ref left, ref panel, ref sums[(row * columns) + column]);
                }
            }

            column += 2 * (isWide ? Tile : Vector<int>.Count);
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

        if (Cells.Length < values.Length / 2)
        {
            _store = GC.AllocateArray<int>((values.Length / 2) + Tile, pinned: true);
            _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_store, 0) & (CacheLine - 1)) / sizeof(int);
        }

        float peak = Simd.Peak(MemoryMarshal.Cast<float, Vector<float>>(values));
        _unit = Math.Max(peak, 1e-12f) / (MathF.Sqrt(int.MaxValue / depth) - 1);
        return new Vector<float>(1 / _unit);
    }
}
