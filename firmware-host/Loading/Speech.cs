using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.Devices.Logging;
using Hark.Grammars.Formats.Hassil;
using Hark.Grammars.Syntax;
using Hark.Host.Configuration;
using Hark.Recognition;

namespace Hark.Host.Loading;

/// <summary>The model and grammar that some settings name, loaded and proved to work together.</summary>
internal sealed class Speech
{
    // The kiosk offers the best guess and these as "did you mean".
    private const int RunnersUp = 2;

    /// <param name="settings">The configuration.</param>
    /// <param name="log">Gets the grammar's warnings.</param>
    /// <param name="fetched">The names from Home Assistant, if the settings name one.</param>
    public Speech(Settings settings, ILog log, Home? fetched = null)
    {
        Model model = Model.Open(settings.Model, settings.Dictionary, settings.Language);
        var options = new RecognizerOptions { SampleRate = AudioRing.SampleRate };
        options = options with { Threshold = settings.Threshold ?? options.Threshold };
        Home = settings.Home is null ? fetched : HomeFile.Read(settings.Home);
        Grammar = Grammar.Load(settings.Grammars, settings.Language, new Surroundings
        {
            Home = Home,
            Area = settings.Area,
            AreaComesLater = settings.Wyoming is not null,
            AddsBuiltIn = settings.HomeAssistant?.AddsBuiltIn is true,
            Pronounceable = model.Pronounceable,
        }).WithCourtesy(settings.Courtesy);
        foreach (string warning in Grammar.Warnings)
        {
            log.Warning(warning);
        }

        // Sentences that all need a name are rightly empty until Home Assistant has answered.
        _ = fetched is null ? Grammar.Sayable() : Grammar;
        Language = Array.Find([settings.Language, Grammar.Language], tag => tag is not null && !Path.IsPathRooted(tag))
            ?? "en";
        if (!Understands(Home?.Language))
        {
            log.Warning($"the home's language is \"{Home!.Language}\", and the sentences are in \"{Language}\".");
        }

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

        Recognizers = new(() => new Recognizer(model, Grammar, options));
    }

    public Grammar Grammar { get; }

    public Home? Home { get; }

    public string Language { get; }

    public WakeGate? Wake { get; }

    /// <summary>The microphone's recognizer, if there is a microphone.</summary>
    public Recognizer? Live { get; }

    /// <summary>For the audio of Wyoming clients.</summary>
    public RecognizerPool Recognizers { get; }

    /// <summary>Whether a client's language tag, if it gives one, is that of the grammar in any region.</summary>
    public bool Understands(string? language) =>
        language is null or "" or "*" || LanguageTag.Primary(language) == LanguageTag.Primary(Language);
}
