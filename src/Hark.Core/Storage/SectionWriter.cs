using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace Hark.Core.Storage;

/// <summary>
/// Builds one section of a model file. Numbers take four bytes; text is a byte count and UTF-8; a table is an item
/// count, zeros up to a multiple of 32 bytes, and the items.
/// </summary>
internal sealed class SectionWriter
{
    public const int TableAlignment = 32;

    private readonly ArrayBufferWriter<byte> _bytes = new();

    public ReadOnlyMemory<byte> Bytes => _bytes.WrittenMemory;

    public SectionWriter Int(int value) => Raw([value]);

    public SectionWriter Flag(bool value) => Int(value ? 1 : 0);

    public SectionWriter Float(float value) => Raw([value]);

    public SectionWriter Text(string text) =>
        Int(Encoding.UTF8.GetByteCount(text)).Raw<byte>(Encoding.UTF8.GetBytes(text));

    public SectionWriter Texts(IReadOnlyCollection<string> texts) =>
        texts.Aggregate(Int(texts.Count), (writer, text) => writer.Text(text));

    public SectionWriter Table<T>(ReadOnlySpan<T> items)
        where T : unmanaged =>
        Int(items.Length).Raw<byte>(new byte[-_bytes.WrittenCount & (TableAlignment - 1)]).Raw(items);

    private SectionWriter Raw<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        _bytes.Write(MemoryMarshal.AsBytes(items));
        return this;
    }
}
