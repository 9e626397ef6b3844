using Hark.Core.Numerics;

namespace Hark.Core.Tests;

public class EditDistanceTests
{
    [Theory]
    [InlineData("kitten", "sitting", 3)]
    [InlineData("", "lock", 4)]
    [InlineData("unlock", "lock", 2)]
    public void Known_pairs_have_their_distances(string a, string b, int distance) =>
        Assert.Equal(distance, EditDistance.Between([.. a], [.. b]));

    [Fact]
    public void The_distance_within_is_that_to_the_nearest_stretch()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            int[] part = random.GetItems([0, 1, 2], random.Next(6)), whole = random.GetItems([0, 1, 2], random.Next(9));
            IEnumerable<int> distances =
                from start in Enumerable.Range(0, whole.Length + 1)
                from length in Enumerable.Range(0, whole.Length - start + 1)
                select EditDistance.Between(part, whole.AsSpan(start, length));

            Assert.Equal(distances.Min(), EditDistance.Within(part, whole));
        }
    }
}
