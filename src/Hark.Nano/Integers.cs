namespace Hark.Nano;

/// <summary>
/// What nanoFramework's core library lacks of <c>Math</c>. Calls are slow there: not for inner loops.
/// </summary>
internal static class Integers
{
    public static int Min(int a, int b) => a < b ? a : b;

    public static int Max(int a, int b) => a > b ? a : b;

    public static int Clamp(int value, int min, int max) => value < min ? min : value > max ? max : value;
}
