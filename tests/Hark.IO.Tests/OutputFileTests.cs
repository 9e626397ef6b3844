using System.Runtime.Versioning;
using Hark.IO.Files;

namespace Hark.IO.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class OutputFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_named_pipe_is_written_into_and_not_replaced()
    {
        string pipe = _scratch.PathOf("pipe");
        Run.Program(Needs.Program("mkfifo", "coreutils"), [pipe]);
        Task<Run> reading = Task.Run(() => Run.Program("cat", [pipe]));
        OutputFile.Write(pipe, "words");

        Assert.Equal("words", (await reading).Output);
        Assert.Equal(0, new FileInfo(pipe).Length);
    }

    [Theory]
    [InlineData("")]
    [InlineData("older and longer")]
    public void A_file_behind_a_link_is_replaced_and_stays_private(string before)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs Unix permissions");
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        string path = _scratch.Write("file", before);
        File.SetUnixFileMode(path, Private);
        OutputFile.Write(File.CreateSymbolicLink(_scratch.PathOf("link"), path).FullName, "new");

        Assert.Equal(("new", Private), (File.ReadAllText(path), File.GetUnixFileMode(path)));
        Assert.Equal(2, Directory.GetFiles(_scratch.Folder).Length);
    }
}
