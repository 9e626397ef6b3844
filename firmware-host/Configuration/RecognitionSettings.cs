using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;
using Hark.Phonetics.Words;

namespace Hark.Host.Configuration;

/// <summary>The least confidence for one intent, and where that was written.</summary>
internal sealed record IntentThreshold(string Intent, double Threshold, Place Place);

/// <summary>Reads the keys that give names a number from 0 to 1.</summary>
internal static class RecognitionSettings
{
    /// <summary>Reads "wake": a phrase, a list of them, or a map from each to its sensitivity.</summary>
    public static WakePhrase[] ReadWake(Section top) => top["wake"] switch
    {
        null => [],
        YamlMap map =>
        [
            .. map.Entries.Values.Select(entry => entry.Value.IsNull
                ? new WakePhrase(Phrase(entry.Key))
                : new WakePhrase(Phrase(entry.Key), Share(entry.Value, "a sensitivity"))),
        ],
        var phrases => [.. phrases.AsList().Select(phrase => new WakePhrase(Phrase(phrase)))],
    };

    public static IntentThreshold[] ReadThresholds(Section top) =>
    [
        .. top["thresholds"]?.AsMap("\"thresholds\"").Entries.Values.Select(entry => new IntentThreshold(
            Spelling.Compose(entry.Key.Text), Share(entry.Value, "a threshold"), entry.Key.Place)) ?? [],
    ];

    private static string Phrase(YamlNode node) =>
        Section.TextOf(node, "a wake phrase") is var text && text.Any(char.IsLetterOrDigit)
            ? text
            : throw node.Place.Error("the wake phrase has no words.");

    private static double Share(YamlNode node, string what) => node.AsNumber(what) is >= 0 and <= 1 and var share
        ? (double)share
        : throw node.Place.Error($"{what} must be from 0 to 1.");
}
