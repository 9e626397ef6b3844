using System.Numerics.Tensors;
using Hark.Phonetics.Guessing;
using Hark.Phonetics.Lexicons;

namespace Hark.Tools.Lexicons;

/// <summary>
/// The guesser that Ivanecký (2003) outlines, kept as a yardstick for the n-gram: for each letter, a decision tree that
/// asks about the letters around it and the phones already produced.
/// </summary>
internal sealed class DecisionTrees
{
    private const int LettersEachSide = 4, SoundsBefore = 3, Features = (2 * LettersEachSide) + SoundsBefore;

    private readonly Graphones _graphones;
    private readonly Dictionary<char, int> _letterNumbers = [];
    private readonly Dictionary<char, Node> _roots = [];

    // For each graphone, a number that stands for its phones whatever its letter.
    private readonly int[] _sounds;

    public DecisionTrees(Graphones graphones)
    {
        _graphones = graphones;
        var sounds = new Sequences<int>();
        _sounds = Array.ConvertAll(graphones.Phones, phones => sounds.Number(phones) + 1);
        foreach (char letter in graphones.Letters)
        {
            _letterNumbers.TryAdd(letter, _letterNumbers.Count);
        }

        IEnumerable<Example> examples =
            from word in graphones.Words
            let letters = string.Concat(word.Select(graphone => graphones.Letters[graphone]))
            from at in Enumerable.Range(0, word.Length)
            select new Example(Context(letters, word, at), word[at]);
        foreach (var letter in examples.GroupBy(example => graphones.Letters[example.Graphone]))
        {
            _roots[letter.Key] = Grow([.. letter]);
        }
    }

    /// <summary>The phones, or null for a word with a letter that training never saw.</summary>
    public string[]? Guess(string word)
    {
        if (!word.All(_roots.ContainsKey))
        {
            return null;
        }

        int[] chosen = new int[word.Length];
        for (int at = 0; at < word.Length; at++)
        {
            int[] context = Context(word, chosen, at);
            Node node = _roots[word[at]];
            while (node.Question is var (feature, value))
            {
                node = context[feature] == value ? node.Yes! : node.No!;
            }

            chosen[at] = node.Graphone;
        }

        return [.. chosen.SelectMany(graphone => _graphones.Phones[graphone])
            .Select(phone => _graphones.PhoneNames[phone - 1])];
    }

    private static Node Grow(Example[] all)
    {
        var root = new Node();
        Stack<(Node, Example[])> open = new([(root, all)]);
        while (open.TryPop(out (Node Node, Example[] Examples) next))
        {
            (Node node, Example[] examples) = next;
            var answers = examples.CountBy(example => example.Graphone)
                .OrderByDescending(answer => answer.Value).ToArray();
            node.Graphone = answers[0].Key;
            node.Question = answers.Length > 1 ? BestQuestion(examples, answers) : null;
            if (node.Question is var (feature, value))
            {
                open.Push((node.Yes = new(), Array.FindAll(examples, example => example.Context[feature] == value)));
                open.Push((node.No = new(), Array.FindAll(examples, example => example.Context[feature] != value)));
            }
        }

        return root;
    }

    // The question "is this feature that value?" that leaves the least entropy. Ties go to the nearer context.
    private static (int Feature, int Value)? BestQuestion(Example[] examples, KeyValuePair<int, int>[] answers)
    {
        Dictionary<int, int> columnOf = answers.Index().ToDictionary(answer => answer.Item.Key, answer => answer.Index);
        int[] columns = Array.ConvertAll(examples, example => columnOf[example.Graphone]);
        int[] totals = Array.ConvertAll(answers, answer => answer.Value), rest = new int[answers.Length];
        (double leastEntropy, (int, int)? best) = (Entropy(totals), null);
        for (int feature = 0; feature < Features; feature++)
        {
            int[]?[] counts = new int[]?[examples.Max(example => example.Context[feature]) + 1];
            for (int i = 0; i < examples.Length; i++)
            {
                (counts[examples[i].Context[feature]] ??= new int[answers.Length])[columns[i]]++;
            }

            foreach ((int value, int[]? yes) in counts.Index().Where(row => row.Item is not null))
            {
                TensorPrimitives.Subtract<int>(totals, yes, rest);
                double entropy = Entropy(yes!) + Entropy(rest);
                if (entropy < leastEntropy - 1e-6)
                {
                    (leastEntropy, best) = (entropy, (feature, value));
                }
            }
        }

        return best;
    }

    private static double Entropy(int[] counts)
    {
        return NLogN(counts.Sum()) - counts.Sum(NLogN);

        static double NLogN(int n) => n > 1 ? n * Math.Log(n) : 0;
    }

    private int[] Context(string letters, int[] graphones, int at)
    {
        int[] context = new int[Features];
        for (int distance = 1, feature = 0; distance <= LettersEachSide; distance++)
        {
            context[feature++] = at + distance < letters.Length ? _letterNumbers[letters[at + distance]] : 0;
            context[feature++] = at >= distance ? _letterNumbers[letters[at - distance]] : 0;
            if (distance <= SoundsBefore)
            {
                context[feature++] = at >= distance ? _sounds[graphones[at - distance]] : 0;
            }
        }

        return context;
    }

    private readonly record struct Example(int[] Context, int Graphone);

    private sealed class Node
    {
        public int Graphone { get; set; }

        public (int Feature, int Value)? Question { get; set; }

        public Node? Yes { get; set; }

        public Node? No { get; set; }
    }
}
