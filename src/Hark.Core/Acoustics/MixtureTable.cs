using Hark.Core.Storage;

namespace Hark.Core.Acoustics;

// The section "MIXT": quantized Gaussian mixtures. A feature vector is cut into streams. A codebook is a run of
// Gaussians in each stream, shared by a run of tied states, each with its own weights. A phonetically tied model has
// a few large codebooks; a continuous one has a small codebook for each state.
//
//   table i32[S]       the width of each stream
//   table f32[D]       integer units for each unit of a feature
//   table i32[2 * C]   for each codebook, its Gaussians and its states
//   for each stream, in blocks of 8 Gaussians:
//     table i32[8 * B]           ln((2π)^(width/2) * product of deviations), in 1/1024 nat and integer units
//     table i16[32 * pairs * B]  for each block and pair of dimensions: 8 x 2 means, then 8 x 2 sharpnesses
//   table u8[]         weights as costs, [codebook, stream, Gaussian, state], then 32 spare bytes
//   only with full covariances, for each stream:
//     table i16[]                each Gaussian's whitener, laid out as in FullCovarianceKernels
//
// Sharpness is MinDeviation / deviation in Q15, so (x - mean) * sharpness, squared, is in 1/1024 nat. An odd stream's
// last pair is padded with zeros.
//
// Invariant: features and means lie within ±FeatureLimit, sharpnesses are not negative, a stream is at most 64 wide
// and a bias is under 2^24. A distance is then under 64 * 4094² + 2^24 < 2^31. Loading checks this; scoring trusts it.

/// <summary>The Gaussians and weights of every tied state, read in place. Immutable.</summary>
internal sealed class MixtureTable
{
    public const string Tag = "MIXT";
    public const int FeatureLimit = 2047, MaxBias = (1 << 24) - 1, DistancePerNat = 1024;
    public const int BlockGaussians = 8, PairShorts = 4 * BlockGaussians, SpareWeights = 32;
    public const int MaxStreams = 4, MaxStreamWidth = 64, MaxCodebookGaussians = 256, MaxStates = ushort.MaxValue;

    /// <summary>The sharpest Gaussian that the format holds, in integer units: √(1024 / 2).</summary>
    public const double MinDeviation = 22.627416997969522;

    public MixtureTable(SectionReader section)
    {
        int[] widths = section.Table<int>().Span.ToArray();
        section.Require(
            widths.Length is > 0 and <= MaxStreams && !widths.AsSpan().ContainsAnyExceptInRange(1, MaxStreamWidth),
            "the streams are not valid");
        Scales = section.Table<float>(widths.Sum()).Span.ToArray();
        section.Require(Array.TrueForAll(Scales, scale => scale > 0 && float.IsFinite(scale)), "a scale is not valid");

        Codebooks = ReadCodebooks(section, widths.Length);
        Codebook last = Codebooks[^1];
        GaussianCount = last.FirstGaussian + last.Gaussians;
        CodebookOfState = new ushort[last.FirstState + last.States];
        for (int i = 0; i < Codebooks.Length; i++)
        {
            CodebookOfState.AsSpan(Codebooks[i].FirstState, Codebooks[i].States).Fill((ushort)i);
        }

        Streams = new FeatureStream[widths.Length];
        for (int i = 0, first = 0; i < widths.Length; first += widths[i++])
        {
            Streams[i] = ReadStream(section, first, widths[i], (GaussianCount + BlockGaussians - 1) / BlockGaussians);
        }

        Weights = section.Table<byte>(last.FirstWeight + (widths.Length * last.Gaussians * last.States) + SpareWeights);
        for (int i = 0; i < Streams.Length && !section.AtEnd; i++)
        {
            long length = (long)GaussianCount * FullCovarianceKernels.Length(Streams[i].Pairs);
            Streams[i] = Streams[i] with { Whiteners = section.Table<short>(length) };
        }

        HasSingleGaussians = Streams is [{ Whiteners.Length: 0 }] && GaussianCount == Codebooks.Length
            && StateCount == Codebooks.Length && !Weights.Span.ContainsAnyExcept((byte)0);
    }

    public FeatureStream[] Streams { get; }

    public float[] Scales { get; }

    public Codebook[] Codebooks { get; }

    public ushort[] CodebookOfState { get; }

    public Table<byte> Weights { get; }

    /// <summary>Gaussians in each stream.</summary>
    public int GaussianCount { get; }

    /// <summary>Whether each state has one diagonal Gaussian of its own, and nothing else.</summary>
    public bool HasSingleGaussians { get; }

    public int StateCount => CodebookOfState.Length;

    /// <summary>
    /// Where a Gaussian's mean lies in <see cref="FeatureStream.Blocks"/>; its sharpness is half a pair on.
    /// </summary>
    public static int MeanIndex(int pairs, int gaussian, int dimension) =>
        (((gaussian / BlockGaussians * pairs) + (dimension / 2)) * PairShorts) + (gaussian % BlockGaussians * 2)
            + (dimension % 2);

    /// <summary>A feature or a mean, in the integer units of its dimension.</summary>
    public static short ToUnits(float value, float scale) =>
        (short)Math.Clamp((int)MathF.Round(value * scale), -FeatureLimit, FeatureLimit);

    private static Codebook[] ReadCodebooks(SectionReader section, int streams)
    {
        ReadOnlySpan<int> sizes = section.Table<int>().Span;
        section.Require(sizes.Length > 0 && sizes.Length % 2 == 0, "the codebooks are not valid");
        var codebooks = new Codebook[sizes.Length / 2];
        for (int i = 0, gaussian = 0, state = 0, weight = 0; i < codebooks.Length; i++)
        {
            int gaussians = sizes[2 * i], states = sizes[(2 * i) + 1];
            section.Require(
                gaussians is > 0 and <= MaxCodebookGaussians && states > 0 && states <= MaxStates - state,
                "a codebook's size is not valid");
            codebooks[i] = new Codebook(gaussian, gaussians, state, states, weight);
            (gaussian, state, weight) = (gaussian + gaussians, state + states, weight + (streams * gaussians * states));
        }

        return codebooks;
    }

    private static FeatureStream ReadStream(SectionReader section, int first, int width, int blocks)
    {
        var stream = new FeatureStream(
            first,
            width,
            section.Table<int>(blocks * BlockGaussians),
            section.Table<short>((long)blocks * ((width + 1) / 2) * PairShorts));
        bool valid = !stream.Biases.Span.ContainsAnyExceptInRange(0, MaxBias);
        for (ReadOnlySpan<short> rest = stream.Blocks.Span; valid && !rest.IsEmpty; rest = rest[PairShorts..])
        {
            valid = !rest[..(PairShorts / 2)].ContainsAnyExceptInRange((short)-FeatureLimit, (short)FeatureLimit)
                && !rest[(PairShorts / 2)..PairShorts].ContainsAnyExceptInRange((short)0, short.MaxValue);
        }

        section.Require(valid, "a Gaussian is out of range");
        return stream;
    }

    internal readonly record struct Codebook(
        int FirstGaussian, int Gaussians, int FirstState, int States, int FirstWeight);

    internal sealed record FeatureStream(int FirstDimension, int Width, Table<int> Biases, Table<short> Blocks)
    {
        /// <summary>Empty when the covariances are diagonal.</summary>
        public Table<short> Whiteners { get; init; }

        public int Pairs => (Width + 1) / 2;
    }
}
