using Hark.Grammars.Checking;
using Hark.Grammars.Syntax;
using Hark.Phonetics.Words;

namespace Hark;

/// <summary>Looks over a grammar for what would surprise its author once people speak to it.</summary>
internal sealed class GrammarCheck(Grammar grammar, Model model)
{
    private const int MaxListed = 50;
    private const int ShortestSentences = 5_000;
    private const int ShortSentenceWords = 30;
    private const int CoveringSentences = 40_000;

    private readonly Model _model = model.Speaking(grammar);
    private readonly Dictionary<string, int[][]> _spellings = [];
    private readonly Dictionary<string, Place> _places = [];

    public List<Finding> Run(int examplesPerIntent)
    {
        List<Finding> findings = [.. Pronunciations().OrderBy(finding => (finding.Place.Line, finding.Place.Column))];
        var examples = new List<Finding>();
        var sentences = new List<(Intent Intent, string[] Words)>();
        int shortest = Math.Max(ShortestSentences / Math.Max(1, grammar.ActiveIntents.Count), examplesPerIntent);
        foreach (Intent intent in grammar.ActiveIntents)
        {
            var finder = SentenceFinder.For(grammar.Rules, [intent]);
            string[][] covering = [.. finder.Covering().Take(CoveringSentences + 1)];
            if (covering.Length > CoveringSentences)
            {
                findings.Add(new(Finding.Note, intent.Place, $"only {CoveringSentences} sentences were compared."));
            }

            IEnumerable<string[]> both = covering.Concat(
                finder.ShortestFirst().Take(shortest).TakeWhile(words => words.Length <= ShortSentenceWords));
            string[][] some = [.. both.DistinctBy(words => string.Join(' ', words))];
            sentences.AddRange(some.Select(words => (intent, words)));
            examples.AddRange(Examples(intent, some, examplesPerIntent));
        }

        findings.AddRange(Listed(Ambiguities(sentences)));
        findings.AddRange(Listed(SoundAlikes([.. sentences.Select(sentence => sentence.Words)])));
        return [.. findings, .. Reachability.Unreachable(grammar.Rules), .. examples];
    }

    private static string Quote(IEnumerable<string> words) => $"\"{string.Join(' ', words)}\"";

    /// <summary>The words in which two sentences differ.</summary>
    private static (string[] First, string[] Second) Difference(string[] first, string[] second)
    {
        (int head, int tail) = SoundIndex.CommonEnds<string>(first, second);
        return (first[head..^tail], second[head..^tail]);
    }

    private IEnumerable<Finding> Listed(IEnumerable<Finding> findings) => findings.Take(MaxListed + 1).Select(
        (finding, i) => i < MaxListed
            ? finding
            : new Finding(Finding.Note, grammar.Rules.Place, $"only the first {MaxListed} of this kind are listed."));

    private IEnumerable<Finding> Pronunciations()
    {
        foreach ((int i, string word) in grammar.Graph.Words.Index())
        {
            string key = Spelling.Fold(word);
            Place place = _places[key] = grammar.PlaceOf(i);
            string fault = $"\"{word}\" has no pronunciation. Give it one in a dictionary (--dict).";
            try
            {
                _spellings[key] = _model.Lexicon.Spell(word);
            }
            catch (HarkException e) when (e.File is null)
            {
                (_spellings[key], fault) = ([], e.Cause);
            }

            if (_spellings[key] is [])
            {
                yield return new Finding(Finding.NoPronunciation, place, fault, word);
            }
            else if (_model.Pronouncer.Pronounce(word)[0] is var guess
                && guess.Source is PronunciationSource.Generalized or PronunciationSource.Guessed)
            {
                yield return new Finding(
                    Finding.Guessed, place, $"\"{word}\" is not in the dictionary, and is guessed as {guess}.", word);
            }
        }
    }

    private IEnumerable<Finding> Ambiguities(List<(Intent Intent, string[] Words)> sentences)
    {
        var reported = new HashSet<(string?, string?)>();
        foreach ((Intent intent, string[] words) in grammar.ActiveIntents.Count > 1 ? sentences : [])
        {
            string? winner = grammar.Match(words)?.Intent;
            if (winner != intent.Name && reported.Add((intent.Name, winner)))
            {
                yield return new Finding(
                    Finding.Ambiguous,
                    intent.Place,
                    $"{Quote(words)} fits both {winner} and {intent.Name}, and always gives {winner}.",
                    string.Join(' ', words));
            }
        }
    }

    private IEnumerable<Finding> SoundAlikes(string[][] sentences)
    {
        var reported = new HashSet<string>();
        var index =
            new SoundIndex(sentences.Select(words => Array.ConvertAll(words, word => _spellings[Spelling.Fold(word)])));
        foreach ((int a, int b, bool isSame) in index.Pairs())
        {
            (string[] one, string[] other) = Difference(sentences[a], sentences[b]);
            string key = string.Concat(new[] { Quote(one), Quote(other) }.Order(StringComparer.Ordinal));
            if (!reported.Contains(key) && grammar.Match(sentences[a]) is { } first
                && grammar.Match(sentences[b]) is { } second && !first.MeansTheSameAs(second))
            {
                reported.Add(key);
                yield return new Finding(
                    isSame ? Finding.SoundsAlike : Finding.SoundsClose,
                    _places[Spelling.Fold(other.Concat(one).First())],
                    $"\"{first.Text}\" and \"{second.Text}\" {(isSame ? "sound the same" : "differ by one sound")}" +
                    (first.Slots.Count == 0 && first.Intent == second.Intent ? "." : $": {first} or {second}."),
                    first.Text,
                    second.Text);
            }
        }
    }

    /// <summary>Sentences spread evenly from the shortest to the longest of those at hand.</summary>
    private IEnumerable<Finding> Examples(Intent intent, string[][] sentences, int wanted)
    {
        string[][] ordered = [.. sentences.OrderBy(words => words.Length)];
        int count = Math.Min(wanted, ordered.Length);
        return Enumerable.Range(0, count)
            .Select(i => grammar.Match(ordered[(long)i * (ordered.Length - 1) / Math.Max(count - 1, 1)])!)
            .Select(match => new Finding(Finding.Example, intent.Place, match.Describe(), match.Text));
    }
}
