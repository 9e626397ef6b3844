namespace Hark.Core.Numerics;

internal static class Reserve
{
    /// <summary>
    /// An array sized for the worst case, whose items are each written before they are read. It is not cleared, so the
    /// system gives it memory only as far as it is used.
    /// </summary>
    public static T[] Array<T>(int length)
        where T : unmanaged => GC.AllocateUninitializedArray<T>(length);
}
