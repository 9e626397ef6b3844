using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.Devices.Logging;
using Hark.Host.Configuration;

namespace Hark.Host.Loading;

/// <summary>The model and grammar that some settings name, loaded and proved to work together.</summary>
internal sealed class Speech
{
    // The kiosk offers the best guess and these as "did you mean".
    private const int RunnersUp = 2;

    // One turn for the whole process: the other cores stay free for the microphone, however many clients speak.
    private static readonly SemaphoreSlim Turn = new(1);

    private readonly Lazy<Recognizer> _transcriber;

    public Speech(Settings settings, ILog log)
    {
        Model model = Model.Open(settings.Model, settings.Dictionary, settings.Language);
        var options = new RecognizerOptions { SampleRate = AudioRing.SampleRate };
        options = options with { Threshold = settings.Threshold ?? options.Threshold };
        Grammar = Grammar.Load(settings.Grammar, settings.Language);
        foreach (string warning in Grammar.Warnings)
        {
            log.Warning(warning);
        }

        Grammar.Sayable();
        Language = Array.Find([settings.Language, Grammar.Language], tag => tag is not null && !Path.IsPathRooted(tag))
            ?? "en";
        Wake = settings.Wake is null ? null : new WakeGate(Grammar, settings.Wake, log);
        if (settings.HasMicrophone)
        {
            int alternatives = settings.Web is null ? 0 : RunnersUp;
            Live = new Recognizer(model, Wake?.Grammar ?? Grammar, options with { Alternatives = alternatives });
        }
        else
        {
            // Finds a word with no pronunciation now, and not when the first client speaks.
            model.SpaceOf(Grammar);
        }

        _transcriber = new(() => new Recognizer(model, Grammar, options));
    }

    public Grammar Grammar { get; }

    public string Language { get; }

    public WakeGate? Wake { get; }

    /// <summary>The microphone's recognizer, if there is a microphone.</summary>
    public Recognizer? Live { get; }

    /// <summary>The text of the audio that <paramref name="play"/> pushes; empty if it is rejected.</summary>
    public async Task<string> TranscribeAsync(Action<Recognizer> play, CancellationToken cancel)
    {
        await Turn.WaitAsync(cancel);
        try
        {
            Recognizer recognizer = _transcriber.Value;
            recognizer.Reset();
            play(recognizer);
            return recognizer.Finish().Text;
        }
        finally
        {
            Turn.Release();
        }
    }
}
