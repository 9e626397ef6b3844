using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Core.Search;

/// <summary>A list that becomes a <see cref="Table{T}"/> without being copied.</summary>
/// <param name="expected">A generous guess at its length: room that stays unused takes no memory.</param>
internal sealed class GrowingTable<T>(long expected)
    where T : unmanaged
{
    private const int MostExpected = 3 << 20;

    private byte[] _bytes = Reserve.Array<byte>((int)Math.Min(expected, MostExpected) * Unsafe.SizeOf<T>());

    public int Count { get; private set; }

    /// <summary>Valid until the next item is added.</summary>
    public Span<T> Items => MemoryMarshal.Cast<byte, T>(_bytes.AsSpan())[..Count];

    /// <summary>Adds items, which the caller must then write.</summary>
    public Span<T> Extend(int count)
    {
        int used = Count * Unsafe.SizeOf<T>(), needed = used + (count * Unsafe.SizeOf<T>());
        if (needed > _bytes.Length)
        {
            byte[] larger = Reserve.Array<byte>(needed + (needed / 2));
            _bytes.AsSpan(0, used).CopyTo(larger);
            _bytes = larger;
        }

        Count += count;
        return MemoryMarshal.Cast<byte, T>(_bytes.AsSpan(used..needed));
    }

    public Table<T> ToTable()
    {
        Memory<byte> used = _bytes.AsMemory(0, Count * Unsafe.SizeOf<T>());
        return new Table<T>(used.Length < _bytes.Length / 2 ? used.ToArray() : used);
    }
}
