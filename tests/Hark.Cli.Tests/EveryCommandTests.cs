using System.Text.RegularExpressions;

namespace Hark.Cli.Tests;

/// <summary>What holds for all commands alike.</summary>
public sealed class EveryCommandTests : IDisposable
{
    private static readonly string Grammar = Needs.Repository("samples/home.gram");
    private static readonly string Manifest = Needs.Repository("samples/home.tsv");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Each_has_plain_help_with_an_example_of_its_own_options()
    {
        Queue<string> commands = new(Subcommands(Run.Hark(["--help"]).Output));
        Assert.Contains("recognize", commands);
        while (commands.TryDequeue(out string? command))
        {
            string help = Run.Hark([.. command.Split(' '), "--help"]).Output;
            string example = Regex.Match(help, $"Example: hark {command}\\b.*").Value;
            string[] subcommands = Subcommands(help);

            Assert.True(example.Length > 0, $"hark {command} has no example.");
            Assert.DoesNotContain('\e', help);
            Assert.All(
                subcommands.Length > 0 ? [] : example.Split(' ').Where(word => word.StartsWith('-')),
                option => Assert.Matches($"(?m)^  (-., )?{option}\\b", help));
            Array.ForEach(subcommands, name => commands.Enqueue($"{command} {name}"));
        }
    }

    [Fact]
    public void The_help_gives_the_threshold_that_is_used() => Assert.Contains(
        FormattableString.Invariant($"[default: {new RecognizerOptions().Threshold}]"),
        Run.Hark(["recognize", "--help"]).Output);

    [Theory]
    [InlineData("match")]
    [InlineData("evaluate")]
    [InlineData("diphones prompts")]
    public void A_mistyped_option_is_not_taken_for_a_word_or_a_file(string command)
    {
        Run run = Run.Hark([.. command.Split(' '), "-g", Grammar, "--jsno"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("Unknown option \"--jsno\"", run.Error);
    }

    [Theory]
    [InlineData("compile -g IN -o IN")]
    [InlineData("lm build IN -o LINK")]
    [InlineData("evaluate IN --plot LINK")]
    [InlineData("profile -g IN a.wav --html IN")]
    public void An_input_is_never_replaced(string line)
    {
        string input = _scratch.Write("in.txt", "yes");
        File.CreateSymbolicLink(_scratch.PathOf("link"), input);

        Run run = Run.Hark([.. line.Split(' ').Select(word =>
            word switch { "IN" => input, "LINK" => _scratch.PathOf("link"), _ => word })]);

        Assert.Equal((2, "yes"), (run.ExitCode, File.ReadAllText(input)));
        Assert.Contains("one of the inputs", run.Error);
    }

    [Fact]
    public void A_file_that_cannot_be_written_is_named_before_the_work()
    {
        Run run = Run.Hark(["evaluate", "-g", Grammar, Manifest, "--plot", _scratch.PathOf("gone/a.svg")]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("its folder does not exist", run.Error);
    }

    [Theory]
    [InlineData(">/dev/full", 1, "hark: cannot write to standard output: No space left on device.\n")]
    [InlineData(">/dev/full 2>&1", 1, "")]
    [InlineData("| true", 0, "")]
    public void A_plot_is_kept_when_the_report_cannot_be_printed(string redirection, int exitCode, string error)
    {
        Needs.Installed("/dev/full", "Linux");
        string plot = _scratch.PathOf("a.svg");

        Run run = Run.Program(
            "sh", ["-c", $"\"$@\" {redirection}", "sh", .. Run.HarkCommand, "evaluate", "-g", Grammar, Manifest,
                "--plot", plot]);

        Assert.Equal((exitCode, error), (run.ExitCode, run.Error));
        Assert.EndsWith("</svg>\n", File.ReadAllText(plot));
    }

    [Fact]
    public void A_compiled_model_stands_in_for_its_grammar_and_a_lexicon_lists_its_sections()
    {
        string kept = Needs.Repository("tests/Hark.Tools.Tests/Formats/version-1");

        Assert.Contains("door (angle=90)", Run.Hark(["match", "--model", $"{kept}/compiled.hark", "open"]).Output);
        Assert.Contains("sections  LEXT", Run.Hark(["model", "info", $"{kept}/lexicon.hark"]).Output);
    }

    [Fact]
    public void Blank_lines_of_standard_input_are_passed_over()
    {
        Run run = Run.Hark(["match", "-g", Grammar, "--json"], "\r\nlights on\r\n  \r\n"u8.ToArray());

        Assert.Equal((0, 1), (run.ExitCode, run.Json.Length));
    }

    private static string[] Subcommands(string help) => help.Split("Commands:") is [_, var list]
        ? [.. Regex.Matches(list, @"(?m)^  ([a-z-]+)").Select(match => match.Groups[1].Value)]
        : [];
}
