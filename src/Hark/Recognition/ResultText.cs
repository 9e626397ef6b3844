using System.Text.Json;
using Hark.Grammars.Syntax;
using static System.FormattableString;

namespace Hark.Recognition;

/// <summary>The forms in which every program prints a result.</summary>
internal static class ResultText
{
    public static string? Name(RejectionReason? reason) => reason switch
    {
        RejectionReason.NoSpeech => "no-speech",
        RejectionReason.NoMatch => "no-match",
        RejectionReason.TooLong => "too-long",
        _ => null,
    };

    public static string Describe(RecognitionResult result) => result switch
    {
        { Accepted: true } => Describe(new Alternative(result.Text, result.Intent, result.Slots, result.Confidence)),
        { Alternatives: [var guess, ..] } =>
            $"rejected ({Name(result.Reason)}); nearest \"{guess.Text}\" {Percent(guess.Confidence)}{Doubt(result)}",
        _ => $"rejected ({Name(result.Reason)})",
    };

    public static string Describe(Alternative heard)
    {
        string meaning = heard.Slots.Count == 0
            ? heard.Intent ?? ""
            : $"{heard.Intent} ({SlotText.Describe(heard.Slots)})".TrimStart();
        return $"\"{heard.Text}\" {(meaning.Length > 0 ? $"-> {meaning} " : "")}{Percent(heard.Confidence)}";
    }

    /// <summary>Writes the members of a result's JSON object, all but <c>file</c>.</summary>
    public static void Write(Utf8JsonWriter json, RecognitionResult result)
    {
        json.WriteBoolean("accepted", result.Accepted);
        json.WriteString("reason", Name(result.Reason));
        Write(json, new Alternative(result.Text, result.Intent, result.Slots, result.Confidence));
        json.WriteStartObject("slot_confidences");
        foreach ((string slot, double confidence) in result.SlotConfidences)
        {
            json.WriteNumber(slot, Math.Round(confidence, 3));
        }

        json.WriteEndObject();
        json.WriteString("doubted_word", result.DoubtedWord?.Word);
        json.WriteString("doubted_slot", result.DoubtedSlot);
        json.WriteStartArray("words");
        foreach (RecognizedWord word in result.Words)
        {
            json.WriteStartObject();
            json.WriteString("word", word.Word);
            json.WriteNumber("start", Math.Round(word.Start, 3));
            json.WriteNumber("end", Math.Round(word.End, 3));
            json.WriteNumber("confidence", Math.Round(word.Confidence, 3));
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("alternatives");
        foreach (Alternative alternative in result.Alternatives)
        {
            json.WriteStartObject();
            Write(json, alternative);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static string Describe(WakeDetection heard) => $"\"{heard.Text}\" {Percent(heard.Confidence)}";

    /// <summary>Writes the members of a detection's JSON object, all but <c>file</c>.</summary>
    public static void Write(Utf8JsonWriter json, WakeDetection heard)
    {
        json.WriteString("text", heard.Text);
        json.WriteNumber("start", Math.Round(heard.Start, 3));
        json.WriteNumber("end", Math.Round(heard.End, 3));
        json.WriteNumber("confidence", Math.Round(heard.Confidence, 3));
    }

    private static void Write(Utf8JsonWriter json, Alternative heard)
    {
        json.WriteString("text", heard.Text);
        json.WriteString("intent", heard.Intent);
        SlotText.Write(json, heard.Slots);
        json.WriteNumber("confidence", Math.Round(heard.Confidence, 3));
    }

    private static string Doubt(RecognitionResult result) => result.DoubtedWord is not { Word: var word } ? ""
        : result.DoubtedSlot is { } slot ? $"; unsure of {slot} \"{word}\""
        : $"; unsure of \"{word}\"";

    private static string Percent(double confidence) => Invariant($"[{(int)(confidence * 100)}%]");
}
