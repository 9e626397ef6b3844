namespace Hark.Devices.Logging;

/// <summary>Where lines for the operator go: a terminal or the journal. Called from any thread.</summary>
internal interface ILog
{
    void Info(string text);

    void Warning(string text);
}
