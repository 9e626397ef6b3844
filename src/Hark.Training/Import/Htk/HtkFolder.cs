namespace Hark.Training.Import.Htk;

/// <summary>
/// The files of an HTK model. HTK fixes no names, so these are the ones that its tutorial made usual.
/// </summary>
/// <param name="Models">The macros, when they have a file of their own, and the HMMs.</param>
/// <param name="List">The tied list, if there is one.</param>
/// <param name="Config">The feature configuration, if there is one.</param>
/// <param name="Dictionary">The pronunciations, if there are any.</param>
internal sealed record HtkFolder(string[] Models, string? List, string? Config, string? Dictionary)
{
    /// <summary>The model in a folder, or a model file with what lies beside it; null when there is none.</summary>
    public static HtkFolder? Find(string path)
    {
        string folder = File.Exists(path) ? Path.GetDirectoryName(path) is [_, ..] parent ? parent : "." : path;
        string[] files = Directory.Exists(folder)
            ? [.. Directory.GetFiles(folder, "*", new EnumerationOptions { IgnoreInaccessible = true })
                .Order(StringComparer.Ordinal)]
            : [];

        string? First(params string[] names) =>
            names.SelectMany(name => files.Where(file => IsNamed(file, name))).FirstOrDefault();

        if ((File.Exists(path) ? path : First("hmmdefs", "MMF", "newMacros", ".mmf")) is not { } model)
        {
            return null;
        }

        return new HtkFolder(
            First("macros") is { } macros && !IsNamed(model, "macros") ? [macros, model] : [model],
            First("tiedlist", "hmmlist"),
            First("config", "config.yaml", "wav_config", ".cfg", ".conf"),
            First("dict", ".dict", ".dic"));
    }

    // A name that starts with a dot stands for any name that ends so.
    private static bool IsNamed(string file, string name) => name.Equals(
        name[0] == '.' ? Path.GetExtension(file) : Path.GetFileName(file), StringComparison.OrdinalIgnoreCase);
}
