using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Hark.Cli;

/// <summary>
/// Each step of starting up reads megabytes of code and tables once, and Linux maps 64 KB around every byte read.
/// Unmapping them between the steps leaves in the process only what recognition goes on to use.
/// </summary>
internal static unsafe partial class StartUpPages
{
    private const uint Loadable = 1, Writable = 2;
    private const int DontNeed = 4, GarbageBytes = 200_000;

    // In /proc/self/pagemap, the mark of a page that is still the file's own. A run of fewer would only fault back in.
    private const ulong FilePage = 1UL << 61;
    private const int ShortestRun = 16;

    private static long _allocatedAtCollection;

    /// <summary>
    /// Unmaps the read-only pages of the program and its libraries. Those needed again come from the page cache.
    /// </summary>
    [Conditional("NATIVE_LINUX")]
    public static void Release() => _ = ForEachImage(&ReleaseImage, 0);

    /// <summary>
    /// The same, and the type tables too. They are writable, so call it before starting any thread.
    /// </summary>
    [Conditional("NATIVE_LINUX")]
    public static void ReleaseTypeTables()
    {
        // Finalizers run on a thread of their own.
        if (GC.CollectionCount(0) > 0)
        {
            Release();
            return;
        }

        try
        {
            using SafeFileHandle pageMap = File.OpenHandle("/proc/self/pagemap");
            _ = ForEachImage(&ReleaseImage, pageMap.DangerousGetHandle());
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            Release();
        }
    }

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

            // The first collection also hands back the memory in which the grammar was compiled.
            (int generation, GCCollectionMode mode) = _allocatedAtCollection == 0
                ? (GC.MaxGeneration, GCCollectionMode.Aggressive)
                : (0, GCCollectionMode.Forced);
            GC.Collect(generation, mode, blocking: true, compacting: true);
            Release();
            _allocatedAtCollection = GC.GetAllocatedBytesForCurrentThread();
        }
    }

    [UnmanagedCallersOnly]
    private static int ReleaseImage(Image* image, nuint size, nint pageMap)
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
            else if (segment.Type == Loadable && pageMap != 0 && start + (ShortestRun * page) < end)
            {
                ReleaseUnchanged(start, (int)((end - start) / page), page, pageMap);
            }
        }

        return 0;
    }

    // A page that has been written to is no longer the file's, and must stay.
    private static void ReleaseUnchanged(nuint start, int pages, nuint page, nint pageMap)
    {
        ulong* entries = stackalloc ulong[pages];
        nint bytes = pages * sizeof(ulong);
        if (ReadAt((int)pageMap, entries, bytes, (long)(start / page * sizeof(ulong))) != bytes)
        {
            return;
        }

        for (int first = 0, end = 0; first < pages; first = ++end)
        {
            while (end < pages && (entries[end] & FilePage) != 0)
            {
                end++;
            }

            if (end - first >= ShortestRun)
            {
                _ = Advise(start + ((nuint)first * page), (nuint)(end - first) * page, DontNeed);
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "pread")]
    private static partial nint ReadAt(int file, void* buffer, nint count, long offset);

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
