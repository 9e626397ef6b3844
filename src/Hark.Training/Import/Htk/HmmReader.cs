using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.IO.Files;
using Hark.IO.Text;
using Hark.Training.Models;

namespace Hark.Training.Import.Htk;

/// <summary>Reads HTK's model files in their text form. As in HTK, a macro must be defined before it is used.</summary>
internal sealed class HmmReader
{
    private const int MaxWidth = MixtureTable.MaxStreamWidth, MaxComponents = MixtureTable.MaxCodebookGaussians;

    // A few bytes of a tied mixture can stand for hundreds of weights, so the file's size does not bound them.
    private const int MaxWeights = 8 << 20, MaxBytes = 512 << 20;

    private readonly HmmDefinitions _set = new();
    private readonly Dictionary<(string Type, string Name), object> _macros = [];
    private readonly Dictionary<(string Name, int Count), Gaussian[]> _tiedGaussians = [];
    private HtkScanner _in = null!;
    private int _states, _weights;

    public static HmmDefinitions Read(IReadOnlyList<string> paths)
    {
        var reader = new HmmReader();
        foreach (string path in paths)
        {
            byte[] bytes = InputFile.ReadAllBytes(path, MaxBytes);
            if (bytes.AsSpan().StartsWith("~o"u8) && bytes.Contains((byte)0) && bytes.Contains((byte)':'))
            {
                throw new HarkException(
                    path, "this is a binary model. Save it as text: HHEd with an empty script and no -B.");
            }

            reader._in = new HtkScanner(TextFile.Decode(bytes, path), path);
            while (reader._in.Next.Length > 0)
            {
                reader.ReadMacro();
            }
        }

        return reader._set.Hmms.Count > 0
            ? reader._set
            : throw reader._in.Error("the file ends without defining an HMM (~h).");
    }

    private void ReadMacro()
    {
        string type = _in.Next is ['~', _] ? _in.Take() : throw _in.Unexpected("a macro such as ~o or ~h");
        if (type == "~o")
        {
            ReadOptions();
            return;
        }

        string name = _in.Name();
        if (_macros.ContainsKey((type, name)) && !name.StartsWith("varFloor", StringComparison.Ordinal))
        {
            throw _in.Error($"{type} \"{name}\" is defined twice.");
        }

        _macros[(type, name)] = type switch
        {
            "~h" => _set.Hmms[name] = ReadHmm(),
            "~s" => ReadState(),
            "~m" => ReadGaussian(),
            "~u" => ReadVector("<MEAN>"),
            "~v" => ReadVariances(),
            "~i" => ReadInverseCovariance(),
            "~t" => ReadTransitions(),
            "~w" => ReadStreamWeights(),
            "~d" => ReadVector("<DURATION>"),
            _ => throw _in.Error($"{type} macros are not supported."),
        };
    }

    // A part that is written in place, or named by a macro.
    private T Shared<T>(string type, Func<T> read) => _in.TryTake(type) ? Macro<T>(type, _in.Name()) : read();

    private T Macro<T>(string type, string name) => _macros.TryGetValue((type, name), out object? known)
        ? (T)known
        : throw _in.Error($"the macro {type} \"{name}\" is not defined before this line.");

