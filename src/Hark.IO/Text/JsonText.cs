using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Hark.IO.Text;

internal static class JsonText
{
    /// <summary>One JSON object on one line, in UTF-8; <paramref name="writeMembers"/> fills it.</summary>
    public static byte[] Object(Action<Utf8JsonWriter> writeMembers)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        return bytes.WrittenSpan.ToArray();
    }

    /// <summary>The same with a line end, so that one write puts out a whole line.</summary>
    public static byte[] Line(Action<Utf8JsonWriter> writeMembers) => [.. Object(writeMembers), (byte)'\n'];
}
