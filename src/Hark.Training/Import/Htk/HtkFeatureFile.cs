using System.Buffers.Binary;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.IO.Files;

namespace Hark.Training.Import.Htk;

// HTK's parameter file, big-endian.
//
//   i32 frames; i32 their period in 100 ns; i16 bytes in a frame; u16 kind
//   f32[frames][D], or when compressed: f32[D] A; f32[D] B; i16[frames - 4][D], each standing for (x + B) / A
//   u16 checksum, when the kind says so: everything after the header, as one number, modulo 36,897

/// <summary>A file of feature vectors, as HCopy writes it.</summary>
/// <param name="Path">Where it came from.</param>
/// <param name="Kind">What the features are.</param>
/// <param name="FrameSeconds">The time from one frame to the next.</param>
/// <param name="Frames">[frame][feature].</param>
/// <param name="Steps">For each feature, the step to which compression rounded it; zero when there was none.</param>
internal sealed record HtkFeatureFile(string Path, HtkKind Kind, double FrameSeconds, float[][] Frames, float[] Steps)
{
    private const int HeaderBytes = 12, ScaleFrames = 4, ChecksumModulus = 36_897, MaxBytes = 64 << 20;

    /// <summary>The format has no mark of its own, so the name must tell.</summary>
    public static bool IsNamedAsOne(string path) =>
        System.IO.Path.GetExtension(path).ToUpperInvariant() is ".MFC" or ".MFCC" or ".HTK" or ".FEA";

    public static HtkFeatureFile Read(string path) => Parse(InputFile.ReadAllBytes(path, MaxBytes), path);

    public static HtkFeatureFile Parse(byte[] bytes, string path)
    {
        void Require(bool holds, string otherwise) => _ = holds ? 0 : throw new HarkException(path, otherwise);
        int Int(int at) => BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(at));
        short Short(int at) => BinaryPrimitives.ReadInt16BigEndian(bytes.AsSpan(at));
        float Float(int at) => BitConverter.Int32BitsToSingle(Int(at));

        Require(
            bytes.Length >= HeaderBytes,
            $"the file ends at byte {bytes.Length}, inside the header of an HTK feature file.");
        (int count, int period, int frameBytes, var stored) =
            (Int(0), Int(4), (int)Short(8), (HtkKind)(ushort)Short(10));
        bool compressed = stored.HasFlag(HtkKind.Compressed), checksummed = stored.HasFlag(HtkKind.Checksum);
        int valueBytes = compressed ? sizeof(short) : sizeof(float), width = frameBytes / valueBytes;
        int first = compressed ? ScaleFrames : 0;
        Require(
            count >= first && period is > 0 and <= 10_000_000 && frameBytes > 0
                && HtkKinds.Parse(HtkKinds.Name(stored)) is not null,
            "the first 12 bytes are not the header of a big-endian HTK feature file.");
        HtkKind kind = HtkKinds.Supported(stored, path, 0);
        long end = HeaderBytes + ((long)count * frameBytes), length = end + (checksummed ? sizeof(ushort) : 0);
        Require(frameBytes % valueBytes == 0, $"byte 8: a frame cannot have {frameBytes} bytes.");
        Require(
            bytes.Length == length, $"the file ends at byte {bytes.Length}, but its header promises {length} bytes.");
        Require(
            !checksummed || Checksum(bytes.AsSpan(HeaderBytes..(int)end)) == (ushort)Short((int)end),
            "the file fails its checksum.");

        float[] steps = Arrays.Of(width, d => compressed ? 1 / Float(HeaderBytes + (4 * d)) : 0);
        float[][] frames = Arrays.Of(count - first, frame => Arrays.Of(width, d =>
        {
            int at = HeaderBytes + ((first + frame) * frameBytes) + (d * valueBytes);
            float value = compressed ? (Short(at) + Float(HeaderBytes + (4 * (width + d)))) * steps[d] : Float(at);
            return Math.Abs(value) < 1e6
                ? value
                : throw new HarkException(path, $"byte {at}: the feature is out of range.");
        }));
        return new HtkFeatureFile(path, kind, period / 1e7, frames, steps);
    }

    private static int Checksum(ReadOnlySpan<byte> bytes)
    {
        int rest = 0;
        foreach (byte next in bytes)
        {
            rest = ((rest << 8) + next) % ChecksumModulus;
        }

        return rest;
    }
}
