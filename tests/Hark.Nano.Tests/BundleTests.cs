using System.Globalization;
using Hark.Tools.Nano;

namespace Hark.Nano.Tests;

public sealed class BundleTests
{
    private readonly CompiledBundle _bundle = Tones.Compile(Tones.Commands);

    [Fact]
    public void The_file_and_the_source_hold_the_same_words()
    {
        string[] numbers = _bundle.ToSource().Split('{', '}')[2].Split(',')[..^1];
        Assert.Equal(_bundle.Words, Bundle.FromBytes(_bundle.ToBytes()));
        Assert.Equal(_bundle.Words, numbers.Select(word => short.Parse(word, CultureInfo.InvariantCulture)));
    }

    [Fact]
    public void A_newer_a_foreign_and_a_cut_bundle_are_each_named()
    {
        byte[] bytes = _bundle.ToBytes();
        Assert.Contains("not a Hark bundle", Refusal([]));
        Assert.Contains("not a Hark bundle", Refusal("HARK, a model."u8.ToArray()));
        Assert.Contains("header is cut off", Refusal(bytes[..8]));
        Assert.Contains("not a whole", Refusal(bytes[..^1]));
        Assert.Contains("its length", Refusal(bytes[..^2]));
        Assert.Contains("its length", Refusal([.. bytes, 0, 0]));
        bytes[4] = Bundle.Version + 1;
        Assert.Contains("version 2, which is newer", Refusal(bytes));
    }

    [Fact]
    public void Any_flipped_bit_is_refused()
    {
        var random = new Random(4);
        byte[] bytes = _bundle.ToBytes();
        for (int at = 0; at < bytes.Length; at += at < 20 ? 1 : random.Next(1, 40))
        {
            byte[] damaged = [.. bytes];
            damaged[at] ^= (byte)(1 << random.Next(8));
            Assert.Contains("bundle", Refusal(damaged));
        }
    }

    [Fact]
    public void Damage_under_a_valid_checksum_is_refused_or_harmless()
    {
        var random = new Random(5);
        short[] samples = Tones.Say("mito");
        int refused = 0, length = _bundle.Words.Length;
        for (int trial = 0; trial < Fuzz.Rounds(3000); trial++)
        {
            // The middle is Gaussians, and the counts and indices are at the two ends.
            short[] words = [.. _bundle.Words];
            int at = trial % 3 == 0 ? random.Next(7, length)
                : trial % 3 == 1 ? random.Next(7, 1100) : length - random.Next(1, 900);
            int[] values = [0, -1, words[at] + 1, short.MaxValue, short.MinValue, random.Next()];
            words[at] = (short)values[random.Next(values.Length)];
            try
            {
                var recognizer = new NanoRecognizer(BundleWriter.Seal(words));
                Assert.True(Enum.IsDefined(recognizer.Recognize(samples, samples.Length)));
            }
            catch (BundleException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, Fuzz.Rounds(100), Fuzz.Rounds(2900));
    }

    [Fact]
    public void The_English_model_is_refused_with_the_way_out()
    {
        HarkException error = Assert.Throws<HarkException>(
            () => BundleCompiler.Compile(Model.English, Tones.Commands, new BundleOptions()));
        Assert.Contains("hark train --units word", error.Message);
    }

    [Fact]
    public void An_endless_grammar_gives_words_without_meanings()
    {
        CompiledBundle bundle = Tones.Compile(Grammar.Parse("#JSGF V1.0; grammar g; public <list> = (tis | mas)+;"));
        var recognizer = new NanoRecognizer(bundle.Words);
        short[] samples = Tones.Say("tis", "mas");
        recognizer.Recognize(samples, samples.Length);
        Assert.Equal((true, 2, ""), (bundle.LacksMeanings, recognizer.WordCount, recognizer.Intent));
    }

    [Fact]
    public void A_network_past_the_limit_is_refused()
    {
        string sentence = string.Join(' ', Enumerable.Repeat("kami mito", 200));
        Grammar grammar = Grammar.Parse($"#JSGF V1.0; grammar g; public <long> = {sentence};");
        Assert.Contains("over the limit of 2000", Assert.Throws<HarkException>(() => Tones.Compile(grammar)).Message);
    }

    private static string Refusal(byte[] bytes) =>
        Assert.Throws<BundleException>(() => new NanoRecognizer(Bundle.FromBytes(bytes))).Message;
}
