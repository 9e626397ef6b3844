using System.ComponentModel;

namespace Hark.Devices.Pins;

/// <summary>
/// Reports an input's changes from a thread of its own. An edge only wakes it and the level is then read, so edges
/// that were lost, or that queued up while the process was stopped, cannot leave it wrong.
/// </summary>
internal sealed class LineWatcher : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(250);

    private readonly Thread _thread;
    private volatile bool _stopped;

    public LineWatcher(IGpioLine line, Action<bool> changed, Action<string> failed)
    {
        bool high = line.IsHigh;
        _thread = new Thread(() => Watch(line, high, changed, failed)) { IsBackground = true, Name = "button" };
        _thread.Start();
    }

    public void Dispose()
    {
        _stopped = true;
        _thread.Join();
    }

    private void Watch(IGpioLine line, bool high, Action<bool> changed, Action<string> failed)
    {
        while (!_stopped)
        {
            try
            {
                line.WaitForEdge(LongestWait);
                if (line.IsHigh != high)
                {
                    changed(high = !high);
                }
            }
            catch (Win32Exception e) when (e.NativeErrorCode == Errno.Interrupted)
            {
                // A signal, such as SIGCONT, was handled on this thread.
            }
            catch (Win32Exception e)
            {
                failed(e.Message);
                return;
            }
        }
    }
}
