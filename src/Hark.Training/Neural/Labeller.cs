using System.IO.Hashing;
using System.Text;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.IO.Audio;
using Hark.Training.Corpora;
using Hark.Training.Estimation;
using Hark.Training.Models;

namespace Hark.Training.Neural;

/// <summary>What was said when in a recording. Both are empty when its transcript does not fit.</summary>
/// <param name="States">Each frame's tied state.</param>
/// <param name="Words">The frames of each word of the transcript.</param>
internal sealed record Labels(ushort[] States, Range[] Words);

/// <summary>Gives each frame of transcribed speech a tied state, by aligning it with a teacher model.</summary>
internal sealed class Labeller(Model teacher, StateMap map, TrellisRunner runner)
{
    private const string Tag = "LABL";

    private readonly FeatureExtractor _extractor = new(teacher.Acoustics.Features, teacher.Acoustics.NewDetector());

    private Utterance Utterance => _extractor.Utterance;

    /// <summary>
    /// Labels each recording. The labels are kept in a file, from which a run with the same teacher and transcripts
    /// takes them.
    /// </summary>
    public static Func<ManifestRow, Labels> Label(
        Model teacher, StateMap map, ManifestRow[][] corpora, string? keptPath, Action<string> warn)
    {
        ManifestRow[] rows = [.. corpora.SelectMany(corpus => corpus)];
        var labels = new Dictionary<ManifestRow, Labels>(ReferenceEqualityComparer.Instance);
        foreach ((ManifestRow row, Labels found) in rows.Zip(Label(teacher, map, rows, keptPath)))
        {
            if ((labels[row] = found).Words.Length == 0 && row.Text.Length > 0)
            {
                warn($"{row.Audio}: skipped, because its transcript cannot be aligned.");
            }
        }

        return row => labels[row];
    }

    private static Labels[] Label(Model teacher, StateMap map, ManifestRow[] rows, string? keptPath)
    {
        string fingerprint = Fingerprint(teacher, rows);
        if (keptPath is not null && ResumeFile.Open(keptPath, Tag, fingerprint) is { } kept)
        {
            return Arrays.Of(rows.Length, _ =>
                new Labels([.. kept.Table<ushort>().Span], [.. kept.Table<Range>().Span]));
        }

        var workers = new Workers();
        Labeller[] labellers = Array.ConvertAll(
            TrellisRunner.Team(MixtureQuantizer.Restore(teacher.Acoustics.Mixtures), null, workers),
            runner => new Labeller(teacher, map, runner));
        Labels[] labels = workers.Map(rows.Length, labellers, (labeller, i) => labeller.Label(rows[i]));
        if (keptPath is not null)
        {
            ResumeFile.Save(keptPath, Tag, fingerprint, section =>
                Array.ForEach(labels, one => section.Table<ushort>(one.States).Table<Range>(one.Words)));
        }

        return labels;
    }

    private static string Fingerprint(Model teacher, ManifestRow[] rows)
    {
        var hash = new XxHash128();
        foreach (ReadOnlyMemory<byte> section in teacher.File.ToSections().Values)
        {
            hash.Append(section.Span);
        }

        foreach (ManifestRow row in rows)
        {
            hash.Append(Encoding.UTF8.GetBytes($"{Path.GetFileName(row.Audio)}\t{row.Text}\n"));
        }

        return Convert.ToHexString(hash.GetCurrentHash());
    }

    private Labels Label(ManifestRow row)
    {
        float[] samples = AudioReader.ReadAll(row.Audio, teacher.Acoustics.Features.SampleRate);
        return Workers.Attempt(() => Align(samples, row)).Result ?? new Labels([], []);
    }

    private Labels? Align(float[] samples, ManifestRow row)
    {
        FeatureOptions features = teacher.Acoustics.Features;
        string[] words = Transcript.Words(row.Text);
        var trellis = new Trellis(Trellis.Network(words, teacher, teacher.Acoustics.Search));
        _extractor.Hear(samples, features.SampleRate);
        if (runner.Run(trellis, _extractor.ToRecording(row, words), bestOnly: true) is not { } passage)
        {
            return null;
        }

        ushort[] states = Arrays.Of((samples.Length / features.HopSamples) + 1, _ => map.Silence);
        foreach (Visit visit in passage.Visits.Where(visit => map.PhoneOf[visit.State] != map.SilentPhone))
        {
            states[Utterance.Time(visit.Frame)] = (ushort)visit.State;
        }

        var spans = new List<Range>();
        foreach (ReadOnlySpan<PhoneSpan> word in new DecodedPath.WordEnumerator(passage.Phones))
        {
            spans.Add((int)Utterance.Time(word[0].Start)..((int)Utterance.Time(word[^1].End - 1) + 1));
        }

        var labels = new Labels(states, [.. spans]);
        PauseEdges.Trim(labels, samples, features, map.Silence);
        return labels;
    }
}
