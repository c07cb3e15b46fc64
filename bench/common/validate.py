"""Calls `crowdtide validate`, whose misses are results and not failures."""

import json
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from common.program import Words


def validate(
    program: Path, tests: Iterable[str], settings: Iterable[str], *words: Words
) -> list[dict[str, Any]]:
    """The results of the named tests, with each of `settings` applied to every scene."""
    command = [program, "validate", "--json", *(f"--only={test}" for test in tests)]
    command += [f"--set={setting}" for setting in settings] + [str(word) for more in words for word in more]
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False)
    if not done.stdout:
        sys.exit(done.stderr)
    results: list[dict[str, Any]] = json.loads(done.stdout)["tests"]
    return results
