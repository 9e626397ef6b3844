using System.CommandLine;
using System.Globalization;
using System.Text;

namespace Hark.Cli;

/// <summary>The page docs/commands.md, made from the definitions that also give <c>--help</c>.</summary>
internal static class CommandReference
{
    private const string ExampleMark = "Example: ";

    private const string Introduction = """
        # Commands

        `hark manual` prints this page, and every command takes `--help`. `hark init` writes the files that the examples
        find in `samples/`. [File formats](formats.md) has the results and the exit codes, and
        [Raspberry Pi and the service](pi.md) has `hark-host`.

        | Command | What it does |
        |---|---|

        """;

    public static string Markdown(Command root)
    {
        (string Name, Command Command)[] all = [.. Below(root, root.Name)];
        var page = new StringBuilder(Introduction);
        foreach ((string name, Command command) in all)
        {
            page.Append(Row($"[`{name}`](#{name.Replace(' ', '-')})", Escape(Lines(command)[0])));
        }

        foreach ((string name, Command command) in all)
        {
            page.Append(Section(name, command));
        }

        return page.ToString().TrimEnd();
    }

    private static IEnumerable<(string Name, Command Command)> Below(Command parent, string path) =>
        parent.Subcommands.Where(command => !command.Hidden).SelectMany(command =>
            Below(command, $"{path} {command.Name}").Prepend(($"{path} {command.Name}", command)));

    private static string[] Lines(Command command) => (command.Description ?? "").Split('\n');

    private static string Section(string name, Command command)
    {
        ILookup<bool, string> isExample =
            Lines(command).ToLookup(line => line.StartsWith(ExampleMark, StringComparison.Ordinal));
        string[] rows =
        [
            .. command.Arguments.Where(argument => !argument.Hidden).Select(Row),
            .. command.Options.Where(option => !option.Hidden).Select(Row),
        ];
        return $"\n## {name}\n\n{Escape(string.Join('\n', isExample[false]))}\n\n"
            + string.Concat(isExample[true].Select(line => $"    {line[ExampleMark.Length..]}\n"))
            + (rows.Length == 0 ? "" : $"\n| Argument or option | Meaning |\n|---|---|\n{string.Concat(rows)}");
    }

    private static string Row(Argument argument)
    {
        string name = argument.Name + (argument.Arity.MaximumNumberOfValues > 1 ? "…" : "");
        return Row(Code(argument.Arity.MinimumNumberOfValues > 0 ? name : $"[{name}]"), Escape(argument.Description));
    }

    private static string Row(Option option)
    {
        bool isFlag = option.ValueType == typeof(bool);
        string names = string.Join(", ", option.Aliases.Append(option.Name));
        string value = option.HelpName ?? option.Name.TrimStart('-').ToUpperInvariant();
        string note = option.Required ? " Required."
            : !isFlag && option.HasDefaultValue
                ? $" [default: {Convert.ToString(option.GetDefaultValue(), CultureInfo.InvariantCulture)}]"
                : "";
        return Row(Code(isFlag ? names : $"{names} {value}"), Escape(option.Description + note));
    }

    private static string Row(string first, string second) => $"| {first} | {second.Replace('\n', ' ')} |\n";

    private static string Code(string text) => $"`{text.Replace("|", @"\|")}`";

    private static string Escape(string? text) =>
        string.Concat((text ?? "").Select(c => c is '|' or '<' or '*' ? $"\\{c}" : $"{c}"));
}
