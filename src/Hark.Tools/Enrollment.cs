using Hark.IO.Audio;
using Hark.Phonetics.Words;
using Hark.Tools.Enrolment;
using Hark.Training.Corpora;
using Hark.Training.Recipes;

namespace Hark.Training;

/// <summary>
/// Makes a model of some words or phrases, in any language, from a few takes of each. The takes are kept in a folder
/// as <c>hark enroll</c> keeps them, so either can go on from the other. For one thread at a time.
/// </summary>
public sealed class Enrollment
{
    private readonly TakeFolder _takes;
    private readonly string _speaker;

    /// <summary>Opens a folder of takes, or one that the first take will make.</summary>
    /// <param name="folder">Where the recordings and their manifest are kept.</param>
    /// <param name="speaker">Who is speaking, so that several people can add their takes.</param>
    /// <exception cref="HarkException">The folder's manifest cannot be read.</exception>
    public Enrollment(string folder, string speaker = "")
    {
        ArgumentNullException.ThrowIfNull(folder);
        ArgumentNullException.ThrowIfNull(speaker);
        (_takes, _speaker) = (new TakeFolder(folder), TakeFolder.TidySpeaker(speaker));
    }

    /// <summary>The phrases that have a take, by any speaker.</summary>
    public IReadOnlyList<string> Phrases => [.. _takes.Rows.Select(row => row.Text).DistinctBy(Spelling.Fold)];

    /// <summary>How many takes of a phrase this speaker has given. Five are usually enough.</summary>
    public int CountOf(string phrase) => _takes.CountOf(Tidy(phrase), _speaker);

    /// <summary>Waits for speech and the pause after it, and keeps that as a take.</summary>
    /// <param name="phrase">What will be said.</param>
    /// <param name="audio">
    /// WAV, or little-endian 16-bit mono samples at 16 kHz, as from a microphone's <c>OpenStream</c>. It stays open,
    /// and may have been read past the take.
    /// </param>
    /// <exception cref="HarkException">
    /// The take will not do: nothing was said for five seconds, it clipped, or it went on too long. The message is
    /// written for the speaker. Nothing is kept, so just ask again.
    /// </exception>
    public void Record(string phrase, Stream audio)
    {
        phrase = Tidy(phrase);
        ArgumentNullException.ThrowIfNull(audio);
        using var reader = AudioReader.Borrow(audio, "the audio stream", new PcmFormat(TakeRecorder.SampleRate));
        Take? take = TakeRecorder.Of(reader).Record();
        _takes.Add(phrase, _speaker, take is { Fault: null }
            ? take.Samples
            : throw new HarkException(null, take?.Fault ?? TakeRecorder.Silent));
    }

    /// <summary>Keeps a copy of a whole audio file as a take.</summary>
    /// <exception cref="HarkException">The file cannot be read as audio, or the copy cannot be written.</exception>
    public void Add(string phrase, string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        _takes.Add(Tidy(phrase), _speaker, AudioReader.ReadAll(path, TakeRecorder.SampleRate));
    }

    /// <summary>Trains a model on every take in the folder, on all cores.</summary>
    /// <exception cref="HarkException">There is no take that can be used.</exception>
    public TrainingResult Train()
    {
        List<string> warnings = [];
        var log = new TrainingLog(_takes.ManifestPath, warn: warnings.Add);
        TrainedModel trained = new Trainer(TakeFolder.Recipe, new Workers(), log).Train(log.RequireAny(_takes.Rows));
        return new TrainingResult(trained.Bytes, trained.Phrases(), warnings);
    }

    /// <summary>
    /// The phrases that need more takes, or other wording: models that were trained without some of their takes miss
    /// those or mistake them. It takes about twice as long as <see cref="Train"/>.
    /// </summary>
    /// <exception cref="HarkException">There are too few takes to leave any out.</exception>
    public IReadOnlyList<string> FindWeakPhrases() =>
    [
        .. from check in PhraseCheck.Run(_takes.Rows, TakeFolder.Recipe, new Workers(), _takes.ManifestPath)
           where check.NeedsMoreTakes
           select check.Phrase,
    ];

    private static string Tidy(string phrase)
    {
        ArgumentNullException.ThrowIfNull(phrase);
        return phrase.Any(char.IsLetterOrDigit)
            ? TakeFolder.Tidy(phrase)
            : throw new ArgumentException("The phrase has no words.", nameof(phrase));
    }
}
