using System.Runtime.CompilerServices;
using Hark.IO.Audio;

namespace Hark;

/// <summary>Lets a <see cref="Recognizer"/> pull its audio from a <see cref="Stream"/>.</summary>
public static class RecognizerStreams
{
    /// <summary>
    /// Finds the utterances in a stream and yields each as it ends, accepted or not. The recognizer is reset first.
    /// Between results you may set its <see cref="Recognizer.Grammar"/>; otherwise leave it alone until the loop ends.
    /// </summary>
    /// <param name="recognizer">What to listen with.</param>
    /// <param name="audio">
    /// Uncompressed WAV, or else little-endian 16-bit mono samples at <see cref="RecognizerOptions.SampleRate"/>.
    /// Reads may end anywhere, even inside a sample. The stream stays open.
    /// </param>
    /// <param name="cancellationToken">Ends the loop, even while the stream has nothing to give.</param>
    /// <exception cref="HarkException">The stream starts as WAV, but is damaged or compressed.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static IAsyncEnumerable<RecognitionResult> ListenAsync(
        this Recognizer recognizer, Stream audio, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(recognizer);
        ArgumentNullException.ThrowIfNull(audio);
        return Listen(recognizer, audio, cancellationToken);
    }

    private static async IAsyncEnumerable<RecognitionResult> Listen(
        Recognizer recognizer, Stream audio, [EnumeratorCancellation] CancellationToken token)
    {
        var reader = await AsyncAudioReader.OpenAsync(audio, new PcmFormat(recognizer.Options.SampleRate), token)
            .ConfigureAwait(false);
        float[] samples = new float[2048];
        recognizer.Reset(reader.SampleRate);
        try
        {
            for (int count; (count = await reader.ReadAsync(samples, token).ConfigureAwait(false)) > 0;)
            {
                int at = 0;
                while (recognizer.TryHear(samples.AsSpan(at..count), out int consumed, out RecognitionResult? result))
                {
                    at += consumed;
                    yield return result;
                }
            }

            if (recognizer.Finish() is { Reason: not RejectionReason.NoSpeech } last)
            {
                yield return last;
            }
        }
        finally
        {
            // Later calls expect the options' rate, and none of an abandoned utterance.
            recognizer.Reset();
        }
    }
}
