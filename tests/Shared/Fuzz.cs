using System.Globalization;

namespace Hark.Testing;

/// <summary>Seeded damage for parsers. <c>HARK_FUZZ=100</c> makes each run a hundred times as long.</summary>
internal static class Fuzz
{
    private static readonly int[] Extremes =
        [0, 1, 2, -1, 127, 255, 256, 32767, 65535, 65536, int.MaxValue, int.MinValue, 0x7FC00000, 0x7F7FFFFF];

    private static readonly string[] Junk =
        ["", "0", "-1", "1e-30", "1e14", "99999999999", "NaN", "\"", "\\", "\n", "\t", ".", "*", "\u0301", "\u00A0"];

    public static int Rounds(int usual) =>
        usual * int.Parse(Environment.GetEnvironmentVariable("HARK_FUZZ") ?? "1", CultureInfo.InvariantCulture);

    /// <summary>A copy that is cut short, or has a few bytes or 32-bit numbers changed.</summary>
    public static byte[] Bytes(ReadOnlySpan<byte> sound, Random random)
    {
        byte[] bytes = sound.ToArray();
        if (bytes.Length < 8 || random.Next(20) == 0)
        {
            return bytes[..random.Next(bytes.Length)];
        }

        do
        {
            // Sizes and counts lie near the start, so half of the damage goes there.
            int last = bytes.Length - sizeof(int);
            int at = random.Next(2) == 0 ? (int)Math.Pow(last + 1, random.NextDouble()) - 1 : random.Next(last + 1);
            Span<byte> number = bytes.AsSpan(at & ~3, sizeof(int));
            BitConverter.TryWriteBytes(number, random.Next(4) switch
            {
                0 => Extremes[random.Next(Extremes.Length)],
                1 => BitConverter.ToInt32(number) + random.Next(-2, 3),
                2 => BitConverter.ToInt32(number) ^ (1 << random.Next(32)),
                _ => BitConverter.ToInt32(number) ^ (random.Next(256) << (8 * (at & 3))),
            });
        }
        while (random.Next(3) == 0);
        return bytes;
    }

    /// <summary>A copy with a few stretches replaced by junk, by the format's tokens, or by other parts.</summary>
    public static string Text(string text, Random random, params string[] tokens)
    {
        do
        {
            int at = random.Next(text.Length + 1), from = random.Next(text.Length + 1);
            string put = random.Next(4) switch
            {
                0 => text.Substring(from, Math.Min(random.Next(30), text.Length - from)),
                1 when tokens.Length > 0 => tokens[random.Next(tokens.Length)],
                _ => Junk[random.Next(Junk.Length)],
            };
            text = text[..at] + put + text[Math.Min(at + random.Next(8), text.Length)..];
        }
        while (random.Next(3) == 0);
        return text;
    }

    /// <summary>Runs numbered cases, each of which must work or be refused. Some must do each.</summary>
    public static void Run(int usualRounds, Action<Random> attempt)
    {
        int rounds = Rounds(usualRounds), refused = 0;
        var faults = new Dictionary<string, string>();
        for (int seed = 0; seed < rounds; seed++)
        {
            Exception? thrown = Record.Exception(() => attempt(new Random(seed)));
            refused += thrown is HarkException ? 1 : 0;
            if (thrown is not (null or HarkException))
            {
                faults.TryAdd($"{thrown.StackTrace}", $"seed {seed}: {thrown}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.Values));
        Assert.InRange(refused, 1, rounds - 1);
    }
}
