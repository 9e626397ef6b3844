using System.Net;
using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;
using Hark.Host.Actions;
using Hark.IO.Audio;
using Hark.IO.Text;
using Hark.Phonetics.Languages;

namespace Hark.Host.Configuration;

/// <summary>Reads the configuration file. Every fault is named with its line.</summary>
internal static class SettingsReader
{
    public const int MaxBytes = 1 << 20;
    public const int MaxChoices = 200;

    public static Settings Read(string path) => Parse(TextFile.Read(path, maxBytes: MaxBytes), path);

    public static Settings Parse(string text, string path)
    {
        var top = new Section(
            YamlReader.Read(text, path), "the configuration", "grammar", "model", "dict", "lang", "threshold",
            "microphone", "button", "led", "wake", "actions", "mqtt", "wyoming", "web", "choices",
            "home", "area", "home-assistant", "mdns", "courtesy", "channel", "sounds", "thresholds");
        bool hasButton = top["button"] is not null && !top.Is("button", "none");
        bool hasPin = hasButton && !top.Is("button", "web");
        int? buttonPin = hasPin ? top.Pin("button", ", or web for the kiosk's button alone") : null;
        int? ledPin = top.Is("led", "none") ? null : top.Pin("led");
        if (hasButton && !hasPin && top["web"] is null)
        {
            throw top.Error("button", "\"button: web\" needs the kiosk. Add \"web: 127.0.0.1:8080\".");
        }

        if (ledPin is not null && ledPin == buttonPin)
        {
            throw top.Error("led", $"GPIO {ledPin} is already the button.");
        }

        MqttSettings? mqtt = top["mqtt"] is { } broker ? MqttReader.Read(broker) : null;
        List<Warning> warnings = [];
        return new Settings(HomeSettings.ReadGrammars(top))
        {
            Home = top.File("home"),
            HomeAssistant = HomeSettings.Read(top),
            Area = top.Text("area"),
            Model = top.File("model"),
            Dictionary = top.File("dict"),
            Language = ReadLanguage(top),
            Threshold = (double?)top.Number("threshold", 0, 1),
            Courtesy = top.Flag("courtesy") ?? true,
            Thresholds = RecognitionSettings.ReadThresholds(top),
            HasMicrophone = !top.Is("microphone", "none"),
            Microphone = top.Text("microphone"),
            Channel = top.Whole("channel", 0, PcmFormat.MaxChannels - 1),
            Sounds = SoundSettings.Read(top),
            PushToTalk = hasButton,
            ButtonPin = buttonPin,
            LedPin = ledPin,
            Wake = RecognitionSettings.ReadWake(top),
            Rules = RulesReader.Read(top, mqtt, [buttonPin, ledPin], warnings),
            Warnings = warnings,
            Mqtt = mqtt,
            Wyoming = ReadAddress(top, "wyoming", 10300),
            Mdns = top.Flag("mdns") ?? true,
            Web = ReadAddress(top, "web", 8080),
            Choices = (top["choices"]?.AsList() ?? []) is { Count: <= MaxChoices } choices
                ? [.. choices.Select(choice => (Section.TextOf(choice, "a choice"), choice.Place))]
                : throw top.Error("choices", $"there are more choices than the limit of {MaxChoices}."),
        };
    }

    /// <summary>A code, or the full path of a folder of rules.</summary>
    private static string? ReadLanguage(Section top) =>
        top.Text("lang") is { } name && !Language.BuiltIn.Contains(name)
        && Path.GetFullPath(name, top.Folder) is var folder && Language.IsFolder(folder)
            ? folder
            : top.Text("lang");

    private static IPEndPoint? ReadAddress(Section top, string key, int usualPort)
    {
        if (top.Text(key) is not { } text || top.Is(key, "none"))
        {
            return null;
        }

        // A bare number would otherwise be read as an IPv4 address.
        (string host, int? port) = Section.SplitPort(text.All(char.IsAsciiDigit) ? $"localhost:{text}" : text);
        return IPAddress.TryParse(host == "localhost" ? "127.0.0.1" : host, out IPAddress? address) && port.HasValue
            ? new IPEndPoint(address, port.Value)
            : throw top.Error(
                key, $"\"{key}\" must be ADDRESS:PORT, such as 127.0.0.1:{usualPort}; 0.0.0.0 serves the network.");
    }
}
