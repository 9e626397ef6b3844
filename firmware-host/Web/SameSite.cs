using System.Net;
using Microsoft.AspNetCore.Http;

namespace Hark.Host.Web;

/// <summary>Keeps other sites' pages from using a visitor's browser to reach the kiosk.</summary>
internal static class SameSite
{
    // Nobody can register a name under these.
    private static readonly string[] PrivateDomains = [".local", ".localhost", ".lan", ".home.arpa", ".internal"];

    /// <summary>Why the request is refused, or null. Programs other than browsers send no origin.</summary>
    public static string? Objection(HostString host, string? origin)
    {
        // A site can point its own name at this address (DNS rebinding), and then counts as the same origin.
        string name = host.Host;
        bool isOurs = IPAddress.TryParse(name, out _) || !name.Contains('.') ||
            Array.Exists(PrivateDomains, domain => name.EndsWith(domain, StringComparison.OrdinalIgnoreCase));
        if (!isOurs)
        {
            return "Open this page by its IP address, or by a local name such as raspberrypi.local.";
        }

        return origin is null || (origin.Split("://", 2) is ["http" or "https", var site] &&
            site.Equals(host.Value, StringComparison.OrdinalIgnoreCase))
            ? null
            : "Pages of other sites may not use the kiosk.";
    }
}
