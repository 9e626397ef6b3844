namespace Hark.Training;

internal static class Many
{
    /// <summary>An array whose items are made in order from their indices.</summary>
    public static T[] Of<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];

    /// <summary>Converts items on every core, keeping their order. Bad input is reported as itself.</summary>
    public static TResult[] InParallel<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> convert)
    {
        var results = new TResult[items.Count];
        try
        {
            Parallel.For(
                0,
                items.Count,
                new() { MaxDegreeOfParallelism = Environment.ProcessorCount },
                i => results[i] = convert(items[i]));
        }
        catch (AggregateException e) when (e.InnerException is HarkException cause)
        {
            throw cause;
        }

        return results;
    }
}
