using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using Hark.Core.Numerics;
using Hark.IO.Files;

namespace Hark.Training.Import.Sphinx;

/// <summary>Reads one of a Sphinx model's binary files from front to back. Errors name the file and the byte.</summary>
internal sealed class SphinxBinary(string path)
{
    private const int MaxBytes = 256 << 20, ByteOrderMark = 0x11223344;

    private readonly byte[] _bytes = InputFile.ReadAllBytes(path, MaxBytes);
    private bool _isBigEndian;

    public int Position { get; private set; }

    public ReadOnlySpan<byte> Rest => _bytes.AsSpan(Position);

    /// <summary>Opens a file of parameters, and passes its text header.</summary>
    public static SphinxBinary OpenParameters(string path)
    {
        var file = new SphinxBinary(path);
        int end = file.Rest.IndexOf("endhdr\n"u8);
        file.Require(file.Rest.StartsWith("s3"u8) && end > 0, "this is not a Sphinx parameter file");
        file.Take(end + "endhdr\n"u8.Length);
        file.TellByteOrder(first => first == ByteOrderMark);
        file.Int(ByteOrderMark, ByteOrderMark, "the byte-order mark");
        return file;
    }

    public ReadOnlySpan<byte> Take(long count)
    {
        Require(count >= 0 && count <= Rest.Length, "the file ends too early");
        Position += (int)count;
        return _bytes.AsSpan(Position - (int)count, (int)count);
    }

    /// <summary>Takes the byte order in which the next number is as expected.</summary>
    public void TellByteOrder(Func<int, bool> isExpected) =>
        _isBigEndian = BinaryPrimitives.TryReadInt32BigEndian(Rest, out int first) && isExpected(first);

    public int Int() => _isBigEndian
        ? BinaryPrimitives.ReadInt32BigEndian(Take(sizeof(int)))
        : BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)));

    public int Short() => _isBigEndian
        ? BinaryPrimitives.ReadUInt16BigEndian(Take(sizeof(ushort)))
        : BinaryPrimitives.ReadUInt16LittleEndian(Take(sizeof(ushort)));

    public int Int(int min, int max, string what)
    {
        int value = Int();
        if (value < min || value > max)
        {
            Fail($"{what} is {value}, where {(min == max ? min : $"{min} to {max}")} is expected");
        }

        return value;
    }

    public float[] Floats(int count)
    {
        float[] values = Arrays.Of(count, _ => BitConverter.Int32BitsToSingle(Int()));
        Require(Array.TrueForAll(values, value => Math.Abs(value) < 1e15), "a number is not finite");
        return values;
    }

    public string ZeroEndedText() =>
        Encoding.UTF8.GetString(Take(Rest.IndexOf((byte)0) is >= 0 and int end ? end + 1 : -1)[..^1]);

    public void Require([DoesNotReturnIf(false)] bool holds, string otherwise)
    {
        if (!holds)
        {
            Fail(otherwise);
        }
    }

    [DoesNotReturn]
    private void Fail(string cause) => throw new HarkException(path, $"byte {Position}: {cause}.");
}
