using Hark.Grammars.Formats.Hassil;
using Hark.Grammars.Formats.Yaml;
using Hark.HomeAssistant;

namespace Hark.Host.Configuration;

/// <summary>The key "home-assistant". It never prints its token.</summary>
/// <param name="Login">Where the names come from.</param>
/// <param name="TokenFile">Where the token was read, if in a file.</param>
/// <param name="Cache">Where the last good names are kept.</param>
/// <param name="AddsBuiltIn">Whether Hark's own sentences are heard beside the grammar.</param>
internal sealed record HomeSettings(Login Login, string? TokenFile, string Cache, bool AddsBuiltIn)
{
    private const string CacheName = "home-assistant.cache";

    private static readonly string[] TokenKeys = ["token", "token-file", "token-env"];

    public static HomeSettings? Read(Section top)
    {
        if (top["home-assistant"] is not { } node)
        {
            return null;
        }

        var keys = new Section(node, "\"home-assistant\"", ["url", .. TokenKeys, "cache", "built-in"]);
        if (top["home"] is not null)
        {
            throw top.Error("home", "the names come from \"home\" or from \"home-assistant\", not from both.");
        }

        string url = keys.Text("url") ?? Environment.GetEnvironmentVariable(Login.AddressVariable)
            ?? throw keys.Place.Error("\"home-assistant\" needs a \"url\", such as http://homeassistant.local:8123.");

        // systemd may name several folders.
        string folder = Environment.GetEnvironmentVariable("STATE_DIRECTORY")?.Split(':')[0] ?? keys.Folder;
        return new(
            new Login(Login.ParseAddress(url, (keys["url"] ?? node).Place), ReadToken(keys)),
            keys.File("token-file"),
            keys.Text("cache") is { } cache ? Path.GetFullPath(cache, keys.Folder) : Path.Join(folder, CacheName),
            keys.Flag("built-in") ?? true);
    }

    /// <summary>The key "grammar": one name or a list. A home needs none, since it has Hark's own sentences.</summary>
    public static string[] ReadGrammars(Section top) => top["grammar"]?.AsList() switch
    {
        [_, ..] names => [.. names.Select(name => GrammarPath(name, top.Folder))],
        _ when (top["home"] ?? top["home-assistant"]) is not null => [HassilFiles.SurelyBuiltIn],
        _ => throw top.Place.Error("the key \"grammar\" is missing."),
    };

    private static string GrammarPath(YamlNode node, string folder)
    {
        string name = Section.TextOf(node, "\"grammar\""), path = Path.GetFullPath(name, folder);
        return Path.Exists(path) ? path
            : name == HassilFiles.BuiltIn ? HassilFiles.SurelyBuiltIn
            : throw node.Place.Error($"there is no file {path}, or this user may not see it.");
    }

    private static string ReadToken(Section keys)
    {
        if (TokenKeys.Where(key => keys[key] is not null).ToArray() is [var first, var second, ..])
        {
            throw keys.Error(second, $"give \"{first}\" or \"{second}\", not both.");
        }

        string variable = keys.Text("token-env") ?? Login.TokenVariable;
        return keys.Text("token") is { } token ? Login.CheckToken(token, keys["token"]!.Place)
            : keys.File("token-file") is { } path ? Login.TokenInFile(path)
            : Login.TokenInEnvironment(variable) ?? throw keys.Error("token-env", keys["token-env"] is null
                ? $"\"home-assistant\" needs a \"token\", a \"token-file\", or the variable {variable}."
                : "the environment variable that \"token-env\" names is not set.");
    }
}
