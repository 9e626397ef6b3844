using Hark.Core.Lexicon;
using Hark.Core.Storage;

namespace Hark.Phonetics.Lexicons;

/// <summary>Writes the format that <see cref="PackedTransducer"/> describes and reads.</summary>
internal sealed class TransducerPacker
{
    // Below this, an entry in the table and the long codes for it take more bits than writing the output each time.
    private const int LeastUsesToShare = 6;

    private readonly Transducer _transducer;
    private readonly int _symbolWidth;
    private readonly BitWriter _bits = new();
    private readonly Dictionary<(int Letter, int Output), int> _outputCodes = [];
    private readonly List<int> _firstOutputs = [], _outputBits = [], _stateBits = [];

    private TransducerPacker(Transducer transducer, int phoneCount) =>
        (_transducer, _symbolWidth) = (transducer, PackedTransducer.SymbolWidth(phoneCount));

    public static ReadOnlyMemory<byte> Pack(Transducer transducer, WordList list) =>
        new TransducerPacker(transducer, list.Phones.Length).Pack(list);

    private static IEnumerable<int> ByFallingUse(IEnumerable<int> uses, int leastUses) => uses.CountBy(item => item)
        .Where(item => item.Value >= leastUses).OrderByDescending(item => item.Value).Select(item => item.Key);

    private static int LettersSkipped(TransducerArc[] state, int arc) =>
        state[arc].Letter - (arc == 0 ? 0 : state[arc - 1].Letter + 1);

    private ReadOnlyMemory<byte> Pack(WordList list)
    {
        TransducerArc[] arcs = [.. _transducer.States.SelectMany(state => state)];
        int[] targets = [.. arcs.Where(arc => !arc.IsFinal).Select(arc => arc.Target)];
        int[] states = [.. ByFallingUse(targets.Append(_transducer.Start), leastUses: 1)];
        Dictionary<int, int> stateCodes = states.Index().ToDictionary(state => state.Item, state => state.Index);
        WriteSharedOutputs(arcs, list.Alphabet.Length);

        int letterOrder = BitWriter.BestOrder(
            _transducer.States.SelectMany(state => state.Select((_, arc) => LettersSkipped(state, arc))));
        int targetOrder = BitWriter.BestOrder(targets.Select(target => stateCodes[target]));
        int outputOrder = BitWriter.BestOrder(arcs.Select(OutputCode));
        foreach (TransducerArc[] state in states.Select(state => _transducer.States[state]))
        {
            _stateBits.Add(_bits.Position);
            _bits.Golomb(state.Length, PackedTransducer.LengthOrder);
            foreach ((int i, TransducerArc arc) in state.Index())
            {
                _bits.Golomb(LettersSkipped(state, i), letterOrder);
                if (!arc.IsFinal)
                {
                    _bits.Golomb(stateCodes[arc.Target], targetOrder);
                }

                _bits.Golomb(OutputCode(arc), outputOrder);
                if (OutputCode(arc) == PackedTransducer.OwnOutput)
                {
                    WriteOutput(arc.Output);
                }
            }
        }

        SectionWriter section = new SectionWriter()
            .Int(list.Words.Length).Int(targets.Length).Int(stateCodes[_transducer.Start])
            .Table<char>(list.Alphabet).Texts(list.Phones).Int(letterOrder).Int(outputOrder).Int(targetOrder);
        BitWriter.Pack(section, _firstOutputs);
        BitWriter.Pack(section, _outputBits);
        BitWriter.Pack(section, _stateBits);
        return section.Table(_bits.Bytes).Bytes;
    }

    private int OutputCode(TransducerArc arc) =>
        _outputCodes.GetValueOrDefault((arc.Letter, arc.Output), PackedTransducer.OwnOutput);

    private void WriteSharedOutputs(TransducerArc[] arcs, int letterCount)
    {
        ILookup<int, int> outputs = arcs.ToLookup(arc => arc.Letter, arc => arc.Output);
        for (int letter = 0; letter <= letterCount; letter++)
        {
            _firstOutputs.Add(_outputBits.Count);
            foreach ((int rank, int output) in ByFallingUse(outputs[letter], LeastUsesToShare).Index())
            {
                _outputCodes[(letter, output)] = rank + 1;
                _outputBits.Add(_bits.Position);
                WriteOutput(output);
            }
        }
    }

    private void WriteOutput(int output)
    {
        _bits.Golomb(_transducer.Outputs[output].Length, PackedTransducer.LengthOrder);
        foreach (int symbol in _transducer.Outputs[output])
        {
            _bits.Fixed(symbol, _symbolWidth);
        }
    }
}
