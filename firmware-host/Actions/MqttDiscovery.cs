using Hark.Grammars.Syntax;
using Hark.IO.Text;

namespace Hark.Host.Actions;

/// <summary>
/// Shows Hark in Home Assistant as a device with one event entity, whose event types are the intents. As an action,
/// it fires that event.
/// </summary>
/// <param name="Prefix">The first level of Home Assistant's discovery topics.</param>
/// <param name="Name">Tells this device from others.</param>
internal sealed record MqttDiscovery(string Prefix, string Name) : IAction
{
    public const string DefaultPrefix = "homeassistant";

    // For a list of phrases, which has no intents.
    private const string PlainEvent = "command";

    /// <summary>The grammar's intents, a line each, so that equal records have equal intents.</summary>
    public string Intents { get; init; } = "";

    public string Target => PublishAction.Broker;

    public IEnumerable<ActionTemplate> Templates => [];

    public string ConfigTopic => $"{Prefix}/event/hark_{Id}/command/config";

    public string AvailabilityTopic => $"hark/{Id}/availability";

    private string EventTopic => $"hark/{Id}/event";

    // Discovery topics take only ASCII letters, digits, "_" and "-". Other letters become their codes, to stay apart.
    private string Id => string.Concat(Name.ToLowerInvariant().Select(c =>
        char.IsAsciiLetterOrDigit(c) || c == '-' ? $"{c}" : char.IsAscii(c) ? "_" : $"{(int)c:x4}"));

    public byte[] Config(string availabilityTopic) => JsonText.Object(json =>
    {
        string version = typeof(MqttDiscovery).Assembly.GetName().Version!.ToString(3);
        json.WriteString("name", "Command");
        json.WriteString("unique_id", $"hark_{Id}_command");
        json.WriteString("state_topic", EventTopic);
        json.WriteString("availability_topic", availabilityTopic);
        json.WriteStartArray("event_types");
        Array.ForEach(Intents.Length > 0 ? Intents.Split('\n') : [PlainEvent], json.WriteStringValue);
        json.WriteEndArray();
        json.WriteStartObject("device");
        json.WriteString("identifiers", $"hark_{Id}");
        json.WriteString("name", $"Hark {Name}");
        json.WriteString("sw_version", version);
        json.WriteEndObject();
        json.WriteStartObject("origin");
        json.WriteString("name", "Hark");
        json.WriteString("sw_version", version);
        json.WriteEndObject();
    });

    public Task RunAsync(VoiceCommand command, Outputs outputs, CancellationToken tooLate, CancellationToken stop)
    {
        byte[] payload = JsonText.Object(json =>
        {
            json.WriteString("event_type", command.Intent ?? PlainEvent);
            json.WriteString("text", command.Text);
            SlotText.Write(json, command.Slots);
            json.WriteNumber("confidence", Math.Round(command.Confidence, 3));
        });
        return outputs.Broker.PublishAsync(EventTopic, payload, retain: false, tooLate);
    }
}
