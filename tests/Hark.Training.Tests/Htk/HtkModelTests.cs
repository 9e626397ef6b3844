using Hark.Core;
using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using Hark.Training.Import.Htk;
using Hark.Training.Models;

namespace Hark.Training.Tests.Htk;

public sealed class HtkModelTests : IDisposable
{
    private const string Config = "TARGETKIND = MFCC\nNUMCEPS = 2";

    private const string Tiny = """
        ~o <STREAMINFO> 1 2 <VECSIZE> 2<NULLD><MFCC><DIAGC>
        ~t "T" <TransP> 3
        0 1 0  0 0.5 0.5  0 0 0
        ~v "V" <Variance> 2 1 4
        ~s "S" <Mean> 2 0 0 ~v "V"
        ~h "sil" <BEGINHMM> <NUMSTATES> 3 <STATE> 2 ~s "S" ~t "T" <ENDHMM>
        ~h "sp" <BEGINHMM> <NUMSTATES> 3 <STATE> 2 ~s "S"
        <TRANSP> 3 0 0.5 0.5  0 0.5 0.5  0 0 0 <ENDHMM>
        ~h "a+b" <BEGINHMM> <NUMSTATES> 3 <STATE> 2 <MEAN> 2 1 1 ~v "V" ~t "T" <ENDHMM>
        ~h "b-a+b" <BEGINHMM> <NUMSTATES> 3 <STATE> 2 <MEAN> 2 2 2 ~v "V" ~t "T" <ENDHMM>
        ~h "b-a" <BEGINHMM> <NUMSTATES> 3 <STATE> 2 <MEAN> 2 3 3 ~v "V" ~t "T" <ENDHMM>
        ~h "b" <BEGINHMM> <NUMSTATES> 3 <STATE> 2 <MEAN> 2 4 4 ~v "V" ~t "T" <ENDHMM>
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(false, 1, 12)]
    [InlineData(false, 2, 6)]
    [InlineData(true, 1, 11)]
    [InlineData(true, 1, 30)]
    [InlineData(true, 2, 5)]
    public void Mixtures_score_as_a_direct_computation_does(bool full, int streams, int width)
    {
        var random = new Random(8);
        RandomMixture[][] states = Arrays.Of(5, _ => Arrays.Of(streams, _ => new RandomMixture(random, width, full)));
        string hmms = string.Concat(states.Select((state, i) =>
            $"~h {(i == 0 ? "sil" : $"p{i}")} <BeginHMM> <NumStates> 3 <State> 2 "
            + $"<NumMixes> {string.Join(' ', state.Select(mixture => mixture.Count))}\n"
            + string.Concat(state.Select((mixture, s) => $"<Stream> {s + 1} {mixture}"))
            + "<TransP> 3 0 1 0 0 .5 .5 0 0 0 <EndHMM>\n"));
        HtkModel model = Read(
            $"~o <StreamInfo> {streams} {string.Join(' ', Enumerable.Repeat(width, streams))} "
                + $"<MFCC> {(full ? "<FullC>" : "")}\n{hmms}",
            $"TARGETKIND = MFCC\nNUMCHANS = 40\nNUMCEPS = {streams * width}");
        MixtureTable table = Quantized(model).Mixtures;
        FloatScorer exact = new(model.Mixtures), restored = new(MixtureQuantizer.Restore(table));
        GaussianScorer vectors = new(table), plain = new(table, vectorized: false);

        for (int trial = 0; trial < 100; trial++)
        {
            int state = trial % states.Length;
            float[][] parts = Array.ConvertAll(states[state], mixture => mixture.Draw(random));
            float[] frame = [.. parts.SelectMany(part => part)];
            double expected = states[state].Zip(parts, (mixture, part) => Math.Log(mixture.Density(part))).Sum();
            Array.ForEach<IAcousticScorer>([exact, restored, vectors, plain], scorer => scorer.SetFrame(frame));
            int[] all = [0, 1, 2, 3, 4], costs = new int[5], plainCosts = new int[5];
            vectors.Score(all, costs);
            plain.Score(all, plainCosts);

            // Integer costs are of features in the table's own units.
            Assert.Equal(expected, exact.LogLikelihood(state), 0.005);
            Assert.Equal(expected, restored.LogLikelihood(state), 0.3);
            Assert.Equal(
                -expected + table.Scales.Sum(scale => Math.Log(scale)), costs[state] / (double)Cost.PerNat, 0.4);
            Assert.Equal(plainCosts, costs);
        }
    }

    [Fact]
    public void Tied_mixtures_share_one_codebook()
    {
        HtkModel model = Read("""
            ~o <VECSIZE> 2 <MFCC>
            ~m "g1" <MEAN> 2 0 0 <VARIANCE> 2 1 1 ~m "g2" <MEAN> 2 1 1 <VARIANCE> 2 1 1
            ~m "g3" <MEAN> 2 2 2 <VARIANCE> 2 1 1
            ~t "T" <TRANSP> 3 0 1 0  0 0.5 0.5  0 0 0
            ~h "sil" <BEGINHMM> <NUMSTATES> 3 <STATE> 2 <NUMMIXES> 3 <TMIX> g 0.25*2 0.5 ~t "T" <ENDHMM>
            ~h "a" <BEGINHMM> <NUMSTATES> 3 <STATE> 2 <NUMMIXES> 3 <TMIX> "g" 1 0*2 ~t "T" <ENDHMM>
            """);

        Assert.Equal([[[0.25f, 0.25f, 0.5f]], [[1, 0, 0]]], Assert.Single(model.Mixtures.Codebooks).Weights);
    }

    [Theory]
    [InlineData("a+a b-a", false, "sil", "b", 1)]
    [InlineData("a+a b-a", false, "b", "b", 2)]
    [InlineData("a+a b-a", false, "b", "sp", 3)]
    [InlineData("a+a b-a", false, "sil", "a", 3)]
    [InlineData("a-a+a b", false, "a", "a", 4)]
    [InlineData("sil-a+b b", true, "sil", "b", 4)]
    public void Contexts_choose_the_HMM_that_the_tied_list_names(
        string list, bool crossWord, string left, string right, float mean)
    {
        HtkModel model = Read(Tiny, list: list);
        PhoneSet phones = Quantized(model).Phones;
        int Phone(string name) => Array.IndexOf(phones.Names, name == "sp" ? HtkModel.ShortPause : name);

        int unit =
            phones.Unit(Phone("a"), phones.AsLeft(Phone(left)), phones.AsRight(Phone(right)), WordPosition.Inside);

        Assert.Equal(crossWord, phones.CrossWord);
        Assert.Equal(mean, model.Mixtures.Codebooks[phones.StatesOf(unit)[0]].Gaussians[0][0].Mean[0]);
        Assert.Equal([Phone("sil"), Phone("sp")], phones.Fillers.Select(phone => (int)phone));
    }

    [Theory]
    [InlineData("AB [AB] 0.5 a b sp\nSENT-END [] sil\n\\'B b", "ab: a b; 'b: b")]
    [InlineData("0\t[<s>]\tsil\n2\t[AB]\ta b\n2\t[AB(2)]\tb", "ab: a b; ab: b")]
    [InlineData("BOB b h b", "bob: b h b; bob: b b")]
    public void Dictionaries_lose_their_pauses_and_tee_phones_become_optional(string dictionary, string expected)
    {
        HtkModel model =
            Read(Tiny + "\n~h h <BEGINHMM> <NUMSTATES> 3 <STATE> 2 ~s S <TRANSP> 3 0 .5 .5 0 .5 .5 0 0 0 <ENDHMM>");

        IEnumerable<string> entries = HtkDictionary.Read(_scratch.Write("dict", dictionary), model)
            .Select(entry => $"{entry.Word}: {string.Join(' ', entry.Phones)}");

        Assert.Equal(expected, string.Join("; ", entries));
    }

    [Theory]
    [InlineData("4 4 ~v \"V\" ~t \"T\" <ENDHMM>", "4", "hmmdefs:12: the file is cut short")]
    [InlineData("3 3 ~v \"V\"", "3 3 ~v \"W\"", "hmmdefs:11: the macro ~v \"W\" is not defined")]
    [InlineData("<MFCC>", "<PLP_0_D>", "hmmdefs:1: the feature kind PLP_0_D is not supported")]
    [InlineData("<MFCC>", "<MFCC_D_A_T>", "hmmdefs:1: the feature kind MFCC_D_A_T is not supported")]
    [InlineData("<MEAN> 2 2 2", "<MEAN> 3 2 2 2", "hmmdefs:10: the mean has 3 dimensions")]
    [InlineData("2 1 4", "2 1 -4", "hmmdefs:4: a variance is not above zero")]
    [InlineData("0 1 0 ", "0 2 0 ", "hmmdefs:3: the transitions from a state do not add up")]
    [InlineData(
        "2 1 1 ~v \"V\"",
        "2 1 1 <INVCOVAR> 2 1 2 1",
        "hmmdefs:9: the inverse covariance that ends here is not positive")]
    [InlineData("~h \"b-a\"", "~h \"a+b\"", "hmmdefs:11: ~h \"a+b\" is defined twice")]
    [InlineData("a+a b", "a+a c", "tiedlist:1: the HMM \"c\" is not defined")]
    [InlineData("= MFCC", "= FBANK", "config:1: the feature kind FBANK is not supported")]
    [InlineData("NUMCEPS = 2", "NUMCEPS = 3", "config:2: 3 cepstra make 3 features")]
    [InlineData("NUMCEPS = 2", "NUMCEPS", "config:2: expected a setting")]
    [InlineData("NUMCEPS = 2", "SIMPLEDIFFS = T", "config:2: the setting SIMPLEDIFFS is not supported")]
    public void A_fault_is_named_with_its_file_and_line(string good, string bad, string message) => Assert.Contains(
        message,
        Assert.Throws<HarkException>(
            () => Read(Tiny.Replace(good, bad), Config.Replace(good, bad), "a+a b".Replace(good, bad))).Message);

    [Fact]
    public void Damaged_files_are_refused_or_give_a_valid_model() => Fuzz.Run(800, random =>
    {
        string[] files =
        [
            Tiny + """

