using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Hark.Core.Storage;

/// <summary>
/// Reads what <see cref="SectionWriter"/> wrote, in the same order, and never past the section's end.
/// </summary>
internal sealed class SectionReader(ReadOnlyMemory<byte> bytes, string file, string tag)
{
    private int _position;

    public bool AtEnd => _position == bytes.Length;

    /// <summary>An integer that must lie in [<paramref name="min"/>, <paramref name="max"/>].</summary>
    public int Int(int min = 0, int max = int.MaxValue)
    {
        int value = MemoryMarshal.Read<int>(Take(sizeof(int)).Span);
        Require(value >= min && value <= max, "a number is out of range");
        return value;
    }

    public bool Flag() => Int(0, 1) == 1;

    public float Float(float min = float.MinValue, float max = float.MaxValue)
    {
        float value = MemoryMarshal.Read<float>(Take(sizeof(float)).Span);
        Require(value >= min && value <= max, "a number is out of range");
        return value;
    }

    public string Text() => Encoding.UTF8.GetString(Take(Int()).Span);

    public string[] Texts()
    {
        string[] texts = new string[Int(0, (bytes.Length - _position) / sizeof(int))];
        for (int i = 0; i < texts.Length; i++)
        {
            texts[i] = Text();
        }

        return texts;
    }

    /// <summary>An array, in place. It must have <paramref name="length"/> items, when that is given.</summary>
    public Table<T> Table<T>(long? length = null)
        where T : unmanaged
    {
        int count = Int();
        Require(count == (length ?? count), "a table has the wrong length");
        Take(-_position & (SectionWriter.TableAlignment - 1));
        return new Table<T>(Take((long)count * Unsafe.SizeOf<T>()));
    }

    /// <summary>Refuses the model unless an invariant holds. Code that reads tables trusts what was required.</summary>
    public void Require([DoesNotReturnIf(false)] bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new HarkException(file, $"the model is damaged: section {tag}, byte {_position}: {otherwise}.");
        }
    }

    private ReadOnlyMemory<byte> Take(long count)
    {
        Require(count <= bytes.Length - _position, "the section ends too early");
        _position += (int)count;
        return bytes.Slice(_position - (int)count, (int)count);
    }
}
