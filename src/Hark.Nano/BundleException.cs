namespace Hark.Nano;

/// <summary>A bundle is damaged, or is of a newer format. The message says which.</summary>
#if HARK_TOOLS
internal
#else
public
#endif
sealed class BundleException : Exception
{
    internal BundleException(string message)
        : base(message)
    {
    }
}
