using Hark.Core.Diagnostics;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.IO.Audio;
using Hark.IO.Text;
using Hark.Tools.Evaluation;
using Hark.Tools.Profiling;
using Hark.Training.Corpora;

namespace Hark.Tools.Tests;

public class ProfilingTests
{
    private static readonly Grammar Home = Grammar.Load(Needs.Repository("samples/home.gram"));
    private static readonly string Recording = Needs.Repository("samples/lights-on.wav");

    [Fact]
    public void Percentiles_are_within_a_percent_of_the_sorted_durations()
    {
        var random = new Random(1);
        double[] durations = Arrays.Of(1000, _ => Math.Pow(10, (6 * random.NextDouble()) - 7));
        var histogram = new Histogram();
        Array.ForEach(durations, histogram.Add);
        Array.Sort(durations);
        Assert.All(
            [1, 50, 99, 100],
            percent => Assert.InRange(histogram.Percentile(percent) / durations[(10 * percent) - 1], 1, 1.0101));
    }

    [Fact]
    public void A_stage_is_charged_its_own_time_and_allocations_and_confidence_keeps_what_it_calls()
    {
        var clock =
            new StageClock(new Utterance(1, new EnergyDetector(1), 1), new SteppingTime(stepMicroseconds: 1_000_000));
        (Stage, Stage)[] calls =
            [(Stage.Search, Stage.Gaussians), (Stage.Confidence, Stage.Gaussians), (Stage.Other, Stage.Result)];
        foreach ((Stage outer, Stage inner) in calls)
        {
            clock.Enter(outer);
            clock.Enter(inner);
            GC.KeepAlive(new byte[10_000]);
            clock.Leave();
            clock.Leave();
        }

        Assert.Equal([0, 0, 0, 0, 0, 1, 2, 3, 1, 2], clock.Seconds);
        Assert.InRange(clock.AllocatedBytes, 20_000, 21_000);
        Assert.Equal(
            Enum.GetNames<Stage>(),
            StageNames.All.Select(name => name.Replace("_", "")),
            StringComparer.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData(false, 16000)]
    [InlineData(true, 22050)]
    public void Profiling_changes_no_result_and_the_time_line_holds_the_time_of_the_search(bool continuous, int rate)
    {
        float[] samples = [.. AudioReader.ReadAll(Recording, rate), .. new float[2 * rate]];
        var recognizer = new Recognizer(Model.English, Home, new() { SampleRate = rate });
        RecognitionResult? expected = null;
        if (!continuous || !recognizer.TryHear(samples, out _, out expected))
        {
            recognizer.Hear(samples);
        }

        expected ??= recognizer.Finish();
        var profiler = new Profiler(recognizer, new SteppingTime(1)) { Continuous = continuous, KeepsTimelines = true };
        Measure(profiler, samples, rate);
        Profile profile = profiler.Summarize();
        Timeline timeline = Assert.Single(profiler.Timelines);
        Assert.Equal(expected.Words, Assert.Single(timeline.Results).Result.Words);
        Assert.Equal(samples.Length / (double)rate, profile.Figures["audio_s"]);
        Assert.All(profile.Stages.Values, seconds => Assert.True(seconds > 0));
        Assert.Equal(
            profile.Stages["search"],
            Enumerable.Range(0, timeline.Frames).Sum(f => timeline.Seconds(f, Stage.Search)),
            1e-6);
        Assert.Equal(0, timeline.Tokens(timeline.Frames - 1));
    }

    [Fact]
    public void A_frame_that_takes_longer_than_its_audio_misses_its_deadline()
    {
        var profiler = new Profiler(new Recognizer(Model.English, Home), new SteppingTime(stepMicroseconds: 11_000));
        Measure(profiler, new float[16000], 16000);
        Assert.Equal(100, profiler.Summarize().Figures["missed_deadlines"]);
    }

    [Theory]
    [InlineData(0.004, 0, "keeps up", "0.40% of one core, so a processor 250 times slower")]
    [InlineData(0.8, 0, "barely keeps up", "80% of one core")]
    [InlineData(0.1, 2, "does not keep up", "lost audio: 2")]
    [InlineData(2.5, 0, "does not keep up", "2.5 times as long")]
    public void The_verdict_follows_the_share_of_a_core(double share, int overruns, string verdict, string reason)
    {
        var assessment = new Assessment(new Profile
        {
            Facts = { ["grammar"] = "a.gram" },
            Figures =
                { ["audio_s"] = 60, ["cpu_s"] = 60 * share, ["real_time_factor"] = share, ["overruns"] = overruns },
            Stages = { ["search"] = 50 * share, ["spectrum"] = 10 * share },
        });

        Assert.Equal($"This device {verdict} with a.gram.", assessment.Headline);
        Assert.Contains(reason, string.Concat(assessment.Reasons()));
        Assert.Equal(
            verdict == "keeps up" ? [] : [true], assessment.Advice().Select(step => step.Contains("--budget")));
        Assert.Empty(assessment.Warnings());
    }

    [Fact]
    public void A_run_that_waited_for_the_processor_says_so_on_the_page()
    {
        var run = new Profile { Figures = { ["audio_s"] = 60, ["cpu_s"] = 1 }, Stages = { ["search"] = 3 } };

        Assert.Contains(Assessment.Disturbance, ProfilePage.Html(new ProfileTables(run, null), []));
    }

    [Theory]
    [InlineData(1_200, ">12 s<")]
    [InlineData(60_000, ">10:00<")]
    [InlineData(2_160_000, ">6:00:00<")]
    public void A_recording_of_any_length_keeps_all_its_cost_and_gets_a_few_ticks(int frames, string lastTick)
    {
        var timeline = new Timeline("a", 0.01, 100, new Spectrogram(new FeatureOptions(), 16000, 100));
        for (int frame = 40; frame <= frames; frame += 40)
        {
            timeline.Charge(Stage.Spectrum, 0.5);
            timeline.Reached(frame);
        }

        string picture = TimelinePicture.Whole(timeline);

        int bins = (int)((frames - 1) / timeline.Overview.BinFrames) + 1;
        Assert.Equal(
            frames / 80.0, Enumerable.Range(0, bins).Sum(bin => timeline.Overview.Seconds(bin, Stage.Spectrum)));
        Assert.InRange(picture.Split("v5").Length - 1, 5, 16);
        Assert.Contains(lastTick, picture);
    }

    [Fact]
    public void A_Pi_reports_its_temperature_and_throttling()
    {
        using var sys = new Scratch();
        sys.Write("firmware/devicetree/base/model", "Raspberry Pi 4 Model B Rev 1.4\0");
        sys.Write("class/thermal/thermal_zone0/temp", "61835\n");
        sys.Write("devices/platform/soc/soc:firmware/get_throttled", "50001\n");
        var profile = new Profile();
        Machine.AddBoard(profile, sys.Folder);
        Assert.Equal(61.835, profile.Figures["temperature_c"]);
        Assert.Equal(
            ["Raspberry Pi 4 Model B Rev 1.4", "under-voltage now, throttled since boot"], profile.Facts.Values);
    }

    [Fact]
    public void The_budget_buys_the_fewest_mistakes_at_the_least_cost()
    {
        // A beam of 100 or more is right, unless two frames in three are skipped.
        static Attempt Try(SearchOptions search)
        {
            var trial = new Trial(
                new ManifestRow("a.wav", "", "go", "", new Dictionary<string, string>(), 1),
                new RecognitionResult { Text = search is { Beam: >= 100, FrameStride: < 3 } ? "go" : "no" });
            return new Attempt(search, search.Beam / search.FrameStride, new Scorecard([trial]));
        }

        Assert.Equal((100, 2), Best(120));
        Assert.Equal((35, 3), Best(40));
        Assert.Null(Best(5));

        static (float, int)? Best(double budget) =>
            BudgetSearch.Best(BudgetSearch.Explore(new() { Beam = 100 }, budget, Try), budget)?.Search is { } best
                ? (best.Beam, best.FrameStride)
                : null;
    }

    [Fact]
    public void A_damaged_run_is_refused_or_can_be_shown()
    {
        const string Run = """{"audio_s":2.5,"cpu_s":0.25,"vector_path":"NEON","stages":{"search":0.125,"other":0}}""";
        Fuzz.Run(1000, random =>
        {
            var profile = Profile.Parse(Fuzz.Text(Run, random, "null", "1e999", "1e308", "{}", "\\ud800"), "a.json");
            JsonText.Object(profile.Write);
            ProfilePage.Html(new ProfileTables(profile, profile), []);
        });
    }

    private static void Measure(Profiler profiler, ReadOnlyMemory<float> samples, int rate) =>
        profiler.Measure("a.wav", rate, block =>
        {
            int count = Math.Min(samples.Length, 333);
            samples.Span[..count].CopyTo(block);
            samples = samples[count..];
            return count;
        });

    /// <summary>A clock that moves on by the same step whenever it is read.</summary>
    private sealed class SteppingTime(long stepMicroseconds) : TimeProvider
    {
        private long _now;

        public override long TimestampFrequency => 1_000_000;

        public override long GetTimestamp() => _now += stepMicroseconds;
    }
}
