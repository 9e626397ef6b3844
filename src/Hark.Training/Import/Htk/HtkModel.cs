using Hark.Core.Acoustics;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Training.Models;

namespace Hark.Training.Import.Htk;

/// <summary>An HTK acoustic model, in the terms of Hark's own.</summary>
internal sealed class HtkModel
{
    /// <summary>
    /// The short pause becomes a filler under this name, since the search allows one after every word.
    /// </summary>
    public const string ShortPause = "+sp+";

    // One Gaussian to a state in a single stream gives larger differences of cost than the English model's mixtures.
    private static readonly SearchOptions Search = new()
    {
        Beam = 200,
        MaxTokens = 2000,
        FrameStride = 1,
        LanguageWeight = 10,
        WordPenalty = 30,
        PhonePenalty = 0,
        SilencePenalty = 2,
        NoisePenalty = 2,
        GarbagePenalty = 20,
    };

    private readonly Dictionary<HtkState, int> _stateNumbers = [];

    /// <summary>Reads a model.</summary>
    /// <param name="files">Where it is.</param>
    /// <param name="sampleRate">The rate of its training audio, when the configuration does not say.</param>
    /// <param name="crossWord">Whether contexts reach across words, when the model's names should not decide.</param>
    public HtkModel(HtkFolder files, int? sampleRate = null, bool? crossWord = null)
    {
        string path = files.Models[^1];
        HmmDefinitions set = HmmReader.Read(files.Models);
        Names = new HtkPhones(set, path, files.List);
        var config = new HtkConfig(files.Config ?? throw new HarkException(
            path, "there is no feature configuration beside the model. Name its own with --config FILE."));
        FeatureOptions features = config.Features(set.Kind!.Value, sampleRate);
        if (features.Dimensions != set.StreamWidths.Sum())
        {
            throw config.Error(
                "NUMCEPS",
                $"{features.Cepstra - 1} cepstra make {features.Dimensions} features of the kind " +
                $"{HtkKinds.Name(set.Kind.Value)}, but {path} has {set.StreamWidths.Sum()}.");
        }

        Features = features with { Htk = features.Htk! with { SpeechMean = SpeechMean(features) } };
        Mixtures = GroupIntoCodebooks(set);
        Phones = DescribePhones(set, crossWord ?? config.CrossWord ?? Names.Contexts.Contains(Names.Silence));
        if (Names.Names.FirstOrDefault(phone => !IsPause(phone) && Names.FormsOf(phone).Any(GoesBack)) is { } looping)
        {
            Warnings.Add($"{path}: transitions to earlier states, as in \"{looping}\", are left out.");
        }
    }

    public HtkPhones Names { get; }

    public FeatureOptions Features { get; }

    public MixtureParameters Mixtures { get; }

