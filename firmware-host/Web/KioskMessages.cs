using System.Text.Json;
using Hark.Grammars.Syntax;
using Hark.Host.Loading;
using Hark.IO.Text;
using Hark.Recognition;

namespace Hark.Host.Web;

internal sealed record KioskStatus(double Level, bool Listening, string Partial, string Microphone);

/// <summary>What the service tells the kiosk page.</summary>
internal static class KioskMessages
{
    // Below this a guess is not worth a question, and a runner-up this far behind the best is not close to it.
    private const double LeastConfidence = 0.15;
    private const double CloseRatio = 0.4;

    public static byte[] Choices(Setup setup) => JsonText.Object(json =>
    {
        json.WriteString("type", "choices");
        WriteTiles(json, "tiles", setup.Menu.Tiles);
        json.WriteBoolean("complete", setup.Menu.IsComplete);
        json.WriteBoolean("canTalk", setup.Settings.HasMicrophone);
        json.WriteString("wake", setup.Settings.Wake is [var first, ..] ? first.Text : null);
        json.WriteString("language", setup.Speech.Language);
    });

    public static byte[] Status(KioskStatus status) => JsonText.Object(json =>
    {
        json.WriteString("type", "status");
        json.WriteNumber("level", status.Level);
        json.WriteBoolean("listening", status.Listening);
        json.WriteString("partial", status.Partial);
        json.WriteString("microphone", status.Microphone);
    });

    public static byte[] Outcome(long result, bool done) => JsonText.Object(json =>
    {
        json.WriteString("type", "outcome");
        json.WriteNumber("id", result);
        json.WriteBoolean("done", done);
    });

    public static byte[] Result(RecognitionResult result, bool isPending, long id, Grammar grammar) =>
        JsonText.Object(json => WriteResult(json, result, isPending, id, grammar));

    /// <summary>
    /// The alternatives that are close to the best guess, which after a rejection is itself among them.
    /// </summary>
    public static IEnumerable<Alternative> Suggestions(RecognitionResult result) => result.Alternatives
        .Where(other => other.Confidence >= Math.Max(LeastConfidence, result.Confidence * CloseRatio));

    private static void WriteResult(
        Utf8JsonWriter json, RecognitionResult result, bool isPending, long id, Grammar grammar)
    {
        json.WriteString("type", "result");
        json.WriteNumber("id", id);
        json.WriteBoolean("accepted", result.Accepted);
        json.WriteBoolean("pending", isPending);
        json.WriteString("reason", ResultText.Name(result.Reason));
        json.WriteString("text", result.Text);
        json.WriteString("doubtedWord", result.DoubtedWord?.Word);
        json.WriteString("doubtedSlot", result.DoubtedSlot);
        json.WriteString("meaning", Tile.Of(result.Text, result.Intent, result.Slots, grammar).Meaning);
        SlotText.Write(json, result.Slots);
        WriteTiles(
            json,
            "suggestions",
            Suggestions(result).Select(other => Tile.Of(other.Text, other.Intent, other.Slots, grammar)));
    }

    private static void WriteTiles(Utf8JsonWriter json, string name, IEnumerable<Tile> tiles)
    {
        json.WriteStartArray(name);
        foreach (Tile tile in tiles)
        {
            json.WriteStartObject();
            json.WriteString("title", tile.Title);
            json.WriteString("text", tile.Text);
            json.WriteString("meaning", tile.Meaning);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
