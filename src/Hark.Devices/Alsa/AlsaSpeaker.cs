using System.Numerics.Tensors;
using Hark.Devices.Playback;
using static Hark.Devices.Alsa.Asound;

namespace Hark.Devices.Alsa;

/// <summary>Plays through an ALSA output, which is open only meanwhile, so that other programs can have it.</summary>
internal static class AlsaSpeaker
{
    private const int LatencyMicroseconds = 200_000;

    /// <summary>Returns once the samples, at <see cref="Sound.SampleRate"/>, have been played.</summary>
    public static void Play(string name, float[] samples)
    {
        short[] pcm = new short[samples.Length];
        TensorPrimitives.ConvertSaturating<float, short>(samples, pcm);
        Check(OpenPcm(out nint device, name, PlaybackStream, NonBlocking));
        try
        {
            Check(snd_pcm_nonblock(device, 0));
            int format = snd_pcm_format_value("S16_LE");
            Check(snd_pcm_set_params(device, format, Interleaved, 1, Sound.SampleRate, 1, LatencyMicroseconds));
            for (int at = 0, written; at < pcm.Length; at += Math.Max(written, 0))
            {
                written = (int)snd_pcm_writei(device, pcm.AsSpan(at), (nuint)(pcm.Length - at));
                Check(written < 0 ? snd_pcm_recover(device, written, silent: 1) : 0);
            }

            _ = snd_pcm_drain(device);
        }
        finally
        {
            _ = snd_pcm_close(device);
        }

        void Check(int result)
        {
            if (result < 0)
            {
                string hint = AlsaInputs.PlugHint(name) ?? "`aplay -L` lists the outputs.";
                throw new HarkException(name, $"cannot play a sound ({Describe(result)}). {hint}");
            }
        }
    }
}
