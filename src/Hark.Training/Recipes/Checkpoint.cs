using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Hark.Core.Storage;
using Hark.IO.Files;
using Hark.Training.Corpora;
using Hark.Training.Units;

namespace Hark.Training.Recipes;

/// <summary>
/// The latest step of a run, kept in a file so that a killed run goes on from there and ends with the same model. It
/// is used only by a run with the same options, words and features.
/// </summary>
internal sealed class Checkpoint
{
    private const string Tag = "DRFT";
    private const int MaxBytes = 1 << 30;

    private readonly string _path, _fingerprint;
    private readonly UnitSelection _selection;

    public Checkpoint(string path, TrainingOptions options, UnitSelection selection)
    {
        (_path, _selection) = (path, selection);
        var hash = new XxHash128();
        void Add(string text) => hash.Append(Encoding.UTF8.GetBytes(text + '\n'));
        Add($"{typeof(Checkpoint).Assembly.GetName().Version}");
        Add($"{options.Units.Kind} {options.Start} {options.Mixtures} {options.TiedStates}");
        foreach (Inventory units in new[] { selection.First, selection.Final })
        {
            Array.ForEach(units.Units, unit => Add($"{unit.Name} {unit.States}"));
            Add(units.LexiconText());
        }

        foreach (Recording recording in selection.Recordings)
        {
            Add(string.Join(' ', recording.Words));
            hash.Append(MemoryMarshal.AsBytes(recording.Features.AsSpan()));
        }

        _fingerprint = Convert.ToHexString(hash.GetCurrentHash());
    }

    public static string PathFor(string modelPath) => modelPath + ".checkpoint";

    /// <summary>The draft and the steps that made it, or null when training must start afresh.</summary>
    public (Draft Draft, int Steps)? Load(TrainingLog log)
    {
        if (!File.Exists(_path))
        {
            return null;
        }

        try
        {
            SectionReader section = new ModelFile(InputFile.ReadAllBytes(_path, MaxBytes), _path).Read(Tag);
            if (section.Text() == _fingerprint)
            {
                return (Draft.Read(section, _selection), section.Int());
            }

            log.Progress($"{_path} is from other recordings or options; starting afresh");
        }
        catch (HarkException)
        {
            log.Warn($"{_path}: the checkpoint is damaged; starting afresh.");
        }

        return null;
    }

    public void Save(Draft draft, int steps) => OutputFile.Write(
        _path,
        ModelFile.Pack([new(Tag, draft.Write(new SectionWriter().Text(_fingerprint), _selection).Int(steps).Bytes)]));
}
