using Hark.Core.Storage;
using Hark.Phonetics.Lexicons;

namespace Hark.Phonetics.Guessing;

/// <summary>Trains a joint-sequence n-gram and writes the format that <see cref="GraphoneModel"/> describes.</summary>
internal static class GuesserTrainer
{
    // An n-gram takes about three bytes.
    private const int MaxGrams = 220_000, Order = 8;

    public static ReadOnlyMemory<byte> Train(Graphones graphones)
    {
        var model = new KneserNey(
            graphones.Words.Select(word => Enumerable.Reverse(word).ToArray()), graphones.Letters.Length, Order);
        double leastGainNats = 0.5;
        do
        {
            model.Prune(leastGainNats);
            leastGainNats *= 1.15;
        }
        while (model.Size > MaxGrams + graphones.Letters.Length);

        List<ContextNode> contexts = [model.ToTree()];
        for (int i = 0; i < contexts.Count; i++)
        {
            contexts.AddRange(contexts[i].Longer.Values);
        }

        SectionWriter section = new SectionWriter().Texts(graphones.PhoneNames).Table<char>(graphones.Letters);
        BitWriter.Pack(section, [.. graphones.Phones.SelectMany(phones => phones.Concat([0, 0]).Take(2))]);
        BitWriter.Pack(section, [.. contexts.Select(context => context.Symbol)]);
        BitWriter.Pack(section, [.. contexts.Select(context => Cost(context.Backoff, bits: 5))]);
        BitWriter.Pack(section, [.. contexts.SelectMany(context => context.Next.Keys)]);
        BitWriter.Pack(section, [.. contexts.SelectMany(context => context.Next.Values).Select(p => Cost(p, bits: 6))]);
        WriteShape(section, contexts);
        return section.Bytes;
    }

    private static int Cost(double probability, int bits) =>
        Math.Clamp((int)Math.Round(-Math.Log(probability) * GraphoneModel.CostsPerNat), 0, (1 << bits) - 1);

    private static void WriteShape(SectionWriter section, List<ContextNode> contexts)
    {
        var counts = new BitWriter();
        List<int> marks = [];
        int longer = 1, grams = 0;
        foreach ((int number, ContextNode context) in contexts.Index())
        {
            if (number % GraphoneModel.ContextsPerMark == 0)
            {
                marks.AddRange(counts.Position, longer, grams);
            }

            counts.Golomb(context.Longer.Count, order: 0);
            counts.Golomb(context.Next.Count, order: 1);
            longer += context.Longer.Count;
            grams += context.Next.Count;
        }

        BitWriter.Pack(section, marks);
        section.Table(counts.Bytes);
    }
}
