using Hark.Core.Storage;
using Hark.Grammars.Syntax;
using Hark.Training.Corpora;
using Hark.Training.Units;

namespace Hark.Training.Recipes;

/// <summary>A trained model, and what it was made from.</summary>
/// <param name="Bytes">The <c>.hark</c> file.</param>
/// <param name="Units">Its units and its lexicon.</param>
/// <param name="Recordings">The recordings that were used, without their copies.</param>
internal sealed record TrainedModel(byte[] Bytes, Inventory Units, Recording[] Recordings)
{
    public Model Open(string name) => new(new ModelFile(Bytes, name));

    /// <summary>The choice among the transcripts that it was trained on.</summary>
    public Grammar Phrases()
    {
        IEnumerable<Node> phrases = Recordings.Select(recording => string.Join(' ', recording.Words)).Distinct()
            .Select(phrase => Node.InOrder([.. phrase.Split(' ').Select(word => new Word(word, default))]));
        return Grammar.Create(new RuleSet(default, [new Intent(null, Node.OneOf([.. phrases]), default)], []));
    }
}
