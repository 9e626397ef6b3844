using System.Text;
using Hark.IO.Text;

namespace Hark.IO.Tests;

public class TextFileTests
{
    [Fact]
    public void A_legacy_file_is_read_only_if_the_common_code_pages_agree_on_it()
    {
        Encoding western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

        Assert.Equal("what’s café Straße", TextFile.Decode(western.GetBytes("what’s café Straße"), "a"));
        var error = Assert.Throws<HarkException>(() => TextFile.Decode(western.GetBytes("a\ncrème"), "a"));
        Assert.StartsWith("a:2: byte 0xE8 is not UTF-8", error.Message);
    }

    [Fact]
    public void A_stream_gives_the_lines_of_the_file_however_it_trickles_in()
    {
        var random = new Random(1);
        string[] bits = ["a", "é", " ", "\n", "\r", "\r\n", new('b', 9000)];
        Encoding[] encodings = [Encoding.UTF8, Encoding.Latin1, Encoding.Unicode, Encoding.BigEndianUnicode];
        for (int round = 0; round < Fuzz.Rounds(2000); round++)
        {
            Encoding encoding = encodings[round % encodings.Length];
            string text = string.Concat(random.GetItems(bits, random.Next(1, 12)));
            using var reader = new StringReader(text);
            using var pipe = new Trickle([.. encoding.Preamble, .. encoding.GetBytes(text)], random);

            Assert.All(TextFile.StreamLines(pipe, "pipe"), line => Assert.Equal(reader.ReadLine(), line));
            Assert.Null(reader.ReadLine());
        }
    }

    [Fact]
    public void Random_bytes_are_text_or_are_refused()
    {
        var random = new Random(2);
        byte[] bits = [0, 10, 13, 65, 0x81, 0xC3, 0xA9, 0xD8, 0xE9, 0xFE, 0xFF];
        for (int round = 0; round < Fuzz.Rounds(3000); round++)
        {
            byte[] bytes = random.GetItems(bits, random.Next(9));
            Exception? error = Record.Exception(() => Assert.All(
                TextFile.StreamLines(new Trickle(bytes, random), "a"),
                line => Assert.False(line.AsSpan().ContainsAny("\0\r\n"))));

            Assert.True(error is null or HarkException, $"{Convert.ToHexString(bytes)}: {error}");
        }
    }

    [Fact]
    public void Too_many_lines_and_too_long_ones_are_refused()
    {
        TextFile.CheckLines("abc\r\nabc\rabc"u8, "a", maxLines: 2, maxLineBytes: 3);

        Assert.Contains("limit", Assert.Throws<HarkException>(() => TextFile.CheckLines("\r\r\r"u8, "a", 2, 3)).Cause);
        Assert.Equal(2, Assert.Throws<HarkException>(() => TextFile.CheckLines("a\nabcd\n"u8, "a", 2, 3)).Line);
        Assert.Contains("limit", Assert.Throws<HarkException>(
            () => TextFile.StreamLines(new MemoryStream(new byte[2 * TextFile.MaxLineBytes]), "a").ToArray()).Cause);
    }

    private sealed class Trickle(byte[] bytes, Random random) : MemoryStream(bytes)
    {
        public override int Read(byte[] buffer, int offset, int count) =>
            base.Read(buffer, offset, Math.Min(count, 1 << random.Next(16)));
    }
}
