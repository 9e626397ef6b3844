"""The recognizers that perf/compare runs.

Each has `command(recordings)`, and `figures(run)` for a run of that command on the whole corpus.
"""
import json
import re
import wave
from collections import Counter
from pathlib import Path

import measure

RATES = "correct", "wrong", "false_accept", "wer"


class Corpus:
    """A manifest's recordings. The peers get each as 16 kHz samples, made outside the measurement."""

    def __init__(self, hark, manifest, scratch):
        self.hark, self.manifest, self.scratch = hark, manifest, scratch
        self.texts = {row["audio"]: row.get("text") or "" for row in measure.read_manifest(manifest)}
        self.numbers = {path: number for number, path in enumerate(self.texts)}
        self.seconds = {path: prepare(path, self.raw(path)) for path in self.texts}

    def raw(self, recording):
        return self.scratch / f"{self.numbers[recording]}.raw"

    def rates(self, results):
        """The scores of results in JSON Lines."""
        scores = measure.score(self.hark, self.manifest, results)
        return {rate: scores[rate] for rate in RATES if rate in scores}

    def wake_rates(self, phrase, detections):
        """The scores of a count of detections for each recording."""
        said = {path for path, text in self.texts.items() if f" {phrase.lower()} " in f" {text.lower()} "}
        heard = {"heard": 100 * sum(detections[path] > 0 for path in said) / len(said)} if said else {}
        return heard | {"false_wakes": sum(detections[path] for path in self.texts.keys() - said)}


def costs(run):
    return {"cpu_s": run.cpu_s, "own_mb": run.own_mb, "peak_mb": run.peak_mb}


class Hark:
    times_start = True

    def __init__(self, corpus, program, arguments):
        self.corpus, self.start = corpus, [program, "recognize", "--json", *arguments]

    def command(self, recordings):
        return [*self.start, *recordings]

    def figures(self, run):
        return self.corpus.rates(run.output) | costs(run)


class HarkSpotter:
    times_start = True

    def __init__(self, corpus, program, phrase, arguments):
        self.corpus, self.phrase, self.start = corpus, phrase, [program, "spot", "--json", "--wake", phrase, *arguments]

    def command(self, recordings):
        return [*self.start, *recordings]

    def figures(self, run):
        detections = Counter(Path(json.loads(line)["file"]) for line in run.output.splitlines())
        return self.corpus.wake_rates(self.phrase, detections) | costs(run)


class PocketSphinx:
    times_start = True

    def __init__(self, corpus, task, more=()):
        measure.need("pocketsphinx_batch", "apt-get install pocketsphinx pocketsphinx-en-us")
        self.corpus, self.task, scratch = corpus, task, corpus.scratch
        words = set(re.findall(r"[a-z][a-z'.-]*", task.read_text(errors="replace")))
        with open(measure.CMUDICT) as entries:
            (scratch / "dict").write_text("".join(e for e in entries if re.match(r"[^ (]*", e).group() in words))
        search = ["-lm", task] if task.suffix == ".arpa" else [*one_rule(task, scratch), "-bestpath", "no"]
        self.start = [
            "pocketsphinx_batch", "-hmm", measure.SPHINX_MODEL / "en-us", "-dict", scratch / "dict", *search, *more,
            "-adcin", "yes", "-cepdir", scratch, "-cepext", ".raw", "-ctl", scratch / "list", "-hyp", scratch / "heard",
            "-logfn", "/dev/null"]

    def command(self, recordings):
        (self.corpus.scratch / "list").write_text("".join(f"{self.corpus.numbers[path]}\n" for path in recordings))
        return self.start

    def figures(self, run):
        lines = re.findall(r"^(.*)\((\d+) \S+\)$", (self.corpus.scratch / "heard").read_text(), re.MULTILINE)
        text_of = {int(number): text.strip() for text, number in lines}
        meanings = self.meanings(sorted(set(text_of.values()) - {""}))
        heard = ((path, text_of.get(number, "")) for path, number in self.corpus.numbers.items())
        results = (meanings.get(text, {}) | {"file": str(path), "accepted": text != "", "text": text}
                   for path, text in heard)
        return self.corpus.rates("\n".join(map(json.dumps, results))) | costs(run)

    def meanings(self, texts):
        if self.task.suffix == ".arpa":
            return {}
        command = [self.corpus.hark, "match", "--json", "-g", self.task]
        return dict(zip(texts, map(json.loads, measure.output_of(command, "\n".join(texts), (0, 1)).splitlines())))


class Picovoice:
    """Rhino or Porcupine. They run inside Node, so only the CPU time within their calls is their own."""

    times_start = False

    def __init__(self, corpus, packages, engine, task):
        if not (packages / "node_modules/@picovoice" / f"{engine}-node").is_dir():
            raise SystemExit(f"{packages} has no @picovoice/{engine}-node: perf/compare --help says how to install it.")
        script = measure.REPOSITORY / "perf/picovoice.js"
        self.corpus, self.engine, self.task = corpus, engine, task
        self.start = [measure.need("node", "apt-get install nodejs"), script, packages, engine, task]

    def command(self, recordings):
        return [*self.start, *map(self.corpus.raw, recordings)]

    def figures(self, run):
        report = json.loads(run.output)
        results = dict(zip(self.corpus.texts, report["results"]))
        if self.engine == "porcupine":
            rates = self.corpus.wake_rates(self.task, {path: result["detections"] for path, result in results.items()})
        else:
            # Rhino gives no words.
            rates = self.corpus.rates("\n".join(json.dumps(r | {"file": str(path)}) for path, r in results.items()))
            rates.pop("wer", None)
        return rates | {"cpu_s": report["cpu_s"]}


def one_rule(grammar, scratch):
    """The peer's options for a grammar. It takes only one public rule, so several are joined under a new one."""
    text = grammar.read_text(encoding="utf-8-sig")
    rules = re.findall(r"\bpublic\s*(<[^>]+>)\s*=", text)
    name = re.search(r"^\s*grammar\s+([\w.]+)\s*;", text, re.MULTILINE)
    if not (rules and name):
        raise SystemExit(f"{grammar}: PocketSphinx needs JSGF with a grammar name and a public rule.")
    if len(rules) == 1:
        return ["-jsgf", grammar]
    (scratch / "joined.gram").write_text(f"{text}\npublic <any_intent> = {' | '.join(rules)};\n")
    return ["-jsgf", scratch / "joined.gram", "-toprule", f"{name.group(1)}.any_intent"]


def prepare(recording, raw):
    """Writes a recording as 16 kHz samples, and gives its length in seconds."""
    try:
        with wave.open(str(recording)) as audio:
            ready = audio.getparams()[:3] == (1, 2, 16000) and raw.write_bytes(audio.readframes(audio.getnframes()))
    except (wave.Error, EOFError, OSError):
        ready = False
    if not ready:
        sox = measure.need("sox", "apt-get install sox")
        measure.output_of([sox, "-V1", "-R", recording, "-r", "16000", "-c", "1", "-b", "16", "-e", "signed", raw])
    return raw.stat().st_size / 2 / 16000
