using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace Hark.Core.Storage;

// The .hark container, little-endian.
//
//   offset  type      field
//   0       u8[4]     "HARK"
//   4       u32       format version
//   8       u32       N, sections
//   12      u32       CRC-32 of the N entries
//   16      entry[N]  u8[4] tag; u32 offset, a multiple of 64; u32 length; u32 CRC-32 of the section
//
// Invariant: sections lie in the order of their entries with only zero padding between them, and the file ends
// with the last one. A reader skips tags that it does not know.

/// <summary>The named sections of a model, read in place. Immutable, and safe to share between threads.</summary>
internal sealed class ModelFile
{
    public const int Version = 1;
    private const int HeaderBytes = 16, EntryBytes = 16, Alignment = 64, MaxSections = 1024;

    private readonly List<(string Tag, ReadOnlyMemory<byte> Bytes, uint Checksum)> _sections = [];

    /// <summary>Checks the table of sections. Each section's checksum is checked when it is asked for.</summary>
    public ModelFile(ReadOnlyMemory<byte> bytes, string name)
    {
        Name = name;
        Length = bytes.Length;
        ReadOnlySpan<byte> file = bytes.Span;
        if (!file.StartsWith("HARK"u8))
        {
            throw new HarkException(name, file.IsEmpty
                ? "the file is empty, so it is not a Hark model."
                : "not a Hark model: byte 0 does not start \"HARK\". `hark model import` converts other models.");
        }

        Require(file.Length >= HeaderBytes, "the header is cut off");
        uint version = Word(file, 1), count = Word(file, 2);
        if (version > Version)
        {
            throw new HarkException(name, $"the model has format version {version}, which is newer than this Hark " +
                $"reads ({Version}). Upgrade Hark.");
        }

        Require(version > 0 && count <= MaxSections, "the header is not valid");
        int end = HeaderBytes + ((int)count * EntryBytes);
        Require(end <= file.Length, "the table of sections is cut off");
        Require(
            Crc32.HashToUInt32(file[HeaderBytes..end]) == Word(file, 3), "the table of sections fails its checksum");
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<byte> entry = file.Slice(HeaderBytes + (i * EntryBytes), EntryBytes);
            string tag = Encoding.ASCII.GetString(entry[..4]);
            long offset = Word(entry, 1), length = Word(entry, 2);
            Require(offset == Align(end), $"section {tag} is out of place");
            Require(offset + length <= file.Length, $"the file ends at byte {file.Length}, before section {tag} does");
            Require(
                !file[end..(int)offset].ContainsAnyExcept((byte)0), $"the padding before section {tag} is not zero");
            _sections.Add((tag, bytes.Slice((int)offset, (int)length), Word(entry, 3)));
            end = (int)(offset + length);
        }

        Require(end == file.Length, $"stray bytes follow the last section, from byte {end}");
    }

    /// <summary>The file's name, for messages.</summary>
    public string Name { get; }

    public int Length { get; }

    /// <summary>
    /// Whether the bytes are part of the program, and as sound as its code. A checksum would only page them all in.
    /// </summary>
    public bool IsBuiltIn { get; init; }

    /// <summary>Each section's tag and size in bytes, in file order.</summary>
    public IEnumerable<(string Tag, int Length)> Contents => _sections.Select(s => (s.Tag, s.Bytes.Length));

    public bool Has(string tag) => _sections.Exists(section => section.Tag == tag);

    /// <summary>A reader over the section, once its checksum has been verified.</summary>
    public SectionReader Read(string tag) => new(Bytes(tag), Name, tag);

    /// <summary>Every section, verified. With <see cref="Pack"/>, this is how a model is copied with changes.</summary>
    public OrderedDictionary<string, ReadOnlyMemory<byte>> ToSections()
    {
        var sections = new OrderedDictionary<string, ReadOnlyMemory<byte>>();
        foreach ((string tag, _, _) in _sections)
        {
            Require(sections.TryAdd(tag, Bytes(tag)), $"section {tag} occurs twice");
        }

        return sections;
    }

    /// <summary>The bytes of a copy in which one section is added or replaced.</summary>
    public byte[] With(string tag, ReadOnlyMemory<byte> section)
    {
        OrderedDictionary<string, ReadOnlyMemory<byte>> sections = ToSections();
        sections[tag] = section;
        return Pack(sections);
    }

    /// <summary>The bytes of a file that holds these sections, whose tags are four ASCII characters.</summary>
    public static byte[] Pack(IReadOnlyCollection<KeyValuePair<string, ReadOnlyMemory<byte>>> sections)
    {
        int tableEnd = HeaderBytes + (sections.Count * EntryBytes), end = tableEnd, at = HeaderBytes;
        byte[] file = new byte[sections.Aggregate(tableEnd, (sum, s) => checked((int)Align(sum) + s.Value.Length))];
        foreach ((string tag, ReadOnlyMemory<byte> bytes) in sections)
        {
            int offset = (int)Align(end);
            bytes.Span.CopyTo(file.AsSpan(offset));
            WriteRow(file.AsSpan(at), tag, offset, bytes.Length, bytes.Span);
            at += EntryBytes;
            end = offset + bytes.Length;
        }

        WriteRow(file, "HARK", Version, sections.Count, file.AsSpan(HeaderBytes..tableEnd));
        return file;
    }

    private ReadOnlyMemory<byte> Bytes(string tag)
    {
        int index = _sections.FindIndex(section => section.Tag == tag);
        if (index < 0)
        {
            throw new HarkException(Name, $"the file has no {tag} section, which this job needs.");
        }

        (_, ReadOnlyMemory<byte> bytes, uint checksum) = _sections[index];
        Require(IsBuiltIn || Crc32.HashToUInt32(bytes.Span) == checksum, $"section {tag} fails its checksum");
        return bytes;
    }

    private static void WriteRow(Span<byte> row, string tag, int first, int second, ReadOnlySpan<byte> covered)
    {
        Encoding.ASCII.GetBytes(tag, row[..4]);
        BinaryPrimitives.WriteInt32LittleEndian(row[4..], first);
        BinaryPrimitives.WriteInt32LittleEndian(row[8..], second);
        BinaryPrimitives.WriteUInt32LittleEndian(row[12..], Crc32.HashToUInt32(covered));
    }

    private static uint Word(ReadOnlySpan<byte> row, int index) =>
        BinaryPrimitives.ReadUInt32LittleEndian(row[(4 * index)..]);

    private static long Align(long offset) => (offset + Alignment - 1) / Alignment * Alignment;

    private void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new HarkException(Name, $"the model is damaged: {otherwise}.");
        }
    }
}
