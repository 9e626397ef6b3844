namespace Hark.Host.Actions;

/// <summary>Switches a pin on or off, or on for the length of <paramref name="Pulse"/>.</summary>
/// <param name="Pin">The GPIO number.</param>
/// <param name="On">The state to set.</param>
/// <param name="Pulse">How long to stay in that state, or null to stay there.</param>
/// <param name="ActiveLow">On is the low level, as on most relay boards.</param>
internal sealed record PinAction(int Pin, bool On, TimeSpan? Pulse, bool ActiveLow) : IAction
{
    public string Target => $"GPIO {Pin}";

    public RestingPin Rest => new(Pin, High: ActiveLow);

    public IEnumerable<ActionTemplate> Templates => [];

    public async Task RunAsync(VoiceCommand command, Outputs outputs, CancellationToken tooLate, CancellationToken stop)
    {
        outputs.Board.Write(Pin, high: On != ActiveLow);
        if (Pulse is { } length)
        {
            // A stop cuts the pulse short, but never leaves the door open.
            await Task.Delay(length, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            outputs.Board.Write(Pin, high: On == ActiveLow);
        }
    }
}
