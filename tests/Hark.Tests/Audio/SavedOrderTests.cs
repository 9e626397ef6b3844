using Hark.IO.Audio;

namespace Hark.Tests.Audio;

public class SavedOrderTests
{
    private static readonly (string Name, string Options)[] LosslessForms =
    [
        ("24-bit.wav", "-c:a pcm_s24le"), ("32-bit.wav", "-c:a pcm_s32le"), ("float.wav", "-c:a pcm_f32le"),
        ("double.wav", "-c:a pcm_f64le"), ("rf64.wav", "-rf64 always"), ("broadcast.wav", "-write_bext 1"),
        ("piped.wav", "-seekable 0"), ("stereo.wav", "-af pan=stereo|c0=c0|c1=c0"),
        ("right.wav", "-af pan=stereo|c1=c0"), ("surround.wav", "-af pan=5.1|c4=c0"), ("a.flac", "-c:a flac"),
        ("a.m4a", "-c:a alac"), ("a.oga", "-c:a flac"), ("a.aiff", "-c:a pcm_s16be"),
    ];

    [Fact]
    public void Every_lossless_form_of_an_order_gives_the_clean_files_result()
    {
        using var scratch = new Scratch();
        string clean = AudioFolders.Expand(Needs.Data("coffee"))[0];
        IEnumerable<string> outputs =
            LosslessForms.SelectMany(form => form.Options.Split(' ').Append(scratch.PathOf(form.Name)));
        Assert.Equal(0, Run.Program(Needs.Program("ffmpeg", "ffmpeg"), ["-i", clean, .. outputs]).ExitCode);
        Assert.Equal(0, Run.Program(Needs.Program("sox", "sox"), [clean, "-B", scratch.PathOf("rifx.wav")]).ExitCode);
        var recognizer = new Recognizer(
            Model.English, Grammar.Load(Needs.Repository("tests/Hark.Tests/Grammars/Coffee/coffee.gram")));
        RecognitionResult expected = recognizer.Recognize(clean);

        Assert.True(expected.Accepted);
        Assert.All(Directory.GetFiles(scratch.Folder), path =>
        {
            RecognitionResult result = recognizer.Recognize(path);
            Assert.Equal(expected.Words, result.Words);
            Assert.Equal(expected.Confidence, result.Confidence);
        });
    }
}
