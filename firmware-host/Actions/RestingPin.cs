using Hark.Devices.Pins;

namespace Hark.Host.Actions;

/// <summary>An output, and the level at which it is off. As text it is "22=low" or "22=high".</summary>
internal readonly record struct RestingPin(int Pin, bool High)
{
    public static RestingPin Parse(string text) =>
        text.Split('=') is [var number, ("low" or "high") and var level] && Board.TryParsePin(number, out int pin)
            ? new(pin, level == "high")
            : throw new HarkException(null, $"\"{text}\" is not a pin and its level, such as 22=low or 22=high.");

    /// <summary>Rests all that can be, and only then throws for the first that could not.</summary>
    public static void RestAll(Board board, IEnumerable<RestingPin> pins)
    {
        HarkException? failure = null;
        foreach ((int pin, bool high) in pins)
        {
            try
            {
                board.OpenOutput(pin, high);
            }
            catch (HarkException e)
            {
                failure ??= e;
            }
        }

        if (failure is not null)
        {
            throw failure;
        }
    }

    public override string ToString() => $"{Pin}={(High ? "high" : "low")}";
}
