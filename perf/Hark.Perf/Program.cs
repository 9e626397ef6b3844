using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Running;

// Example: dotnet run -c Release --project perf/Hark.Perf -- --filter '*Stages*'
IConfig config = DefaultConfig.Instance.AddDiagnoser(MemoryDiagnoser.Default);
bool failed = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly)
    .Run(args is [] ? ["--filter", "*"] : args, config)
    .Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success));
return failed ? 1 : 0;
