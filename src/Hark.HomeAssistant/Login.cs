using Hark.Grammars.Syntax;
using Hark.IO.Text;

namespace Hark.HomeAssistant;

/// <summary>Where a Home Assistant's WebSocket API is, and the token that opens it. No message shows that.</summary>
internal sealed record Login(Uri Address, string Token)
{
    /// <summary>Where the address and the token are looked for when they are not given.</summary>
    public const string AddressVariable = "HASS_SERVER", TokenVariable = "HASS_TOKEN";

    private const int MaxTokenBytes = 16 << 10;

    /// <summary>Takes the address as a browser shows it, or that of the API itself.</summary>
    public static Uri ParseAddress(string text, Place place)
    {
        text = text.Trim();
        if (!Uri.TryCreate(text.Contains("://") ? text : $"http://{text}", UriKind.Absolute, out Uri? uri)
            || uri is not { Scheme: "http" or "https" or "ws" or "wss", UserInfo: "", Host.Length: > 0 })
        {
            throw place.Error("the URL must be like http://homeassistant.local:8123, with no name or password in it.");
        }

        // Home Assistant cannot live below a path, so any other path is that of a page. The Supervisor's proxy can.
        string path = uri.AbsolutePath.TrimEnd('/');
        return new UriBuilder(uri.Scheme is "https" or "wss" ? "wss" : "ws", uri.Host, uri.Port)
        {
            Path = path.EndsWith("/websocket", StringComparison.Ordinal) ? path
                : path is "/core" or "/core/api" ? "/core/websocket"
                : "/api/websocket",
        }.Uri;
    }

    public static string TokenInFile(string path) =>
        CheckToken(TextFile.Read(path, maxBytes: MaxTokenBytes), new Place(path));

    public static string? TokenInEnvironment(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } token
            ? CheckToken(token, new Place($"${variable}"))
            : null;

    public static string CheckToken(string text, Place place) =>
        text.Trim() is { Length: > 0 } token && !token.Any(char.IsWhiteSpace)
            ? token
            : throw place.Error("this must hold the token alone, which is one long word.");

    public override string ToString() => $"Home Assistant at {Address.Authority}";
}
