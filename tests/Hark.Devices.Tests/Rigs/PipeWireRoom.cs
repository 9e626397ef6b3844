namespace Hark.Devices.Tests.Rigs;

/// <summary>
/// A private PipeWire with one stereo sink. What is played into the ALSA device "room" is recorded from it, in real
/// time. "room24" is the same, but offers only S24_LE.
/// </summary>
internal sealed class PipeWireRoom : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Daemon _server, _manager;

    public PipeWireRoom()
    {
        string server = Needs.Program("pipewire", "pipewire"), manager = Needs.Program("wireplumber", "wireplumber");

        // The package pipewire-alsa cannot be installed beside PulseAudio, which other tests need, so it is unpacked.
        string plugin = Directory.GetFiles(
            Needs.Data("pipewire-alsa"), "libasound_module_pcm_pipewire.so", SearchOption.AllDirectories)[0];
        _scratch.Write("pipewire/pipewire.conf.d/room.conf", """
            context.properties = { support.dbus = false, default.clock.min-quantum = 2048 }
            context.objects = [{
              factory = adapter
              args = {
                factory.name = support.null-audio-sink, node.name = room, media.class = Audio/Sink
                audio.position = [FL FR]
              }
            }]
            """);

        // Only the policy that links streams is loaded, so that no card of this machine is touched.
        _scratch.Write("wireplumber/main.lua.d/90-enable-all.lua", "load_module('metadata') device_defaults.enable()");
        _scratch.Write("wireplumber/bluetooth.lua.d/90-enable-all.lua", "");
        Variables =
        [
            ("XDG_RUNTIME_DIR", _scratch.Folder), ("PIPEWIRE_RUNTIME_DIR", _scratch.Folder),
            ("XDG_CONFIG_HOME", _scratch.Folder), ("XDG_STATE_HOME", _scratch.Folder),
            ("ALSA_CONFIG_PATH", _scratch.Write("asound.conf", $$"""
                pcm_type.pipewire { lib "{{plugin}}" }
                pcm.room { type pipewire }
                pcm.room24 { type pipewire; format S24_LE }
                """)),
        ];
        _server = new Daemon([server], Variables);
        Wait.Until(() => File.Exists(_scratch.PathOf("pipewire-0")), () => _server.Log);
        _manager = new Daemon([manager], Variables);
    }

    public (string, string)[] Variables { get; }

    /// <summary>Plays 16 kHz sound on the left and on the right.</summary>
    public void Play(float[] left, float[] right)
    {
        string file = _scratch.Write("said.raw", Sounds.Stereo(left, right));
        using var player = new Daemon(
            [Needs.Program("aplay", "alsa-utils"), "-D", "room", "-f", "S16_LE", "-r", "16000", "-c", "2", file],
            Variables);
        Assert.True(player.ExitCode() == 0, player.Log + _manager.Log);
    }

    public void Dispose()
    {
        _manager.Dispose();
        _server.Dispose();
        _scratch.Dispose();
    }
}
