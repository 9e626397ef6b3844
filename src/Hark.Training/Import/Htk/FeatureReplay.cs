using System.Numerics.Tensors;
using Hark.Core.Features;
using Hark.Core.Signal;
using Hark.Training.Models;

namespace Hark.Training.Import.Htk;

/// <summary>
/// Recognizes stored features. A recognizer keeps an utterance as log band energies, so each frame's cepstra are turned
/// back into the smooth spectrum that has exactly those cepstra, and all that follows is as for audio.
/// </summary>
internal static class FeatureReplay
{
    // Stored features may have lost their level, so the loudest frame is given the log power of ordinary speech.
    private const float PeakLevel = 22;

    public static RecognitionResult Recognize(Recognizer recognizer, HtkFeatureFile file)
    {
        FeatureOptions options = recognizer.Model.Acoustics.Features;
        float[][] spectra = Spectra(options, file);
        recognizer.Reset();
        foreach ((float[] bands, float speech)
            in spectra.Zip(DetectSpeech(spectra, options, new HtkFeatures(file.Kind))))
        {
            recognizer.Utterance.Add(new Frame { Bands = bands, Speech = speech });
        }

        return recognizer.Finish();
    }

    private static float[][] Spectra(FeatureOptions options, HtkFeatureFile file)
    {
        var stored = new HtkFeatures(file.Kind);
        HtkFeatures wanted = RequireFit(options, file, stored);
        float[][] basis = CepstrumBasis.Of(options);
        int[] order = stored.StaticOrder(options.Cepstra);
        return Array.ConvertAll(file.Frames, frame =>
        {
            float[] bands = new float[options.Filters];
            for (int i = 0; i < order.Length; i++)
            {
                if (order[i] < options.Cepstra)
                {
                    float[] wave = basis[order[i]];
                    TensorPrimitives.MultiplyAdd(
                        wave, frame[i] / TensorPrimitives.SumOfSquares<float>(wave), bands, bands);
                }
                else if (wanted.Has(HtkKind.Energy))
                {
                    bands[^1] = wanted.NormalizeEnergy ? PeakLevel + ((frame[i] - 1) / wanted.EnergyScale) : frame[i];
                }
            }

            return bands;
        });
    }

    private static HtkFeatures RequireFit(FeatureOptions options, HtkFeatureFile file, HtkFeatures stored)
    {
        HtkFeatures wanted = options.Htk
            ?? throw new HarkException(file.Path, "HTK features need a model that was imported from HTK (--model).");
        bool fits = !stored.Has(HtkKind.NoAbsoluteEnergy | (~wanted.Kind & HtkKind.ZeroMean))
            && !wanted.Has(~stored.Kind & (HtkKind.C0 | HtkKind.Energy))
            && stored.Dimensions(options.Cepstra) == file.Steps.Length
            && Math.Abs((file.FrameSeconds / options.FrameSeconds) - 1) < 0.02;
        return fits ? wanted : throw new HarkException(
            file.Path,
            $"its {Describe(file.Steps.Length, file.Kind, file.FrameSeconds)} do not give the model's " +
            $"{Describe(options.Dimensions, wanted.Kind, options.FrameSeconds)}.");

        static string Describe(int count, HtkKind kind, double seconds) =>
            FormattableString.Invariant($"{count} features ({HtkKinds.Name(kind)}) every {seconds * 1000:0.#} ms");
    }

    private static List<float> DetectSpeech(float[][] spectra, FeatureOptions options, HtkFeatures stored)
    {
        if (spectra.Length == 0 || !(stored.Has(HtkKind.C0) || options.Htk!.Has(HtkKind.Energy)))
        {
            return [.. spectra.Select(_ => 1f)];
        }

        Range heard = stored.Has(HtkKind.C0) ? ..options.MelFilters : ^1..;
        float peak = spectra.Max(bands => bands[heard].Max());
        var detector = new EnergyDetector(spectra[0][heard].Length);
        var speech = new List<float>();
        for (int next = 0; next < spectra.Length || detector.Flush(); next++)
        {
            if (next < spectra.Length)
            {
                detector.Accept(Array.ConvertAll(spectra[next][heard], band => MathF.Exp(band - peak + PeakLevel)));
            }

            while (detector.TryRead(out Frame frame))
            {
                speech.Add(frame.Speech);
            }
        }

        return speech;
    }
}
