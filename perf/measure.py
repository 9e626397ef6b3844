"""What the measuring scripts share: finding hark, reading manifests, running a process and printing a table."""
import contextlib
import csv
import json
import os
import platform
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
import wave
from dataclasses import dataclass
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
SPHINX_MODEL = Path("/usr/share/pocketsphinx/model/en-us")
CMUDICT = SPHINX_MODEL / "cmudict-en-us.dict"


@dataclass
class Run:
    output: str
    cpu_s: float
    wall_s: float
    peak_mb: float
    own_mb: float
    code: int
    errors: str


def need(program, advice):
    """A program's path. Exits with advice when there is none."""
    return shutil.which(program) or sys.exit(f"{program} is missing: {advice}")


def add_hark_option(parser):
    parser.add_argument("--hark", default=REPOSITORY / "out/hark", help="the published binary [default: out/hark]")


def find_hark(options):
    return need(options.hark, "dotnet publish src/Hark.Cli -c Release -r linux-x64 -o out")


def task_options(task):
    """How hark is told of a grammar, a language model or a compiled model."""
    return [{".arpa": "--lm", ".hark": "--model"}.get(task.suffix, "-g"), task]


def read_manifest(path):
    """The rows of a tab-separated manifest, with `audio` as an absolute path."""
    try:
        with open(path, encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
        return [row | {"audio": path.absolute().parent / row["audio"]} for row in rows] or sys.exit(f"{path} is empty.")
    except (OSError, UnicodeError, KeyError) as error:
        sys.exit(f"{path}: not a tab-separated UTF-8 manifest with an audio column: {error}")


def dictionary_words():
    return [word for line in CMUDICT.read_text().splitlines() if (word := line.split()[0]).isalpha()]


def phrase_list(rows, size):
    """A manifest's transcripts, filled up with seeded phrases of two to four words."""
    phrases, words = dict.fromkeys(row["text"] for row in rows if row["text"]), dictionary_words()
    chance = random.Random(1)
    while len(phrases) < size:
        phrases[" ".join(chance.choices(words, k=chance.randint(2, 4)))] = None
    return list(phrases)


def seconds_of(recording):
    with wave.open(str(recording)) as audio:
        return audio.getnframes() / audio.getframerate()


def output_of(command, text="", allowed=(0,)):
    done = subprocess.run(command, input=text, stdout=subprocess.PIPE, encoding="utf-8")
    return done.stdout if done.returncode in allowed else sys.exit(f"{command[0]} ended with code {done.returncode}.")


def processor():
    name = re.search(r"^(?:model name|Model)\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return name[1] if name else platform.machine()


def watch_own_memory(parent):
    """The most own memory (RssAnon) that a process's child shows until the process ends, in MB.

    Linux keeps no peak of it, so it is read every 2 ms.
    """
    most = 0
    while os.waitid(os.P_PID, parent, os.WEXITED | os.WNOHANG | os.WNOWAIT) is None:
        # There is no child at the very start, and no memory at the very end.
        with contextlib.suppress(OSError, IndexError):
            child = Path(f"/proc/{parent}/task/{parent}/children").read_text().split()[0]
            most = max(most, int(Path(f"/proc/{child}/status").read_text().split("RssAnon:")[1].split()[0]))
        time.sleep(0.002)
    return most / 1024


def run(command, may_fail=False, watch=False, stdin=None):
    """Measures a whole process. Its peak comes from GNU time, since a child of Python inherits Python's.

    The errors of a process that may fail are returned. Those of any other are shown, and its failure ends the script.
    Own memory is known only of a process that is watched, whose wall time is then a little too long.
    """
    with (tempfile.NamedTemporaryFile("r") as peak, tempfile.TemporaryFile("w+", encoding="utf-8") as output,
          tempfile.TemporaryFile("w+", encoding="utf-8") as errors):
        timed = [need("/usr/bin/time", "apt-get install time"), "-q", "-f", "%M", "-o", peak.name, *command]
        start = time.perf_counter()
        child = subprocess.Popen(timed, stdin=stdin, stdout=output, stderr=errors if may_fail else None)
        own_mb = watch_own_memory(child.pid) if watch else 0
        _, status, usage = os.wait4(child.pid, 0)
        wall_s, code = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        if code != 0 and not may_fail:
            sys.exit(f"{command[0]} ended with code {code}.")
        output.seek(0)
        errors.seek(0)
        cpu_s, peak_mb = usage.ru_utime + usage.ru_stime, int(peak.read()) / 1024
        return Run(output.read(), cpu_s, wall_s, peak_mb, own_mb, code, errors.read())


def score(hark, manifest, results):
    """What `hark evaluate` makes of JSON Lines results."""
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as saved:
        print(results, file=saved, flush=True)
        return json.loads(output_of([hark, "evaluate", "--json", "--results", saved.name, manifest]))


def print_table(rows):
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows)]
    for first, *rest in rows:
        print("  ".join([str(first).ljust(widths[0]), *map(str.rjust, map(str, rest), widths[1:])]).rstrip())
