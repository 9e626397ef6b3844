using Hark.Core.Numerics;

namespace Hark.Core.Tests;

public class ByteProductsTests
{
    [Theory]
    [InlineData(16, 16, false)]
    [InlineData(208, 48, false)]
    [InlineData(256, 512, true)]
    public void The_sums_are_exact_even_when_every_byte_is_the_largest(int inputs, int outputs, bool extreme)
    {
        var random = new Random(inputs);
        sbyte Draw(int sign) => (sbyte)(extreme ? 127 * (sign % 2 == 0 ? 1 : -1) : random.Next(-127, 128));
        sbyte[][] rows = Arrays.Of(ByteProducts.Rows, row => Arrays.Of(inputs, _ => Draw(row)));
        sbyte[][] columns = Arrays.Of(outputs, output => Arrays.Of(inputs, _ => Draw(output)));
        sbyte[] weights = new sbyte[inputs * outputs];
        for (int at = 0; at < weights.Length; at++)
        {
            weights[ByteProducts.WeightIndex(inputs, at % inputs, at / inputs)] = columns[at / inputs][at % inputs];
        }

        int[] expected = [.. rows.SelectMany(row => columns.Select(column => row.Zip(column, (a, b) => a * b).Sum()))];
        foreach (bool vectorized in new[] { false, true })
        {
            int[] sums = new int[expected.Length];

            ByteProducts.Multiply([.. rows.SelectMany(row => row)], weights, sums, vectorized);

            Assert.Equal(expected, sums);
        }
    }
}
