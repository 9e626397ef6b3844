using System.Globalization;
using System.Text;
using Hark.Devices.Capture;
using Hark.Devices.Listening;
using Hark.IO.Text;

namespace Hark.Host.Monitoring;

/// <summary>
/// How the service is doing, for the health check and for Prometheus. It holds nothing that was said.
/// </summary>
internal sealed record HealthReport(
    Counters Counters, AudioCapture? Microphone, bool? MqttConnected, int WyomingClients, int Viewers)
{
    public bool IsHealthy => Microphone?.IsConnected is not false && MqttConnected is not false;

    public static string StateOf(AudioCapture? microphone) => microphone switch
    {
        null => "none",
        { IsConnected: false } => "lost",
        { Meter.IsSilent: true } => "silent",
        _ => "ok",
    };

    public byte[] ToJson() => JsonText.Object(json =>
    {
        json.WriteString("status", IsHealthy ? "ok" : "failing");
        json.WriteString("microphone", StateOf(Microphone));
        json.WriteString("mqtt", MqttConnected is null ? "none" : MqttConnected is true ? "ok" : "lost");
    });

    public byte[] ToPrometheus()
    {
        var text = new StringBuilder();
        Family("hark_utterances_total", "Results from the microphone and the kiosk.",
            ("accepted", Counters.Accepted), ("rejected", Counters.Rejected));
        Family("hark_actions_total", "Actions by how they ended.",
            ("done", Counters.ActionsDone), ("failed", Counters.ActionsFailed), ("dropped", Counters.ActionsDropped));
        Family("hark_reloads_total", "Reloads of the configuration.",
            ("done", Counters.Reloads), ("refused", Counters.ReloadsRefused));
        One("hark_audio_seconds_total", "Audio captured.", (Microphone?.Samples ?? 0) / (double)AudioRing.SampleRate);
        One("hark_overruns_total", "Times that audio was lost to a stall.", Microphone?.Overruns ?? 0);
        One("hark_microphone_losses_total", "Times that the microphone went away.", Microphone?.Losses ?? 0);
        One("hark_microphone_up", "1 while the microphone delivers audio.", Microphone?.IsConnected is true ? 1 : 0);
        One("hark_mqtt_up", "1 while the broker is connected.", MqttConnected is true ? 1 : 0);
        One("hark_wyoming_clients", "Wyoming connections now open.", WyomingClients);
        One("hark_wyoming_transcripts_total", "Transcripts sent to Wyoming clients.", Counters.Transcripts.Value);
        One("hark_kiosk_viewers", "Kiosk pages now open.", Viewers);
        One("hark_allocated_bytes_total", "Managed memory ever allocated.", GC.GetTotalAllocatedBytes());
        One("process_resident_memory_bytes", "Resident memory.", Environment.WorkingSet);
        One("process_cpu_seconds_total", "User and system CPU time.", Environment.CpuUsage.TotalTime.TotalSeconds);
        return Encoding.UTF8.GetBytes(text.ToString());

        void Head(string name, string help)
        {
            string type = name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge";
            text.Append(CultureInfo.InvariantCulture, $"# HELP {name} {help}\n# TYPE {name} {type}\n");
        }

        void One(string name, string help, double value)
        {
            Head(name, help);
            text.Append(CultureInfo.InvariantCulture, $"{name} {value}\n");
        }

        void Family(string name, string help, params (string Outcome, Counter Counter)[] members)
        {
            Head(name, help);
            foreach ((string outcome, Counter counter) in members)
            {
                text.Append(CultureInfo.InvariantCulture, $"{name}{{outcome=\"{outcome}\"}} {counter.Value}\n");
            }
        }
    }
}
