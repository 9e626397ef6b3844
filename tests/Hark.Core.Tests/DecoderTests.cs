using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Core.Storage;
using Hark.Training.Augmentation;
using Hark.Training.Models;

namespace Hark.Core.Tests;

public class DecoderTests
{
    private const int States = 7, NoPruning = 1 << 24;

    private static readonly SearchOptions Options = new()
    {
        LanguageWeight = 2,
        WordPenalty = 1.5f,
        PhonePenalty = 0.5f,
        SilencePenalty = 1,
        NoisePenalty = 2,
    };

    [Fact]
    public void With_pruning_off_it_finds_what_trying_every_sentence_finds()
    {
        int decoded = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var task = new RandomTask(seed, frames: 1 + (seed % 6));
            Dictionary<string, int> sentences = new BruteForce(task).CostOfEachSentence();
            TokenDecoder decoder = task.Decode(NoPruning, maxTokens: 5000, history: null);
            var ends = new PathEnd[1];

            Assert.Equal(Math.Min(sentences.Count, 1), decoder.FindEnds(ends));
            if (sentences.Count > 0)
            {
                decoded++;
                Assert.Equal(sentences.Values.Min(), ends[0].Cost);
                Assert.Equal(ends[0].Cost, sentences[task.Sentence(decoder, ends[0])]);
            }
        }

