using Hark.Grammars.Syntax;
using Hark.IO.Text;
using Hark.Phonetics.Lexicons;

namespace Hark.Training.Import.Htk;

/// <summary>
/// A model's logical names, such as <c>k-ae+t</c>, as phones in contexts. A missing context is empty.
/// </summary>
internal sealed class HtkPhones
{
    public const int MaxPhones = 5000, MaxPhonesWithContexts = 200;

    // Enough for every triphone of 120 phones.
    private const int MaxListBytes = 32 << 20;

    private static readonly string[] SilenceNames = ["sil", "silb", "<sil>", "pau", "h#", "_", "sp"];

    private readonly string _modelPath;
    private readonly OrderedDictionary<string, OrderedDictionary<(string Left, string Right), Hmm>> _forms = [];
    private readonly Dictionary<(string Phone, string Left, string Right), Hmm> _standIns = [];

    /// <summary>Names every HMM by its own name, and by those that a tied list gives it.</summary>
    public HtkPhones(HmmDefinitions set, string modelPath, string? listPath)
    {
        _modelPath = modelPath;
        string list = listPath is null ? "" : TextFile.Read(listPath, maxBytes: MaxListBytes);
        foreach ((string text, int line) in TextFile.Lines(list))
        {
            string[] names = Array.ConvertAll(Words.Split(text), Headword.Unquote);
            Add(names[0], names.Length > 2
                ? throw new HarkException(listPath, "expected a name, or a name and the HMM that it is tied to.", line)
                : set.Hmms.GetValueOrDefault(names[^1])
                    ?? throw new HarkException(
                        listPath, $"the HMM \"{names[^1]}\" is not defined in {modelPath}.", line));
        }

        foreach ((string name, Hmm hmm) in set.Hmms)
        {
            Add(name, hmm);
        }

        Silence = SilenceNames.SelectMany(
            usual => Names.Where(name => name.Equals(usual, StringComparison.OrdinalIgnoreCase))).FirstOrDefault()
            ?? throw new HarkException(modelPath, "there is no HMM for silence. Name it \"sil\".");
        Contexts = [.. _forms.Values.SelectMany(forms => forms.Keys).SelectMany(key => new[] { key.Left, key.Right })
            .Where(name => name.Length > 0)];
        RequireAtMost(Contexts.Count > 0 ? MaxPhonesWithContexts : MaxPhones);
    }

    public IReadOnlyList<string> Names => _forms.Keys;

    public string Silence { get; }

    /// <summary>The names that occur as contexts. Silence is one only when contexts reach across words.</summary>
    public HashSet<string> Contexts { get; }

    public IEnumerable<Hmm> FormsOf(string phone) => _forms[phone].Values;

    public bool IsTee(string phone) => FormsOf(phone).All(hmm => hmm.IsTee);

    /// <summary>
    /// The HMM of a phone between two others. A tied list covers only the contexts of its dictionary; for any other,
    /// the stand-in is the form that starts most like those after this left phone and ends most like those before this
    /// right one.
    /// </summary>
    public Hmm Find(string phone, string left, string right)
    {
        OrderedDictionary<(string Left, string Right), Hmm> forms = _forms[phone];
        if (forms.TryGetValue((left, right), out Hmm? hmm) || _standIns.TryGetValue((phone, left, right), out hmm))
        {
            return hmm;
        }

        Dictionary<HtkState, double> starts =
            Shares(forms.Where(form => form.Key.Left == left).Select(form => form.Value.States[0]));
        Dictionary<HtkState, double> ends =
            Shares(forms.Where(form => form.Key.Right == right).Select(form => form.Value.States[^1]));
        return _standIns[(phone, left, right)] = starts.Count + ends.Count == 0 && forms.TryGetValue(("", ""), out hmm)
            ? hmm
            : forms.Values.MaxBy(
                form => starts.GetValueOrDefault(form.States[0]) + ends.GetValueOrDefault(form.States[^1]))!;
    }

    private static Dictionary<HtkState, double> Shares(IEnumerable<HtkState> states)
    {
        HtkState[] all = [.. states];
        return all.CountBy(state => state).ToDictionary(count => count.Key, count => count.Value / (double)all.Length);
    }

    private void RequireAtMost(int phones)
    {
        if (_forms.Count > phones)
        {
            throw new HarkException(_modelPath, $"the model has more than the limit of {phones} phones.");
        }
    }

    // The signs in a name such as "+breath+" or "-pau-" mark no contexts.
    private void Add(string name, Hmm hmm)
    {
        int minus = name.IndexOf('-') is > 0 and int first && first < name.Length - 1 ? first : -1;
        int plus = name.LastIndexOf('+') is int last && last > minus + 1 && last < name.Length - 1 ? last : name.Length;
        string phone = name[(minus + 1)..plus];
        _forms.TryAdd(phone, []);
        RequireAtMost(MaxPhones);
        _forms[phone].TryAdd((name[..Math.Max(minus, 0)], name[Math.Min(plus + 1, name.Length)..]), hmm);
    }
}
