using Hark.Grammars.Formats.Hassil;

namespace Hark.HomeAssistant;

/// <summary>Follows a Home Assistant's names through changes, restarts and lost connections.</summary>
/// <param name="login">Which one.</param>
/// <param name="onHome">Gets the home each time it is fetched, changed or not.</param>
/// <param name="onFault">Gets each failure, after which the watcher tries again.</param>
internal sealed class HomeWatcher(Login login, Action<Home> onHome, Action<HarkException> onFault)
{
    private static readonly string[] Events =
    [
        "entity_registry_updated", "device_registry_updated", "area_registry_updated", "floor_registry_updated",
        "automation_reloaded", "homeassistant_started",
    ];

    // Changes come in bursts.
    private static readonly TimeSpan SettlingTime = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan RetryTime = TimeSpan.FromSeconds(2);

    // Entities outside the registry fire no event. Home Assistant also tells its user of each refused token, and may
    // ban an address for too many.
    private static readonly TimeSpan LongTime = TimeSpan.FromMinutes(5);

    /// <summary>Ends only by being cancelled.</summary>
    public async Task RunAsync(CancellationToken cancel)
    {
        while (true)
        {
            using var api = new ApiConnection(login);
            try
            {
                await FollowAsync(api, cancel);
            }
            catch (HarkException e)
            {
                onFault(e);
                api.Dispose();
                await Task.Delay(api.WasRefused ? LongTime : RetryTime, cancel);
            }
        }
    }

    private async Task FollowAsync(ApiConnection api, CancellationToken cancel)
    {
        await api.OpenAsync(cancel);
        foreach (string type in Events)
        {
            await api.AskIfKnownAsync(
                "subscribe_events", Replies.Default.Anything, cancel, json => json.WriteString("event_type", type));
        }

        onHome(await HomeFetcher.FetchAsync(api, cancel));
        while (await api.AwaitNewsAsync(LongTime, cancel))
        {
            await Task.Delay(SettlingTime, cancel);
            onHome(await HomeFetcher.FetchAsync(api, cancel));
        }
    }
}
