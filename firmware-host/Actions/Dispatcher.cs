using Hark.Devices.Logging;
using Hark.Host.Monitoring;

namespace Hark.Host.Actions;

/// <summary>
/// Carries out commands away from the audio. Each target has its own queue, so that "on" and "off" keep their order
/// and a hung program holds up nothing else. What cannot begin in time is dropped: nobody expects it any more.
/// </summary>
internal sealed class Dispatcher(Func<Outputs> outputs, Counters counters, ILog log) : IDisposable
{
    public const int MaxWaitingPerTarget = 32;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Lane> _lanes = [];
    private readonly CancellationTokenSource _stop = new();

    /// <summary>Queues the matching actions and returns at once. Each task tells whether one was done.</summary>
    public List<Task<bool>> Dispatch(VoiceCommand command, IEnumerable<ActionRule> rules)
    {
        List<Task<bool>> outcomes = [];
        lock (_gate)
        {
            foreach (ActionRule rule in rules.Where(rule => !_stop.IsCancellationRequested && rule.Matches(command)))
            {
                Lane lane = _lanes.GetValueOrDefault(rule.Action.Target) ?? (_lanes[rule.Action.Target] = new Lane());
                if (lane.Waiting == MaxWaitingPerTarget)
                {
                    Drop(command, rule, $"{MaxWaitingPerTarget} others are waiting for it");
                    outcomes.Add(Task.FromResult(false));
                    continue;
                }

                lane.Waiting++;
                outcomes.Add(RunAfterAsync(lane, command, rule));
                lane.Last = outcomes[^1];
            }
        }

        return outcomes;
    }

    /// <summary>Ends pulses, kills programs and drops what is waiting.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        Task[] running;
        lock (_gate)
        {
            running = [.. _lanes.Values.Select(lane => lane.Last)];
        }

        Task.WaitAll(running);
        _stop.Dispose();
    }

    private async Task<bool> RunAfterAsync(Lane lane, VoiceCommand command, ActionRule rule)
    {
        bool done = false;
        long heard = TimeProvider.System.GetTimestamp();
        using var tooLate = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        tooLate.CancelAfter(rule.Expiry);
        await lane.Last.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            // After a stall the timer may not have fired yet, so the clock decides.
            if (TimeProvider.System.GetElapsedTime(heard) > rule.Expiry)
            {
                await tooLate.CancelAsync();
            }

            tooLate.Token.ThrowIfCancellationRequested();
            await rule.Action.RunAsync(command, outputs(), tooLate.Token, _stop.Token);
            counters.ActionsDone.Raise();
            done = true;
        }
        catch (OperationCanceledException)
        {
            string late = $"it could not be delivered within {rule.Expiry.TotalSeconds} s";
            Drop(command, rule, _stop.IsCancellationRequested ? "the service stops" : late);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            counters.ActionsFailed.Raise();
            log.Warning($"{rule.Action.Target} failed for \"{command.Text}\": {e.Message}");
        }

        lock (_gate)
        {
            lane.Waiting--;
        }

        return done;
    }

    private void Drop(VoiceCommand command, ActionRule rule, string reason)
    {
        counters.ActionsDropped.Raise();
        log.Warning($"dropped \"{command.Text}\" for {rule.Action.Target}: {reason}.");
    }

    private sealed class Lane
    {
        public Task Last { get; set; } = Task.CompletedTask;

        public int Waiting { get; set; }
    }
}
