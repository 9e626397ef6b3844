using Hark.Audio;

namespace Hark.Devices.Capture;

/// <summary>Live audio. A source that fails throws <see cref="HarkException"/>.</summary>
internal interface IAudioSource : IDisposable
{
    string Name { get; }

    PcmFormat Format { get; }

    /// <summary>
    /// Waits for mono samples and returns how many it wrote, or 0 at the end. <paramref name="overran"/> says that
    /// audio was lost just before them.
    /// </summary>
    int Read(Span<float> samples, out bool overran);
}
