using System.CommandLine;
using System.Text.Json;
using Hark.IO.Files;
using Hark.Training.Alignment;
using Hark.Training.Corpora;
using Hark.Training.Units;

namespace Hark.Cli.Commands;

internal static class AlignCommand
{
    private static readonly Option<string?> TextGrids = Options.Text(
        "--textgrid", "FOLDER", "Write Praat TextGrids here.");

    private static readonly Option<string?> Labels = Options.Text("--htk", "FOLDER", "Write HTK label files here.");

    private static readonly Option<bool> NoModel = new("--segmenter")
    {
        Description = "Use no model: learn the phones from these recordings, of which there should be hundreds.",
    };

    private static readonly Option<int?> Passes = Options.Number(
        "--passes",
        "With --segmenter: how often to realign. [default: until the boundaries settle]",
        1,
        Segmenter.PassLimit);

    private static readonly Option<bool> Compare = new("--compare-model")
    {
        Description = "With --segmenter: also say how far its boundaries are from the model's.",
    };

    public static Command Create()
    {
        var command = new Command(
            "align",
            "Find when each word and phone of a transcript was said.\nExample: hark align corpus.tsv --textgrid grids")
        {
            ManifestRun.Path, TextGrids, Labels, NoModel, Passes, Compare,
            Options.Model, Options.Dictionary, Options.Language, ManifestRun.Threads, Options.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        if (!parsed.GetValue(NoModel) && (parsed.GetValue(Passes) is not null || parsed.GetValue(Compare)))
        {
            throw new HarkException(null, "--passes and --compare-model need --segmenter.");
        }

        (IReadOnlyList<ManifestRow> rows, Workers workers, TrainingLog log) = ManifestRun.Open(parsed);
        foreach (string folder in new[] { TextGrids, Labels }.Select(parsed.GetValue).OfType<string>())
        {
            OutputFile.MakeFolder(folder);
        }

        Dictionary<ManifestRow, string> names = LabelFiles.Names(rows);
        int aligned = 0;
        foreach ((ManifestRow row, Timing timing) in parsed.GetValue(NoModel)
            ? Segment(parsed, rows, workers, log)
            : Aligner.AlignAll(Options.OpenModel(parsed), rows, workers, log))
        {
            Save(parsed.GetValue(TextGrids), names[row] + ".TextGrid", () => LabelFiles.TextGrid(timing));
            Save(parsed.GetValue(Labels), names[row] + ".lab", () => LabelFiles.Htk(timing));
            if (parsed.GetValue(Options.Json))
            {
                Terminal.Json(json => Write(json, row, timing));
            }
            else if (parsed.GetValue(TextGrids) is null && parsed.GetValue(Labels) is null)
            {
                Print(row, timing);
            }

            aligned++;
        }

        Terminal.Progress($"recordings aligned: {aligned}; recordings skipped: {log.SkippedRecordings}");
        return log.SkippedRecordings > 0 ? ExitCode.InputFailed : ExitCode.Done;
    }

    private static (ManifestRow, Timing)[] Segment(
        ParseResult parsed, IReadOnlyList<ManifestRow> rows, Workers workers, TrainingLog log)
    {
        Model? model = parsed.GetValue(Compare) ? Options.OpenModel(parsed) : null;
        var phones = new UnitOptions(UnitKind.Phone)
        {
            Language = parsed.GetValue(Options.Language),
            DictionaryPath = parsed.GetValue(Options.Dictionary),
        };
        (ManifestRow Row, Timing Timing)[] segmented =
            Segmenter.Run(rows, phones, parsed.GetValue(Passes), workers, log).Recordings;
        if (model is not null)
        {
            Dictionary<ManifestRow, Timing> own = segmented.ToDictionary();
            double[] ms = [.. Aligner.AlignAll(model, [.. own.Keys], workers, new TrainingLog(log.Manifest))
                .SelectMany(other => own[other.Row].DistancesFrom(other.Timing), (_, seconds) => 1000 * seconds)
                .Order()];
            Terminal.Progress(ms.Length == 0 ? $"{model.File.Name} aligns none of the recordings" :
                $"distance from {model.File.Name}, over {ms.Length:N0} boundaries: mean {ms.Average():0} ms, " +
                $"median {ms[ms.Length / 2]:0} ms, {100.0 * ms.Count(one => one <= 25) / ms.Length:0}% within 25 ms");
        }

        return segmented;
    }

    private static void Save(string? folder, string name, Func<string> text)
    {
        if (folder is not null)
        {
            string path = Path.Combine(folder, name);
            OutputFile.MakeFolder(Path.GetDirectoryName(path)!);
            OutputFile.Write(path, text());
        }
    }

    private static void Print(ManifestRow row, Timing timing)
    {
        Terminal.Line(row.Audio);
        foreach (TimedWord word in timing.Words)
        {
            string phones = string.Join(' ', word.Phones.Select(phone => phone.Label));
            Terminal.Line($"{word.Whole.Start,9:0.000}{word.Whole.End,9:0.000}  {word.Word,-16} {phones}");
        }
    }

    private static void Write(Utf8JsonWriter json, ManifestRow row, Timing timing)
    {
        json.WriteString("file", row.Audio);
        json.WriteStartArray("words");
        foreach (TimedWord word in timing.Words)
        {
            Open("word", word.Whole);
            json.WriteStartArray("phones");
            foreach (TimedLabel phone in word.Phones)
            {
                Open("phone", phone);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();

        void Open(string kind, TimedLabel segment)
        {
            json.WriteStartObject();
            json.WriteString(kind, segment.Label);
            json.WriteNumber("start", segment.Start);
            json.WriteNumber("end", segment.End);
        }
    }
}
