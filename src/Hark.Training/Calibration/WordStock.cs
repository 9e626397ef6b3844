using Hark.Core.Confidence;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using Hark.Recognition;
using Hark.Training.Augmentation;
using Hark.Training.Corpora;

namespace Hark.Training.Calibration;

/// <summary>The words of some transcripts, how they sound and how common they are. Immutable.</summary>
internal sealed class WordStock
{
    private const int MostRivals = 9000, NeighbourDraws = 1500;

    private readonly Dictionary<string, (int Count, int[][] Ways)> _words;
    private readonly ModelLexicon _lexicon;
    private readonly int _phones;

    public WordStock(Model model, IEnumerable<string> transcripts)
    {
        (_lexicon, _phones) = (model.Lexicon, model.Acoustics.Phones.Names.Length);
        string[][] all = [.. transcripts.Distinct().Select(Transcript.Words)];
        _words = all.SelectMany(words => words).Where(word => word.All(c => char.IsLetter(c) || c == '\''))
            .CountBy(word => word)
            .Select(word => (word.Key, (word.Value, Ways: model.Lexicon.Spell(word.Key))))
            .Where(word => word.Item2.Ways.Length > 0)
            .ToDictionary();
        Sentences = Array.FindAll(all, words => words.Length > 0 && Array.TrueForAll(words, _words.ContainsKey));
        Words = [.. _words.Keys.Order(StringComparer.Ordinal)];
    }

    public string[][] Sentences { get; }

    public string[] Words { get; }

    public bool Has(string word) => _words.ContainsKey(word);

    public int PhonesIn(string word) => _words[word].Ways[0].Length;

    public bool SoundAlike(string one, string other) => one == other
        || (Has(one) && Has(other)
            && _words[one].Ways.Any(a => _words[other].Ways.Any(b => a.AsSpan().SequenceEqual(b))));

    /// <summary>
    /// A word that sounds like this one, but not the same: a part of it, or the nearest of some drawn by lot.
    /// </summary>
    public string Neighbour(string word, Random random, Func<string, bool> allows)
    {
        string[] parts = [.. Enumerable.Range(2, 3).Where(cut => word.Length - cut >= 3)
            .SelectMany(cut => new[] { word[cut..], word[..^cut] })
            .Where(part => Has(part) && PhonesIn(word) - PhonesIn(part) >= 2 && allows(part))];

        // Were all neighbours rare words, a verifier would learn to doubt those and trust the rest.
        bool byUse = random.Chance(0.75);
        return parts.Length > 0 && random.Chance(0.4)
            ? random.Pick(parts)
            : Enumerable.Range(0, (int)random.LogBetween(NeighbourDraws / 10, NeighbourDraws))
                .Select(_ => random.Pick(byUse ? random.Pick(Sentences) : Words))
                .Where(allows)
                .MinBy(other =>
                    EditDistance.Between(_words[word].Ways[0], _words[other].Ways[0]) is > 0 and int distance
                    && (distance > 2 || !SoundAlike(word, other)) ? distance : int.MaxValue) ?? word;
    }

    /// <summary>
    /// A made-up word with one consonant more or another inside it, or null. Long words have few real neighbours.
    /// </summary>
    public string? Mutation(string word, Random random)
    {
        int at = random.Next(1, Math.Max(word.Length - 1, 1));
        string made =
            word[..at] + random.Pick([.. "bdfgklmnprstv"]) + word[Math.Min(at + random.Next(2), word.Length)..];
        return _lexicon.Spell(made) is [int[] way, ..] && way.Length >= PhonesIn(word)
            && _words[word].Ways.Min(own => EditDistance.Between(own, way)) is 1 or 2 ? made : null;
    }

    /// <summary>The commonest words, as a tree of phones.</summary>
    public RivalLexicon Rivals()
    {
        int commonest = _words.Values.Max(word => word.Count);
        (int[] Phones, int Cost)[] ways =
        [
            .. Words.OrderByDescending(word => _words[word].Count).ThenBy(word => word.Length).Take(MostRivals)
                .SelectMany(word => _words[word].Ways.Select(
                    way => (way,
                        Cost.FromNats(RivalLexicon.RarityWeight * Math.Log(commonest / (double)_words[word].Count))))),
        ];
        List<(int Phone, int Depth, (int[] Phones, int Cost)[] Ways)> nodes = [(0, 0, ways)];
        (List<byte> costs, List<ushort> firsts) = ([], []);
        for (int i = 0; i < nodes.Count; i++)
        {
            (_, int depth, (int[] Phones, int Cost)[] through) = nodes[i];
            costs.Add((byte)through.Min(way => way.Phones.Length == depth ? way.Cost : RivalLexicon.NoWord));
            firsts.Add((ushort)nodes.Count);
            nodes.AddRange(through.Where(way => way.Phones.Length > depth).GroupBy(way => way.Phones[depth])
                .Take(ushort.MaxValue - nodes.Count).Select(next => (next.Key, depth + 1, next.ToArray())));
        }

        SectionWriter section = new SectionWriter().Table<byte>([.. nodes.Select(node => (byte)node.Phone)])
            .Table<byte>([.. costs]).Table<ushort>([.. firsts, (ushort)nodes.Count]);
        return new RivalLexicon(new SectionReader(section.Bytes, "the rival words", VerificationModel.Tag), _phones);
    }
}
