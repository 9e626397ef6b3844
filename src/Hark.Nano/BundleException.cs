namespace Hark.Nano;

/// <summary>A bundle is damaged, or is of a newer format. The message says which.</summary>
public sealed class BundleException : Exception
{
    internal BundleException(string message)
        : base(message)
    {
    }
}
