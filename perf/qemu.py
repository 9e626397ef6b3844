"""Runs a published hark under qemu, and counts the instructions executed in each of its functions."""
import bisect
import re
import tempfile
from collections import Counter
from pathlib import Path

import measure

EMULATORS = {"arm64": ["qemu-aarch64", "-cpu", "cortex-a53", "-L", "/usr/aarch64-linux-gnu"],
             "pi5": ["qemu-aarch64", "-cpu", "cortex-a76", "-L", "/usr/aarch64-linux-gnu"],
             "x64": ["qemu-x86_64", "-cpu", "max"]}


def symbols_of_last_build(architecture):
    return measure.REPOSITORY / f"artifacts/bin/Hark.Cli/release_linux-{architecture}/native/Hark.Cli.dbg"


class Program:
    def __init__(self, architecture, path, debug_file):
        self.emulator, self.path = EMULATORS[architecture], path
        measure.need(self.emulator[0], "apt-get install qemu-user gcc-aarch64-linux-gnu")
        segments = measure.output_of(["readelf", "--segments", "--wide", path])
        start, size = (int(n, 16) for n in re.search(r"LOAD +\S+ (\S+) \S+ \S+ (\S+) R E", segments).groups())
        lines = (line.split(maxsplit=2) for line in measure.output_of(["nm", "-n", debug_file]).splitlines())
        code = [(int(line[0], 16) - start, line[2]) for line in lines
                if len(line) == 3 and line[1] in "tTwW" and not line[2].startswith("$")]
        self.offsets, self.names = zip(*[(offset, name) for offset, name in code if 0 <= offset < size], (size, "libc"))

    def count(self, arguments):
        """Instructions by function, in the order in which the functions first ran."""
        with tempfile.TemporaryDirectory() as folder:
            plugin, blocks = Path(folder, "count.so"), Path(folder, "blocks")
            source = measure.REPOSITORY / "perf/count-blocks.c"
            measure.output_of(["cc", "-O2", "-shared", "-fPIC", "-o", plugin, source])
            measure.output_of([*self.emulator, "-plugin", plugin, "-d", "plugin", "-D", blocks, self.path, *arguments])
            functions = Counter()
            for line in reversed(blocks.read_text().splitlines()):
                offset, instructions = map(int, line.split())
                functions[self.names[bisect.bisect_right(self.offsets, offset) - 1]] += instructions
            return functions
