namespace Hark.Devices.Pins;

/// <summary>
/// A GPIO chip of the kernel's. Its calls, and its lines', fail with a
/// <see cref="System.ComponentModel.Win32Exception"/> that holds the errno.
/// </summary>
internal interface IGpioChip : IDisposable
{
    string Label { get; }

    int LineCount { get; }

    /// <summary>Takes a line, which becomes an output and gets its level in one step.</summary>
    IGpioLine RequestOutput(int offset, bool high);

    /// <summary>Takes a line as an input that is pulled up, and reports both edges.</summary>
    IGpioLine RequestInput(int offset);
}

/// <summary>A line that this process holds until it is disposed.</summary>
internal interface IGpioLine : IDisposable
{
    bool IsHigh { get; set; }

    /// <summary>Sleeps until an input has an edge, or the time is up.</summary>
    void WaitForEdge(TimeSpan timeout);
}
