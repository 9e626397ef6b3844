using Hark.Core.Ngrams;
using Hark.Core.Storage;
using Hark.Ngrams;

namespace Hark.Tools.Tests.Formats;

/// <summary>The files that <c>make-files</c> wrote, and how each is put to use.</summary>
internal static class KeptFiles
{
    public static string Recording => PathOf("lights-on.wav");

    public static string PathOf(string name) =>
        Needs.Repository($"tests/Hark.Tools.Tests/Formats/version-1/{name}");

    /// <summary>Listens for what the file holds, or else for the phrases.</summary>
    public static Recognizer Open(ModelFile file, string phrases, RecognizerOptions options)
    {
        var model = new Model(file);
        return file.Has(NgramTable.Tag)
            ? new Recognizer(new LanguageModel(NgramFile.Read(file), file.Name, model), options)
            : new Recognizer(model, model.Grammar ?? Grammar.Parse(phrases), options);
    }
}
