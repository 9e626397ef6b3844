using System.Runtime.InteropServices;
using Hark.Core.Numerics;
using Hark.Core.Search;

namespace Hark.Training.Estimation;

/// <summary>
/// A share of a frame spent in a tied state, and the part of that share which stays for the next frame.
/// </summary>
internal readonly record struct Visit(int State, int Frame, float Weight, float Stayed);

/// <summary>How a recording goes through its trellis.</summary>
/// <param name="LogLikelihood">Of all the paths, or of the best.</param>
/// <param name="Visits">From the last frame to the first.</param>
/// <param name="Phones">The best path's phones in order; empty when all paths were summed.</param>
internal sealed record Passage(double LogLikelihood, Visit[] Visits, PhoneSpan[] Phones);

/// <summary>ln p(frame | tied state). It is asked for the frames in order.</summary>
internal delegate double Emission(int frame, int state);

/// <summary>
/// Shares a recording's frames among the states of its trellis: over all paths, as Baum-Welch re-estimation needs, or
/// along the best. The forward pass is scaled and pruned. The backward pass hands each frame's shares to the frame
/// before, in proportion to what arrived from there, so it needs neither scaling nor the emissions. Not thread-safe.
/// </summary>
/// <param name="stateCount">The number of tied states.</param>
/// <param name="stays">Each tied state's chance of staying; null when the trellis's weights already hold it.</param>
internal sealed class ForwardBackward(int stateCount, float[]? stays)
{
    private const double BeamNats = 200, LeastShare = 1e-4;

    // With the longest recording, this bounds the memory of a pass.
    private const int MaxActive = 400;

    private readonly List<Cell> _cells = [];
    private readonly List<int> _firstCells = [], _scored = [];
    private readonly List<Visit> _visits = [];
    private readonly double[] _emissions = Arrays.Of(stateCount, _ => double.NaN);
    private int[] _cellOfNode = [];
    private double[] _returns = [];
    private Trellis _trellis = null!;
    private bool _bestOnly;

    /// <summary>The passage, or null when the transcript does not fit in the frames.</summary>
    public Passage? Run(Trellis trellis, int frames, Emission emission, bool bestOnly)
    {
        (_trellis, _bestOnly) = (trellis, bestOnly);
        (_cellOfNode, _returns) = (new int[trellis.Nodes.Length], new double[trellis.Nodes.Length]);
        _cells.Clear();
        _firstCells.Clear();
        _visits.Clear();
        _cells.Add(new Cell { Alpha = 1 });
        _firstCells.AddRange(0, 1);
        double logLikelihood = 0;
        for (int frame = 0; frame < frames; frame++)
        {
            Spread(frame, frames - 1 - frame);
            if (_cells.Count == _firstCells[^1])
            {
                return null;
            }

            logLikelihood += Emit(frame, emission);
        }

        return bestOnly ? TraceBack(frames, logLikelihood) : ShareBack(frames, logLikelihood);
    }

    // Frame -1 is the start.
    private Span<Cell> CellsOf(int frame) =>
        CollectionsMarshal.AsSpan(_cells)[_firstCells[frame + 1].._firstCells[frame + 2]];

    private (double Stay, double Leave) Chances(in TrellisNode node) =>
        stays is null || node.Stay == 0 ? (node.Stay, 1) : (stays[node.State], 1 - stays[node.State]);

    private double Ending(in Cell cell) =>
        cell.Alpha * Chances(_trellis.Nodes[cell.Node]).Leave * _trellis.Nodes[cell.Node].Final;

    private void Spread(int frame, int framesLeft)
    {
        int first = _cells.Count;
        for (int from = _firstCells[frame]; from < first; from++)
        {
            Cell cell = _cells[from];
            (double stay, double leave) = Chances(_trellis.Nodes[cell.Node]);
            Arrive(cell.Node, from, cell.Alpha * stay, first, framesLeft);
            foreach (Link link in _trellis.LinksOf(cell.Node))
            {
                Arrive(link.Target, from, cell.Alpha * leave * link.Weight, first, framesLeft);
            }
        }
    }

    // A path that could not finish in time is dropped at once, so the beam always holds one that can.
    private void Arrive(int node, int from, double weight, int firstCell, int framesLeft)
    {
        if (weight == 0 || _trellis.FramesToEnd[node] > framesLeft)
        {
            return;
        }

        int index = _cellOfNode[node];
        if (index < firstCell || index >= _cells.Count || _cells[index].Node != node)
        {
            _cellOfNode[node] = _cells.Count;
            _cells.Add(new Cell { Node = node, From = from, Arrived = weight });
            return;
        }

        ref Cell cell = ref CollectionsMarshal.AsSpan(_cells)[index];
        cell.From = weight > cell.Arrived ? from : cell.From;
        cell.Arrived = _bestOnly ? Math.Max(cell.Arrived, weight) : cell.Arrived + weight;
    }

