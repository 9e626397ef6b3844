using Hark.Grammars.Syntax;
using Hark.IO.Text;

namespace Hark.Host.Actions;

/// <summary>A sentence to act on, spoken or tapped on the kiosk.</summary>
internal sealed record VoiceCommand(
    string Text, string? Intent, IReadOnlyDictionary<string, object> Slots, double Confidence)
{
    /// <summary>The names that every command has a value for. A slot of the same name wins.</summary>
    public static readonly string[] Fields = ["intent", "text", "confidence"];

    /// <summary>A slot or one of <see cref="Fields"/>; empty for a slot that was not said.</summary>
    public string ValueOf(string name) => name switch
    {
        _ when Slots.TryGetValue(name, out object? slot) => SlotText.Format(slot),
        "intent" => Intent ?? "",
        "text" => Text,
        "confidence" => SlotText.Format(Math.Round(Confidence, 3)),
        _ => "",
    };

    public byte[] ToJson() => JsonText.Object(json =>
    {
        json.WriteString("text", Text);
        json.WriteString("intent", Intent);
        SlotText.Write(json, Slots);
        json.WriteNumber("confidence", Math.Round(Confidence, 3));
    });
}
