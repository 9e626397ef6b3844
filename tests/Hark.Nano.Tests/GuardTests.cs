using System.Reflection;

namespace Hark.Nano.Tests;

public sealed class GuardTests
{
    private static readonly string BoardAssembly = Path.Combine(AppContext.BaseDirectory, "Hark.Nano.dll");

    private static readonly Lazy<SortedSet<string>> OwnFindings =
        new(() => SubsetScanner.Scan(typeof(GuardTests).Assembly.Location));

    [Fact]
    public void The_assembly_stays_within_what_the_nanoCLR_runs() => Assert.Empty(SubsetScanner.Scan(BoardAssembly));

    [Theory]
    [InlineData("assembly: reference to System.Runtime")]
    [InlineData(nameof(Offences.Same) + ": generics")]
    [InlineData(nameof(Offences.OnStack) + ": stackalloc")]
    [InlineData(nameof(Offences.Pinned) + ": fixed")]
    [InlineData(nameof(Offences.Corner) + ": rectangular array")]
    [InlineData(nameof(Offences.Sum) + ": checked")]
    [InlineData(nameof(Offences.Narrow) + ": unsigned")]
    [InlineData(nameof(Offences.Wide) + ": unsigned")]
    public void The_guard_catches(string finding) => Assert.Contains(finding, OwnFindings.Value);

    // .NET forwards the types of any mscorlib to its own, so the very IL that is meant for a board runs here too.
    [Fact]
    public void The_assembly_hears_as_its_sources_do()
    {
        Type type = Assembly.LoadFile(BoardAssembly).GetType(typeof(NanoRecognizer).FullName!, throwOnError: true)!;
        short[] bundle = Tones.Compile(Tones.Commands).Words, samples = Tones.Say("kami", "tis");
        var here = new NanoRecognizer(bundle);
        object board = Activator.CreateInstance(type, bundle)!;

        here.Recognize(samples, samples.Length);
        type.GetMethod(nameof(here.Recognize))!.Invoke(board, [samples, samples.Length]);

        Assert.Equal("open", type.GetProperty(nameof(here.Intent))!.GetValue(board));
        Assert.Equal(here.Confidence, type.GetProperty(nameof(here.Confidence))!.GetValue(board));
        Assert.Equal(here.Operations, type.GetProperty(nameof(here.Operations))!.GetValue(board));
    }

    private static unsafe class Offences
    {
        public static readonly uint Wide = 1;

        public static T Same<T>(T value) => value;

        public static int OnStack(int count)
        {
            int* numbers = stackalloc int[count];
            return *numbers;
        }

        public static int Pinned(int[] numbers)
        {
            fixed (int* first = numbers)
            {
                return *first;
            }
        }

        public static int Corner(int[,] grid) => grid[0, 0];

        public static int Sum(int a, int b) => checked(a + b);

        public static int Narrow(uint[] numbers) => (int)numbers[0];
    }
}
