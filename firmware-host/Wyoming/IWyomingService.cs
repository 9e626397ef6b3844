namespace Hark.Host.Wyoming;

/// <summary>One kind of service, such as speech to text, as one client has it.</summary>
internal interface IWyomingService : IDisposable
{
    /// <summary>Its key in "info", such as "asr".</summary>
    string Kind { get; }

    /// <summary>The event that sends the audio after it to this service; null for a service that takes none.</summary>
    string? AudioRequest { get; }

    /// <summary>The names of its models. With none it is not offered.</summary>
    IReadOnlyList<string> Models { get; }

    /// <summary>Takes samples at 16 kHz. <see cref="AnswerAsync"/> then gets their "audio-chunk".</summary>
    void Hear(ReadOnlySpan<short> samples)
    {
    }

    /// <summary>Gets every event but the audio of other services, and passes over what it does not need.</summary>
    Task AnswerAsync(WyomingEvent request, CancellationToken cancel);
}
