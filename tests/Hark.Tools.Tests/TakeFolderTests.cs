using Hark.Tools.Enrolment;

namespace Hark.Tools.Tests;

public class TakeFolderTests
{
    [Theory]
    [InlineData("=1+1", "@ann")]
    [InlineData("../a\"b", "\"Bob\"\tSmith")]
    public void Words_and_names_stay_text_and_come_back_as_they_were(string phrase, string name)
    {
        using var scratch = new Scratch();
        string speaker = TakeFolder.TidySpeaker(name);
        new TakeFolder(scratch.Folder).Add(phrase, speaker, new float[100]);

        var again = new TakeFolder(scratch.Folder);

        Assert.Equal(1, again.CountOf(phrase, speaker));
        Assert.Equal(scratch.Folder, Path.GetDirectoryName(Path.GetFullPath(again.Rows[0].Audio)));
        Assert.DoesNotMatch("[\t\n]\"?[=@]", File.ReadAllText(again.ManifestPath));
    }
}
