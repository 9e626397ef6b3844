using Hark.IO.Audio;
using Hark.Training;

namespace Hark.Tools.Tests;

/// <summary>The surface of the package Hark.Training.</summary>
public sealed class PublicLibraryTests : IDisposable
{
    private static readonly string[] Words = ["zero", "one", "two"];

    private readonly Scratch _scratch = new();
    private readonly Recognizer _home = new(Model.English, Grammar.Load(Needs.Repository("samples/home.gram")));

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Words_are_enrolled_from_streams_and_files_and_the_saved_model_hears_other_takes()
    {
        var enrollment = new Enrollment(_scratch.PathOf("takes"), "George");
        foreach ((int digit, string word) in Words.Index())
        {
            float[] said = [.. new float[4000], .. AudioReader.ReadAll(Take(digit, 0), 8000), .. new float[8000]];
            using var stream = new MemoryStream(WavWriter.Encode(said, 8000));
            enrollment.Record(word, stream);
            Assert.True(stream.CanRead);
            Array.ForEach([1, 2, 3, 4], take => enrollment.Add(word, Take(digit, take)));
        }

        enrollment = new Enrollment(_scratch.PathOf("takes"), "George");
        TrainingResult trained = enrollment.Train();
        trained.Save(_scratch.PathOf("own.hark"));
        var recognizer =
            new Recognizer(Model.Load(_scratch.PathOf("own.hark")), trained.Grammar!, new() { Threshold = 0 });

        Assert.Equal(Words, enrollment.Phrases);
        Assert.Equal(5, enrollment.CountOf(" Zero "));
        Assert.Equal(Words, Words.Select((_, digit) => recognizer.Recognize(Take(digit, 7)).Text));
    }

    [Fact]
    public void Two_phrases_that_sound_alike_are_weak()
    {
        var enrollment = new Enrollment(_scratch.Folder);
        Array.ForEach([0, 1, 2, 3, 4, 5], take => enrollment.Add(take % 2 == 0 ? "two" : "too", Take(2, take)));

        Assert.NotEmpty(enrollment.FindWeakPhrases());
    }

    [Fact]
    public void A_silent_take_is_refused_and_leaves_nothing_to_train_on()
    {
        var enrollment = new Enrollment(_scratch.PathOf("takes"));

        var error = Assert.Throws<HarkException>(() => enrollment.Record("open", new MemoryStream(new byte[32000])));

        Assert.StartsWith("nothing was heard", error.Message);
        Assert.Throws<HarkException>(enrollment.Train);
        Assert.Throws<HarkException>(enrollment.FindWeakPhrases);
    }

    [Fact]
    public void An_evaluation_counts_and_lists_the_mistakes()
    {
        string lights = Needs.Repository("samples/lights-on.wav"), talk = Needs.Repository("samples/small-talk.wav");
        string manifest = _scratch.Write(
            "m.tsv",
            $"audio\ttext\n{lights}\tturn on the kitchen lights\n{lights}\twhat time is it\n{lights}\t\n{talk}\t\n");

        EvaluationResult result = _home.Evaluate(manifest);

        Assert.Equal("1 of 2 commands correct, 1 wrong; 1 of 2 others accepted", result.ToString());
        Assert.Equal([lights, lights], result.Mistakes.Select(mistake => mistake.Path));
        Assert.InRange(result.SuggestThreshold(falseAcceptPercent: 50)!.Value, 0, result.Mistakes[0].Result.Confidence);
    }

    [Fact]
    public void An_adapted_model_still_hears_and_says_what_it_left_out()
    {
        string lights = Needs.Repository("samples/lights-on.wav");
        string manifest =
            _scratch.Write("m.tsv", $"audio\ttext\n{lights}\tturn on the kitchen lights\ngone.wav\thello");

        TrainingResult adapted = Model.English.Adapt(manifest);

        Assert.Contains("gone.wav", Assert.Single(adapted.Warnings));
        Assert.Equal("lights", new Recognizer(adapted.Model, _home.Grammar).Recognize(lights).Intent);
    }

    [Fact]
    public void A_profile_covers_all_the_audio()
    {
        string path = Needs.Repository("samples/lights-on.wav");

        ProfileResult profile = _home.Profile(path, path);

        Assert.Equal(2 * AudioReader.ReadAll(path, 16000).Length / 16000.0, profile.AudioDuration.TotalSeconds, 0.001);
        Assert.Contains(profile.Stages.Values, time => time > TimeSpan.Zero);
    }

    private static string Take(int digit, int take) => Needs.Data($"digits/{digit}_george_{take}.wav");
}
