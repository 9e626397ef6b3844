using System.IO.Compression;
using System.Text;
using Hark.Core.Ngrams;
using Hark.Core.Storage;
using Hark.Ngrams;

namespace Hark.Tests.Ngrams;

public class NgramTableTests
{
    private const string Small = """
        \data\
        ngram 1=3
        ngram 2=2

        \1-grams:
        -99 <s> -0.5
        -0.5 </s>
        -0.25 GO -1

        \2-grams:
        -0.1 <s> GO
        -0.2 GO </s>

        \end\
        """;

    private static readonly string[] Letters = ["a", "b", "c", "d"];

    [Fact]
    public void Scores_match_a_naive_back_off_computation()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            var arpa = new RandomArpa(random, Letters[..random.Next(1, 5)], order: 1 + (trial % 5));
            NgramTable table = NgramTable.Read(new SectionReader(arpa.ToTable().Write(), "test", NgramTable.Tag));
            string[] text = random.GetItems(table.Words, 100);
            for (int i = 0, history = NgramTable.Root; i < text.Length; i++)
            {
                history = table.Follow(history, Array.IndexOf(table.Words, text[i]), out int cost);

                // One probability and up to order - 1 weights are each rounded by half a step.
                Assert.Equal(arpa.Nats(text[..(i + 1)]), cost / (double)Gram.PerNat, 0.5 * arpa.Order / Gram.PerNat);
            }
        }
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("gzip")]
    [InlineData("packed")]
    [InlineData("utf-16")]
    [InlineData("preamble")]
    [InlineData("spacing")]
    public void Every_form_of_a_file_gives_the_same_table(string form)
    {
        NgramTable expected = Parse(Small);
        using var scratch = new Scratch();
        string path = scratch.Write("model", form switch
        {
            "gzip" => Gzip(Small),
            "packed" => ModelFile.Pack([new(NgramTable.Tag, expected.Write())]),
            "utf-16" => [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Small.ReplaceLineEndings("\r\n"))],
            "preamble" =>
                Encoding.UTF8.GetBytes("HARK notes\nbeginning of data mark: \\data\\\n\\1-grams:\np_1 wd_1\n" + Small),
            "spacing" => Encoding.UTF8.GetBytes(
                Small.Replace(" ", " \t ").Replace("=", " = ").Replace("-99", "-inf").Replace("\n", " \r\n")),
            _ => Encoding.UTF8.GetBytes(Small),
        });

        Assert.Equal(expected.Write().ToArray(), NgramFile.Read(path).Write().ToArray());
        Assert.Equal([3, 2], expected.CountByOrder());
    }

    [Theory]
    [InlineData("\\data\\", "data", 14, "not an ARPA")]
    [InlineData("\n\n\\end\\", "", 12, "cut short")]
    [InlineData("ngram 2=2", "ngram 2=3", 14, "counts 3 2-grams, but there are 2")]
    [InlineData("ngram 2=2", "ngram 2=1", 12, "more 2-grams")]
    [InlineData("ngram 2=2", "ngram 3=2", 3, "ngram 2=")]
    [InlineData("ngram 2=2", "ngram 2=9999999999", 3, "limit")]
    [InlineData("ngram 2=2", "", 10, "expected \"\\end\\\"")]
    [InlineData("\\2-grams:", "\\3-grams:", 10, "\\2-grams:")]
    [InlineData("-0.2 GO </s>", "-0.2 GO STOP", 12, "\"STOP\" is not among the 1-grams")]
    [InlineData("-0.2 GO </s>", "-0.2 GO", 12, "cut short")]
    [InlineData("-0.2 GO </s>", "-0.2 <s> GO", 12, "also on line 11")]
    [InlineData("-0.2 GO </s>", "0.2 GO </s>", 12, "above zero")]
    [InlineData("-0.2 GO </s>", "NaN GO </s>", 12, "\"NaN\"")]
    [InlineData("-0.2 GO </s>", "-0,2 GO </s>", 12, "\"-0,2\"")]
    [InlineData("-0.5 </s>", "-0.5 GO", 8, "listed twice")]
    public void A_fault_is_named_with_its_line(string good, string bad, int line, string cause)
    {
        HarkException error = Assert.Throws<HarkException>(() => Parse(Small.Replace(good, bad)));

        Assert.Equal(("small.arpa", line), (error.File, error.Line));
        Assert.Contains(cause, error.Cause);
    }

    [Fact]
    public void A_gzipped_file_that_is_cut_short_or_damaged_is_refused()
    {
        using var scratch = new Scratch();
        byte[] whole = Gzip(Small), damaged = [.. whole];
        damaged[^6] ^= 1;

        Assert.Throws<HarkException>(() => NgramFile.Read(scratch.Write("cut.gz", whole[..^25])));
        Assert.Throws<HarkException>(() => NgramFile.Read(scratch.Write("damaged.gz", damaged)));
    }

    [Fact]
    public void Endless_text_is_refused_early()
    {
        using var scratch = new Scratch();
        string bomb = scratch.Write("bomb.gz", Gzip(Small.Replace("\\1-grams:", new string('\n', 20 << 20))));
        string prose = scratch.Write("prose", string.Concat(Enumerable.Repeat("words\n", 10_002)) + Small);

        Assert.Contains("limit", Assert.Throws<HarkException>(() => NgramFile.Read(bomb)).Cause);
        Assert.Contains("limit", Assert.Throws<HarkException>(() => NgramFile.Read(prose)).Cause);
    }

    [Fact]
    public void Letter_case_in_headings_and_decomposed_accents_do_not_matter() =>
        Assert.Equal(["café"], Parse("\\DATA\\\nNGRAM 1=1\n\\1-GRAMS:\n-1 cafe\u0301\n\\END\\").Words);

    [Fact]
    public void Damaged_text_and_sections_are_refused_or_safe_to_use()
    {
        var random = new Random(2);
        int refused = 0;
        for (int trial = 0; trial < Fuzz.Rounds(3000); trial++)
        {
            var arpa = new RandomArpa(random, Letters[..2], 3);
            char[] text = [.. string.Join('\n', arpa.Lines)];
            text[random.Next(text.Length)] = "\\-=09 \nab<"[random.Next(10)];
            byte[] section = arpa.ToTable().Write().ToArray();
            section[random.Next(section.Length)] = (byte)random.Next(trial % 4 == 0 ? 256 : 20);
            try
            {
                NgramTable table = trial % 2 == 1
                    ? Parse(new string(text))
                    : NgramTable.Read(new SectionReader(section, "test", "NGRM"));
                for (int history = 0; history < table.HistoryCount; history++)
                {
                    Assert.InRange(
                        table.Follow(history, random.Next(table.Words.Length), out _), 0, table.HistoryCount - 1);
                }
            }
            catch (HarkException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, Fuzz.Rounds(500), Fuzz.Rounds(2900));
    }

    private static NgramTable Parse(string text) => ArpaReader.Read(text.Split('\n'), "small.arpa");

    private static byte[] Gzip(string text)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }
}
