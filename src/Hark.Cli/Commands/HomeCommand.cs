using System.CommandLine;
using Hark.Grammars.Formats.Hassil;
using Hark.Grammars.Syntax;
using Hark.HomeAssistant;
using Hark.IO.Files;

namespace Hark.Cli.Commands;

internal static class HomeCommand
{
    private const string Example =
        "Example: hark home pull --url http://homeassistant.local:8123 --token-file token -o home.yaml";

    public static Command Create() => new("home", $"Work with the names in a Home Assistant.\n{Example}") { Pull() };

    private static Command Pull()
    {
        Option<string?> url = Options.Text(
            "--url", "URL", $"Home Assistant's address, as a browser shows it. [default: ${Login.AddressVariable}]");
        Option<string?> tokenFile = Options.File(
            "--token-file", $"Holds an administrator's long-lived access token. [default: ${Login.TokenVariable}]");
        Option<string?> token = Options.Text(
            "--token", "TOKEN", "The token itself, which other users of this machine can then see.");
        Option<string?> output = Options.FileToWrite("--output", "The file to write. [default: standard output]", "-o");
        var command = new Command(
            "pull",
            $"Write the exposed entities, areas, floors and sentence triggers as a file for --home.\n{Example}")
        {
            url, tokenFile, token, output,
        };
        command.SetAction(parsed =>
        {
            string address = parsed.GetValue(url) ?? Environment.GetEnvironmentVariable(Login.AddressVariable)
                ?? throw new HarkException(null, "no Home Assistant was given. Name one with --url URL.");
            var login = new Login(
                Login.ParseAddress(address, new Place("--url")),
                Token(parsed.GetValue(token), parsed.GetValue(tokenFile)));
            Write(FetchAsync(login).GetAwaiter().GetResult(), parsed.GetValue(output));
            return ExitCode.Done;
        });
        return command;
    }

    private static string Token(string? text, string? path) => (text, path) switch
    {
        (not null, not null) => throw new HarkException(null, "give --token or --token-file, not both."),
        (not null, _) => Login.CheckToken(text, new Place("--token")),
        (_, not null) => Login.TokenInFile(path),
        _ => Login.TokenInEnvironment(Login.TokenVariable) ?? throw new HarkException(
            null, $"no token was given. Name its file with --token-file FILE, or set {Login.TokenVariable}."),
    };

    private static async Task<Home> FetchAsync(Login login)
    {
        using var api = new ApiConnection(login);
        await api.OpenAsync(CancellationToken.None);
        return await HomeFetcher.FetchAsync(api, CancellationToken.None);
    }

    private static void Write(Home home, string? path)
    {
        if (path is null)
        {
            Terminal.Line(HomeFile.Write(home).TrimEnd('\n'));
            return;
        }

        OutputFile.Write(path, HomeFile.Write(home));
        if (!OutputCheck.IsDevice(path))
        {
            Terminal.Line($"{path}: {home.Summary}");
        }
    }
}
