using System.Buffers.Binary;
using System.Numerics;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using Hark.IO.Audio;
using Hark.Tools.Tests.Formats;
using Hark.Training.Corpora;
using Hark.Training.Import.Htk;

namespace Hark.Training.Tests.Htk;

public class HtkFeatureTests
{
    [Fact]
    public void Features_match_those_of_HCopy_within_its_compression()
    {
        string folder = Needs.Data("ref/htk/voxforge-tutorial");
        FeatureOptions options = new HtkConfig(Path.Combine(folder, "wav_config"))
            .Features(HtkKinds.Parse("MFCC_0_D")!.Value, null);
        for (int sample = 1; sample <= 8; sample++)
        {
            var expected = HtkFeatureFile.Read(Path.Combine(folder, $"audio/sample{sample}.mfc"));

            float[][] actual =
                Features(options, AudioReader.ReadAll(Path.ChangeExtension(expected.Path, "wav"), 16000), out _);

            Assert.Equal(expected.Frames.Length, actual.Length);
            float worstSteps = actual.Zip(
                expected.Frames, (a, b) => a.Select((x, d) => Math.Abs(x - b[d]) / expected.Steps[d]).Max()).Max();
            Assert.InRange(worstSteps, 0, 1);
        }
    }

    [Theory]
    [InlineData("MFCC", "")]
    [InlineData("MFCC_0_D_A", "USEPOWER=T;ZMEANSOURCE=T")]
    [InlineData("MFCC_E", "ENORMALISE=F;RAWENERGY=F;USEHAMMING=F")]
    [InlineData("MFCC_E_D_A_Z", "LOFREQ=300;HIFREQ=3400;SILFLOOR=20;ESCALE=1")]
    [InlineData("MFCC_E_D_N", "DELTAWINDOW=3")]
    [InlineData("MFCC_0_D_N_Z", "")]
    [InlineData("MFCC_0_E_D_A_Z", "DELTAWINDOW=1;ACCWINDOW=4")]
    public void Every_qualifier_matches_a_direct_computation(string kind, string settings)
    {
        using var scratch = new Scratch();
        string config = scratch.Write(
            "config", $"HPARM: TARGETKIND = {kind} # note\nWINDOWSIZE = 250000.0\n{settings.Replace(';', '\n')}");
        FeatureOptions options = new HtkConfig(config).Features(HtkKinds.Parse(kind)!.Value, null);
        options = FeatureOptions.Read(new SectionReader(options.Write(), "test", FeatureOptions.Tag));
        var random = new Random(6);
        float[] samples = Arrays.Of(
            5000,
            i => (float)(40 + ((i is > 1500 and < 3500 ? 3000 : 30) * (random.NextDouble() + Math.Sin(i * 0.2)))));

        float[][] actual = Features(options, samples, out bool[] isSpeech);
        double[][] expected = Direct(options, samples, isSpeech);

        Assert.Equal(expected.Select(frame => frame.Length), actual.Select(frame => frame.Length));
        Assert.InRange(expected.Zip(actual, (a, b) => a.Zip(b, (x, y) => Math.Abs(x - y)).Max()).Max(), 0, 0.003);
    }

    [Fact]
    public void A_plain_feature_file_is_read_and_a_cut_one_is_refused()
    {
        byte[] file = [0, 0, 0, 2, 0, 1, 0x86, 0xA0, 0, 8, 0, 6, .. new byte[16]];
        BinaryPrimitives.WriteSingleBigEndian(file.AsSpan(20), -1.5f);

        var read = HtkFeatureFile.Parse(file, "a.mfc");

        Assert.Equal((HtkKind.Mfcc, 0.01), (read.Kind, read.FrameSeconds));
        Assert.Equal([[0, 0], [-1.5f, 0]], read.Frames);
        Assert.Contains(
            "promises 28 bytes", Assert.Throws<HarkException>(() => HtkFeatureFile.Parse(file[..^1], "a.mfc")).Message);
    }

    [Fact]
    public void Damaged_features_are_refused_or_recognized()
    {
        Recognizer recognizer = KeptFiles.Open(Model.ReadFile(KeptFiles.PathOf("htk.hark")), "sound", new());
        byte[] file = [0, 0, 0, 40, 0, 1, 0x86, 0xA0, 0, 8, 0, 0x46, .. new byte[40 * 8]];
        for (int frame = 10; frame < 30; frame++)
        {
            BinaryPrimitives.WriteSingleBigEndian(file.AsSpan(16 + (8 * frame)), 0.9f);
        }

        Fuzz.Run(500, random => Assert.InRange(
            FeatureReplay.Recognize(recognizer, HtkFeatureFile.Parse(Fuzz.Bytes(file, random), "a.mfc")).Confidence,
            0,
            1));
    }

