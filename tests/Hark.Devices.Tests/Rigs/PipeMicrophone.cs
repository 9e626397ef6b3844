namespace Hark.Devices.Tests.Rigs;

/// <summary>
/// A real ALSA device, "testmic", that offers only 48 kHz stereo and records what a test plays, at any speed.
/// </summary>
internal sealed class PipeMicrophone : IDisposable
{
    private const int ReadBytes = 48000 / 50 * 4;

    private readonly Scratch _scratch = new();
    private readonly FileStream _pipe;

    public PipeMicrophone()
    {
        Needs.Installed("/usr/share/alsa", "libasound2");
        string pipe = _scratch.PathOf("pipe");
        Run.Program("mkfifo", [pipe]);
        _pipe = new FileStream(pipe, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        Variable = ("ALSA_CONFIG_PATH", _scratch.Write("asound.conf", $$"""
            pcm.fixed { type plug; slave { pcm { type null }; rate 48000 } }
            pcm.stereo {
              type multi; slaves.a { pcm fixed; channels 2 }
              bindings.0 { slave a; channel 0 }; bindings.1 { slave a; channel 1 }
            }
            pcm.testmic {
              type file; slave.pcm stereo; file "/dev/null"; infile "{{pipe}}"; format raw
              hint { show on; description "Test microphone" }
            }
            """));
    }

    public (string, string) Variable { get; }

    /// <summary>Returns once the sound has been captured, by following it with more quiet than a pipe holds.</summary>
    public void Play(float[] samples)
    {
        Task playing = StartPlaying([.. samples, .. Sounds.Quiet(0.5)]);
        Wait.Until(() => playing.IsCompletedSuccessfully, () => "Nothing is recording.");
    }

    /// <summary>For a program that may stop recording part of the way through, in which case this never ends.</summary>
    public Task StartPlaying(float[] samples)
    {
        byte[] bytes = Sounds.Pcm(samples, 48000, channels: 2);
        return Task.Factory.StartNew(
            () =>
            {
                // The plug-in pads a short read with silence, so each write is as long as one of Hark's reads.
                for (int at = 0; at + ReadBytes <= bytes.Length; at += ReadBytes)
                {
                    _pipe.Write(bytes, at, ReadBytes);
                }
            },
            TaskCreationOptions.LongRunning);
    }

    public void Dispose()
    {
        _pipe.Dispose();
        _scratch.Dispose();
    }
}