    private void ReadOptions()
    {
        while (_in.Next is ['<', .. var keyword, '>'] && keyword is not ("NUMSTATES" or "BEGINHMM"))
        {
            _in.Take();
            switch (keyword)
            {
                case "STREAMINFO":
                    int streams = _in.Int("the number of streams", 1, MixtureTable.MaxStreams);
                    int[] widths = Arrays.Of(streams, _ => _in.Int("a stream's width", 1, MaxWidth));
                    bool refines = _macros.Count == 0 && widths.Sum() == _set.StreamWidths.Sum();
                    Require(
                        _set.StreamWidths is [] || refines || widths.SequenceEqual(_set.StreamWidths),
                        "the streams differ from those given before.");
                    _set.StreamWidths = widths;
                    break;
                case "VECSIZE":
                    int known = _set.StreamWidths.Sum();
                    int size = _in.Int("the vector size", Math.Max(known, 1), known > 0 ? known : MaxWidth);
                    _set.StreamWidths = known > 0 ? _set.StreamWidths : [size];
                    break;
                case "HMMSETID":
                    _in.Name();
                    break;
                case "DIAGC" or "FULLC" or "NULLD" or "POISSOND" or "GAMMAD" or "GEND":
                    break;
                default:
                    var kind = HtkKinds.Supported(
                        HtkKinds.Parse(keyword) ?? throw _in.Error($"the option <{keyword}> is not supported."),
                        _in.File,
                        _in.Line);
                    Require(kind == (_set.Kind ??= kind), "the feature kind differs from the one given before.");
                    break;
            }
        }
    }

    private Hmm ReadHmm()
    {
        _in.Expect("<BEGINHMM>");
        ReadOptions();
        _in.Expect("<NUMSTATES>");
        int count = _in.Int("the number of states", 3, PhoneSet.MaxUnitStates + 2);
        var states = new HtkState[count - 2];
        for (int i = 0; i < states.Length; i++)
        {
            _in.Expect("<STATE>");
            int number = _in.Int("a state's number", 2, count - 1);
            Require(states[number - 2] is null, $"state {number} is defined twice.");
            states[number - 2] = Shared("~s", ReadState);
        }

        float[,] transitions = Shared("~t", ReadTransitions);
        Require(
            transitions.GetLength(0) == count,
            $"the HMM has {count} states, but its transitions are for {transitions.GetLength(0)}.");
        SkipDuration();
        _in.Expect("<ENDHMM>");
        return new Hmm(states, transitions);
    }

    private HtkState ReadState()
    {
        int streams = _set.StreamWidths.Length;
        Require(
            streams > 0 && _set.Kind is not null,
            "no options (~o) before this line give <VECSIZE> and the feature kind. Is the macros file missing?");
        int[] counts = _in.TryTake("<NUMMIXES>")
            ? Arrays.Of(streams, _ => _in.Int("the number of Gaussians", 1, MaxComponents))
            : Arrays.Of(streams, _ => 1);
        if (++_states > MixtureTable.MaxStates || (_weights += counts.Sum()) > MaxWeights)
        {
            throw _in.Error($"the model passes the limit of {MixtureTable.MaxStates} states or {MaxWeights} weights.");
        }

        if (_in.Next is "<SWEIGHTS>" or "~w")
        {
            Shared("~w", ReadStreamWeights);
        }

        var state = new HtkState(Arrays.Of(streams, stream => ReadMixture(stream, counts[stream])));
        SkipDuration();
        return state;
    }

    private Component[] ReadMixture(int stream, int count)
    {
        if (_in.TryTake("<STREAM>"))
        {
            _in.Int("the stream's number", stream + 1, stream + 1);
        }

        Component[] mixture = _in.TryTake("<TMIX>") ? ReadTiedMixture(count)
            : count == 1 && _in.Next != "<MIXTURE>" ? [new Component(1, Shared("~m", ReadGaussian))]
            : ReadComponents(count);
        int width = _set.StreamWidths[stream];
        Require(
            Array.TrueForAll(mixture, part => part.Gaussian.Mean.Length == width),
            $"a Gaussian does not have its stream's {width} dimensions.");
        Require(
            Array.TrueForAll(mixture, part => part.Weight >= 0)
                && Math.Abs(mixture.Sum(part => part.Weight) - 1) < 0.05,
            "the weights of the mixture that ends here do not add up to 1.");
        return mixture;
    }

