using System.Text;
using System.Text.Json;

namespace Hark.Host.Actions;

/// <summary>Publishes to the broker. With no payload of its own, it sends the command as JSON.</summary>
internal sealed record PublishAction(ActionTemplate Topic, ActionTemplate? Payload, bool Retain) : IAction
{
    public const string Broker = "MQTT";

    public string Target => Broker;

    public IEnumerable<ActionTemplate> Templates => Payload is null ? [Topic] : [Topic, Payload];

    public Task RunAsync(VoiceCommand command, Outputs outputs, CancellationToken tooLate, CancellationToken stop)
    {
        byte[] payload = Payload is null
            ? command.ToJson()
            : Encoding.UTF8.GetBytes(Payload.Fill(command, Payload.IsJson ? InJsonString : null));
        return outputs.Broker.PublishAsync(Topic.Fill(command, AsTopicLevel), payload, Retain, tooLate);
    }

    /// <summary>A value fills exactly one level, and is never a wildcard or one of the broker's own topics.</summary>
    public static string AsTopicLevel(string value) => value.Length == 0
        ? "_"
        : string.Concat(value.Select(c => c is '/' or '+' or '#' or '$' || char.IsControl(c) ? '_' : c));

    private static string InJsonString(string value) => JsonEncodedText.Encode(value).Value;
}