        Assert.InRange(decoded, 200, 300);
    }

    [Fact]
    public void Where_phones_start_only_with_a_step_it_finds_the_best_path_that_does()
    {
        int aligned = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var task = new RandomTask(seed, frames: 6);
            DecodedPath? Best(int step)
            {
                (var ends, var path) = (new PathEnd[1], new DecodedPath(6));
                TokenDecoder decoder = task.Decode(NoPruning, maxTokens: 5000, history: null, step: step);
                if (decoder.FindEnds(ends) == 0)
                {
                    return null;
                }

                decoder.Trace(ends[0], path);
                return path;
            }

            static bool IsInStep(DecodedPath path) => path.Phones.ToArray().All(phone => phone.Start % 3 == 0);
            (DecodedPath? free, DecodedPath? stepped) = (Best(1), Best(3));

            Assert.True(stepped is null || (IsInStep(stepped) && stepped.End.Cost >= free!.End.Cost));
            if (free is not null && IsInStep(free))
            {
                aligned++;
                Assert.Equal(free.End.Cost, stepped!.End.Cost);
            }
        }

        Assert.InRange(aligned, 10, 300);
    }

    [Fact]
    public void Runners_up_are_the_next_cheapest_sentences()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var task = new RandomTask(seed, frames: 5);
            TokenDecoder decoder = task.Decode(NoPruning, maxTokens: 5000, new SentenceHistory(4));
            var ends = new PathEnd[4];

            int found = decoder.FindEnds(ends);

            Assert.Equal(
                new BruteForce(task).CostOfEachSentence().Values.Order().Take(4),
                ends[..found].Select(end => end.Cost));
        }
    }

    [Fact]
    public void A_long_run_of_optional_words_costs_what_it_would_with_every_skip_written_out()
    {
        const int Length = (2 * EmptyArcs.LongRun) + 20;
        for (int seed = 0; seed < 5; seed++)
        {
            var random = new Random(seed);
            float[] skips = Arrays.Of(Length, _ => random.Next(10) == 0 ? 0.25f : 0);
            WordArc[] words = Arrays.Of(Length, i => new WordArc(i, i + 1, random.Next(3), random.Next(200) / 4f));
            float Skip(int from, int to) => skips[from..to].Sum();
            var task = new RandomTask(seed, frames: 6);
            int[] BestCosts(IEnumerable<WordArc> arcs, Func<int, float> finalCost)
            {
                task.Graph = new WordGraph(["x", "y", "z"], [.. arcs], Arrays.Of(Length + 1, finalCost));
                var ends = new PathEnd[2];
                int found = task.Decode(NoPruning, maxTokens: 50_000, new SentenceHistory(2)).FindEnds(ends);
                return Array.ConvertAll(ends[..found], end => end.Cost);
            }

            Assert.Equal(
                BestCosts(
                    words.SelectMany(word => Arrays.Of(
                        word.From + 1, from => word with { From = from, Cost = word.Cost + Skip(from, word.From) })),
                    state => Skip(state, Length)),
                BestCosts(
                    words.Concat(words.Select(word => word with { Word = WordArc.Empty, Cost = skips[word.From] })),
                    state => state == Length ? 0 : float.PositiveInfinity));
        }
    }

    [Fact]
    public void Short_of_memory_it_prunes_harder_and_still_traces_a_whole_path()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var task = new RandomTask(seed, frames: 3000);
            TokenDecoder decoder = task.Decode(NoPruning, maxTokens: 8, new SentenceHistory(50));
            var path = new DecodedPath(3000);

            decoder.Trace(decoder.BestSoFar(), path);

            Assert.InRange(decoder.TokenCount, 1, 300);
            Assert.Equal((0, 3000), (path.Phones[0].Start, path.Phones.ToArray().Sum(phone => phone.Frames)));
        }
    }

    [Fact]
    public void An_unlikely_phone_is_not_entered_unless_the_beam_has_room_for_it()
    {
        const int Unlikely = 100;
        int[] phoneCosts = [0, Unlikely, 0, 0, 0];
        var task = new RandomTask(seed: 1, frames: 1);
        int Tokens(int beam, bool weighed) =>
            task.Decode(beam, maxTokens: 5000, history: null, weighed ? phoneCosts : []).TokenCount;

        Assert.Equal(Tokens(NoPruning, weighed: false), Tokens(NoPruning, weighed: true));
        Assert.Equal(Tokens(NoPruning, weighed: false), Tokens(4 * Unlikely, weighed: false));
        Assert.InRange(Tokens(4 * Unlikely, weighed: true), 1, Tokens(NoPruning, weighed: true) - 1);
    }

    // Phones 0 and 1 are fillers. Units have one or two states, with skips, and depend on both neighbours.
    private sealed class RandomTask : IAcousticScorer
    {
        private int _frame;

        public RandomTask(int seed, int frames)
        {
            var random = new Random(seed);
            int[] classes = [0, 0, 1, 2, 3];
            double Maybe() => random.Chance(0.5) ? 0 : random.Between(0.1, 1);
            var writer = new PhoneSetWriter
            {
                Names = ["sil", "noise", "a", "b", "c"],
                Fillers = [0, 1],
                CrossWord = seed % 5 != 0,
                AsLeft = classes,
                AsRight = classes,
                Topologies =
                [
                    new[,] { { 1, 0 }, { 0.6, 0.4 } },
                    new[,] { { 0.9, Maybe(), 0 }, { Maybe(), 0.5, Maybe() }, { 0, 0.3, 0.7 } },
                ],
                Choose = (_, _, _, _) =>
                    random.Chance(0.5)
                        ? new Unit(0, [random.Next(States)])
                        : new Unit(1, [random.Next(2), random.Next(States)]),
            };
            Phones = new PhoneSet(new SectionReader(writer.Write(), "test", PhoneSet.Tag), States);
            Pronunciations = Arrays.Of(
                3, _ => Arrays.Of(random.Next(1, 3), _ => Arrays.Of(random.Next(1, 4), _ => random.Next(2, 5))));
            int states = random.Next(1, 4);
            Graph = new WordGraph(
                ["x", "y", "z"],
                Arrays.Of(random.Next(2, 6), i =>
                    new WordArc(i % states, random.Next(states), random.Next(WordArc.Empty, 3), random.Next(4) / 4f)),
                Arrays.Of(
                    states,
                    state => state == states - 1 || random.Chance(0.3) ? random.Next(3) / 2f : float.PositiveInfinity));
            FrameCosts = Arrays.Of(frames, _ => Arrays.Of(States, _ => random.Next(100)));
        }

        public PhoneSet Phones { get; }

        public int[][][] Pronunciations { get; }

        public WordGraph Graph { get; set; }

        public int[][] FrameCosts { get; }

        public TokenDecoder Decode(
            int beam, int maxTokens, IWordHistory? history, int[]? phoneCosts = null, int step = 1)
        {
            var decoder = new TokenDecoder(maxTokens, FrameCosts.Length);
            decoder.Start(SearchGraphBuilder.Build(Graph, Pronunciations, Phones, Options), beam, history);
            for (_frame = 0; _frame < FrameCosts.Length; _frame++)
            {
                decoder.Advance(this, phoneCosts, startsPhones: _frame % step == 0);
            }

            return decoder;
        }

        public string Sentence(TokenDecoder decoder, PathEnd end)
        {
            var path = new DecodedPath(FrameCosts.Length);
            decoder.Trace(end, path);
            return string.Concat(
                path.Phones.ToArray().Where(phone => phone.Label >= 0).Select(phone => Graph.Words[phone.Label]));
        }

        public void SetFrame(ReadOnlySpan<float> features) => Assert.Fail("The decoder does not choose frames.");

        public int LeastCost() => FrameCosts[_frame].Min();

        public void Score(ReadOnlySpan<int> states, Span<int> costs)
        {
            for (int i = 0; i < states.Length; i++)
            {
                costs[i] = FrameCosts[_frame][states[i]];
            }
        }
    }

    // Lists every string of phones that the graph allows, and aligns each by trying every sequence of states.
    private sealed class BruteForce(RandomTask task)
    {
        private const int Impossible = 1 << 28;

        private readonly Dictionary<string, int> _best = [];

        public Dictionary<string, int> CostOfEachSentence()
        {
            Extend(0, "", [], 0, 0);
            return _best;
        }

        private void Extend(
            int state, string words, (int Phone, WordPosition Position)[] phones, double nats, int empties)
        {
            if (phones.Length > task.FrameCosts.Length || empties >= task.Graph.StateCount)
            {
                return;
            }

            if (float.IsFinite(task.Graph.FinalCosts[state]) && phones.Length > 0
                && Align(Units(phones), 0, Topology.Entry, 0) is < Impossible and int cost)
            {
                cost += Cost.FromNats(nats + (Options.LanguageWeight * task.Graph.FinalCosts[state]));
                _best[words] = Math.Min(cost, _best.GetValueOrDefault(words, Impossible));
            }

            for (int filler = 0; filler < 2 && empties == 0; filler++)
            {
                Extend(
                    state,
                    words,
                    [.. phones, (filler, WordPosition.Inside)],
                    nats + (filler == 0 ? Options.SilencePenalty : Options.NoisePenalty),
                    0);
            }

            foreach (WordArc arc in task.Graph.Arcs.Where(arc => arc.From == state))
            {
                double weighed = nats + (Options.LanguageWeight * arc.Cost);
                if (arc.Word == WordArc.Empty)
                {
                    Extend(arc.To, words, phones, weighed, empties + 1);
                    continue;
                }

                foreach (int[] word in task.Pronunciations[arc.Word])
                {
                    IEnumerable<(int, WordPosition)> placed = word.Select((phone, i) =>
                        (phone, (i == 0 ? WordPosition.First : 0) | (i == word.Length - 1 ? WordPosition.Last : 0)));
                    Extend(
                        arc.To,
                        words + task.Graph.Words[arc.Word],
                        [.. phones, .. placed],
                        weighed + Options.WordPenalty + (word.Length * Options.PhonePenalty),
                        0);
                }
            }
        }

        private int[] Units((int Phone, WordPosition Position)[] phones) => Arrays.Of(phones.Length, i =>
        {
            int Context(int neighbour, WordPosition edge) =>
                neighbour < 0 || neighbour == phones.Length || phones[i].Phone < 2
                    || (phones[i].Position.HasFlag(edge) && !task.Phones.CrossWord)
                    ? PhoneSet.Pause
                    : task.Phones.AsLeft(phones[neighbour].Phone);
            return task.Phones.Unit(
                phones[i].Phone,
                Context(i - 1, WordPosition.First),
                Context(i + 1, WordPosition.Last),
                phones[i].Position);
        });

        // The least cost of the frames from `frame` on, starting from a state of a unit.
        private int Align(int[] units, int unit, int from, int frame)
        {
            if (unit == units.Length)
            {
                return frame == task.FrameCosts.Length ? 0 : Impossible;
            }

            Topology topology = task.Phones.TopologyOf(units[unit]);
            int best = Impossible;
            for (int to = Math.Max(from, 0); to <= topology.States; to++)
            {
                if (topology[from, to] != Cost.Never && (to == topology.States || frame < task.FrameCosts.Length))
                {
                    best = Math.Min(best, topology[from, to] + (to == topology.States
                        ? Align(units, unit + 1, Topology.Entry, frame)
                        : task.FrameCosts[frame][task.Phones.StatesOf(units[unit])[to]]
                            + Align(units, unit, to, frame + 1)));
                }
            }

            return best;
        }
    }
}
