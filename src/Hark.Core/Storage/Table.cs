using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hark.Core.Storage;

/// <summary>An array that stays where it lies in a model file. Take <see cref="Span"/> once, outside a loop.</summary>
internal readonly struct Table<T>(ReadOnlyMemory<byte> bytes)
    where T : unmanaged
{
    public int Length => bytes.Length / Unsafe.SizeOf<T>();

    public ReadOnlySpan<T> Span => MemoryMarshal.Cast<byte, T>(bytes.Span);

    public T this[int index] => Span[index];

    /// <summary>A table that is built in memory, through <paramref name="items"/>.</summary>
    internal static Table<T> Allocate(int length, out Span<T> items)
    {
        byte[] memory = new byte[checked(length * Unsafe.SizeOf<T>())];
        items = MemoryMarshal.Cast<byte, T>(memory.AsSpan());
        return new Table<T>(memory);
    }
}
