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
}
