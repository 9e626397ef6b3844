using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Ngrams;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.IO.Audio;
using Hark.Recognition;

namespace Hark.Tests.Ngrams;

public class NgramSearchTests
{
    private const int NoBeam = 1 << 24;

    // Shared prefixes, homophones, one-phone words, and words with two pronunciations.
    private static readonly string[] Words =
        ["a", "an", "and", "ant", "eye", "i", "ice", "the", "then", "to", "two", "either"];

    [Fact]
    public void With_pruning_off_look_ahead_does_not_change_the_best_path()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 24; trial++)
        {
            NgramTable table =
                new RandomArpa(random, [.. random.GetItems(Words, 7).Distinct()], 1 + (trial % 3)).ToTable();
            int frames = random.Next(10, 50);

            Assert.Equal(
                Best(Space(table, lookAhead: false), trial, frames),
                Best(Space(table, lookAhead: true), trial, frames));
        }
    }

    [Fact]
    public void The_best_path_is_the_best_of_all_sentences_aligned_one_by_one()
    {
        // A phone lasts three frames or more, so no more than three words fit.
        const int Frames = 11;
        var random = new Random(4);
        string[] words = ["a", "eye", "an", "to"];
        string[][] sentences =
        [
            [],
            .. words.Select(a => new[] { a }),
            .. words.SelectMany(a => words.Select(b => new[] { a, b })),
            .. words.SelectMany(a => words.SelectMany(b => words.Select(c => new[] { a, b, c }))),
        ];
        for (int trial = 0; trial < 10; trial++)
        {
            var arpa = new RandomArpa(random, words, 3);
            SearchSpace space = Space(arpa.ToTable(), lookAhead: true);
            double Total(string[] sentence)
            {
                string[] marked = ["<s>", .. sentence, "</s>"];
                double nats = Enumerable.Range(2, marked.Length - 1).Sum(length => arpa.Nats(marked[..length]));
                return Best(Forced(sentence), trial, Frames).Cost + (nats * space.Ngrams!.Weight * Cost.PerNat);
            }

            (string text, int cost, _) = Best(space, trial, Frames);

            Assert.Equal(sentences.Min(Total), cost, tolerance: 5.0);
            Assert.Equal(Total(text.Split(' ', StringSplitOptions.RemoveEmptyEntries)), cost, tolerance: 5.0);
        }
    }

    [Fact]
    public void A_recording_is_recognized_with_times_and_runners_up_and_frames_allocate_nothing()
    {
        using var scratch = new Scratch();
        string[] words =
            ["<s>", "</s>", "<UNK>", "TURN", "ON", "OFF", "THE", "KITCHEN", "LIGHTS", "LIGHT", "ZORBLAT", "???", "→"];
        var language = LanguageModel.Load(
            scratch.Write(
                "home.arpa",
                $"\\data\\\nngram 1=13\n\\1-grams:\n{string.Concat(words.Select(word => $"-1 {word}\n"))}\\end\\"),
            Model.English);
        var recognizer = new Recognizer(language, new() { Threshold = 0, Alternatives = 2 });
        float[] samples = AudioReader.ReadAll(Needs.Repository("samples/lights-on.wav"), 16000);

        RecognitionResult result = recognizer.Recognize(Needs.Repository("samples/lights-on.wav"));
        long before = GC.GetAllocatedBytesForCurrentThread();
        recognizer.Hear(samples);
        recognizer.Decoder.Find(insist: true);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal(0, allocated);
        Assert.Equal("TURN ON THE KITCHEN LIGHTS", result.Text);
        Assert.All(
            result.Words.Zip(result.Words.Skip(1)),
            pair => Assert.InRange(pair.First.End, pair.First.Start + 0.02, pair.Second.Start));
        Assert.Equal(3, result.Alternatives.Select(other => other.Text).Append(result.Text).Distinct().Count());
        Assert.Contains("2 words have no pronunciation and are dropped: ???, →.", Assert.Single(language.Warnings));
    }

    private static SearchSpace Space(NgramTable table, bool lookAhead) =>
        new LanguageModel(table, "random.arpa", Model.English, lookAhead).Space;

    private static SearchSpace Forced(string[] sentence)
    {
        var graph = new WordGraph(
            sentence,
            [.. sentence.Select((_, i) => new WordArc(i, i + 1, i))],
            [.. sentence.Select(_ => float.PositiveInfinity), 0]);
        int[][][] pronunciations = Array.ConvertAll(sentence, Model.English.Lexicon.Spell);
        AcousticModel model = Model.English.Acoustics;
        return new SearchSpace(
            SearchGraphBuilder.Build(graph, pronunciations, model.Phones, model.Search), sentence, _ => null);
    }

    private static (string Text, int Cost, int PhoneCosts) Best(SearchSpace space, int seed, int frames)
    {
        var decoder = new TokenDecoder(space.Ngrams is null ? 1000 : 30_000, frames);
        decoder.Start(
            space.SearchGraph,
            NoBeam,
            space.Ngrams is null ? null : new NgramHistory(space.Ngrams with { HistoriesPerNode = NoBeam }));
        for (int frame = 0; frame < frames; frame++)
        {
            decoder.Advance(new NoiseScorer((1000 * seed) + frame));
            Assert.InRange(decoder.TokenCount, 1, 29_999);
        }

        var ends = new PathEnd[1];
        var path = new DecodedPath(frames);
        if (decoder.FindEnds(ends) == 0)
        {
            return ("", int.MaxValue, 0);
        }

        decoder.Trace(ends[0], path);
        int phoneCosts = path.Phones[..^1].ToArray().Sum(phone => phone.Cost);
        return (string.Join(' ', space.WordsOf(path, withAsides: true)), ends[0].Cost, phoneCosts);
    }

    private sealed class NoiseScorer(int seed) : IAcousticScorer
    {
        public void SetFrame(ReadOnlySpan<float> features)
        {
        }

        public void Score(ReadOnlySpan<int> states, Span<int> costs)
        {
            for (int i = 0; i < states.Length; i++)
            {
                costs[i] =
                    (int)(uint.RotateLeft((uint)((seed * 7919) + states[i]) * 0x9E3779B1, 15) * 0x85EBCA77 >> 22);
            }
        }

        public int LeastCost() => 0;
    }
}