    // HTK leaves out the components whose weights have fallen to nothing.
    private Component[] ReadComponents(int count)
    {
        var mixture = new List<Component>();
        int number = 0;
        do
        {
            _in.Expect("<MIXTURE>");
            Require(number < count, $"the mixture has more than its {count} Gaussians.");
            number = _in.Int("the Gaussian's number", number + 1, count);
            mixture.Add(new Component(_in.Float(), Shared("~m", ReadGaussian)));
        }
        while (_in.Next == "<MIXTURE>");
        return [.. mixture];
    }

    private Component[] ReadTiedMixture(int count)
    {
        string name = _in.Name();
        if (!_tiedGaussians.TryGetValue((name, count), out Gaussian[]? gaussians))
        {
            _tiedGaussians[(name, count)] = gaussians = Arrays.Of(count, i => Macro<Gaussian>("~m", $"{name}{i + 1}"));
        }

        var mixture = new Component[count];
        for (int i = 0; i < count;)
        {
            float weight = _in.Float();
            for (int end = i + (_in.TryTake("*") ? _in.Int("the repeat count", 1, count - i) : 1); i < end; i++)
            {
                mixture[i] = new Component(weight, gaussians[i]);
            }
        }

        return mixture;
    }

    private Gaussian ReadGaussian()
    {
        if (_in.TryTake("<RCLASS>"))
        {
            _in.Int("the regression class", 0, int.MaxValue);
        }

        float[] mean = Shared("~u", () => ReadVector("<MEAN>"));
        Whitener? whitener = _in.Next is "<INVCOVAR>" or "~i" ? Shared("~i", ReadInverseCovariance) : null;
        float[] variances = whitener?.Variances() ?? Shared("~v", ReadVariances);
        Require(
            variances.Length == mean.Length,
            $"the mean has {mean.Length} dimensions, but the covariance has {variances.Length}.");
        Require(Array.TrueForAll(variances, float.IsNormal), "the covariance is out of range.");
        if (_in.TryTake("<GCONST>"))
        {
            _in.Float();
        }

        return new Gaussian(mean, variances) { Whitener = whitener };
    }

    private float[] ReadVector(string keyword)
    {
        _in.Expect(keyword);
        return _in.Floats(_in.Int("the vector's size", 1, MaxWidth));
    }

    private float[] ReadVariances()
    {
        float[] variances = ReadVector("<VARIANCE>");
        Require(Array.TrueForAll(variances, variance => variance > 0), "a variance is not above zero.");
        return variances;
    }

    private float[] ReadStreamWeights()
    {
        float[] weights = ReadVector("<SWEIGHTS>");
        Require(Array.TrueForAll(weights, weight => weight == 1), "stream weights other than 1 are not supported.");
        return weights;
    }

    private Whitener ReadInverseCovariance()
    {
        _in.Expect("<INVCOVAR>");
        int size = _in.Int("the matrix's size", 1, MaxWidth);
        double[,] inverse = new double[size, size];
        for (int row = 0; row < size; row++)
        {
            for (int column = row; column < size; column++)
            {
                inverse[row, column] = _in.Float();
            }
        }

        return Whitener.OfInverseCovariance(inverse)
            ?? throw _in.Error("the inverse covariance that ends here is not positive definite.");
    }

    private float[,] ReadTransitions()
    {
        _in.Expect("<TRANSP>");
        int size = _in.Int("the matrix's size", 3, PhoneSet.MaxUnitStates + 2);
        float[,] transitions = new float[size, size];
        for (int from = 0; from < size; from++)
        {
            float[] row = _in.Floats(size);
            Require(
                row.Min() >= 0 && (from == size - 1 || Math.Abs(row.Sum() - 1) < 0.05),
                "the transitions from a state do not add up to 1.");
            Buffer.BlockCopy(row, 0, transitions, from * size * sizeof(float), size * sizeof(float));
        }

        return transitions;
    }

    // HTK's own decoder does not use durations either.
    private void SkipDuration()
    {
        if (_in.Next is "<DURATION>" or "~d")
        {
            Shared("~d", () => ReadVector("<DURATION>"));
        }
    }

    private void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw _in.Error(otherwise);
        }
    }
}