    private static float[][] Features(FeatureOptions options, float[] samples, out bool[] isSpeech)
    {
        var extractor = new FeatureExtractor(options, new EnergyDetector(options.Filters), keepsSilence: true);
        extractor.Hear(samples, 16000);
        isSpeech =
            Arrays.Of(
                extractor.Utterance.Count, frame => extractor.Utterance.Speech(frame) >= Utterance.SpeechThreshold);
        return Arrays.Of(extractor.Utterance.Count, frame => extractor.Features.Read(frame).ToArray());
    }

    // The formulas of the HTK Book's chapter on speech input, in doubles and with no shortcuts.
    private static double[][] Direct(FeatureOptions options, float[] samples, bool[] isSpeech)
    {
        HtkFeatures htk = options.Htk!;
        double[][] statics =
            Arrays.Of(((samples.Length - 400) / 160) + 1, frame => Statics(options, samples[(frame * 160)..][..400]));
        int width = statics[0].Length, cepstra = width - (htk.Has(HtkKind.Energy) ? 1 : 0);
        double peak = statics.Max(frame => frame[^1]);
        double[] mean =
            Arrays.Of(cepstra, c => statics.Where((_, frame) => isSpeech[frame]).Average(frame => frame[c]));
        foreach (double[] frame in statics)
        {
            if (htk.Has(HtkKind.Energy) && htk.NormalizeEnergy)
            {
                frame[^1] = 1 - (
                    (peak - Math.Max(frame[^1], peak - (htk.SilenceFloorDb * Math.Log(10) / 10))) * htk.EnergyScale);
            }

            for (int c = 0; c < cepstra && htk.Has(HtkKind.ZeroMean); c++)
            {
                frame[c] -= mean[c];
            }
        }

        double[][] deltas =
            Regression(statics, htk.DeltaFrames), accelerations = Regression(deltas, htk.AccelerationFrames);
        return Arrays.Of<double[]>(statics.Length, t =>
        [
            .. statics[t][..(htk.Has(HtkKind.NoAbsoluteEnergy) ? width - 1 : width)],
            .. htk.Has(HtkKind.Deltas) ? deltas[t] : [],
            .. htk.Has(HtkKind.Accelerations) ? accelerations[t] : [],
        ]);
    }

    private static double[] Statics(FeatureOptions options, float[] frame)
    {
        const int Channels = 20;
        static double Mel(double hz) => 1127 * Math.Log(1 + (hz / 700));
        HtkFeatures htk = options.Htk!;
        double offset = options.RemoveOffset ? frame.Average() : 0;
        double[] raw = Array.ConvertAll(frame, sample => sample - offset);
        double[] shaped = Arrays.Of(
            400,
            i => (raw[i] - (0.97 * raw[Math.Max(i - 1, 0)]))
                * (htk.UseHamming ? 0.54 - (0.46 * Math.Cos(Math.Tau * i / 399)) : 1));
        double[] channels = new double[Channels + 2];
        for (int bin = (int)((options.LowHz / 31.25) + 1.5); bin < (int)((options.HighHz / 31.25) + 0.5); bin++)
        {
            double magnitude = shaped.Select((x, i) => Complex.FromPolarCoordinates(x, Math.Tau * i * bin / 512))
                .Aggregate(Complex.Add).Magnitude;
            double place =
                (Mel(bin * 31.25) - Mel(options.LowHz)) / (Mel(options.HighHz) - Mel(options.LowHz)) * (Channels + 1);
            channels[(int)place] += (1 - (place % 1)) * Math.Pow(magnitude, htk.UsePower ? 2 : 1);
            channels[(int)place + 1] += place % 1 * Math.Pow(magnitude, htk.UsePower ? 2 : 1);
        }

        double Cepstrum(int c) => (1 + (11 * Math.Sin(Math.PI * c / 22))) * Math.Sqrt(2.0 / Channels)
            * Enumerable.Range(1, Channels)
                .Sum(j => Math.Log(Math.Max(channels[j], 1)) * Math.Cos(Math.PI * c * (j - 0.5) / Channels));
        return
        [
            .. Enumerable.Range(1, 12).Select(Cepstrum),
            .. htk.Has(HtkKind.C0) ? new[] { Cepstrum(0) } : [],
            .. htk.Has(HtkKind.Energy) ? new[] { Math.Log((htk.RawEnergy ? raw : shaped).Sum(x => x * x)) } : [],
        ];
    }

    private static double[][] Regression(double[][] rows, int reach) =>
        Arrays.Of(rows.Length, t => Arrays.Of(rows[0].Length, d =>
        Enumerable.Range(1, reach)
            .Sum(k => k * (rows[Math.Min(t + k, rows.Length - 1)][d] - rows[Math.Max(t - k, 0)][d]))
        / (2 * Enumerable.Range(1, reach).Sum(k => k * k))));
}
