// The program of packaging/try-libraries. Each ALSA device there plays one recording.
using Hark;
using Hark.Devices;
using Hark.Training;

using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
async Task<RecognitionResult> Hear(string device, Recognizer recognizer) =>
    await new Microphone(device).ListenAsync(recognizer, null, patience.Token).FirstAsync();

Console.WriteLine(await Hear("command", new Recognizer(Model.English, Grammar.Load("home.gram"))));

var enrollment = new Enrollment("takes");
for (int take = 1; take <= 4; take++)
{
    using Stream audio = new Microphone($"take{take}").OpenStream();
    enrollment.Record("abracadabra", audio);
}

TrainingResult trained = enrollment.Train();
trained.Save("own.hark");
Console.WriteLine($"enrolled: {await Hear("take5", new Recognizer(Model.Load("own.hark"), trained.Grammar!))}");
