using System.Text;

namespace Hark.Phonetics.Files;

/// <summary>Writes a file whole or not at all: a failure or a kill leaves what was there before.</summary>
internal static class OutputFile
{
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
        string? draft = null;
        try
        {
            var file = new FileInfo(path);
            if (file.FullName.StartsWith("/dev/", StringComparison.Ordinal) && file.Exists && file.Length == 0)
            {
                // Renaming onto /dev/null or /dev/stdout would replace the device.
                using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                device.Write(bytes);
                return;
            }

            string target = file.LinkTarget is null ? path : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
            draft = $"{target}.{Path.GetRandomFileName()}.part";
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw new HarkException(path, e switch
            {
                DirectoryNotFoundException => "cannot write the file: its folder does not exist.",
                _ when Directory.Exists(path) => "this is a folder; name a file to write.",
                UnauthorizedAccessException => "no permission to write the file.",
                _ => $"cannot write the file: {e.Message}",
            });
        }
    }
}
