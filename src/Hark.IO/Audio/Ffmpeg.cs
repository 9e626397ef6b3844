using System.ComponentModel;
using System.Diagnostics;

namespace Hark.IO.Audio;

/// <summary>A running <c>ffmpeg</c> that turns compressed audio into WAV, at its own rate and channels.</summary>
internal sealed class Ffmpeg : IDisposable
{
    // Left to guess, ffmpeg would also follow a playlist to other files and to the network.
    private const string Containers = "flac,ogg,mp3,mov,aac,matroska,aiff,au,caf,amr,w64,asf,nistsphere,wav";

    private readonly Process _process;
    private string? _complaint;

    /// <summary>Decodes the file at <paramref name="path"/>, or else <paramref name="pipe"/> with its start.</summary>
    public Ffmpeg(string path, string formatName, Stream? pipe, byte[] start)
    {
        string[] arguments =
        [
            "-nostdin", "-v", "error", "-protocol_whitelist", "file,pipe", "-format_whitelist", Containers,
            "-i", pipe is null ? "file:" + Path.GetFullPath(path) : "pipe:0",
            "-map", "0:a:0", "-c:a", "pcm_f32le", "-f", "wav", "pipe:1",
        ];
        try
        {
            _process = Process.Start(new ProcessStartInfo("ffmpeg", arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception)
        {
            throw new HarkException(
                path,
                $"this is {formatName} audio, which Hark reads through ffmpeg. Install it (sudo apt install ffmpeg), " +
                "or save the file as 16-bit WAV.");
        }

        _process.ErrorDataReceived += (_, line) => _complaint ??= line.Data;
        _process.BeginErrorReadLine();
        if (pipe is not null)
        {
            Stream input = _process.StandardInput.BaseStream;
            new Thread(() => Feed(start, pipe, input)) { IsBackground = true }.Start();
        }
    }

    public Stream Output => _process.StandardOutput.BaseStream;

    /// <summary>The name of the format that begins with these bytes, or null when it is not known audio.</summary>
    public static string? Identify(ReadOnlySpan<byte> start) => start switch
    {
        _ when start.StartsWith("fLaC"u8) => "FLAC",
        _ when start.StartsWith("OggS"u8) => "Ogg",
        _ when start.Length >= 8 && start[4..].StartsWith("ftyp"u8) => "M4A",
        _ when start.StartsWith("FORM"u8) => "AIFF",
        _ when start.StartsWith(".snd"u8) => "Sun AU",
        _ when start.StartsWith("caff"u8) => "CAF",
        _ when start.StartsWith("#!AMR"u8) => "AMR",
        _ when start.StartsWith("riff"u8) => "Wave64",
        _ when start.StartsWith("NIST_1A"u8) => "NIST SPHERE",
        _ when start.StartsWith("ID3"u8) => "MP3",
        [0x1A, 0x45, 0xDF, 0xA3, ..] => "WebM",
        [0x30, 0x26, 0xB2, 0x75, ..] => "WMA",
        [0xFF, 0xF1 or 0xF9, ..] => "AAC",
        [0xFF, 0xFB or 0xFA or 0xF3 or 0xF2 or 0xE3 or 0xE2, < 0xF0, ..] => "MP3",
        _ => null,
    };

    /// <summary>Once <see cref="Output"/> has ended: the first thing that went wrong, or null.</summary>
    public string? Complaint()
    {
        _process.WaitForExit();
        return _complaint ?? (_process.ExitCode == 0 ? null : $"exit code {_process.ExitCode}");
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        Output.Dispose();
        _process.Dispose();
    }

    private static void Feed(byte[] start, Stream rest, Stream input)
    {
        try
        {
            using (input)
            {
                input.Write(start);
                rest.CopyTo(input);
            }
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException)
        {
            // ffmpeg gave up, which it explains itself, or the reader was closed early.
        }
    }
}
