using Hark;

var grammar = Grammar.Parse("public <lights> = turn (on | off) {state} the (kitchen | hall) {room} lights;");
var recognizer = new Recognizer(Model.English, grammar);

RecognitionResult result = recognizer.Recognize(args is [var path] ? path : "samples/lights-on.wav");
Console.WriteLine(result.Accepted
    ? $"{result.Intent}: {result.Slots["room"]} {result.Slots["state"]}"
    : $"Not understood: {result.Reason}");
