using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Hark.Cli;

/// <summary>
/// Each step of starting up reads megabytes of code and tables once, and Linux maps 64 KB around every byte read.
/// Unmapping them between the steps leaves in the process only what recognition goes on to use.
/// </summary>
internal static unsafe partial class StartUpPages
{
    private const uint Loadable = 1, Writable = 2;
    private const int DontNeed = 4, GarbageBytes = 400_000;

    private static long _allocatedAtCollection;

    /// <summary>
    /// Unmaps the read-only pages of the program and its libraries. Those needed again come from the page cache.
    /// </summary>
    [Conditional("NATIVE_LINUX")]
    public static void Release() => _ = ForEachImage(&ReleaseImage, 0);

    /// <summary>
    /// Between files, collects garbage before it piles up. The collector reads pages that recognition does not, and the
    /// other way round, so the two take turns instead of both being mapped.
    /// </summary>
    [Conditional("NATIVE_LINUX")]
    public static void CollectGarbage()
    {
        if (GC.GetAllocatedBytesForCurrentThread() - _allocatedAtCollection > GarbageBytes)
        {
            Release();
            GC.Collect(_allocatedAtCollection == 0 ? 1 : 0, GCCollectionMode.Forced, blocking: true, compacting: true);
            Release();
            _allocatedAtCollection = GC.GetAllocatedBytesForCurrentThread();
        }
    }

    [UnmanagedCallersOnly]
    private static int ReleaseImage(Image* image, nuint size, nint unused)
    {
        nuint page = (nuint)Environment.SystemPageSize;
        foreach (Segment segment in new ReadOnlySpan<Segment>(image->Segments, image->SegmentCount))
        {
            // Only whole pages, since a writable segment may share the first or the last.
            nuint start = image->Base + segment.Address, end = (start + segment.FileBytes) / page * page;
            start = (start + page - 1) / page * page;
            if (segment.Type == Loadable && (segment.Flags & Writable) == 0 && start < end)
            {
                _ = Advise(start, end - start, DontNeed);
            }
        }

        return 0;
    }

    [LibraryImport("libc", EntryPoint = "dl_iterate_phdr")]
    private static partial int ForEachImage(delegate* unmanaged<Image*, nuint, nint, int> visit, nint data);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint start, nuint length, int advice);

    // The start of struct dl_phdr_info.
    [StructLayout(LayoutKind.Sequential)]
    private readonly struct Image
    {
        public readonly nuint Base, Name;
        public readonly Segment* Segments;
        public readonly ushort SegmentCount;
    }

    // Elf64_Phdr.
    private readonly record struct Segment(
        uint Type,
        uint Flags,
        nuint Offset,
        nuint Address,
        nuint Physical,
        nuint FileBytes,
        nuint MemoryBytes,
        nuint Alignment);
}