    public PhoneSetWriter Phones { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The acoustic sections of a model file.</summary>
    public OrderedDictionary<string, ReadOnlyMemory<byte>> ToSections() => new()
    {
        [FeatureOptions.Tag] = Features.Write(),
        [PhoneSet.Tag] = Phones.Write(),
        [MixtureTable.Tag] = MixtureQuantizer.Quantize(Mixtures),
        [SearchOptions.Tag] = Search.Write(),
    };

    public bool IsPause(string phone) => phone == Names.Silence || phone is "sp" or "silE";

    // A model keeps no counts, so each phone has one share, which its states divide evenly.
    private float[] SpeechMean(FeatureOptions features)
    {
        HtkFeatures htk = features.Htk!;
        float[] mean = new float[features.Cepstra];
        string[] phones = [.. Names.Names.Where(phone => !IsPause(phone))];
        int[] order =
            htk.StaticOrder(features.Cepstra)[..^(htk.Has(HtkKind.Energy | HtkKind.NoAbsoluteEnergy) ? 1 : 0)];
        foreach (string phone in phones)
        {
            HtkState[] states = [.. Names.FormsOf(phone).SelectMany(hmm => hmm.States).Distinct()];
            foreach (float[] centre in states.Select(Centre))
            {
                for (int i = 0; i < order.Length; i++)
                {
                    mean[order[i]] += centre[i] / (states.Length * phones.Length);
                }
            }
        }

        return htk.Has(HtkKind.ZeroMean) ? mean : [];
    }

    private static float[] Centre(HtkState state) => [.. state.Streams.SelectMany(mixture =>
        Arrays.Of(mixture[0].Gaussian.Mean.Length, d => mixture.Sum(part => part.Weight * part.Gaussian.Mean[d])))];

    // States with the very same Gaussians, as in a tied-mixture model, share a codebook.
    private MixtureParameters GroupIntoCodebooks(HmmDefinitions set)
    {
        static IEnumerable<Gaussian> Gaussians(HtkState? state) =>
            state!.Streams.SelectMany(mixture => mixture.Select(part => part.Gaussian));
        var sameGaussians = EqualityComparer<HtkState>.Create(
            (a, b) => Gaussians(a).SequenceEqual(Gaussians(b)), state => Gaussians(state).First().GetHashCode());
        IEnumerable<HtkState> states = set.Hmms.Values.SelectMany(hmm => hmm.States).Distinct();
        var codebooks = new List<CodebookParameters>();
        foreach (IGrouping<HtkState, HtkState> group in states.GroupBy(state => state, sameGaussians))
        {
            int size = group.Key.Streams.Max(mixture => mixture.Length);
            T[][] Parts<T>(HtkState state, Converter<Component, T> select) =>
                Array.ConvertAll(state.Streams, mixture => Array.ConvertAll(Padded(mixture, size), select));
            codebooks.Add(new CodebookParameters(
                Parts(group.Key, part => part.Gaussian),
                [.. group.Select(state => Parts(state, part => part.Weight))]));
            foreach (HtkState state in group)
            {
                _stateNumbers[state] = _stateNumbers.Count;
            }
        }

        return new MixtureParameters(codebooks);
    }

    // A codebook has as many Gaussians in every stream. A smaller mixture repeats its own, and shares out the weights.
    private static Component[] Padded(Component[] mixture, int size) => Arrays.Of(size, i =>
    {
        int index = i % mixture.Length, copies = (size - index + mixture.Length - 1) / mixture.Length;
        return mixture[index] with { Weight = mixture[index].Weight / copies };
    });

    private PhoneSetWriter DescribePhones(HmmDefinitions set, bool crossWord)
    {
        string[] phones = [.. Names.Names];
        string[] nameOfClass =
            [crossWord ? Names.Silence : "", .. phones.Where(phone => !IsPause(phone) && Names.Contexts.Count > 0)];
        int[] classes = [.. phones.Select(phone => Math.Max(Array.IndexOf(nameOfClass, phone), PhoneSet.Pause))];
        float[][,] matrices = [.. set.Hmms.Values.Select(hmm => hmm.Transitions).Distinct()];
        Dictionary<float[,], int> topologyOf = matrices.Index()
            .ToDictionary(matrix => matrix.Item, matrix => matrix.Index);
        return new PhoneSetWriter
        {
            Names = [.. phones.Select(phone => phone == "sp" ? ShortPause : phone)],
            Fillers = [.. phones.Where(IsPause).OrderBy(phone => phone != Names.Silence)
                .Select(phone => Array.IndexOf(phones, phone))],
            CrossWord = crossWord,
            AsLeft = classes,
            AsRight = classes,
            Topologies = Array.ConvertAll(matrices, LeftToRight),
            Choose = (phone, left, right, _) =>
            {
                Hmm hmm = Names.Find(phones[phone], nameOfClass[left], nameOfClass[right]);
                return new Unit(
                    topologyOf[hmm.Transitions], Array.ConvertAll(hmm.States, state => _stateNumbers[state]));
            },
        };
    }

    // HTK's silence can loop back to its start. The search gets the same effect by entering silence again.
    private static double[,] LeftToRight(float[,] transitions)
    {
        int size = transitions.GetLength(0) - 1;
        double[,] topology = new double[size, size];
        for (int from = 0; from < size; from++)
        {
            for (int to = Math.Max(from, 1); to <= size; to++)
            {
                topology[from, to - 1] = Math.Min(transitions[from, to], 1);
            }
        }

        return topology;
    }

    private static bool GoesBack(Hmm hmm) => Enumerable.Range(1, hmm.States.Length)
        .Any(from => Enumerable.Range(0, from).Any(to => hmm.Transitions[from, to] > 0));
}
