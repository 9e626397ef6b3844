using System.Runtime.InteropServices;

namespace Hark.Phonetics.Lexicons;

/// <summary>Numbers distinct sequences from 0, in the order in which they are first seen.</summary>
internal sealed class Sequences<T>
    where T : unmanaged, IEquatable<T>
{
    private readonly List<T[]> _items = [];
    private readonly Dictionary<T[], int>.AlternateLookup<ReadOnlySpan<T>> _numbers =
        new Dictionary<T[], int>(new ByContent()).GetAlternateLookup<ReadOnlySpan<T>>();

    public int Count => _items.Count;

    public T[] this[int number] => _items[number];

    public int Number(ReadOnlySpan<T> sequence)
    {
        if (!_numbers.TryGetValue(sequence, out int number))
        {
            _items.Add(sequence.ToArray());
            _numbers.Dictionary.Add(_items[^1], number = _items.Count - 1);
        }

        return number;
    }

    private sealed class ByContent : IEqualityComparer<T[]>, IAlternateEqualityComparer<ReadOnlySpan<T>, T[]>
    {
        public bool Equals(T[]? x, T[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<T> alternate, T[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(T[] sequence) => GetHashCode(sequence.AsSpan());

        public int GetHashCode(ReadOnlySpan<T> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(alternate));
            return hash.ToHashCode();
        }

        public T[] Create(ReadOnlySpan<T> alternate) => alternate.ToArray();
    }
}
