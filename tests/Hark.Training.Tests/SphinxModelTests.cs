using System.Runtime.InteropServices;
using System.Text;
using Hark.Core;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using Hark.Training.Import.Sphinx;

namespace Hark.Training.Tests;

public sealed class SphinxModelTests : IDisposable
{
    private const string Settings = "-transform dct\n-nfilt 20\n-ncep 2\n-samprate 16000\n-cmninit 40,3\n";

    // The phones SIL and A, with one state each, and A between silences.
    private static readonly byte[] Definition =
    [
        .. "BMDF"u8, .. Ints(1, 0, 2, 3, 1, 2, 3, 2, 3, 3, 0, 0), .. "SIL\0A\0\0\0"u8,
        .. Ints(0, 0, 1), .. Ints(1, 1, 0), .. Ints(2, 1), 3, 1, 0, 0,
        .. Ints(3), 0, 0, 1, 0, 2, 0,
    ];

    private static readonly Dictionary<string, byte[]> Files = new()
    {
        ["feat.params"] = Encoding.UTF8.GetBytes(Settings),
        ["mdef"] = Definition,
        ["means"] = Parameters([2, 1, 2, 6, 24], Arrays.Of(24, i => i - 12f)),
        ["variances"] = Parameters([2, 1, 2, 6, 24], Arrays.Of(24, i => 1f + i)),
        ["mixture_weights"] = Parameters([3, 1, 2, 6], [1, 3, 2, 2, 5, 0]),
        ["transition_matrices"] = Parameters([2, 1, 2, 4], [9, 1, 3, 1]),
    };

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_small_model_is_read_whatever_the_case_of_its_settings()
    {
        SphinxModel model = Read("feat.params", Encoding.UTF8.GetBytes(Settings.ToUpperInvariant()));

        Assert.Equal(["SIL", "A"], model.Phones.Names);
        Assert.Equal([0.25f, 0.75f], model.Mixtures.Codebooks[0].Weights[0][0]);
        Assert.Equal([40, 3], model.Features.MeanPrior);
    }

    [Fact]
    public void Damaged_files_are_refused_or_give_a_valid_model() => Fuzz.Run(600, random =>
    {
        (string name, byte[] sound) = Files.ElementAt(random.Next(Files.Count));
        byte[] damaged = name == "feat.params"
            ? Encoding.UTF8.GetBytes(Fuzz.Text(Settings, random, "\n-frate 0\n", "\n-nfft 3\n", "\n-wlen 9\n", ","))
            : Fuzz.Bytes(sound, random);
        _ = new AcousticModel(new ModelFile(ModelFile.Pack(Read(name, damaged).ToSections()), "imported"));
    });

    private static byte[] Ints(params int[] values) => [.. MemoryMarshal.AsBytes(values.AsSpan())];

    private static byte[] Parameters(int[] sizes, float[] values) =>
        [.. "s3\nendhdr\n"u8, .. Ints([0x11223344, .. sizes]), .. MemoryMarshal.AsBytes(values.AsSpan())];

    private SphinxModel Read(string changed, byte[] bytes)
    {
        foreach ((string name, byte[] sound) in Files)
        {
            _scratch.Write(name, name == changed ? bytes : sound);
        }

        return SphinxModel.Read(_scratch.Folder);
    }
}
