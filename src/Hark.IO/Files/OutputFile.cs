using System.Runtime.InteropServices;
using System.Text;

namespace Hark.IO.Files;

/// <summary>Writes a file whole or not at all: a failure or a kill leaves what was there before.</summary>
internal static class OutputFile
{
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    /// <summary>Makes a folder, with those above it, unless it is there.</summary>
    public static void MakeFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new HarkException(path, $"cannot make the folder: {e.Message}");
        }
    }

    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, ReadOnlySpan<byte> bytes)
    {
        try
        {
            var file = new FileInfo(path);
            if (!TryWriteThrough(file, bytes))
            {
                Replace(Target(file), bytes);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new HarkException(path, e switch
            {
                DirectoryNotFoundException => "cannot write the file: its folder does not exist.",
                _ when Directory.Exists(path) => "this is a folder; name a file to write.",
                UnauthorizedAccessException => "no permission to write the file.",
                ArgumentOutOfRangeException => "cannot write the file: it is larger than the system allows.",

                // The system's message ends with the name of the draft, which means nothing to the user.
                _ => $"cannot write the file: {e.Message.Split(" : ")[0].TrimEnd('.')}.",
            });
        }
    }

    private static FileInfo Target(FileInfo file) =>
        file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;

    /// <summary>Writes into a device, a pipe or standard output, which renaming a file onto it would replace.</summary>
    private static bool TryWriteThrough(FileInfo file, ReadOnlySpan<byte> bytes)
    {
        bool isDevice = file.Exists && file.DirectoryName is "/dev" or "/dev/fd" or "/proc/self/fd";
        if (!isDevice && Target(file) is not { Exists: true, Length: 0 })
        {
            return false;
        }

        using var stream = new FileStream(file.FullName, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
        if (!isDevice && stream.CanSeek && Target(file).DirectoryName != "/dev")
        {
            return false;
        }

        stream.Write(bytes);
        return true;
    }

    private static void Replace(FileInfo target, ReadOnlySpan<byte> bytes)
    {
        string draft = $"{target.FullName}.{Path.GetRandomFileName()}.part";
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Discard());
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Discard());

        // Ignored, this signal becomes an error of the write.
        using PosixSignalRegistration? tooLarge = OperatingSystem.IsWindows()
            ? null
            : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete))
            {
                if (target.Exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, target.UnixFileMode);
                }

                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target.FullName, overwrite: true);
        }
        finally
        {
            Discard();
        }

        void Discard()
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }
}
