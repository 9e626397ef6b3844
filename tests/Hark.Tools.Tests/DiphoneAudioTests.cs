using Hark.Phonetics.Diphones;
using Hark.Tools.Synthesis;

namespace Hark.Tools.Tests;

public sealed class DiphoneAudioTests
{
    private const int PhonemeSamples = 1600;

    private static readonly PhonemeSet Set = PhonemeSet.Of(null);

    // Each phoneme is a buzz of its own pitch, so that what was joined can be read back from the result.
    private static readonly Dictionary<string, int> Periods =
        new() { ["AA"] = 100, ["P"] = 80, ["T"] = 64, ["IY"] = 160 };

    [Theory]
    [InlineData(50)]
    [InlineData(133)]
    [InlineData(250)]
    public void Doubling_keeps_the_pitch(int period)
    {
        float[] output = DiphoneSynthesizer.OverlapAdd(
            [.. DiphoneSynthesizer.Doubled(PitchMarks.Cut(Buzz(period, 8000), 2000, 6000))]);
        Assert.InRange(output.Length, 8000 - (2 * period), 8000 + (2 * period));
        Assert.Equal(period, PitchMarks.PeriodAt(output, 4000));
    }

    [Fact]
    public void Noise_gains_no_pitch_and_uncut_speech_comes_back_whole()
    {
        var random = new Random(1);
        float[] noise = [.. Enumerable.Range(0, 4000).Select(_ => random.NextSingle() - 0.5f)];
        List<Grain> grains = PitchMarks.Cut(noise, 1000, 3000);
        Assert.Null(PitchMarks.PeriodAt(DiphoneSynthesizer.OverlapAdd([.. DiphoneSynthesizer.Doubled(grains)]), 2000));
        Assert.All(
            DiphoneSynthesizer.OverlapAdd(grains)[..1900].Zip(noise[1000..]),
            pair => Assert.Equal(pair.Second, pair.First, 1e-5));
    }

    [Theory]
    [InlineData(0, false, "AA AA T T IY IY")]
    [InlineData(1, false, "AA AA P T IY IY")]
    [InlineData(0, true, "AA AA T T IY IY")]
    public void Speech_follows_the_plan(int level, bool stretch, string halves)
    {
        var voice = new DiphoneVoice();
        Record(voice, "AA P IY");

        // Stretching must do without the diphone, so there the voice never says it.
        Record(voice, stretch ? "IY T IY" : "AA T IY");
        DiphonePlan plan = new Reduction(level, stretch).Plan(new DiphoneCounts(Set, Set.Pairs.ToArray()), 100);
        float[] speech =
            DiphoneSynthesizer.Say([.. Diphone.Between("AA T IY".Split(' ').Select(Set.Number))], plan, voice);

        Assert.InRange(speech.Length, (4 * PhonemeSamples) - 300, (4 * PhonemeSamples) + 700);
        Assert.Equal(
            halves.Split(' ').Select(name => (int?)Periods[name]),
            Enumerable.Range(1, 6)
                .Select(half => PitchMarks.PeriodAt(speech, (int)((half + 0.45) * speech.Length / 8))));
    }

    [Fact]
    public void A_phoneme_that_was_never_said_is_named()
    {
        var voice = new DiphoneVoice();
        Record(voice, "AA P IY");
        DiphonePlan plan = new Reduction(0, false).Plan(new DiphoneCounts(Set, Set.Pairs.ToArray()), 100);
        Assert.Contains(
            "\"ZH\"",
            Assert.Throws<HarkException>(() => DiphoneSynthesizer.Say([Set.Parse("AA-ZH")], plan, voice)).Message);
    }

    private static float[] Buzz(int period, int length) =>

        [
            .. Enumerable.Range(0, length)
                .Select(i => 8000 * MathF.Exp(-(i % period) / 15f) * MathF.Cos(i % period * 0.5f)),
        ];

    private static void Record(DiphoneVoice voice, string phonemes)
    {
        string[] names = phonemes.Split(' ');
        float[] silence = new float[PhonemeSamples];
        voice.Add(
            [.. silence, .. names.SelectMany(name => Buzz(Periods[name], PhonemeSamples)), .. silence],
            names.Select(
                (name, i) => new PhonemeSpan(Set.Number(name), (i + 1) * PhonemeSamples, (i + 2) * PhonemeSamples)));
    }
}
