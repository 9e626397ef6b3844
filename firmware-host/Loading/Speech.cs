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

        // A wake phrase is in the grammar's language.
        Model = model = settings.Wake is [] ? model : model.Speaking(Grammar);
        options = options with { IntentThresholds = Thresholds(settings, fetched is null ? null : log) };
        Gate = WakeGate.For(model, Grammar, settings.Wake);
        Spottable = Gate is null ? settings.Wake : [];
        if (settings.HasMicrophone)
        {
            int alternatives = settings.Web is null ? 0 : RunnersUp;
            Live = new Recognizer(
                model, Gate?.Grammar ?? Grammar, options with { Alternatives = alternatives, WakePhrases = Spottable });
        }
        else
        {
            // Finds a word with no pronunciation now, and not when the first client speaks.
            model.SpaceOf(Grammar);
            _ = Spottable is [] ? null : new WakeSpotter(model, Spottable);
        }

        Recognizers = new(() => new Recognizer(model, Grammar, options));
    }

    public Grammar Grammar { get; }

    public Home? Home { get; }

    public string Language { get; }

    public Model Model { get; }

    /// <summary>The wake phrases, if the model can spot them.</summary>
    public IReadOnlyList<WakePhrase> Spottable { get; }

    /// <summary>What listens for the wake phrase if it cannot.</summary>
    public WakeGate? Gate { get; }

    /// <summary>The microphone's recognizer, if there is a microphone.</summary>
    public Recognizer? Live { get; }

    /// <summary>For the audio of Wyoming clients.</summary>
    public RecognizerPool Recognizers { get; }

    /// <summary>Whether a client's language tag, if it gives one, is that of the grammar in any region.</summary>
    public bool Understands(string? language) =>
        language is null or "" or "*" || LanguageTag.Primary(language) == LanguageTag.Primary(Language);

    /// <summary>
    /// A misspelt intent would leave a door at the lamp's threshold. But one may be missing only until Home Assistant
    /// has given its names, which is then said in <paramref name="lenient"/>.
    /// </summary>
    private Dictionary<string, double> Thresholds(Settings settings, ILog? lenient)
    {
        Dictionary<string, double> thresholds = [];
        foreach ((string name, double threshold, Place place) in settings.Thresholds)
        {
            string[] intents = [.. Grammar.Intents.Where(one => one.Equals(name, StringComparison.OrdinalIgnoreCase))];
            Array.ForEach(intents, intent => thresholds[intent] = threshold);
            if (intents is [])
            {
                string known = string.Join(", ", Grammar.Intents.DefaultIfEmpty("none"));
                HarkException error = place.Error($"the grammar has no intent \"{name}\". It has {known}.");
                (lenient ?? throw error).Warning(error.Message);
            }
        }

        return thresholds;
    }
}
