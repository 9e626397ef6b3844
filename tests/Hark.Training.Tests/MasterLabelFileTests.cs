using Hark.Training.Corpora;

namespace Hark.Training.Tests;

public class MasterLabelFileTests
{
    private const string Labels = """
        #!MLF!#
        "*/one.lab"
        DIAL
        5
        \'EM
        .
        "*/two.rec"
        0 100000 sil -50.2 SENT-START
        100000 200000 g -61.5 GO
        200000 300000 ow -70.0
        300000 400000 n -70.0 NOW -3.5
        ///
        0 400000 x -1.0 OTHER
        .
        """;

    [Fact]
    public void A_label_file_is_a_manifest_of_the_recordings_below_it()
    {
        using var scratch = new Scratch();
        string[] recordings = [scratch.Write("one.wav", ""), scratch.Write("audio/two.wav", "")];

        IReadOnlyList<ManifestRow> rows = Manifest.Read(scratch.Write("words.mlf", Labels));

        Assert.Equal(
            [(recordings[0], "DIAL 5 'EM", 2), (recordings[1], "GO NOW", 7)],
            rows.Select(row => (row.Audio, row.Text, row.Line)));
    }

    [Theory]
    [InlineData("OTHER\n.", "OTHER", "a.mlf:13: the file is cut short")]
    [InlineData("EM\n.", "EM", "a.mlf:6: the transcript from line 2 has not ended")]
    [InlineData("\"*/one.lab\"", "\"*.lab\" -> \"labels\"", "a.mlf:2: labels in other folders")]
    public void A_fault_is_named_with_its_line(string good, string bad, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<HarkException>(() => MasterLabelFile.Parse(Labels.Replace(good, bad), "a.mlf")).Message);

    [Fact]
    public void Damaged_text_is_read_or_refused()
    {
        using var scratch = new Scratch();
        scratch.Write("audio/one.wav", "");
        Fuzz.Run(1000, random => Manifest.Parse(Fuzz.Text(Labels, random, "/", "///\n"), scratch.PathOf("a.mlf")));
    }
}
