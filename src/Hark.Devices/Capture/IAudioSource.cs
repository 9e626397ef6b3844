using Hark.IO.Audio;

namespace Hark.Devices.Capture;

/// <summary>Live audio. A source that fails throws <see cref="HarkException"/>.</summary>
internal interface IAudioSource : IDisposable
{
    string Name { get; }

    PcmFormat Format { get; }

    /// <summary>Waits for mono samples and returns how many it wrote, or 0 at the end.</summary>
    /// <param name="samples">Where to write.</param>
    /// <param name="promptly">The button is down, so the newest audio is worth some extra work.</param>
    /// <param name="overran">Audio was lost just before these samples.</param>
    int Read(Span<float> samples, bool promptly, out bool overran);
}
