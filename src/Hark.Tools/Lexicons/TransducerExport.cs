using System.Globalization;
using System.Text;
using Hark.Core.Lexicon;
using Hark.Phonetics.Pronouncing;

namespace Hark.Tools.Lexicons;

/// <summary>Writes a lexicon's transducer for other tools to draw or check.</summary>
internal sealed class TransducerExport
{
    public const int MaxDrawnStates = 5000;

    // Every letter is tried in every state.
    private const long MaxStatesTimesLetters = 100_000_000;
    private const string Nothing = "<eps>";

    private readonly PackedTransducer _transducer;
    private readonly string _file;

    public TransducerExport(PackedTransducer transducer, string file)
    {
        (_transducer, _file) = (transducer, file);
        if ((long)transducer.StateCount * transducer.Alphabet.Length > MaxStatesTimesLetters)
        {
            throw new HarkException(
                file, "the lexicon is too large to export: its states times its letters pass 100 million.");
        }
    }

    /// <summary>OpenFst's table of input symbols.</summary>
    public string LetterSymbols => SymbolTable(_transducer.Alphabet.ToArray().Select(letter => letter.ToString()));

    /// <summary>OpenFst's table of output symbols.</summary>
    public string PhoneSymbols => SymbolTable(_transducer.Phones);

    /// <summary>Graphviz's DOT. A final state is a double circle that holds the phones which end the word.</summary>
    public string ToGraphviz()
    {
        if (_transducer.StateCount > MaxDrawnStates)
        {
            throw new HarkException(_file, $"the lexicon has {_transducer.StateCount} states, and at most " +
                $"{MaxDrawnStates} can be drawn. Build one from fewer words, or use --format openfst.");
        }

        var dot = new StringBuilder("digraph lexicon {\n  rankdir=LR\n  node [shape=circle]\n");
        Append(dot, $"  {_transducer.Start} [penwidth=3]");
        foreach ((int state, _, string[][] outputs, _) in Arcs().Where(arc => arc.Letter is null))
        {
            string label = outputs is [[]] ? $"{state}" : $"{state} / {Phones(outputs)}";
            Append(dot, $"  {state} [shape=doublecircle label=\"{Escaped(label)}\"]");
        }

        // Merging makes many parallel arcs, which are legible only as one edge with a line for each.
        foreach (var edge in Arcs().Where(arc => arc.Letter is not null).GroupBy(arc => (arc.State, arc.Target)))
        {
            string label = string.Join("\\n", edge.Select(arc => Escaped($"{arc.Letter}:{Phones(arc.Outputs)}")));
            Append(dot, $"  {edge.Key.State} -> {edge.Key.Target} [label=\"{label}\"]");
        }

        return dot.Append("}\n").ToString();

        static string Phones(string[][] outputs) =>
            string.Join(" | ", outputs.Select(output => output is [] ? "ε" : string.Join(' ', output)));
    }

    /// <summary>OpenFst's text form. It allows one phone an arc, so a longer output becomes a chain.</summary>
    public string ToOpenFst()
    {
        var text = new StringBuilder();
        int end = _transducer.StateCount, lastState = end;
        foreach ((int state, char? letter, string[][] outputs, int target) in Arcs())
        {
            foreach (string[] output in outputs)
            {
                string[] phones = [.. output.Select(Symbol).DefaultIfEmpty(Nothing)];
                for (int i = 0, from = state; i < phones.Length; i++)
                {
                    int to = i < phones.Length - 1 ? ++lastState : letter is null ? end : target;
                    string input = i == 0 && letter is not null ? Symbol($"{letter}") : Nothing;
                    Append(text, $"{from}\t{to}\t{input}\t{phones[i]}");
                    from = to;
                }
            }
        }

        Append(text, $"{end}");
        return text.ToString();
    }

    private static void Append(StringBuilder text, FormattableString line) =>
        text.Append(line.ToString(CultureInfo.InvariantCulture)).Append('\n');

    private static string Escaped(string label) =>
        Visible(label, keepSpaces: true).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;");

    private static string Symbol(string name) => name == Nothing ? "<<eps>>" : Visible(name, keepSpaces: false);

    // The transducer reads UTF-16 code units, so a letter may be half a character, which UTF-8 cannot write.
    private static string Visible(string text, bool keepSpaces) => string.Concat(text.Select(c =>
        char.IsControl(c) || char.IsSurrogate(c) || (!keepSpaces && char.IsWhiteSpace(c))
            ? $"<U+{(int)c:X4}>"
            : $"{c}"));

    private static string SymbolTable(IEnumerable<string> names) =>
        string.Concat(names.Select(Symbol).Prepend(Nothing).Select((name, number) => $"{name}\t{number}\n"));

    // The start state comes first, which is how OpenFst knows it. A final arc has no letter, and any number of outputs.
    private IEnumerable<(int State, char? Letter, string[][] Outputs, int Target)> Arcs()
    {
        int[] symbols = new int[Lexicon.MaxSymbols];
        foreach (int state in Enumerable.Range(0, _transducer.StateCount).OrderBy(state => state != _transducer.Start))
        {
            for (int letter = 0; letter <= _transducer.Alphabet.Length; letter++)
            {
                int target = state, length = _transducer.Step(ref target, letter, symbols);
                if (length >= 0)
                {
                    char? name = letter == PackedTransducer.EndOfWord ? null : _transducer.Alphabet[letter - 1];
                    List<string[]> outputs = Lexicon.Alternatives(symbols.AsSpan(0, length), _transducer.Phones);
                    yield return (state, name, [.. outputs], target);
                }
            }
        }
    }
}
