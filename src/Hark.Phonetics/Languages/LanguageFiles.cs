using System.Text;
using Hark.Phonetics.Rewriting;

namespace Hark.Phonetics.Languages;

/// <summary>The files of one language: built in under its code, or in a user's folder.</summary>
internal sealed class LanguageFiles(string codeOrFolder)
{
    private const string Root = "languages/";

    public string Name => codeOrFolder;

    public bool Has(string file) =>
        IsBuiltIn ? ResourceNames.Contains($"{Root}{Name}/{file}") : File.Exists(PathOf(file));

    public static IEnumerable<string> BuiltInWith(string file) => ResourceNames
        .Select(name => name.Split('/')).Where(parts => parts is ["languages", _, var last] && last == file)
        .Select(parts => parts[1]).Order(StringComparer.Ordinal);

    public DataFile Open(string file)
    {
        if (!IsBuiltIn)
        {
            return DataFile.Read(PathOf(file));
        }

        using Stream stream = typeof(LanguageFiles).Assembly.GetManifestResourceStream($"{Root}{Name}/{file}")
            ?? throw new HarkException(null, $"the language \"{Name}\" has no {file}.");
        using var reader = new StreamReader(stream, Encoding.UTF8);
        return new DataFile(PathOf(file), reader.ReadToEnd());
    }

    private static string[] ResourceNames => typeof(LanguageFiles).Assembly.GetManifestResourceNames();

    private bool IsBuiltIn =>
        Array.Exists(ResourceNames, name => name.StartsWith($"{Root}{Name}/", StringComparison.Ordinal));

    private string PathOf(string file) => Path.Combine(Name, file);
}
