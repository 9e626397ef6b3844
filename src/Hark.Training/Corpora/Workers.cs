using System.Runtime.ExceptionServices;
using Hark.Core.Numerics;

namespace Hark.Training.Corpora;

/// <summary>
/// Spreads independent jobs over threads. Results come in the jobs' order, whichever thread did them.
/// </summary>
/// <param name="threads">How many; null for one on every core.</param>
internal sealed class Workers(int? threads = null)
{
    public const int MaxThreads = 256;

    public int Count { get; } = threads ?? Math.Min(Environment.ProcessorCount, MaxThreads);

    /// <summary>Runs a job that bad input may stop, without stopping the others.</summary>
    public static (T? Result, HarkException? Error) Attempt<T>(Func<T> job)
    {
        try
        {
            return (job(), null);
        }
        catch (HarkException e)
        {
            return (default, e);
        }
    }

    public T[] Map<T>(int jobs, Func<int, T> run) => Map(jobs, new int[Count], (_, job) => run(job));

    public T[] Map<TTool, T>(int jobs, TTool[] tools, Func<TTool, int, T> run)
    {
        var results = new T[jobs];
        Run(jobs, tools, (tool, job) => results[job] = run(tool, job));
        return results;
    }

    /// <summary>Runs the jobs, each with the one of <paramref name="tools"/> that belongs to its thread.</summary>
    public void Run<TTool>(int jobs, TTool[] tools, Action<TTool, int> run)
    {
        int taken = -1;
        try
        {
            Parallel.ForEach(tools, new ParallelOptions { MaxDegreeOfParallelism = Count }, tool =>
            {
                for (int job; (job = Interlocked.Increment(ref taken)) < jobs;)
                {
                    run(tool, job);
                }
            });
        }
        catch (AggregateException e)
        {
            ExceptionDispatchInfo.Throw(e.InnerExceptions[0]);
        }
    }

    /// <summary>One of something for each thread.</summary>
    public TTool[] Equip<TTool>(Func<TTool> make) => Arrays.Of(Count, _ => make());
}
