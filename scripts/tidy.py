"""Runs clang-tidy on C++ sources, several to a translation unit.

Most of clang-tidy's time goes into the system headers, so it is spent once for each batch of files that
belong to one target and have the same flags.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

BUILD = Path("build")
MOST_FILES = 24
INCLUDED = re.compile(r'^#include "(.*)"$', re.MULTILINE)


@dataclass
class Batch:
    target: str
    flags: list[str]
    files: list[Path] = field(default_factory=list)


def read_commands() -> dict[Path, list[str]]:
    """The command of each source, also of those that the build joins into one unit."""
    commands = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text(encoding="utf-8")):
        file = Path(entry["file"])
        joined = file.parent.name == "Unity"
        for source in INCLUDED.findall(file.read_text(encoding="utf-8")) if joined else [file]:
            if Path(source).suffix == ".cpp":
                commands[Path(source).resolve()] = shlex.split(entry["command"])
    return commands


def target_of(command: list[str]) -> str:
    return command[command.index("-o") + 1].partition(".dir/")[0]


def flags_of(command: list[str]) -> list[str]:
    """Leaves out warnings, GCC's own tuning, and the headers that it has precompiled."""
    words = command[1 : command.index("-o")]
    return [word for word in words if not re.search(r"^-W|^-m(move|store)-max|^-include$|cmake_pch", word)]


def nearest(source: Path, files: list[Path]) -> Path:
    return max(files, key=lambda file: len(os.path.commonpath([file, source])))


def make_batches(sources: list[Path]) -> list[Batch]:
    commands = read_commands()
    batches: list[Batch] = []
    stand_ins: list[Batch] = []
    for source in sources:
        if source not in commands:
            # It is no part of this build, and may have the same names as files that are, so it goes alone.
            beside = nearest(source, list(commands))
            stand_ins.append(
                Batch("", [*flags_of(commands[beside]), "-Isrc", "-Ikernels", "-Itests"], [source])
            )
            continue
        fresh = Batch(target_of(commands[source]), flags_of(commands[source]))
        alike = (batch for batch in batches if (batch.target, batch.flags) == (fresh.target, fresh.flags))
        batch = next((batch for batch in alike if len(batch.files) < MOST_FILES), fresh)
        if batch is fresh:
            batches.append(batch)
        batch.files.append(source)
    return sorted(batches, key=lambda batch: -len(batch.files)) + stand_ins


def passes(number: int, batch: Batch) -> bool:
    unit = BUILD / "tidy" / f"batch{number}.cpp"
    unit.parent.mkdir(exist_ok=True)
    unit.write_text("".join(f'#include "{file}"  // NOLINT\n' for file in batch.files), encoding="utf-8")
    command = ["clang-tidy-19", "--quiet", "--config-file=.clang-tidy", str(unit), "--", *batch.flags, "-w"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout, result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    batches = make_batches([Path(name).resolve() for name in sys.argv[1:]])
    print(f"{len(sys.argv) - 1} files in {len(batches)} batches", flush=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(passes, range(len(batches)), batches))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
