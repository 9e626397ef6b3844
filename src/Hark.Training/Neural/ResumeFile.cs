using Hark.Core.Storage;
using Hark.IO.Files;

namespace Hark.Training.Neural;

/// <summary>Work that a killed run goes on from. Only a run with the same fingerprint uses it.</summary>
internal static class ResumeFile
{
    private const int MaxBytes = 1 << 30;

    /// <summary>What was saved, or null when there is nothing for this run.</summary>
    /// <exception cref="HarkException">The file is damaged.</exception>
    public static SectionReader? Open(string path, string tag, string fingerprint) =>
        File.Exists(path) && new ModelFile(InputFile.ReadAllBytes(path, MaxBytes), path).Read(tag) is var section
            && section.Text() == fingerprint ? section : null;

    public static void Save(string path, string tag, string fingerprint, Action<SectionWriter> write)
    {
        SectionWriter section = new SectionWriter().Text(fingerprint);
        write(section);
        OutputFile.Write(path, ModelFile.Pack([new(tag, section.Bytes)]));
    }
}
