using System.Runtime.InteropServices;
using Hark.IO.Audio;

namespace Hark.IO.Tests;

public sealed class AudioReaderTests : IDisposable
{
    private static readonly float[] Clean =
        [.. Enumerable.Range(0, 8000).Select(i => MathF.Round(9000 * MathF.Sin(i * 0.2f) * MathF.Cos(i * 0.003f)))];

    private static readonly byte[] CleanWav = WavWriter.Encode(Clean, 16000);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("-b 24", "")]
    [InlineData("-b 32", "")]
    [InlineData("-B", "")]
    [InlineData("-B -b 24", "")]
    [InlineData("-e float -b 32", "")]
    [InlineData("-e float -b 64 -B", "")]
    [InlineData("-c 2", "")]
    [InlineData("", "remix 0 1")]
    [InlineData("", "remix 1 1i")]
    [InlineData("-b 24", "remix 0 0 0 0 1 0")]
    public void Every_lossless_form_gives_the_clean_samples(string format, string effect)
    {
        Assert.Equal(Clean, AudioReader.ReadAll(Sox(format, "out.wav", effect), 16000, Assert.Fail));
    }

    [Theory]
    [InlineData("-b 8")]
    [InlineData("-e mu-law")]
    [InlineData("-e a-law")]
    public void Eight_bit_forms_decode_as_in_SoX(string format)
    {
        string path = Sox(format, "out.wav");
        Run.Program("sox", [path, "-e", "signed", "-b", "16", _scratch.PathOf("back.raw")]);
        short[] expected = [.. MemoryMarshal.Cast<byte, short>(File.ReadAllBytes(_scratch.PathOf("back.raw")))];

        Assert.Equal(expected.Select(sample => (float)sample), AudioReader.ReadAll(path, 16000));
    }

    [Theory]
    [InlineData("s16le", "")]
    [InlineData("S24_3BE,16000,2", "-b 24 -B -c 2")]
    [InlineData("16000:f32le", "-e float -b 32")]
    public void Raw_audio_is_read_in_the_stated_format_however_it_trickles_in(string stated, string format)
    {
        var pipe = new Trickle(File.ReadAllBytes(Sox(format, "out.raw")));
        using var reader = AudioReader.Open(pipe, "pipe", PcmFormat.Parse(stated));

        Assert.Equal(Clean, reader.ReadToEnd());
    }

    [Theory]
    [InlineData(0u)]
    [InlineData(0x7FFFF000u)]
    [InlineData(0x80000000u)]
    [InlineData(0xFFFFFFFFu)]
    public void An_unknown_length_runs_to_the_end_without_a_warning(uint length)
    {
        byte[] size = BitConverter.GetBytes(length);
        byte[] file = [.. "RIFF"u8, .. size, .. CleanWav[8..40], .. size, .. CleanWav[44..]];
        using var reader = AudioReader.Open(new Trickle(file), "pipe");

        Assert.Equal(Clean, reader.ReadToEnd());
        Assert.Null(reader.Warning);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public void Unknown_and_odd_sized_chunks_are_skipped_with_or_without_their_padding(int padding)
    {
        byte[] odd = [.. "note"u8, 101, 0, 0, 0, .. new byte[101 + padding]];
        byte[] file = [.. CleanWav[..12], .. odd, .. CleanWav[12..36], .. odd, .. CleanWav[36..], .. odd];
        using var pipe = AudioReader.Open(new Trickle(file), "pipe");

        Assert.Equal(Clean, pipe.ReadToEnd());
        Assert.Equal(Clean, AudioReader.ReadAll(_scratch.Write("odd.wav", file), 16000));
    }

    [Fact]
    public void Samples_are_read_when_only_their_own_length_was_left_at_zero()
    {
        byte[] file = [.. CleanWav[..40], 0, 0, 0, 0, .. CleanWav[44..]];

        Assert.Equal(Clean, AudioReader.ReadAll(_scratch.Write("zero.wav", file), 16000));
    }

    [Fact]
    public void A_cut_off_file_is_read_as_far_as_it_goes()
    {
        using var reader = AudioReader.Open(new MemoryStream(CleanWav[..8045]), "cut.wav");

        Assert.Equal(Clean[..4000], reader.ReadToEnd());
        Assert.Equal("cut.wav: the file is cut off after 0.25 of its 0.50 s.", reader.Warning);
    }

    [Fact]
    public void Speech_is_found_beside_a_channel_of_hum_hiss_and_offset()
    {
        var random = new Random(1);
        short[] frames = [.. Enumerable.Range(0, 16000).SelectMany(i => new[]
        {
            (short)(3000 + (2000 * Math.Sin(i * 0.02)) + random.Next(-300, 300)),
            (short)(i < 8000 ? 0 : Clean[i - 8000]),
        })];
        float[] mono = new float[16000];
        new PcmDecoder(new PcmFormat(16000, Channels: 2)).Decode(MemoryMarshal.AsBytes(frames.AsSpan()), mono, out _);

        Assert.Equal(Clean[400..], mono[8400..]);
    }

    [Theory]
    [InlineData("out.wav", "-rf64 always", 0)]
    [InlineData("out.flac", "", 0)]
    [InlineData("out.wav", "-c:a adpcm_ms", 0.05)]
    [InlineData("out.ogg", "-c:a libopus", 0.2)]
    [InlineData("out.mp3", "", 0.2)]
    [InlineData("-a b:c.m4a", "", 0.2)]
    public void What_ffmpeg_writes_is_read(string name, string options, double tolerance)
    {
        string path = _scratch.PathOf(name);
        string clean = _scratch.Write("in.wav", CleanWav);
        Run.Program(Needs.Program("ffmpeg", "ffmpeg"), ["-i", clean, .. Words(options), path]);
        float[] read = AudioReader.ReadAll(path, 16000, Assert.Fail);

        Assert.InRange(read.Length, Clean.Length, Clean.Length + 2048);
        float errorEnergy = Clean.Zip(read, (a, b) => (a - b) * (a - b)).Sum();
        Assert.InRange(Math.Sqrt(errorEnergy / Clean.Sum(a => a * a)), 0, tolerance);
    }

    [Fact]
    public void Compressed_audio_comes_through_a_pipe_and_damage_is_reported()
    {
        Needs.Program("ffmpeg", "ffmpeg");
        byte[] flac = File.ReadAllBytes(Sox("", "out.flac"));
        using var whole = AudioReader.Open(new Trickle(flac), "pipe");

        Assert.Equal(Clean, whole.ReadToEnd());
        var error = Assert.Throws<HarkException>(() => AudioReader.Open(_scratch.Write("bad.flac", flac[..20])));
        Assert.StartsWith("ffmpeg cannot decode this FLAC file", error.Cause);
    }

    [Fact]
    public void The_SciPy_files_give_the_values_that_they_were_made_from()
    {
        string folder = Needs.Data("ref/wav");
        var refused = new List<string>();
        var read = new Dictionary<string, float[]>();
        foreach (string path in AudioFolders.Expand(folder))
        {
            try
            {
                using var reader = AudioReader.Open(path);
                read[Path.GetFileNameWithoutExtension(path)[5..]] = reader.ReadToEnd();
                Assert.Equal(path.EndsWith("early-eof.wav", StringComparison.Ordinal), reader.Warning is not null);
            }
            catch (HarkException e)
            {
                refused.Add(e.Cause[..23]);
            }
        }

        Assert.Equal(["the WAV file is cut off", "the WAV file is cut off", "the sample rate is 1234"], refused);
        Assert.Equal(read["44100Hz-le-1ch-4bytes"], read["44100Hz-be-1ch-4bytes"]);
        Assert.Equal(
            read["44100Hz-2ch-32bit-float-le"], read["44100Hz-2ch-32bit-float-be"], (a, b) => Math.Abs(a - b) < 0.01);
        Assert.All(read.Where(file => file.Key.Contains("3ch-5S")), file =>
            Assert.Equal([-32768, -16384, 0, 16384, 32768], file.Value.Select(sample => MathF.Round(sample))));
    }

    [Fact]
    public void A_damaged_header_is_refused_or_read_as_finite_samples()
    {
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < Fuzz.Rounds(5000); trial++)
        {
            byte[] file = CleanWav[..random.Next(1, 400)];
            for (int change = random.Next(5); change > 0; change--)
            {
                file[random.Next(Math.Min(48, file.Length))] = (byte)random.Next(random.Next(2) == 0 ? 9 : 256);
            }

            try
            {
                using var reader = AudioReader.Open(new MemoryStream(file), "fuzz");
                Assert.True(reader.ReadToEnd().All(float.IsFinite));
            }
            catch (HarkException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, Fuzz.Rounds(500), Fuzz.Rounds(4500));
    }

    [Fact]
    public void A_damaged_raw_format_is_refused_or_decodes() => Fuzz.Run(1000, random =>
    {
        PcmFormat format = PcmFormat.Parse(Fuzz.Text("S24_3BE:16000:2", random, "f64", "alaw", ":", "64"));
        using var reader = AudioReader.Open(new MemoryStream(CleanWav[44..999]), "raw", format);

        Assert.True(reader.ReadToEnd().All(float.IsFinite));
    });

    [Fact]
    public void A_folder_stands_for_its_recordings_in_order()
    {
        string[] expected = [_scratch.Write("a/z.flac", ""), _scratch.Write("b.WAV", "")];
        _scratch.Write("._b.wav", "");
        _scratch.Write("text/notes.txt", "");
        Directory.CreateSymbolicLink(_scratch.PathOf("a/loop"), _scratch.Folder);

        Assert.Equal(expected, AudioFolders.Expand(_scratch.Folder));
        Assert.Throws<HarkException>(() => AudioFolders.Expand(_scratch.PathOf("text")));
    }

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private string Sox(string format, string name, string effect = "")
    {
        string[] arguments =
            ["-D", _scratch.Write("in.wav", CleanWav), .. Words(format), _scratch.PathOf(name), .. Words(effect)];
        Assert.Equal(0, Run.Program(Needs.Program("sox", "sox"), arguments).ExitCode);
        return _scratch.PathOf(name);
    }

    /// <summary>A pipe that gives a few bytes at a time.</summary>
    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;

        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, 7));
    }
}
