using Hark.Core.Storage;
using Hark.IO.Files;

namespace Hark.Training;

/// <summary>A model that was just trained or adapted. Immutable.</summary>
public sealed class TrainingResult
{
    private readonly byte[] _bytes;

    internal TrainingResult(byte[] bytes, Grammar? phrases, IReadOnlyList<string> warnings)
    {
        (_bytes, Warnings) = (bytes, warnings);
        Model = new Model(new ModelFile(bytes, "the new model"));
        Grammar = phrases;
    }

    /// <summary>The model, ready for a <see cref="Recognizer"/>.</summary>
    public Model Model { get; }

    /// <summary>After an enrolment, the choice among its phrases; null after an adaptation.</summary>
    public Grammar? Grammar { get; }

    /// <summary>The recordings and words that had to be left out, each with the reason.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Writes a <c>.hark</c> file for <see cref="Model.Load(string)"/>. It is whole or not there.</summary>
    /// <exception cref="HarkException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        OutputFile.Write(path, _bytes);
    }
}
