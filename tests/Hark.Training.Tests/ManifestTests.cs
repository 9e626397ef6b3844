using System.Text;
using Hark.Training.Corpora;

namespace Hark.Training.Tests;

public class ManifestTests
{
    [Theory]
    [InlineData("audio\tspeaker\ttext\tintent\tslots\nx/a.wav\tann\tcafé, now\tbuy\tsize=a b;n=2\nb.wav\t\t\t\t\n")]
    [InlineData("Text,AUDIO,Speaker,Intent,Slots,\r\n\"café, now\",x\\a.wav,ann,buy,size=a b;n=2,\r\n,,,,\r\n,b.wav")]
    [InlineData("sep=;\n\naudio;speaker;text;intent;slots\rx/a.wav;ann;cafe\u0301, now;buy;\"size=a b;n=2\"\rb.wav")]
    [InlineData("```\naudio,speaker,text,intent,slots\nx/a.wav,ann,\"café, now\",buy,size=a b;n=2\nb.wav\n```\n")]
    [InlineData("My list\naudio; speaker; text; intent; slots\nx/a.wav; ann; café, now; buy; size=a b; n=2\nb.wav;")]
    public void Any_way_of_saving_gives_the_same_rows(string text)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("m.csv", Encoding.Unicode.GetBytes('\uFEFF' + text));
        IReadOnlyList<ManifestRow> rows = Manifest.Read(path);

        Assert.Equal([scratch.PathOf("x/a.wav"), scratch.PathOf("b.wav")], rows.Select(row => row.Audio));
        Assert.Equal(("ann", "café, now", "buy"), (rows[0].Speaker, rows[0].Text, rows[0].Intent));
        Assert.Equal(new Dictionary<string, string> { ["size"] = "a b", ["n"] = "2" }, rows[0].Slots);
        Assert.Equal([false, true], rows.Select(row => row.MustBeRejected));
    }

    [Fact]
    public void Stray_quotes_stay_in_their_own_rows()
    {
        string text = "audio\ttext\n/a\t\"go\n/b\tstop\"\n/c\t\"no\" she said\n/d\t\"say \"\"hi\"\"\"";

        Assert.Equal(
            ["\"go", "stop\"", "\"no\" she said", "say \"hi\""], Manifest.Parse(text, "m").Select(row => row.Text));
    }

    [Theory]
    [InlineData("a.wav\tyes", "m:1: a manifest begins with a header")]
    [InlineData("audio,text,Text", "m:1: two columns are named \"text\"")]
    [InlineData("audio,text\n", "m: the manifest lists no recordings")]
    [InlineData("audio,text\n\na.wav,yes, please", "m:3: the row has 3 cells, the header 2")]
    [InlineData("audio,text\na,\"one\ntwo\"\n,yes", "m:4: the \"audio\" cell is empty")]
    [InlineData("audio,text,slots\na.wav,yes,big", "m:2: the slot \"big\" is not")]
    public void A_fault_is_named_with_its_line(string text, string message)
    {
        Assert.StartsWith(message, Assert.Throws<HarkException>(() => Manifest.Parse(text, "m")).Message);
    }

    [Fact]
    public void Damaged_text_is_read_or_refused() => Fuzz.Run(3000, random =>
    {
        string sound = "audio|text|slots\na.wav|\"go, \"\"now\"\"\"|a=1;b=2\nb\\c.wav||\n";
        Manifest.Parse(Fuzz.Text(sound.Replace('|', "\t,;"[random.Next(3)]), random, ",", ";", "="), "m");
    });

    [Fact]
    public void Rows_and_cells_have_limits_that_blank_rows_do_not_reach()
    {
        static string Table(string row, int count) => "audio;text\n" + new StringBuilder().Insert(0, row, count);
        static string Refusal(string text) => Assert.Throws<HarkException>(() => Manifest.Parse(text, "m")).Cause;

        Assert.Contains("1000000 rows", Refusal(Table("a;\n", Manifest.MaxRows + 1)));
        Assert.Contains("32767 characters", Refusal(Table("a", 40_000)));
        Assert.Single(Manifest.Parse(Table(";\n", Manifest.MaxRows + 1) + "a;yes", "m"));
    }
}
