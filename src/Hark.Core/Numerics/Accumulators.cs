using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Hark.Core.Numerics;

/// <summary>
/// The weighted sums of sixteen outputs, held in registers. Each <see cref="Add"/> takes two 16-bit inputs. AVX2
/// multiplies and adds neighbouring lanes in one instruction; NEON instead multiplies a vector by one lane of another.
/// </summary>
internal struct Accumulators
{
    public const int Outputs = 16, PairBytes = 2 * Outputs;

    // AVX2 needs only the first two.
    private Vector<int> _a, _b, _c, _d;

    /// <summary>Where a weight lies: [block, pair of inputs, output, 2], in the order of reading.</summary>
    public static int WeightIndex(int inputs, int input, int output) =>
        (output / Outputs * Outputs * inputs) + (input / 2 * PairBytes) + (output % Outputs * 2) + (input % 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ref readonly short pair, in Weights weights)
    {
        if (Avx2.IsSupported)
        {
            Vector256<short> repeated = Simd.RepeatPair(in pair).AsVector256();
            _a += Avx2.MultiplyAddAdjacent(repeated, weights.A.AsVector256()).AsVector();
            _b += Avx2.MultiplyAddAdjacent(repeated, weights.B.AsVector256()).AsVector();
            return;
        }

        // Read as one float, the pair goes straight into a vector register.
        float both = Unsafe.ReadUnaligned<float>(ref Unsafe.As<short, byte>(ref Unsafe.AsRef(in pair)));
        Vector64<short> inputs = Vector64.CreateScalarUnsafe(both).AsInt16();
        _a = AddLower(_a, weights.A.AsVector128(), weights.B.AsVector128(), inputs);
        _b = AddUpper(_b, weights.A.AsVector128(), weights.B.AsVector128(), inputs);
        _c = AddLower(_c, weights.C.AsVector128(), weights.D.AsVector128(), inputs);
        _d = AddUpper(_d, weights.C.AsVector128(), weights.D.AsVector128(), inputs);
    }

    /// <summary>Stores all sixteen, without a bounds check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(ref int first)
    {
        _a.StoreUnsafe(ref first);
        _b.StoreUnsafe(ref first, (nuint)Vector<int>.Count);
        if (!Avx2.IsSupported)
        {
            _c.StoreUnsafe(ref first, 8);
            _d.StoreUnsafe(ref first, 12);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> AddLower(
        Vector<int> sums, Vector128<short> ofFirst, Vector128<short> ofSecond, Vector64<short> inputs) =>
        AdvSimd.MultiplyBySelectedScalarWideningLowerAndAdd(
            AdvSimd.MultiplyBySelectedScalarWideningLowerAndAdd(sums.AsVector128(), ofFirst.GetLower(), inputs, 0),
            ofSecond.GetLower(),
            inputs,
            1).AsVector();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> AddUpper(
        Vector<int> sums, Vector128<short> ofFirst, Vector128<short> ofSecond, Vector64<short> inputs) =>
        AdvSimd.MultiplyBySelectedScalarWideningUpperAndAdd(
            AdvSimd.MultiplyBySelectedScalarWideningUpperAndAdd(sums.AsVector128(), ofFirst, inputs, 0),
            ofSecond,
            inputs,
            1).AsVector();

    /// <summary>The 8-bit weights of two inputs, [output, input], widened as <see cref="Add"/> wants them.</summary>
    public readonly struct Weights
    {
        public readonly Vector<short> A, B, C, D;

        /// <summary>Loads 32 bytes, without a bounds check.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Weights(ref readonly sbyte first)
        {
            Vector128<sbyte> low = Vector128.LoadUnsafe(in first), high = Vector128.LoadUnsafe(in first, 16);
            if (Avx2.IsSupported)
            {
                A = Avx2.ConvertToVector256Int16(low).AsVector();
                B = Avx2.ConvertToVector256Int16(high).AsVector();
                return;
            }

            A = (low.AsInt16() << 8 >> 8).AsVector();
            B = (low.AsInt16() >> 8).AsVector();
            C = (high.AsInt16() << 8 >> 8).AsVector();
            D = (high.AsInt16() >> 8).AsVector();
        }
    }
}
