using System.Device.Gpio;
using Hark.Nano;

namespace Esp32PushToTalk;

/// <summary>
/// Records while a button is held, and decodes when it is let go: an interpreter cannot keep up live.
/// </summary>
public static class Program
{
    private const int ButtonPin = 27, LedPin = 2, RecordingSeconds = 2;

    public static void Main()
    {
        var recognizer = new NanoRecognizer(HarkBundle.Words);
        var microphone = new Microphone(recognizer.SampleRate);
        short[] recording = new short[RecordingSeconds * recognizer.SampleRate];
        var pins = new GpioController();
        GpioPin button = pins.OpenPin(ButtonPin, PinMode.InputPullUp), led = pins.OpenPin(LedPin, PinMode.Output);

        Console.WriteLine("Hold the button and speak.");
        while (true)
        {
            // Reading on while idle keeps stale sound out of the driver's buffers, and the last block as a lead-in.
            do
            {
                microphone.Read(recording, 0);
            }
            while (button.Read() == PinValue.High);

            // The button is looked at once a block, which outlasts its bouncing.
            led.Write(PinValue.High);
            int count = Microphone.BlockSamples;
            do
            {
                microphone.Read(recording, count);
                count += Microphone.BlockSamples;
            }
            while (button.Read() == PinValue.Low && count + Microphone.BlockSamples <= recording.Length);
            led.Write(PinValue.Low);

            DateTime start = DateTime.UtcNow;
            Report(recognizer, recognizer.Recognize(recording, count));
            long milliseconds = (DateTime.UtcNow - start).Ticks / TimeSpan.TicksPerMillisecond;
            Console.WriteLine(recognizer.Operations + " operations in " + milliseconds + " ms");

            while (button.Read() == PinValue.Low)
            {
                microphone.Read(recording, 0);
            }
        }
    }

    private static void Report(NanoRecognizer recognizer, Verdict verdict)
    {
        if (verdict != Verdict.Accepted)
        {
            Console.WriteLine(verdict == Verdict.NoSpeech ? "(no speech)" : "(not a command)");
            return;
        }

        for (int i = 0; i < recognizer.WordCount; i++)
        {
            Console.Write(recognizer.Word(i) + " ");
        }

        Console.WriteLine("[" + recognizer.Confidence + "] " + recognizer.Intent + " " + recognizer.Slots);
    }
}
