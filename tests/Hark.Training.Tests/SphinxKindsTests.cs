using System.Runtime.InteropServices;
using System.Text;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using Hark.Phonetics.Pronouncing;
using Hark.Training.Corpora;
using Hark.Training.Import.Sphinx;

namespace Hark.Training.Tests;

/// <summary>Each kind of Sphinx model, against Sphinx's own programs.</summary>
public sealed class SphinxKindsTests : IDisposable
{
    private const int Width = 39;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("-transform legacy")]
    [InlineData("-transform htk -lifter 22 -nfilt 26 -unit_area no")]
    [InlineData("-transform dct -round_filters no -nfilt 20 -lowerf 1 -upperf 4000 -wlen 0.025")]
    [InlineData("-transform dct -doublebw yes -nfilt 30 -lowerf 200 -upperf 6000")]
    public void Cepstra_are_those_of_sphinx_fe(string settings)
    {
        string audio = Data("cards/001.wav"), output = _scratch.PathOf("cepstra");
        settings += " -remove_noise no -remove_silence no -remove_dc no";
        Run.Program(
            Needs.Program("sphinx_fe", "sphinxbase-utils"),
            [.. settings.Split(' '), "-mswav", "yes", "-i", audio, "-o", output]);
        float[] expected = [.. MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(output).AsSpan(4))];
        _scratch.Write("feat.params", settings + " -cmn none -feat 1s_c");

        float[][] frames = FeaturesOf(audio, SphinxFeatures.Read(_scratch.Folder) with { RemoveOffset = false });

        // The first frame's pre-emphasis starts from another sample.
        Assert.InRange(frames.Length, (expected.Length / 13) - 2, expected.Length / 13);
        Assert.All(
            frames.SelectMany(frame => frame).Zip(expected).Skip(13),
            pair => Assert.Equal(pair.Second, pair.First, 0.02));
    }

    [Theory]
    [InlineData("continuous")]
    [InlineData("transformed")]
    [InlineData("s3_1x39")]
    [InlineData("reordered")]
    public void A_continuous_model_with_a_text_mdef_hears_what_PocketSphinx_does(string kind)
    {
        string folder = Continuous(kind), audio = Data("goforward.raw"), grammar = Data("goforward.fsg");
        string dictionary = _scratch.Write("words.dic", File.ReadAllText(Data("turtle.dic")).Replace(" SH", " S"));

        string heard = PocketSphinx(folder, dictionary, grammar, audio);
        var recognizer = new Recognizer(Import(folder, dictionary), Grammar.Load(grammar));

        Assert.Equal("go forward ten meters", heard);
        Assert.Equal(heard, Hear(recognizer, audio).Text);
        Assert.False(Hear(recognizer, Data("numbers.raw")).Accepted);
    }

    [Fact]
    public void A_semi_continuous_model_with_four_streams_hears_what_PocketSphinx_does()
    {
        (string folder, string dictionary) = (Data("tidigits/hmm"), Data("tidigits/lm/tidigits.dic"));
        (string grammar, string audio) = (Data("tidigits/lm/tidigits.fsg"), Data("tidigits/dhd.2934z.raw"));

        string heard = PocketSphinx(folder, dictionary, grammar, audio);
        var recognizer = new Recognizer(Import(folder, dictionary), Grammar.Load(grammar));

        Assert.Equal("two nine three four zero", heard);
        Assert.Equal(heard, Hear(recognizer, audio).Text);
        Assert.False(Hear(recognizer, Data("something.raw")).Accepted);
    }

    [Fact]
    public void A_text_mdef_gives_the_same_model_as_the_binary_one_that_Sphinx_converts()
    {
        string folder = Copy(Data("tidigits/hmm"));
        Run.Program(
            Needs.Program("pocketsphinx_mdef_convert", "pocketsphinx"),
            ["-text", Data("tidigits/hmm/mdef"), Path.Combine(folder, "mdef")]);

        Assert.StartsWith("0.3", File.ReadAllText(Path.Combine(folder, "mdef")));
        Assert.Equal(SphinxModel.Read(Data("tidigits/hmm")).Phones.Write(), SphinxModel.Read(folder).Phones.Write());
    }

    [Fact]
    public void A_damaged_text_mdef_is_read_or_refused()
    {
        const string Sound = """
            0.3
            2 n_base
            1 n_tri
            3 n_tied_state
            2 n_tied_tmat
            SIL - - - filler 0 0 N
            A - - - n/a 1 1 N
            A SIL SIL s n/a 1 2 N
            """;
        Fuzz.Run(400, random => _ = new SphinxDefinition(_scratch.Write("mdef", Fuzz.Text(Sound, random, " N", " 7"))));
    }

    [Theory]
    [InlineData("koi8-r", "свет окно стена телевизор")]
    [InlineData("windows-1251", "свет окно стена телевизор")]
    [InlineData("windows-1252", "fenêtre lumière télé ça")]
    [InlineData("windows-1252", "tür küche straße öl")]
    [InlineData("iso-8859-2", "światło żaluzję głośność")]
    [InlineData("windows-1253", "νερο πορτα ανοιξε")]
    [InlineData("gbk", "客厅 打开 电视 窗帘 关闭")]
    public void A_dictionary_is_read_in_its_own_code_page_less_the_lines_that_Sphinx_skips(
        string encoding, string words)
    {
        string text = string.Concat(words.Split(' ').Select(word => $"{word} a\n")) + "odd zz\n";
        string path = _scratch.Write("d.dic", CodePagesEncodingProvider.Instance.GetEncoding(encoding)!.GetBytes(text));
        List<string> warnings = [];

        Assert.Equal(words.Split(' '), SphinxDictionary.Read(path, ["a"], null, warnings.Add).Select(e => e.Word));
        Assert.Equal(2, warnings.Count);
    }

    private static string Data(string name) =>
        Needs.Installed($"/usr/share/pocketsphinx/test/data/{name}", "pocketsphinx-testdata");

    private static string PocketSphinx(string folder, string dictionary, string grammar, string audio) => Run.Program(
        Needs.Program("pocketsphinx_continuous", "pocketsphinx"),
        ["-hmm", folder, "-dict", dictionary, "-fsg", grammar, "-infile", audio, "-logfn", "/dev/null"]).Output.Trim();

    private static Model Import(string folder, string dictionary)
    {
        var model = SphinxModel.Read(folder);
        BuiltLexicon lexicon = LexiconBuilder.Build(
            SphinxDictionary.Read(dictionary, model.Phones.Names, null, _ => { }), new(Minimal: true));
        return new Model(new ModelFile(ModelFile.Pack([.. model.ToSections(), .. lexicon.Sections]), folder));
    }

    private static RecognitionResult Hear(Recognizer recognizer, string raw)
    {
        recognizer.Push(MemoryMarshal.Cast<byte, short>(File.ReadAllBytes(raw)));
        return recognizer.Finish();
    }

    private static float[][] FeaturesOf(string audio, FeatureOptions options)
    {
        var extractor = new FeatureExtractor(options, new EnergyDetector(options.Filters), keepsSilence: true);
        extractor.Hear(audio);
        return Arrays.Of(extractor.Utterance.Count, frame => extractor.Features.Read(frame).ToArray());
    }

    private string Copy(string folder)
    {
        Array.ForEach(
            Directory.GetFiles(folder), file =>
                _scratch.Write($"hmm/{Path.GetFileName(file)}", File.ReadAllBytes(file)));
        return _scratch.PathOf("hmm");
    }

    /// <summary>Sphinx's test model, with its Gaussians rewritten for other features.</summary>
    private string Continuous(string kind)
    {
        string folder = Copy(Data("an4_ci_cont"));
        int[] taken = kind switch
        {
            "transformed" => Arrays.Of(Width, d => ((7 * d) + 1) % Width)[..36],
            "s3_1x39" =>
                [.. Enumerable.Range(1, 12), .. Enumerable.Range(14, 12), 0, 13, 26, .. Enumerable.Range(27, 12)],
            "reordered" => [.. Enumerable.Range(13, 26), .. Enumerable.Range(0, 13)],
            _ => [.. Enumerable.Range(0, Width)],
        };
        float Scale(int d) => kind == "transformed" ? d % 2 == 0 ? -2 : 0.5f : 1;
        foreach ((string name, int power) in new[] { ("means", 1), ("variances", 2) })
        {
            var file = SphinxBinary.OpenParameters(Path.Combine(folder, name));
            int[] sizes = Arrays.Of(5, _ => file.Int());
            float[] values =
            [
                .. file.Floats(sizes[4]).Chunk(Width)
                    .SelectMany(vector => taken.Select((from, d) => vector[from] * MathF.Pow(Scale(d), power))),
            ];
            WriteParameters(name, [.. sizes[..3], taken.Length, values.Length], values);
        }

        if (kind == "transformed")
        {
            float[] matrix =
                Arrays.Of(Width * Width, i => i % Width == ((7 * (i / Width)) + 1) % Width ? Scale(i / Width) : 0);
            WriteParameters("feature_transform", [1, Width, Width, matrix.Length], matrix);
        }

        File.AppendAllText(Path.Combine(folder, "feat.params"), "-cmninit 8\n" + kind switch
        {
            "transformed" => "-ldadim 36\n",
            "s3_1x39" => "-feat s3_1x39\n",
            "reordered" => "-svspec 13-38,0-12\n",
            _ => "",
        });
        return folder;
    }

    private void WriteParameters(string name, int[] sizes, float[] values) => _scratch.Write(
        $"hmm/{name}",
        [
            .. "s3\nendhdr\n"u8, .. MemoryMarshal.AsBytes<int>([0x11223344, .. sizes]),
            .. MemoryMarshal.AsBytes(values.AsSpan()),
        ]);
}
