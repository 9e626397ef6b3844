namespace Hark;

/// <summary>A phrase to listen for all the time.</summary>
/// <param name="Text">Its words, as they would be written.</param>
/// <param name="Sensitivity">From 0 to 1. Higher hears more of the phrase, and wakes for nothing more often.</param>
public sealed record WakePhrase(string Text, double Sensitivity = 0.5);

/// <summary>A wake phrase that was heard.</summary>
/// <param name="Text">The phrase, as it was given.</param>
/// <param name="Start">Seconds from the start of the input.</param>
/// <param name="End">Seconds from the start of the input.</param>
/// <param name="Confidence">From 0 to 1. The default sensitivity takes 0.5 or more.</param>
public sealed record WakeDetection(string Text, double Start, double End, double Confidence);
