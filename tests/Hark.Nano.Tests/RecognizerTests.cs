using Hark.Core.Numerics;
using Hark.IO.Audio;
using Hark.Tools.Evaluation;
using Hark.Tools.Nano;
using Hark.Training.Corpora;

namespace Hark.Nano.Tests;

public sealed class RecognizerTests
{
    private readonly NanoRecognizer _recognizer = new(Tones.Compile(Tones.Commands).Words);

    [Theory]
    [InlineData("mito", "close", "")]
    [InlineData("kami mas", "open", "door=2")]
    [InlineData("kami tis soka", "open", "door=1;fast=true")]
    public void A_command_gives_its_words_intent_and_slots(string text, string intent, string slots)
    {
        Assert.Equal(Verdict.Accepted, Hear(Tones.Say(text.Split(' '))));
        Assert.Equal((text, intent, slots), (Text(), _recognizer.Intent, _recognizer.Slots));
    }

    [Fact]
    public void A_rejection_leaves_nothing_of_the_result_before()
    {
        Hear(Tones.Say("kami", "mas"));
        Assert.Equal(Verdict.NoMatch, Hear(Tones.Say("soka")));
        Assert.Equal(("", "", ""), (Text(), _recognizer.Intent, _recognizer.Slots));
    }

    [Fact]
    public void Silence_hiss_and_too_much_are_named()
    {
        var random = new Random(3);
        Assert.Equal(Verdict.NoSpeech, Hear([]));
        Assert.Equal(Verdict.NoSpeech, Hear(new short[2000]));
        Assert.Equal(Verdict.NoSpeech, Hear(Arrays.Of(16000, _ => (short)random.Next(900, 1100))));
        Assert.Equal(Verdict.TooLong, Hear(new short[5 * 8000]));
        Assert.Equal(Verdict.TooLong, Hear(Tones.Say("kami", "kato", "mito", "soka", "kami", "kato")));
    }

    [Fact]
    public void An_offset_and_a_long_wait_change_nothing_but_a_little_work()
    {
        short[] word = Tones.Say("mito"), quiet = word[..1920];
        Hear(word);
        int work = _recognizer.Operations;
        short[] waited = [.. quiet, .. quiet, .. quiet, .. quiet, .. word];
        Assert.Equal(Verdict.Accepted, Hear(Array.ConvertAll(waited, sample => (short)(sample + 9000))));
        Assert.Equal("mito", Text());
        Assert.InRange(_recognizer.Operations, 0.9 * work, 1.15 * work);
    }

    [Fact]
    public void Recognizing_allocates_nothing()
    {
        short[] samples = Tones.Say("kami", "tis");
        Hear(samples);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Verdict verdict = Hear(samples);
        Assert.Equal((0, Verdict.Accepted), (GC.GetAllocatedBytesForCurrentThread() - before, verdict));
    }

    [Fact]
    public void On_own_voice_digits_it_is_small_and_within_a_point_of_the_core()
    {
        static bool IsForTraining(ManifestRow row) => Path.GetFileNameWithoutExtension(row.Audio)[^2..] is ['_', < '5'];
        using var scratch = new Scratch();
        IReadOnlyList<ManifestRow> rows = Manifest.Read(Needs.Data("digits.tsv"));
        string phrases = string.Join('\n', rows.Select(row => row.Text).Distinct());
        Grammar digits = Grammar.Load(scratch.Write("digits.txt", phrases));
        List<Trial> core = [], nano = [];
        foreach (IGrouping<string, ManifestRow> speaker in rows.GroupBy(row => row.Speaker))
        {
            Model model = Tones.TrainWords([.. speaker.Where(IsForTraining)]);
            CompiledBundle bundle = BundleCompiler.Compile(model, digits, new BundleOptions());
            var (recognizer, trials) = (new Recognizer(model, digits), new BundleTrials(bundle, digits));
            foreach (ManifestRow row in speaker.Where(row => !IsForTraining(row)))
            {
                using var audio = AudioReader.Open(row.Audio);
                nano.Add(trials.Run(row, audio));
                core.Add(new Trial(row, recognizer.Recognize(row.Audio)));
            }

            Assert.InRange(bundle.MeasureRamBytes(), bundle.FlashBytes, 32 << 10);
            Assert.InRange(trials.OperationsPerSecond, 50_000, 250_000);
        }

        double floor = Math.Max(new Scorecard(core).Correct!.Percent - 1, 97);
        Assert.InRange(new Scorecard(nano).Correct!.Percent, floor, 100);
    }

    private Verdict Hear(short[] samples) => _recognizer.Recognize(samples, samples.Length);

    private string Text() => string.Join(' ', Arrays.Of(_recognizer.WordCount, _recognizer.Word));
}
