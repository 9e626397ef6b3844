using Hark.Core.Storage;

namespace Hark.Core.Tests;

public class ModelFileTests
{
    private static byte[] Sample() => ModelFile.Pack(new OrderedDictionary<string, ReadOnlyMemory<byte>>
    {
        ["ONE "] = new SectionWriter().Int(7).Text("č").Table<short>([1, -2, 3]).Bytes,
        ["TWO "] = new SectionWriter().Texts(["a", ""]).Float(0.5f).Bytes,
    });

    [Fact]
    public void Sections_come_back_as_written()
    {
        SectionReader one = new ModelFile(Sample(), "m.hark").Read("ONE ");

        Assert.Equal((7, "č"), (one.Int(), one.Text()));
        Assert.Equal([1, -2, 3], one.Table<short>().Span.ToArray());
        Assert.True(one.AtEnd);
    }

    [Fact]
    public void Every_changed_byte_and_every_cut_is_noticed()
    {
        for (int at = 0; at < Sample().Length; at++)
        {
            byte[] changed = Sample();
            changed[at] ^= 0x10;
            foreach (byte[] damaged in new[] { changed, Sample()[..at] })
            {
                Assert.Equal(
                    "m.hark", Assert.Throws<HarkException>(() => new ModelFile(damaged, "m.hark").ToSections()).File);
            }
        }
    }

    [Fact]
    public void A_newer_version_says_so()
    {
        byte[] file = Sample();
        file[4]++;

        Assert.Contains("newer", Assert.Throws<HarkException>(() => new ModelFile(file, "m.hark")).Message);
    }
}
