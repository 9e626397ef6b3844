using Hark.Core.Lexicon;
using Hark.Core.Storage;
using Hark.Phonetics.Guessing;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Pronouncing;

namespace Hark.Tools.Lexicons;

/// <summary>How a method did on held-out words. It is right when its first answer is one that was listed.</summary>
internal sealed record UnseenScore(
    string Method, int Refused, int Right, int Wrong, int? States = null, int? Arcs = null, int? Bytes = null)
{
    public int Words => Refused + Right + Wrong;
}

/// <summary>Builds from nine tenths of a dictionary, and tries each method on the other tenth.</summary>
internal sealed class UnseenWords
{
    public const int Folds = 10;

    private readonly WordList _list;
    private readonly LetterAligner _aligner;
    private readonly IGrouping<string, DictionaryEntry>[] _heldOut;

    public UnseenWords(DictionarySplit split)
    {
        (DictionaryEntry[] heldOut, DictionaryEntry[] training) = split.At(split.Count / Folds);
        _heldOut = [.. heldOut.GroupBy(entry => entry.Word)];
        _list = new WordList(training);
        _aligner = new LetterAligner(_list);
    }

    public int TrainingWords => _list.Words.Length;

    public int TestWords => _heldOut.Length;

    public IEnumerable<UnseenScore> Evaluate(bool guessers)
    {
        Transducer minimal = Transducer.Minimal(_list);
        yield return Score("minimal", minimal, out _);
        yield return Score("simple-merge", SimpleMerging.Run(minimal), out _);
        yield return Score("super", LexiconBuilder.Super(_list, minimal, _aligner), out Lexicon super);
        if (!guessers)
        {
            yield break;
        }

        var graphones = new Graphones(_list, _aligner);
        yield return Score("decision-trees", new DecisionTrees(graphones).Guess);

        ReadOnlyMemory<byte> model = GuesserTrainer.Train(graphones);
        var guesser = new Guesser(new GraphoneModel(new SectionReader(model, "guesser", GraphoneModel.Tag)));
        Dictionary<string, List<Guess>> guesses =
            _heldOut.ToDictionary(word => word.Key, word => guesser.Guess(word.Key));
        yield return Score("n-gram", Guessed) with { Bytes = model.Length };
        yield return Score(
            "super-then-n-gram", word => super.Generalized(word).FirstOrDefault()?.Phones ?? Guessed(word));
        yield return Score(
            "combined", word => Lexicon.Combine(super.Generalized(word), guesses[word]).FirstOrDefault()?.Phones);

        string[]? Guessed(string word) => guesses[word].FirstOrDefault()?.Phones;
    }

    private UnseenScore Score(string method, Transducer transducer, out Lexicon lexicon)
    {
        ReadOnlyMemory<byte> bytes = TransducerPacker.Pack(transducer, _list);
        Lexicon packed = lexicon = new(new ModelFile(ModelFile.Pack([new(PackedTransducer.Tag, bytes)]), method));
        return Score(method, word => packed.Generalized(word).FirstOrDefault()?.Phones) with
        {
            States = transducer.States.Length,
            Arcs = transducer.ArcCount,
            Bytes = bytes.Length,
        };
    }

    private UnseenScore Score(string method, Func<string, IReadOnlyList<string>?> firstAnswer)
    {
        bool?[] right = Array.ConvertAll(
            _heldOut,
            word => firstAnswer(word.Key) is { } phones ? word.Any(e => e.Phones.SequenceEqual(phones)) : (bool?)null);
        return new(method, right.Count(r => r is null), right.Count(r => r is true), right.Count(r => r is false));
    }
}
