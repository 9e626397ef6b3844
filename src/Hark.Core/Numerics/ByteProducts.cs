using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Hark.Core.Numerics;

/// <summary>
/// Four rows of bytes times a matrix of bytes, with each processor's best instructions. Nothing is rounded or
/// saturated, so all give the same sums. No byte may be -128.
/// </summary>
internal static class ByteProducts
{
    /// <summary>The rows that are multiplied together, so that each weight is fetched once for all of them.</summary>
    public const int Rows = 4;

    /// <summary>The inputs and the outputs must be multiples of this.</summary>
    public const int Tile = 16;

    // A 32-bit lane holds one output's weights for so many inputs.
    private const int Quad = 4, QuadBytes = Quad * Tile;

    // A kernel is a few registers. They hold either one row's sums, or the weights that the four rows share.
    private interface IKernel<TSelf>
        where TSelf : struct, IKernel<TSelf>
    {
        /// <summary>How many it takes in each <see cref="Add"/>.</summary>
        static abstract int Inputs { get; }

        /// <summary>How many sums it holds in registers.</summary>
        static abstract int Outputs { get; }

        /// <summary>Sets this to some weights, in the form that <see cref="Add"/> wants.</summary>
        void Load(ref sbyte weights);

        void Add(ref sbyte inputs, in TSelf weights);

        void Store(ref int sums, int inputSum);
    }

    /// <summary>Where a weight lies: [16 outputs, four inputs, output, input].</summary>
    public static int WeightIndex(int inputs, int input, int output) =>
        (output / Tile * Tile * inputs) + (input / Quad * QuadBytes) + (output % Tile * Quad) + (input % Quad);

