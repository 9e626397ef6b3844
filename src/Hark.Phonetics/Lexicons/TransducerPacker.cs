using Hark.Core.Lexicon;
using Hark.Core.Storage;

namespace Hark.Phonetics.Lexicons;

/// <summary>Writes the format that <see cref="PackedTransducer"/> describes and reads.</summary>
internal static class TransducerPacker
{
    public static ReadOnlyMemory<byte> Pack(Transducer transducer, WordList list)
    {
        Arc[] arcs = [.. transducer.States.SelectMany(state => state)];
        int[] states = ByFallingUse(arcs.Where(arc => !arc.IsFinal).Select(arc => arc.Target).Append(transducer.Start));
        int[] stateNumbers = new int[transducer.States.Length];
        for (int i = 0; i < states.Length; i++)
        {
            stateNumbers[states[i]] = i;
        }

        List<int> firstOutputs = [], firstSymbols = [0], symbols = [];
        Dictionary<(int Letter, int Output), int> outputNumbers = [];
        ILookup<int, int> outputsByLetter = arcs.ToLookup(arc => arc.Letter, arc => arc.Output);
        for (int letter = 0; letter <= list.Alphabet.Length; letter++)
        {
            firstOutputs.Add(outputNumbers.Count);
            foreach ((int number, int output) in ByFallingUse(outputsByLetter[letter]).Index())
            {
                outputNumbers[(letter, output)] = number;
                symbols.AddRange(transducer.Outputs[output]);
                firstSymbols.Add(symbols.Count);
            }
        }

        // Each arc as its three codes: letters skipped, output and target.
        (int Skip, int Output, int Target)[][] coded = Array.ConvertAll(states, state => transducer.States[state]
            .Select((arc, i) => (
                arc.Letter - (i == 0 ? 0 : transducer.States[state][i - 1].Letter + 1),
                outputNumbers[(arc.Letter, arc.Output)],
                arc.IsFinal ? Arc.Nowhere : stateNumbers[arc.Target]))
            .ToArray());
        var all = coded.SelectMany(state => state);
        int letterOrder = BitWriter.BestOrder([.. all.Select(arc => arc.Skip)]);
        int outputOrder = BitWriter.BestOrder([.. all.Select(arc => arc.Output)]);
        int targetOrder = BitWriter.BestOrder([.. all.Select(arc => arc.Target).Where(state => state != Arc.Nowhere)]);

        var bits = new BitWriter();
        List<int> firstBits = [];
        foreach (var state in coded)
        {
            firstBits.Add(bits.Position);
            bits.Golomb(state.Length, PackedTransducer.ArcCountOrder);
            foreach ((int skip, int output, int target) in state)
            {
                bits.Golomb(skip, letterOrder);
                bits.Golomb(output, outputOrder);
                if (target != Arc.Nowhere)
                {
                    bits.Golomb(target, targetOrder);
                }
            }
        }

        SectionWriter section = new SectionWriter()
            .Int(list.Words.Length).Int(transducer.ArcCount).Int(stateNumbers[transducer.Start])
            .Table<char>(list.Alphabet).Texts(list.Phones).Int(letterOrder).Int(outputOrder).Int(targetOrder);
        foreach (List<int> table in (List<int>[])[firstOutputs, firstSymbols, symbols, firstBits])
        {
            BitWriter.Pack(section, table);
        }

        return section.Table(bits.Bytes).Bytes;
    }

    private static int[] ByFallingUse(IEnumerable<int> uses) =>
        [.. uses.CountBy(item => item).OrderByDescending(item => item.Value).ThenBy(item => item.Key).Select(item => item.Key)];
}
