using Hark.Core.Ngrams;
using Hark.Core.Search;
using Hark.Ngrams;
using Hark.Recognition;

namespace Hark;

/// <summary>
/// An n-gram model of free speech, with the search tree of its words as one <see cref="Hark.Model"/> says them.
/// Immutable, and safe to share between threads.
/// </summary>
public sealed class LanguageModel
{
    private const int NamedInWarning = 5;

    /// <summary>Builds the tree.</summary>
    /// <param name="table">The n-grams.</param>
    /// <param name="file">Their file, for messages.</param>
    /// <param name="model">The acoustic model, with the search settings to use.</param>
    /// <param name="lookAhead">Whether to factor the n-grams over the tree.</param>
    internal LanguageModel(NgramTable table, string file, Model model, bool lookAhead = true)
    {
        Model = model;
        var vocabulary = new Vocabulary(table.Words, model.Lexicon, file);
        Warnings = vocabulary.Dropped.Count == 0 ? [] : [Describe(vocabulary.Dropped, file)];

        // The loop's arcs are free, because what a word costs depends on the token's history.
        string[] words = Array.ConvertAll(vocabulary.WordOfLabel, word => table.Words[word]);
        var loop = new WordGraph(words, [.. words.Select((_, label) => new WordArc(0, 0, label))], [0]);
        SearchGraph tree =
            SearchGraphBuilder.Build(loop, vocabulary.Pronunciations, model.Acoustics.Phones, model.Acoustics.Search);
        var search = new NgramSearch(
            table,
            vocabulary.WordOfLabel,
            Array.FindIndex(table.Words, Vocabulary.IsStart),
            Array.FindIndex(table.Words, Vocabulary.IsEnd),
            model.Acoustics.Search.LanguageWeight);
        Space = new SearchSpace(tree, words, SearchSpace.Verbatim)
        {
            Ngrams = lookAhead
                ? search with { LookAhead = new LookAheadTable(search, tree, vocabulary.Pronunciations) }
                : search,
        };
    }

    /// <summary>What was left out: one line about the words that have no pronunciation, if there are any.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The acoustic model, with the search settings for free speech.</summary>
    internal Model Model { get; }

    internal SearchSpace Space { get; }

    /// <summary>Reads an ARPA file, plain or gzipped, or a file from <c>hark lm pack</c>.</summary>
    /// <exception cref="HarkException">
    /// The file cannot be read, is faulty, or has no word that the model can say.
    /// </exception>
    public static LanguageModel Load(string path, Model model)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(model);
        return new LanguageModel(NgramFile.Read(path), path, model.With(SearchFor(model)));
    }

    /// <summary>
    /// Thousands of words need more tokens than a grammar. The default settings suit commands, so a model that has
    /// those also gets a beam and weights that were tuned on read speech.
    /// </summary>
    internal static SearchOptions SearchFor(Model model) => model.Acoustics.Search != new SearchOptions()
        ? model.Acoustics.Search with { MaxTokens = 3000 }
        : model.Acoustics.Search with
        {
            MaxTokens = 5500,
            Beam = 200,
            FrameStride = 1,
            LanguageWeight = 10,
            NetworkWeight = 0.7f,
        };

    private static string Describe(List<string> dropped, string file)
    {
        string count = dropped.Count == 1
            ? "1 word has no pronunciation and is"
            : $"{dropped.Count} words have no pronunciation and are";
        string some = string.Join(", ", dropped.Take(NamedInWarning)) + (dropped.Count > NamedInWarning ? ", .." : "");
        return $"{file}: {count} dropped: {some}. A dictionary (--dict) can add pronunciations.";
    }
}