                ~m "M1" <MEAN> 2 1 2 <INVCOVAR> 2 1 0.1 1
                ~m "M2" <MEAN> 2 2 1 <VARIANCE> 2 1 1
                ~h "c" <BEGINHMM> <NUMSTATES> 4 <STATE> 2 <NUMMIXES> 2 <TMIX> M 0.5*2
                <STATE> 3 <NUMMIXES> 2 <MIXTURE> 1 0.3 ~m "M2" <MIXTURE> 2 0.7 ~m "M1"
                <TRANSP> 4 0 1 0 0 0 0.5 0.5 0 0 0 0.5 0.5 0 0 0 0 <ENDHMM>
                """,
            Config + "\nHIFREQ = 4000\nHPARM: WINDOWSIZE = 250000.0\nTARGETRATE = 100000\nSOURCERATE = 625",
            "a+a a+b\nb-c b\nsil",
            "AB [ab] a b sp\n\\'C c\nSENT-END [] sil",
        ];
        int which = Math.Max(random.Next(-3, files.Length), 0);
        files[which] = Fuzz.Text(files[which], random, "~", "<", "~s", " <NUMMIXES> 2 ", " <STATE> 2 ", "=", "-", "+");
        HtkModel model = Read(files[0], files[1], files[2]);
        Quantized(model);
        HtkDictionary.Read(_scratch.Write("dict", files[3]), model);
    });

    [Fact]
    public void Tied_mixtures_cannot_stand_for_more_weights_than_the_limit()
    {
        string gaussians = string.Concat(Arrays.Of(256, i => $"~m M{i + 1} <MEAN> 2 0 0 ~v V\n"));
        string states = string.Concat(Arrays.Of(33_000, i => $"~s S{i} <NUMMIXES> 256 <TMIX> M .0039*256\n"));

        Assert.Contains("8388608 weights", Assert.Throws<HarkException>(() => Read(Tiny + gaussians + states)).Cause);
    }

    private static AcousticModel Quantized(HtkModel model) =>
        new(new ModelFile(ModelFile.Pack(model.ToSections()), "test"));

    private HtkModel Read(string hmms, string config = Config, string list = "")
    {
        _scratch.Write("config", config);
        _scratch.Write("tiedlist", list);
        return new HtkModel(HtkFolder.Find(_scratch.Write("hmmdefs", hmms))!);
    }
}
