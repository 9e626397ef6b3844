using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Hark.Core.Numerics;

namespace Hark.Tools.Plots;

internal static class Png
{
    /// <summary>An 8-bit grey image, whose pixels are asked for by column and row.</summary>
    public static byte[] Grey(int width, int height, Func<int, int, byte> pixel)
    {
        using var pixels = new MemoryStream();
        using (var zlib = new ZLibStream(pixels, CompressionLevel.Optimal))
        {
            for (int row = 0; row < height; row++)
            {
                // A row starts with its filter, here none.
                zlib.Write([0, .. Arrays.Of(width, column => pixel(column, row))]);
            }
        }

        return
        [
            0x89, .. "PNG\r\n\x1A\n"u8,
            .. Chunk([.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)height), 8, 0, 0, 0, 0]),
            .. Chunk([.. "IDAT"u8, .. pixels.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] Chunk(byte[] tagged) =>
        [.. BigEndian((uint)tagged.Length - 4), .. tagged, .. BigEndian(Crc32.HashToUInt32(tagged))];

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
