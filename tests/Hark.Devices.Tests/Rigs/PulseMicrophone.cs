namespace Hark.Devices.Tests.Rigs;

/// <summary>
/// A real ALSA device, "testmic", with a clock of its own, that can be unplugged: a private PulseAudio.
/// </summary>
internal sealed class PulseMicrophone : IDisposable
{
    private readonly Scratch _scratch = new();
    private Daemon? _server;

    public PulseMicrophone() => Variable = ("ALSA_CONFIG_PATH", _scratch.Write("asound.conf", $$"""
        pcm.testmic { type pulse; server "unix:{{Socket}}"; device room.monitor }
        """));

    public (string, string) Variable { get; }

    private string Socket => _scratch.PathOf("socket");

    public void PlugIn()
    {
        File.Delete(Socket);
        _server = new Daemon(
            [
                Needs.Program("pulseaudio", "pulseaudio"), "-n", "--exit-idle-time=-1", "--use-pid-file=no",
                "--disable-shm",
                "-L", "module-null-sink sink_name=room rate=16000 channels=1 norewinds=1",
                "-L", $"module-native-protocol-unix auth-anonymous=1 socket={Socket}",
            ],
            ("HOME", _scratch.Folder),
            ("XDG_RUNTIME_DIR", _scratch.Folder));
        Wait.Until(() => File.Exists(Socket), () => _server.Log);
    }

    public void Unplug() => _server?.Dispose();

    /// <summary>Plays in real time.</summary>
    public void Play(float[] samples)
    {
        string[] arguments = ["-s", $"unix:{Socket}", "-d", "room", "--raw", "--rate=16000", "--channels=1"];
        Assert.Equal(
            0, Run.Program(Needs.Program("paplay", "pulseaudio-utils"), arguments, Sounds.Pcm(samples)).ExitCode);
    }

    public void Dispose()
    {
        Unplug();
        _scratch.Dispose();
    }
}
