using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Hark.Core.Numerics;

/// <summary>
/// The sums of <see cref="Accumulators"/>, for eight outputs, by the dot products of bytes that a Pi 5 has. A 16-bit
/// input is 256 times one signed byte plus another, and each byte has a sum of its own, so the bits are the same.
/// </summary>
internal struct DotProducts
{
    /// <summary>Each <see cref="Add"/> takes this many inputs, for as many outputs.</summary>
    public const int Width = 8;

    /// <summary>The greatest input that is two signed bytes.</summary>
    public const short MostInput = (256 * sbyte.MaxValue) + sbyte.MaxValue;

    private Vector128<int> _firstLows, _firstHighs, _lastLows, _lastHighs;

    public static bool IsSupported => Dp.IsSupported && AdvSimd.Arm64.IsSupported;

    /// <summary>Turns each eight inputs into their eight low bytes, and then their high ones.</summary>
    public static void Split(ReadOnlySpan<short> inputs, Span<Vector128<sbyte>> bytes)
    {
        ReadOnlySpan<Vector128<short>> eights = MemoryMarshal.Cast<short, Vector128<short>>(inputs);
        for (int i = 0; i < eights.Length; i++)
        {
            bytes[i] = Vector128.Narrow(eights[i], (eights[i] + Vector128.Create<short>(128)) >> 8);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector128<sbyte> inputs, in Weights weights)
    {
        _firstLows = AddLows(_firstLows, weights.FirstEarly, weights.FirstLate, inputs);
        _lastLows = AddLows(_lastLows, weights.LastEarly, weights.LastLate, inputs);
        _firstHighs = AddHighs(_firstHighs, weights.FirstEarly, weights.FirstLate, inputs);
        _lastHighs = AddHighs(_lastHighs, weights.LastEarly, weights.LastLate, inputs);
    }

    /// <summary>Stores all eight, without a bounds check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(ref int first)
    {
        (_firstLows + (_firstHighs << 8)).StoreUnsafe(ref first);
        (_lastLows + (_lastHighs << 8)).StoreUnsafe(ref first, Width / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> AddLows(
        Vector128<int> sums, Vector128<sbyte> early, Vector128<sbyte> late, Vector128<sbyte> inputs) =>
        Dp.DotProductBySelectedQuadruplet(Dp.DotProductBySelectedQuadruplet(sums, early, inputs, 0), late, inputs, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> AddHighs(
        Vector128<int> sums, Vector128<sbyte> early, Vector128<sbyte> late, Vector128<sbyte> inputs) =>
        Dp.DotProductBySelectedQuadruplet(Dp.DotProductBySelectedQuadruplet(sums, early, inputs, 2), late, inputs, 3);

    /// <summary>The first and last four outputs' weights, for the early and the late four of eight inputs.</summary>
    public readonly struct Weights
    {
        public readonly Vector128<sbyte> FirstEarly, LastEarly, FirstLate, LastLate;

        /// <summary>Loads from where <see cref="Accumulators.WeightIndex"/> lays them, with no bounds check.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Weights(ref readonly sbyte first)
        {
            Vector128<short> a = Pairs(in first, 0), b = Pairs(in first, 1);
            Vector128<short> c = Pairs(in first, 2), d = Pairs(in first, 3);
            (FirstEarly, LastEarly) = (AdvSimd.Arm64.ZipLow(a, b).AsSByte(), AdvSimd.Arm64.ZipHigh(a, b).AsSByte());
            (FirstLate, LastLate) = (AdvSimd.Arm64.ZipLow(c, d).AsSByte(), AdvSimd.Arm64.ZipHigh(c, d).AsSByte());
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector128<short> Pairs(ref readonly sbyte first, nuint pair) =>
            Vector128.LoadUnsafe(in first, pair * Accumulators.PairBytes).AsInt16();
    }
}
