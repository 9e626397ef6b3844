using Hark.Devices.Capture;
using Hark.IO.Audio;
using static Hark.Devices.Alsa.Asound;

namespace Hark.Devices.Alsa;

/// <summary>An open ALSA input, in whatever format the device grants. It belongs to one thread.</summary>
internal sealed class AlsaSource : IAudioSource
{
    private const int ReadsPerSecond = 50;

    // Waking up is most of what idle capture costs, so the device interrupts only every 120 ms.
    private const int ReadsPerPeriod = 6;
    private const int PollMilliseconds = 5;
    private const int MaxPolls = 8;

    // Long enough that a stall of two seconds loses nothing, where the device has that much memory.
    private const int BufferSeconds = 3;

    private static readonly string[] Encodings =
    [
        "S16_LE", "S32_LE", "S24_3LE", "S24_LE", "FLOAT_LE", "S16_BE", "S32_BE", "S24_3BE", "S24_BE", "FLOAT_BE",
        "FLOAT64_LE", "FLOAT64_BE", "U16_LE", "U16_BE", "U8", "S8", "MU_LAW", "A_LAW",
    ];

    private readonly nint _pcm;
    private readonly PcmDecoder _decoder;
    private readonly byte[] _bytes;
    private long _lastReadMilliseconds;

    private AlsaSource(string name, int? channel)
    {
        Name = name;

        // Asked for mono, ALSA would mix a card's channels, the faulty with the good.
        Check(OpenPcm(out _pcm, name, CaptureStream, NoChannelConversion), "cannot open the microphone");
        try
        {
            PcmFormat format = Negotiate(channel);
            _decoder = new PcmDecoder(format, format.CheckedChannel(channel, name));
            _bytes = new byte[Format.SampleRate / ReadsPerSecond * Format.FrameBytes];
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Name { get; }

    public PcmFormat Format => _decoder.Format;

    // Once the device is open, converting its format is no remedy.
    private string Hint =>
        $"{(_lastReadMilliseconds == 0 ? AlsaInputs.PlugHint(Name) : "")} `hark devices` lists the inputs.".Trim();

    /// <summary>Opens the named input. With no name it opens "default", or else the first card that records.</summary>
    public static AlsaSource Open(string? name, int? channel)
    {
        try
        {
            return new AlsaSource(name ?? "default", channel);
        }
        catch (HarkException) when (name is null)
        {
            // On a Pi the default card is the HDMI or headphone output, which cannot record.
            string card =
                AlsaInputs.List().Find(input => input.Name.StartsWith("plughw:", StringComparison.Ordinal)).Name ??
                throw new HarkException(null, "no microphone was found. `hark devices` lists the inputs.");
            return new AlsaSource(card, channel);
        }
    }

    public int Read(Span<float> samples, bool promptly, out bool overran)
    {
        overran = false;
        int frameBytes = Format.FrameBytes;
        int wanted = Math.Min(samples.Length, _bytes.Length / frameBytes);
        if (promptly)
        {
            PollFor(wanted);
        }

        while (true)
        {
            // Some plug-ins leave the buffer alone when they run dry, which would repeat the last read.
            _bytes.AsSpan().Clear();
            int frames = (int)snd_pcm_readi(_pcm, _bytes, (nuint)wanted);
            frames = frames > 0 && IsStale() ? Overrun : frames;
            if (frames > 0)
            {
                return _decoder.Decode(_bytes.AsSpan(0, frames * frameBytes), samples, out _);
            }

            overran |= frames is Overrun or Suspended;
            bool passing = frames is Overrun or Suspended or Interrupted;
            Check(passing ? snd_pcm_recover(_pcm, frames, silent: 1) : frames, "the microphone was lost");
        }
    }

    public void Dispose() => _ = snd_pcm_close(_pcm);

    /// <summary>A blocking read would sleep until the next interrupt; asking finds what came since the last.</summary>
    private void PollFor(int frames)
    {
        for (int poll = 0; poll < MaxPolls && snd_pcm_avail(_pcm) is >= 0 and var ready && ready < frames; poll++)
        {
            Thread.Sleep(PollMilliseconds);
        }
    }

    /// <summary>A sound server does not overrun: it would hand over minutes of old commands after a stall.</summary>
    private bool IsStale()
    {
        long before = _lastReadMilliseconds;
        _lastReadMilliseconds = Environment.TickCount64;
        return before > 0 && _lastReadMilliseconds - before > BufferSeconds * 1000 &&
            snd_pcm_delay(_pcm, out nint waiting) == 0 && waiting > 0;
    }

    private PcmFormat Negotiate(int? channel)
    {
        const string Failure = "the microphone offers no format that Hark reads";
        byte[] choices = new byte[snd_pcm_hw_params_sizeof()];
        Check(snd_pcm_hw_params_any(_pcm, choices), Failure);

        // ALSA's own rate converter is linear by default, and aliases.
        Check(snd_pcm_hw_params_set_rate_resample(_pcm, choices, 0), Failure);
        Check(snd_pcm_hw_params_set_access(_pcm, choices, Interleaved), Failure);
        string encoding = Array.Find(
            Encodings, name => snd_pcm_hw_params_set_format(_pcm, choices, snd_pcm_format_value(name)) == 0) ??
            throw new HarkException(Name, $"{Failure}. {Hint}");

        // From a sound server, a single channel would be a mix of them all, and not the first.
        int channels = channel is { } wanted ? Math.Max(wanted + 1, 2) : 1;
        (int rate, int least) = (AudioRing.SampleRate, AudioRing.SampleRate);
        _ = snd_pcm_hw_params_set_channels_min(_pcm, choices, ref channels);
        Check(snd_pcm_hw_params_set_channels_near(_pcm, choices, ref channels), Failure);

        // Offered 8 and 48 kHz, take the higher. This fails harmlessly on a device that has only low rates.
        _ = snd_pcm_hw_params_set_rate_min(_pcm, choices, ref least, 0);
        Check(snd_pcm_hw_params_set_rate_near(_pcm, choices, ref rate, 0), Failure);

        nuint period = (nuint)(rate / ReadsPerSecond * ReadsPerPeriod);
        nuint buffer = (nuint)(rate * BufferSeconds);
        Check(snd_pcm_hw_params_set_period_size_near(_pcm, choices, ref period, 0), Failure);
        Check(snd_pcm_hw_params_set_buffer_size_near(_pcm, choices, ref buffer), Failure);
        Check(snd_pcm_hw_params(_pcm, choices), Failure);
        return (PcmFormat.Parse(encoding) with { SampleRate = rate, Channels = channels }).Checked(Name);
    }

    private void Check(int result, string failure)
    {
        if (result < 0)
        {
            string hint = result == Busy ? "Another program, such as hark-host or PipeWire, has it." : Hint;
            throw new HarkException(Name, $"{failure} ({Describe(result)}). {hint}");
        }
    }
}
