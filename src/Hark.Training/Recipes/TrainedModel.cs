using Hark.Core.Storage;
using Hark.Grammars.Formats.PhraseLists;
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
    public Grammar Phrases() => Grammar.Create(PhraseListReader.Read(
        string.Join('\n', Recordings.Select(recording => string.Join(' ', recording.Words)).Distinct()), null));
}
