using System.IO.Compression;
using System.Text;

namespace Hark.Tests.Library;

public class LoadFromStreamTests
{
    [Fact]
    public void A_model_comes_from_a_stream_that_cannot_seek_and_damage_is_found()
    {
        byte[] bytes = File.ReadAllBytes(Needs.Repository("tests/Hark.Tools.Tests/Formats/version-1/words.hark"));
        using Stream stream = Unseekable(bytes);

        Model model = Model.Load(stream);

        Assert.Equal((true, true), (model.Acoustics.Mixtures.StateCount > 0, stream.CanRead));
        bytes[bytes.Length / 2] ^= 1;
        Assert.Equal("the model stream", Assert.Throws<HarkException>(() => Model.Load(Unseekable(bytes))).File);
    }

    [Theory]
    [InlineData("utf-8", "")]
    [InlineData("utf-16", "")]
    [InlineData("iso-8859-1", " ISO8859_1")]
    public void A_grammar_is_decoded_as_a_file_would_be(string encoding, string declared)
    {
        string text = $"#JSGF V1.0{declared};\r\ngrammar g;\r\npublic <order> = café;";
        using Stream stream = Unseekable(Encoding.GetEncoding(encoding).GetBytes(text));

        Assert.Equal("order", Grammar.Load(stream).Match("café")?.Intent);
    }

    private static GZipStream Unseekable(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(bytes);
        }

        packed.Position = 0;
        return new GZipStream(packed, CompressionMode.Decompress);
    }
}
