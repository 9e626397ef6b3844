namespace Hark.Core.Numerics;

internal static class Arrays
{
    /// <summary>An array whose items are made in order from their indices.</summary>
    public static T[] Of<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];
}
