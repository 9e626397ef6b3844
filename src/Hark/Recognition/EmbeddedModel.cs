using System.Buffers;

namespace Hark.Recognition;

/// <summary>
/// The English model where it lies in the program's image: not copied, and paged in only as it is read.
/// </summary>
internal sealed unsafe class EmbeddedModel(byte* start, int length) : MemoryManager<byte>
{
    public static ReadOnlyMemory<byte> Bytes
    {
        get
        {
            using var stream =
                (UnmanagedMemoryStream)typeof(EmbeddedModel).Assembly.GetManifestResourceStream("en-us.hark")!;
            return new EmbeddedModel(stream.PositionPointer, (int)stream.Length).Memory;
        }
    }

    public override Span<byte> GetSpan() => new(start, length);

    public override MemoryHandle Pin(int elementIndex = 0) => new(start + elementIndex);

    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }
}
