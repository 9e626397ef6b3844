namespace Hark.Core.Search;

/// <summary>A list that grows a chunk at a time. One that doubles would leave as much garbage as it holds.</summary>
internal sealed class ChunkedList<T>
    where T : struct
{
    private const int ChunkBits = 10, ChunkLength = 1 << ChunkBits;

    private readonly List<T[]> _chunks = [];

    public int Count { get; private set; }

    public ref T this[int index] => ref _chunks[index >> ChunkBits][index & (ChunkLength - 1)];

    public void Add(T item)
    {
        if (Count == _chunks.Count * ChunkLength)
        {
            _chunks.Add(new T[ChunkLength]);
        }

        this[Count++] = item;
    }
}
