using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hark.Core.Numerics;

/// <summary>
/// Logarithms and exponentials good to five digits, for positive finite values. The library's vector versions spend
/// most of their time on special cases and last digits that features do not need.
/// </summary>
internal static class FastMath
{
    private const float Ln2 = 0.69314718f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Log(Vector<float> x)
    {
        // x = 2^e * m with m in [√½, √2), and ln m = 2 atanh((m - 1) / (m + 1)).
        Vector<int> bits = Vector.AsVectorInt32(x), exponent = (bits - new Vector<int>(0x3F3504F3)) >> 23;
        Vector<float> m = Vector.AsVectorSingle(bits - (exponent << 23));
        Vector<float> t = (m - Vector<float>.One) / (m + Vector<float>.One), square = t * t;
        Vector<float> series = new Vector<float>(2) + (square * (new Vector<float>(2f / 3) + (square * 0.4088f)));
        return (Vector.ConvertToSingle(exponent) * Ln2) + (t * series);
    }

    /// <summary>e^x, with x held to ±60.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Exp(Vector<float> x)
    {
        x = Vector.ClampNative(x, new Vector<float>(-60), new Vector<float>(60));
        Vector<float> whole = Vector.Round(x * (1 / Ln2)), r = x - (whole * Ln2);
        Vector<float> tail = new Vector<float>(1f / 6) + (r * (new Vector<float>(1f / 24) + (r * (1f / 120))));
        Vector<float> series = Vector<float>.One + r + (r * r * (new Vector<float>(0.5f) + (r * tail)));
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.ConvertToInt32Native(whole) << 23));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Sigmoid(Vector<float> x) => Vector<float>.One / (Vector<float>.One + Exp(-x));
}
