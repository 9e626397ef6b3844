using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Hark.Core.Numerics;

/// <summary>
/// The few integer operations that <see cref="Vector{T}"/> lacks, so that each kernel is written once for AVX2 and
/// NEON. A kernel checks <see cref="IsSupported"/>, and otherwise runs its plain loop, which gives the same bits.
/// </summary>
internal static class Simd
{
    public static bool IsSupported => (Avx2.IsSupported && Vector<byte>.Count == 32)
        || (AdvSimd.Arm64.IsSupported && Vector<byte>.Count == 16);

    public static string Path => !IsSupported ? "plain" : Avx2.IsSupported ? "AVX2" : "NEON";

    /// <summary>Loads without a bounds check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Load<T>(ref readonly T origin, int offset = 0) =>
        Vector.LoadUnsafe(in origin, (nuint)offset);

    /// <summary>(a * b + 2^14) >> 15 in each lane. The lanes must not both be -32768.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> MultiplyQ15(Vector<short> a, Vector<short> b) => Avx2.IsSupported
        ? Avx2.MultiplyHighRoundScale(a.AsVector256(), b.AsVector256()).AsVector()
        : AdvSimd.MultiplyRoundedDoublingSaturateHigh(a.AsVector128(), b.AsVector128()).AsVector();

    /// <summary>Each lane holds two 16-bit numbers; this is the sum of their products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> MultiplyPairs(Vector<int> a, Vector<int> b) => Avx2.IsSupported && IsSupported
        ? Avx2.MultiplyAddAdjacent(a.AsVector256().AsInt16(), b.AsVector256().AsInt16()).AsVector()
        : ((a << 16 >> 16) * (b << 16 >> 16)) + ((a >> 16) * (b >> 16));

    /// <summary>Two adjacent values, repeated across a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> RepeatPair(ref readonly short first) =>
        Vector.AsVectorInt16(
            new Vector<int>(Unsafe.ReadUnaligned<int>(ref Unsafe.As<short, byte>(ref Unsafe.AsRef(in first)))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint MinAcross(Vector<uint> lanes)
    {
        if (AdvSimd.Arm64.IsSupported)
        {
            return AdvSimd.Arm64.MinAcross(lanes.AsVector128()).ToScalar();
        }

        Vector128<uint> least = Vector128.Min(lanes.AsVector256().GetLower(), lanes.AsVector256().GetUpper());
        least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(2u, 3, 0, 1)));
        return Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(1u, 0, 3, 2))).ToScalar();
    }

    /// <summary>A bit for each lane of a comparison, set where it holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Lanes(Vector<int> holds) => Vector<int>.Count == 8
        ? holds.AsVector256().ExtractMostSignificantBits()
        : holds.AsVector128().ExtractMostSignificantBits();

    /// <summary>The greatest of all lanes, none of which may be NaN.</summary>
    public static float Greatest(ReadOnlySpan<Vector<float>> vectors)
    {
        Vector<float> even = vectors[0], odd = vectors[^1];
        for (int i = 1; i < vectors.Length; i += 2)
        {
            (even, odd) = (Vector.MaxNative(even, vectors[i - 1]), Vector.MaxNative(odd, vectors[i]));
        }

        return MaxAcross(Vector.MaxNative(even, odd));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float MaxAcross(Vector<float> lanes)
    {
        Vector128<float> most = Vector<float>.Count == 8
            ? Vector128.MaxNative(lanes.AsVector256().GetLower(), lanes.AsVector256().GetUpper())
            : lanes.AsVector128();
        most = Vector128.MaxNative(most, Vector128.Shuffle(most, Vector128.Create(2, 3, 0, 1)));
        return Vector128.MaxNative(most, Vector128.Shuffle(most, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    /// <summary>The greatest magnitude among an even number of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Peak(ReadOnlySpan<Vector<float>> vectors)
    {
        Vector<float> even = default, odd = default;
        for (int i = 1; i < vectors.Length; i += 2)
        {
            even = Vector.MaxNative(even, Vector.Abs(vectors[i - 1]));
            odd = Vector.MaxNative(odd, Vector.Abs(vectors[i]));
        }

        return MaxAcross(Vector.MaxNative(even, odd));
    }

    /// <summary>Sixteen bytes, as <see cref="Lookup"/> wants them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> LookupTable(ReadOnlySpan<byte> sixteen) => Avx2.IsSupported
        ? Vector256.Create(Vector128.Create(sixteen)).AsVector()
        : Vector128.Create(sixteen).AsVector();

    /// <summary>table[index] in each lane, for indices below 16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<byte> Lookup(Vector<byte> table, Vector<byte> indices) => Avx2.IsSupported
        ? Avx2.Shuffle(table.AsVector256(), indices.AsVector256()).AsVector()
        : AdvSimd.Arm64.VectorTableLookup(table.AsVector128(), indices.AsVector128()).AsVector();

    /// <summary>Floats as whole vectors. Rows that are used this way are padded to <see cref="Padded"/>.</summary>
    public static Span<Vector<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    public static int Padded(int floats) =>
        (floats + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

    /// <summary>Sums of 16-bit products, in which lanes 2i and 2i + 1 both add to the 32-bit lane i.</summary>
    public struct PairSums
    {
        // NEON has no multiply-add of adjacent lanes, so it keeps the two halves apart until the end.
        private Vector<int> _low, _high;

        public readonly Vector<int> Total
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get =>
                Avx2.IsSupported ? _low : AdvSimd.Arm64.AddPairwise(_low.AsVector128(), _high.AsVector128()).AsVector();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector<short> a, Vector<short> b)
        {
            if (Avx2.IsSupported)
            {
                _low += Avx2.MultiplyAddAdjacent(a.AsVector256(), b.AsVector256()).AsVector();
                return;
            }

            Vector128<short> x = a.AsVector128(), y = b.AsVector128();
            _low = AdvSimd.MultiplyWideningLowerAndAdd(_low.AsVector128(), x.GetLower(), y.GetLower()).AsVector();
            _high = AdvSimd.MultiplyWideningUpperAndAdd(_high.AsVector128(), x, y).AsVector();
        }
    }
}
