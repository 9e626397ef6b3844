using System.CommandLine;
using System.Text;
using System.Text.Json;
using Hark.Phonetics.Lexicons;
using Hark.Tools.Lexicons;

namespace Hark.Cli.Commands;

internal static class LexiconEvaluateCommand
{
    private const int MaxPoints = 100;

    public static Command Create()
    {
        Argument<string> dictionary = LexiconCommand.DictionaryArgument();
        var guesser = new Option<bool>("--guesser") { Description = "Also compare the guessers." };
        var points = Options.Number("--points", "Points on the size curve; 0 skips it. [default: 10]", 0, MaxPoints);
        var seed = Options.Number("--seed", "Chooses the held-out words. [default: 1]", 0, int.MaxValue);
        Option<string?> plot = Options.FileToWrite("--plot", "Draw the size curve as SVG.");
        var command = new Command(
            "evaluate",
            "Test on a held-out tenth of a dictionary's words, and of its lemmas if a third column names them, and " +
            "measure size against words.\nExample: hark lexicon evaluate words.tsv --guesser --plot size.svg")
        {
            dictionary, guesser, points, plot, seed, Options.Language, Options.Json,
        };
        command.SetAction(parsed =>
        {
            int count = parsed.GetValue(points) ?? 10;
            if (count == 0 && parsed.GetValue(plot) is not null)
            {
                throw new HarkException(null, "--plot has nothing to draw with --points 0.");
            }

            string path = parsed.GetRequiredValue(dictionary);
            bool asJson = parsed.GetValue(Options.Json);
            DictionarySplit[] splits = Splits(path, Options.Legacy(parsed), parsed.GetValue(seed) ?? 1);
            foreach (DictionarySplit split in splits)
            {
                PrintUnseen(split, parsed.GetValue(guesser), asJson);
            }

            List<SizePoint> curve = PrintCurve(splits.SelectMany(split => SizeCurve.Measure(split, count)), asJson);
            if (parsed.GetValue(plot) is { } image)
            {
                SizeCurve.Plot(curve, Path.GetFileName(path)).Save(image);
            }
        });
        return command;
    }

    private static DictionarySplit[] Splits(string path, Encoding? legacy, int seed)
    {
        DictionarySplit[] splits = [.. DictionarySplit.Of(DictionaryReader.Read(path, null, legacy), seed)];
        if (splits[0].Count < UnseenWords.Folds)
        {
            throw new HarkException(
                path, $"holding out a tenth needs {UnseenWords.Folds} words, and there are {splits[0].Count}.");
        }

        if (splits[^1].Count < UnseenWords.Folds)
        {
            Terminal.Warning($"{path}: there are under {UnseenWords.Folds} lemmas, too few to split by.");
            return splits[..1];
        }

        return splits;
    }

    private static void PrintUnseen(DictionarySplit split, bool guessers, bool asJson)
    {
        var test = new UnseenWords(split);
        if (!asJson)
        {
            Terminal.Line(
                $"Unseen words, {split.Name} split: built from {test.TrainingWords:N0}, tested on {test.TestWords:N0}");
            Terminal.Line("  method               states      arcs      bytes " +
                " refused    right    wrong  accepted  wrong of those");
        }

        foreach (UnseenScore score in test.Evaluate(guessers))
        {
            if (asJson)
            {
                Terminal.Json(json =>
                {
                    json.WriteString("table", "unseen");
                    json.WriteString("split", split.Name);
                    json.WriteString("method", score.Method);
                    WriteNumbers(json, ("words", score.Words), ("refused", score.Refused));
                    WriteNumbers(json, ("right", score.Right), ("wrong", score.Wrong));
                    WriteNumbers(json, ("states", score.States), ("arcs", score.Arcs), ("bytes", score.Bytes));
                });
                continue;
            }

            int accepted = score.Right + score.Wrong;
            Terminal.Line($"  {score.Method,-17} {score.States,9:N0} {score.Arcs,9:N0} {score.Bytes,10:N0} " +
                $"{score.Refused,8:N0} {score.Right,8:N0} {score.Wrong,8:N0} " +
                $"{Percent(accepted, score.Words),9} {Percent(score.Wrong, accepted),15}");
        }

        if (!asJson)
        {
            Terminal.Line();
        }
    }

    private static List<SizePoint> PrintCurve(IEnumerable<SizePoint> points, bool asJson)
    {
        List<SizePoint> curve = [];
        foreach (SizePoint point in points)
        {
            curve.Add(point);
            if (asJson)
            {
                Terminal.Json(json =>
                {
                    json.WriteString("table", "size");
                    json.WriteString("split", point.Split);
                    WriteNumbers(json, ("words", point.Words), ("states", point.States), ("arcs", point.Arcs));
                    WriteNumbers(json, ("minimal_states", point.MinimalStates), ("minimal_arcs", point.MinimalArcs));
                });
                continue;
            }

            if (curve.Count == 1)
            {
                Terminal.Line("Size against words");
                Terminal.Line("  split       words  minimal states  minimal arcs  super states  super arcs");
            }

            Terminal.Line($"  {point.Split,-6} {point.Words,10:N0} {point.MinimalStates,15:N0} " +
                $"{point.MinimalArcs,13:N0} {point.States,13:N0} {point.Arcs,11:N0}");
        }

        return curve;
    }

    private static void WriteNumbers(Utf8JsonWriter json, params (string Name, int? Value)[] numbers)
    {
        foreach ((string name, int? value) in numbers.Where(number => number.Value is not null))
        {
            json.WriteNumber(name, value!.Value);
        }
    }

    private static string Percent(int part, int whole) => whole == 0 ? "-" : $"{100.0 * part / whole:0.0}%";
}