    /// <summary>Sets the sums, [row, output], from the inputs, [row, input].</summary>
    public static void Multiply(
        ReadOnlySpan<sbyte> inputs, ReadOnlySpan<sbyte> weights, Span<int> sums, bool vectorized)
    {
        (int depth, int outputs) = (inputs.Length / Rows, sums.Length / Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, depth * outputs);
        if (!vectorized || !Simd.IsSupported)
        {
            for (int at = 0; at < sums.Length; at++)
            {
                (int row, int output) = Math.DivRem(at, outputs);
                sums[at] = 0;
                for (int i = 0; i < depth; i++)
                {
                    sums[at] += inputs[(row * depth) + i] * weights[WeightIndex(depth, i, output)];
                }
            }
        }
        else if (AvxVnni.IsSupported)
        {
            Multiply<VnniKernel>(inputs, weights, sums);
        }
        else if (Avx2.IsSupported)
        {
            Multiply<Avx2Kernel>(inputs, weights, sums);
        }
        else if (Dp.IsSupported)
        {
            Multiply<DotKernel>(inputs, weights, sums);
        }
        else
        {
            Multiply<NeonKernel>(inputs, weights, sums);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Multiply<T>(ReadOnlySpan<sbyte> inputs, ReadOnlySpan<sbyte> weights, Span<int> sums)
        where T : struct, IKernel<T>
    {
        (int depth, int outputs) = (inputs.Length / Rows, sums.Length / Rows);
        Span<int> inputSums = stackalloc int[Rows];
        for (int row = 0; row < Rows && typeof(T) == typeof(VnniKernel); row++)
        {
            inputSums[row] = VnniKernel.Sum(inputs.Slice(row * depth, depth));
        }

        (nint one, nint three) = (depth, 3 * depth);
        for (int output = 0; output < outputs; output += T.Outputs)
        {
            ref sbyte x = ref MemoryMarshal.GetReference(inputs);
            ref sbyte w = ref Unsafe.AsRef(in weights[((output & -Tile) * depth) + ((output & (Tile - 1)) * Quad)]);
            T a = default, b = default, c = default, d = default, loaded = default;
            for (int left = depth; left > 0; left -= T.Inputs)
            {
                loaded.Load(ref w);
                a.Add(ref x, loaded);
                b.Add(ref Unsafe.Add(ref x, one), loaded);
                c.Add(ref Unsafe.Add(ref x, 2 * one), loaded);
                d.Add(ref Unsafe.Add(ref x, three), loaded);
                x = ref Unsafe.Add(ref x, T.Inputs);
                w = ref Unsafe.Add(ref w, T.Inputs * Tile);
            }

            a.Store(ref sums[output], inputSums[0]);
            b.Store(ref sums[outputs + output], inputSums[1]);
            c.Store(ref sums[(2 * outputs) + output], inputSums[2]);
            d.Store(ref sums[(3 * outputs) + output], inputSums[3]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<sbyte> RepeatQuad(ref sbyte inputs) =>
        Vector256.Create(Unsafe.As<sbyte, int>(ref inputs)).AsSByte();

    // One factor must be unsigned, so 128 is added to each weight, and 128 times the inputs taken off each sum.
    private struct VnniKernel : IKernel<VnniKernel>
    {
        private Vector256<int> _low, _high;

        public static int Inputs => Quad;

        public static int Outputs => Tile;

        public static int Sum(ReadOnlySpan<sbyte> inputs)
        {
            Vector256<short> sums = default;
            foreach (Vector128<sbyte> some in MemoryMarshal.Cast<sbyte, Vector128<sbyte>>(inputs))
            {
                sums += Avx2.ConvertToVector256Int16(some);
            }

            return Vector256.Sum(Avx2.MultiplyAddAdjacent(sums, Vector256<short>.One));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Load(ref sbyte weights)
        {
            _low = (Vector256.LoadUnsafe(in weights) ^ Vector256.Create(sbyte.MinValue)).AsInt32();
            _high = (Vector256.LoadUnsafe(in weights, QuadBytes / 2) ^ Vector256.Create(sbyte.MinValue)).AsInt32();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ref sbyte inputs, in VnniKernel weights)
        {
            Vector256<sbyte> x = RepeatQuad(ref inputs);
            _low = AvxVnni.MultiplyWideningAndAdd(_low, weights._low.AsByte(), x);
            _high = AvxVnni.MultiplyWideningAndAdd(_high, weights._high.AsByte(), x);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(ref int sums, int inputSum)
        {
            (_low - Vector256.Create(128 * inputSum)).StoreUnsafe(ref sums);
            (_high - Vector256.Create(128 * inputSum)).StoreUnsafe(ref sums, Tile / 2);
        }
    }

    // Here too one factor must be unsigned, and a pair of products must fit 16 bits. So the input takes the sign.
    private struct Avx2Kernel : IKernel<Avx2Kernel>
    {
        private Vector256<int> _low, _high;
        private Vector256<byte> _lowMagnitudes, _highMagnitudes;

        public static int Inputs => Quad;

        public static int Outputs => Tile;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Load(ref sbyte weights)
        {
            _low = Vector256.LoadUnsafe(in weights).AsInt32();
            _high = Vector256.LoadUnsafe(in weights, QuadBytes / 2).AsInt32();
            (_lowMagnitudes, _highMagnitudes) = (Avx2.Abs(_low.AsSByte()), Avx2.Abs(_high.AsSByte()));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ref sbyte inputs, in Avx2Kernel weights)
        {
            Vector256<sbyte> x = RepeatQuad(ref inputs);
            _low += Products(weights._lowMagnitudes, Avx2.Sign(x, weights._low.AsSByte()));
            _high += Products(weights._highMagnitudes, Avx2.Sign(x, weights._high.AsSByte()));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(ref int sums, int inputSum)
        {
            _low.StoreUnsafe(ref sums);
            _high.StoreUnsafe(ref sums, Tile / 2);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector256<int> Products(Vector256<byte> magnitudes, Vector256<sbyte> inputs) =>
            Avx2.MultiplyAddAdjacent(Avx2.MultiplyAddAdjacent(magnitudes, inputs), Vector256<short>.One);
    }

    // A Pi 5 multiplies four outputs' weights by any four of sixteen inputs.
    private struct DotKernel : IKernel<DotKernel>
    {
        private Vector128<int> _a, _b, _c, _d, _e, _f, _g, _h;

        public static int Inputs => 2 * Quad;

        public static int Outputs => Tile;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Load(ref sbyte weights)
        {
            ref int first = ref Unsafe.As<sbyte, int>(ref weights);
            (_a, _b) = (Vector128.LoadUnsafe(in first), Vector128.LoadUnsafe(in first, 4));
            (_c, _d) = (Vector128.LoadUnsafe(in first, 8), Vector128.LoadUnsafe(in first, 12));
            (_e, _f) = (Vector128.LoadUnsafe(in first, 16), Vector128.LoadUnsafe(in first, 20));
            (_g, _h) = (Vector128.LoadUnsafe(in first, 24), Vector128.LoadUnsafe(in first, 28));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ref sbyte inputs, in DotKernel weights)
        {
            Vector64<sbyte> x = Vector64.LoadUnsafe(in inputs);
            _a = Add(_a, weights._a, weights._e, x);
            _b = Add(_b, weights._b, weights._f, x);
            _c = Add(_c, weights._c, weights._g, x);
            _d = Add(_d, weights._d, weights._h, x);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(ref int sums, int inputSum)
        {
            _a.StoreUnsafe(ref sums);
            _b.StoreUnsafe(ref sums, 4);
            _c.StoreUnsafe(ref sums, 8);
            _d.StoreUnsafe(ref sums, 12);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector128<int> Add(
            Vector128<int> sums, Vector128<int> early, Vector128<int> late, Vector64<sbyte> inputs) =>
            Dp.DotProductBySelectedQuadruplet(
                Dp.DotProductBySelectedQuadruplet(sums, early.AsSByte(), inputs, 0), late.AsSByte(), inputs, 1);
    }

    // Two products fit 16 bits. A half vector holds two outputs' weights, and each output's two sums are added last.
    private struct NeonKernel : IKernel<NeonKernel>
    {
        private Vector128<int> _a, _b, _c, _d;
        private Vector64<sbyte> _earlyA, _earlyB, _earlyC, _earlyD, _lateA, _lateB, _lateC, _lateD;

        public static int Inputs => 2 * Quad;

        public static int Outputs => Tile / 2;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Load(ref sbyte weights)
        {
            (_earlyA, _earlyB) = (Vector64.LoadUnsafe(in weights), Vector64.LoadUnsafe(in weights, 8));
            (_earlyC, _earlyD) = (Vector64.LoadUnsafe(in weights, 16), Vector64.LoadUnsafe(in weights, 24));
            (_lateA, _lateB) = (Vector64.LoadUnsafe(in weights, 64), Vector64.LoadUnsafe(in weights, 72));
            (_lateC, _lateD) = (Vector64.LoadUnsafe(in weights, 80), Vector64.LoadUnsafe(in weights, 88));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ref sbyte inputs, in NeonKernel weights)
        {
            Vector64<int> both = Vector64.LoadUnsafe(in inputs).AsInt32();
            Vector64<sbyte> early = AdvSimd.DuplicateSelectedScalarToVector64(both, 0).AsSByte();
            Vector64<sbyte> late = AdvSimd.DuplicateSelectedScalarToVector64(both, 1).AsSByte();
            _a = Add(_a, weights._earlyA, early, weights._lateA, late);
            _b = Add(_b, weights._earlyB, early, weights._lateB, late);
            _c = Add(_c, weights._earlyC, early, weights._lateC, late);
            _d = Add(_d, weights._earlyD, early, weights._lateD, late);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(ref int sums, int inputSum)
        {
            AdvSimd.Arm64.AddPairwise(_a, _b).StoreUnsafe(ref sums);
            AdvSimd.Arm64.AddPairwise(_c, _d).StoreUnsafe(ref sums, 4);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector128<int> Add(
            Vector128<int> sums, Vector64<sbyte> w, Vector64<sbyte> x, Vector64<sbyte> v, Vector64<sbyte> y) =>
            AdvSimd.AddPairwiseWideningAndAdd(
                sums, AdvSimd.MultiplyWideningLowerAndAdd(AdvSimd.MultiplyWideningLower(w, x), v, y));
    }
}
