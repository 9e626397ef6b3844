namespace Hark.Devices.Tests.Rigs;

internal static class Wait
{
    /// <summary>Only a failing test waits this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static void Until(Func<bool> condition, Func<string>? context = null)
    {
        long start = TimeProvider.System.GetTimestamp();
        while (!condition())
        {
            if (TimeProvider.System.GetElapsedTime(start) > Patience)
            {
                Assert.Fail($"Gave up waiting. {context?.Invoke()}");
            }

            Thread.Sleep(20);
        }
    }
}
