using System.Collections.Concurrent;
using System.ComponentModel;
using Hark.Devices.Pins;

namespace Hark.Devices.Tests.Rigs;

/// <summary>A kernel's chip in memory, with the failures that libgpiod passes on.</summary>
internal sealed class FakeChip(string label = "fake") : IGpioChip
{
    private volatile bool _inputIsHigh = true;

    /// <summary>What was done to the lines, such as "5=1" for an output's level and "5 free".</summary>
    public ConcurrentQueue<string> Calls { get; } = new();

    /// <summary>The errnos with which the next requests and waits fail.</summary>
    public ConcurrentQueue<int> Failures { get; } = new();

    public string Label => label;

    public int LineCount => 8;

    public void Switch(bool closed) => _inputIsHigh = !closed;

    public IGpioLine RequestOutput(int offset, bool high)
    {
        FailIfDue();
        return new Line(this, offset) { IsHigh = high };
    }

    public IGpioLine RequestInput(int offset) => new Line(this, offset);

    public void Dispose()
    {
    }

    private void FailIfDue()
    {
        if (Failures.TryDequeue(out int errno))
        {
            throw new Win32Exception(errno);
        }
    }

    private sealed class Line(FakeChip chip, int offset) : IGpioLine
    {
        public bool IsHigh
        {
            get => chip._inputIsHigh;
            set => chip.Calls.Enqueue($"{offset}={(value ? 1 : 0)}");
        }

        public void WaitForEdge(TimeSpan timeout)
        {
            Thread.Sleep(5);
            chip.FailIfDue();
        }

        public void Dispose() => chip.Calls.Enqueue($"{offset} free");
    }
}
