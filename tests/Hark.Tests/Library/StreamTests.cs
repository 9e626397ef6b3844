using System.IO.Pipelines;
using System.Runtime.InteropServices;
using Hark.IO.Audio;

namespace Hark.Tests.Library;

public class StreamTests
{
    private readonly Recognizer _recognizer = new(Model.English, Home.Load(), new() { Threshold = 0 });

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1)]
    [InlineData(333)]
    [InlineData(100_000)]
    public async Task Reads_that_end_inside_a_sample_give_what_pushing_gives(int bytesPerRead)
    {
        short[] samples = TwoCommands(16000);
        var pushed = new List<RecognitionResult>();
        for (int at = 0; _recognizer.TryListen(samples.AsSpan(at), out int taken, out var result); at += taken)
        {
            pushed.Add(result);
        }

        pushed.Add(_recognizer.Finish());
        var stream = new Trickle(MemoryMarshal.AsBytes<short>(samples).ToArray(), bytesPerRead);
        List<RecognitionResult> pulled = await _recognizer.ListenAsync(stream, Token).ToListAsync(Token);
        Assert.Equal(["lights", "dim"], pulled.Select(result => result.Intent));
        Assert.Equal(pushed.Take(2).Select(Home.Dump), pulled.Select(Home.Dump));
    }

    [Fact]
    public async Task A_wav_stream_brings_its_own_format_however_long_its_header()
    {
        byte[] wav = WavWriter.Encode(Array.ConvertAll(TwoCommands(22050), sample => (float)sample), 22050);
        byte[] padded = [.. wav[..12], .. "JUNK"u8, .. BitConverter.GetBytes(9000), .. new byte[9000], .. wav[12..]];
        BitConverter.TryWriteBytes(padded.AsSpan(4), padded.Length - 8);
        List<RecognitionResult> results =
            await _recognizer.ListenAsync(new Trickle(padded, 7), Token).ToListAsync(Token);
        Assert.Equal(["lights", "dim"], results.Select(result => result.Intent));
        await Assert.ThrowsAsync<HarkException>(
            async () => await _recognizer.ListenAsync(new Trickle(padded[..5000], 999), Token).ToListAsync(Token));
    }

    [Fact]
    public async Task Results_come_while_the_stream_is_open_and_cancelling_ends_the_wait_for_more()
    {
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: 0));
        short[] samples = [.. Home.Samples("blinds"), .. new short[32000]];
        await pipe.Writer.WriteAsync(MemoryMarshal.AsBytes<short>(samples).ToArray(), Token);
        using var stop = new CancellationTokenSource();
        await using var results = _recognizer.ListenAsync(pipe.Reader.AsStream(), Token).GetAsyncEnumerator(stop.Token);
        Assert.True(await results.MoveNextAsync());
        Assert.Equal("blinds", results.Current.Intent);

        ValueTask<bool> waiting = results.MoveNextAsync();
        Assert.False(waiting.IsCompleted);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(waiting.AsTask);
    }

    private static short[] TwoCommands(int rate) =>
        [.. Home.Samples("lights-on", rate), .. new short[2 * rate], .. Home.Samples("dim-hall", rate)];

    private sealed class Trickle(byte[] bytes, int bytesPerRead) : MemoryStream(bytes)
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            base.ReadAsync(buffer[..Math.Min(buffer.Length, bytesPerRead)], cancellationToken);
    }
}
