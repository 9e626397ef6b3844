using Hark.IO.Audio;

namespace Hark.Devices.Capture;

/// <summary>Audio that another program records, as WAV or raw PCM.</summary>
internal sealed class PipeSource(AudioReader reader) : IAudioSource
{
    public string Name => "standard input";

    public PcmFormat Format => reader.Format;

    public int Read(Span<float> samples, bool promptly, out bool overran)
    {
        overran = false;
        return reader.Read(samples);
    }

    public void Dispose() => reader.Dispose();
}