    // Weighs the new cells by the frame, scales the best to 1, prunes, and gives the logarithm of the scale.
    private double Emit(int frame, Emission emission)
    {
        Span<Cell> cells = CollectionsMarshal.AsSpan(_cells)[_firstCells[^1]..];
        double greatest = double.NegativeInfinity, best = 0;
        foreach (ref Cell cell in cells)
        {
            int state = _trellis.Nodes[cell.Node].State;
            if (double.IsNaN(_emissions[state]))
            {
                greatest = double.MaxNative(greatest, _emissions[state] = emission(frame, state));
                _scored.Add(state);
            }
        }

        foreach (int state in _scored)
        {
            _emissions[state] = Math.Exp(_emissions[state] - greatest);
        }

        foreach (ref Cell cell in cells)
        {
            best = double.MaxNative(best, cell.Alpha = cell.Arrived * _emissions[_trellis.Nodes[cell.Node].State]);
        }

        foreach (int state in _scored)
        {
            _emissions[state] = double.NaN;
        }

        _scored.Clear();
        int kept = Prune(cells, 1 / best, BeamNats);
        for (double beam = BeamNats * 0.75; kept > MaxActive && beam > 1; beam *= 0.75)
        {
            kept = Prune(cells[..kept], 1, beam);
        }

        CollectionsMarshal.SetCount(_cells, _firstCells[^1] + kept);
        _firstCells.Add(_cells.Count);
        return greatest + Math.Log(best);
    }

    private static int Prune(Span<Cell> cells, double scale, double beamNats)
    {
        int kept = 0;
        double least = Math.Exp(-beamNats);
        foreach (Cell cell in cells)
        {
            cells[kept] = cell with { Alpha = cell.Alpha * scale };
            kept += cells[kept].Alpha >= least ? 1 : 0;
        }

        return kept;
    }

    private Passage ShareBack(int frames, double logLikelihood)
    {
        double total = 0;
        foreach (Cell cell in CellsOf(frames - 1))
        {
            total += Ending(cell);
        }

        for (int frame = frames - 1; frame >= 0; frame--)
        {
            bool last = frame == frames - 1;
            foreach (ref Cell cell in CellsOf(frame))
            {
                (double share, double stayed) = last ? (Ending(cell) / total, 0) : Returned(cell);
                cell.Alpha = share;
                if (share >= LeastShare)
                {
                    _visits.Add(new Visit(_trellis.Nodes[cell.Node].State, frame, (float)share, (float)stayed));
                }
            }

            foreach (Cell cell in last ? [] : CellsOf(frame + 1))
            {
                _returns[cell.Node] = 0;
            }

            foreach (Cell cell in CellsOf(frame))
            {
                // The cut keeps the slow denormal numbers out.
                _returns[cell.Node] = cell.Alpha < 1e-30 ? 0 : cell.Alpha / cell.Arrived;
            }
        }

        return new Passage(logLikelihood + Math.Log(total), [.. _visits], []);
    }

    private (double Share, double Stayed) Returned(in Cell cell)
    {
        (double stay, double leave) = Chances(_trellis.Nodes[cell.Node]);
        double stayed = stay * _returns[cell.Node], left = 0;
        foreach (Link link in _trellis.LinksOf(cell.Node))
        {
            left += link.Weight * _returns[link.Target];
        }

        return (cell.Alpha * (stayed + (leave * left)), cell.Alpha * stayed);
    }

    private Passage TraceBack(int frames, double logLikelihood)
    {
        Cell cell = CellsOf(frames - 1).ToArray().MaxBy(end => Ending(end));
        logLikelihood += Math.Log(Ending(cell));
        var phones = new List<PhoneSpan>();
        for (int frame = frames - 1, end = frames, next = -1; frame >= 0; frame--)
        {
            TrellisNode node = _trellis.Nodes[cell.Node];
            _visits.Add(new Visit(node.State, frame, 1, next == cell.Node ? 1 : 0));
            (next, cell) = (cell.Node, _cells[cell.From]);
            if (cell.Node != next && LabelBetween(cell.Node, next) is not Arc.Within and int label)
            {
                phones.Add(new PhoneSpan(node.Phone, label, frame, end, 0));
                end = frame;
            }
        }

        phones.Reverse();
        return new Passage(logLikelihood, [.. _visits], [.. phones]);
    }

    private int LabelBetween(int from, int to)
    {
        ReadOnlySpan<Link> links = _trellis.LinksOf(from);
        while (links[0].Target != to)
        {
            links = links[1..];
        }

        return links[0].Label;
    }

    private struct Cell
    {
        /// <summary>The node, and the cell that the best path into it came from.</summary>
        public int Node, From;

        /// <summary>The weight of the paths into the node, before and after the frame is paid for.</summary>
        public double Arrived, Alpha;
    }
}
