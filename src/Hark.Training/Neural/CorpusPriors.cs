using Hark.Core.Numerics;

namespace Hark.Training.Neural;

/// <summary>
/// How common each tied state is, in all the speech and in each corpus. A network can tell a corpus by its sound, and
/// from one of a dozen words it would learn that a lone "off" must be "up". So the loss is told each scene's corpus,
/// and adds that corpus's priors itself, as in logit adjustment (Menon and others, 2021). The network then gains
/// nothing by learning them. Immutable.
/// </summary>
internal sealed class CorpusPriors
{
    private const float SilenceShare = 0.35f;

    // A state that was never heard counts for this share of the frames.
    private const double UnheardShare = 1e-6;

    // This share of a corpus is taken to be like all the speech.
    private const double Smoothing = 0.01;

    public CorpusPriors(StateMap map, SpeechBank speech)
    {
        int states = map.Shares.Length / map.Facts;
        double[][] own = Array.ConvertAll(speech.Corpora, corpus =>
        {
            ushort[] spoken = [.. corpus.SelectMany(one => one.Labels.States).Where(state => state != map.Silence)];
            double[] shares = new double[states];
            Array.ForEach(spoken, state => shares[state] += (1.0 - SilenceShare) / spoken.Length);
            return shares;
        });
        double[] parts = Array.ConvertAll(speech.Shares, share => share / speech.Shares.Sum());
        double[] all = Arrays.Of(states, state => UnheardShare + own.Zip(parts, (of, part) => of[state] * part).Sum());
        bool IsSpoken(int state) => state < map.PhoneOf.Length && map.PhoneOf[state] != map.SilentPhone;
        Logs = Arrays.Of(states, state =>
            state == map.Silence ? MathF.Log(SilenceShare) : IsSpoken(state) ? (float)Math.Log(all[state]) : -1000);
        LogRatios = Array.ConvertAll([.. own, all], shares => Arrays.Of(states, state => IsSpoken(state)
            ? (float)Math.Log(double.Lerp(Math.Max(shares[state], UnheardShare) / all[state], 1, Smoothing))
            : 0));
        Rarities = Array.ConvertAll(LogRatios, logs => Array.ConvertAll(logs, log => MathF.Exp(-log)));
    }

    /// <summary>
    /// ln of each state's share of the frames. It is very low for the fillers' states, which no frame has.
    /// </summary>
    public float[] Logs { get; }

    /// <summary>As a corpus, it stands for all the speech.</summary>
    public int AnyCorpus => LogRatios.Length - 1;

    /// <summary>[corpus][state]: ln of how much commoner it is there.</summary>
    public float[][] LogRatios { get; }

    /// <summary>[corpus][state]: how many times rarer it is there.</summary>
    public float[][] Rarities { get; }
}
