using System.CommandLine;
using Hark.Recognition;
using Hark.Training.Import.Htk;

namespace Hark.Cli.Commands;

internal static class RecognizeCommand
{
    private static readonly Option<int?> NBest = Options.Number(
        "--nbest", "Give up to this many results that differ in meaning.", 1, RecognizerOptions.AlternativesLimit);

    public static Option<bool> Continuous { get; } = new("--continuous")
    {
        Description = "Find the utterances in a long recording, instead of taking a file as one.",
    };

    public static Command Create()
    {
        var command = new Command(
            "recognize",
            "Recognize commands in audio files.\nExample: hark recognize -g samples/home.gram samples/lights-on.wav")
        {
            AudioInputs.Files, Options.Grammar, NBest, Continuous, AudioInputs.Raw, AudioInputs.Channel,
            Options.NoCourtesy,
            Options.Model, Options.Dictionary, Options.Language, Options.Threshold, Options.Json,
            IntentThresholdOption.Option,
        };
        WakeOptions.AddTo(command);
        LanguageModelOptions.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        WakePhrase[] wake = WakeOptions.Read(parsed);
        Recognizer recognizer = RecognizerSetup.Open(
            parsed, new() { Alternatives = (parsed.GetValue(NBest) ?? 1) - 1, WakePhrases = wake });
        bool json = parsed.GetValue(Options.Json), continuous = parsed.GetValue(Continuous) || wake.Length > 0;
        return AudioInputs.ForEach(
            parsed,
            (path, audio) => Report(path, continuous ? recognizer.Listen(audio) : [recognizer.Recognize(audio)]),
            useFeatures: features => Report(features.Path, [FeatureReplay.Recognize(recognizer, features)]));

        void Report(string path, IEnumerable<RecognitionResult> results)
        {
            foreach (RecognitionResult result in results)
            {
                if (json)
                {
                    Terminal.Json(line =>
                    {
                        line.WriteString("file", path);
                        ResultText.Write(line, result);
                    });
                }
                else
                {
                    Print(
                        continuous && result.Words is [var first, ..] ? $"{path} at {first.Start:0.00} s" : path,
                        result);
                }
            }
        }
    }

    private static void Print(string place, RecognitionResult result)
    {
        Terminal.Line($"{place}: {result}");
        for (int i = result.Accepted ? 0 : 1; i < result.Alternatives.Count; i++)
        {
            Terminal.Line($"    or {ResultText.Describe(result.Alternatives[i])}");
        }
    }
}
