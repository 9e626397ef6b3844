using Hark.Training.Augmentation;
using Hark.Training.Corpora;

namespace Hark.Training.Neural;

/// <summary>The recordings that scenes are made from, before they are read.</summary>
/// <param name="Speech">Transcribed speech, by corpus.</param>
/// <param name="Noise">Recordings with no speech.</param>
/// <param name="Rooms">Impulse responses.</param>
internal sealed record SceneManifests(ManifestRow[][] Speech, ManifestRow[] Noise, ManifestRow[] Rooms);

/// <summary>Speech, and what to surround it with.</summary>
internal sealed record SceneSources(SpeechBank Speech, SoundBank Sounds)
{
    /// <summary>Reads the recordings. Those whose transcripts do not fit are left out.</summary>
    public static SceneSources Read(
        SceneManifests manifests, Func<ManifestRow, Labels> labels, int sampleRate, int seed)
    {
        var speech = new SpeechBank(manifests.Speech.Select(rows => new Workers()
            .Map(rows.Length, i =>
                new LabelledSpeech(rows[i], SoundBank.ReadSound(rows[i], sampleRate), labels(rows[i])))
            .Where(one => one.Labels.Words.Length > 0)
            .ToArray()));
        return new(speech, SoundBank.Read(sampleRate, speech.Talk, manifests.Noise, manifests.Rooms, seed));
    }
}
