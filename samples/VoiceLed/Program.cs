using System.Device.Gpio;
using Hark;
using Hark.Devices;

using var gpio = new GpioController();
using GpioPin led = gpio.OpenPin(27, PinMode.Output);
var recognizer = new Recognizer(Model.English, Grammar.Parse("public <led> = turn the light (on | off) {state};"));

await foreach (RecognitionResult result in new Microphone().ListenAsync(recognizer))
{
    if (result.Accepted)
    {
        led.Write(result.Slots["state"] is "on");
    }
}
