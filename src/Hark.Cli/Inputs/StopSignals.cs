using System.Runtime.InteropServices;

namespace Hark.Cli;

/// <summary>While it lives, Ctrl-C and SIGTERM set a token instead of ending the program.</summary>
internal sealed class StopSignals(CancellationTokenSource stop) : IDisposable
{
    private readonly PosixSignalRegistration[] _registrations = Array.ConvertAll(
        [PosixSignal.SIGINT, PosixSignal.SIGTERM],
        signal => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            stop.Cancel();
        }));

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());
}
