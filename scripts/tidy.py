"""Runs clang-tidy on C++ sources, several to a translation unit.

Most of clang-tidy's time goes into the system headers, so it is spent once for each batch of files that have
the same flags and no private name in common.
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
MOST_FILES = 16
PRIVATE_PART = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
DECLARED = re.compile(
    r"^(?:(?:struct|class|enum class|enum) (\w+)|(?!TEST_CASE|template)\w[^\n(={]*?(\w+)(?:\[\w*\])? ?[(={])",
    re.MULTILINE,
)


@dataclass
class Batch:
    flags: list[str]
    files: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)


def private_names(source: Path) -> set[str]:
    parts = PRIVATE_PART.findall(source.read_text(encoding="utf-8"))
    return {kind or other for part in parts for kind, other in DECLARED.findall(part)}


def flags_of(command: list[str]) -> list[str]:
    return [word for word in command[1 : command.index("-o")] if not word.startswith("-W")]


def nearest(source: Path, files: list[Path]) -> Path:
    return max(files, key=lambda file: len(os.path.commonpath([file, source])))


def make_batches(sources: list[Path]) -> list[Batch]:
    entries = json.loads((BUILD / "compile_commands.json").read_text(encoding="utf-8"))
    commands = {
        Path(entry["file"]).resolve(): shlex.split(entry["command"])
        for entry in entries
        if entry["file"].endswith(".cpp")
    }
    batches: list[Batch] = []
    stand_ins: list[Batch] = []
    for source in sources:
        if source not in commands:
            # It stands in for files of this build, with the same names, so it goes alone.
            beside = nearest(source, list(commands))
            stand_ins.append(Batch(flags_of(commands[beside]), [source]))
            continue
        flags = flags_of(commands[source])
        names = private_names(source)
        fitting = (
            batch
            for batch in batches
            if batch.flags == flags and len(batch.files) < MOST_FILES and batch.names.isdisjoint(names)
        )
        batch = next(fitting, None)
        if batch is None:
            batch = Batch(flags)
            batches.append(batch)
        batch.files.append(source)
        batch.names |= names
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
