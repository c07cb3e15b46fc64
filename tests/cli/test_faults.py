"""Killed runs, files that were cut short, and files from other versions."""

import random
import shutil
import sqlite3
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest
from driver import HERE, PROGRAM, alter, crowdtide, exported_rows, hall, query, refusal_of, result_of

RUN = "run.crowdtide"


def steady_stream():
    scene = hall("arrivals = [{ per_minute = 100 }]")
    return ("run", scene, "--set", "simulation.duration=400", "--set", "simulation.record_rate=8")


def has_begun():
    with suppress(sqlite3.OperationalError):  # Until the file and its tables exist.
        return bool(query(RUN, "SELECT * FROM run"))
    return False


@pytest.mark.parametrize("seed", range(4))
def test_a_run_that_is_killed_at_random_moments_ends_as_an_unbroken_one(seed):
    whole = result_of(*steady_stream(), "--out", "whole")
    dice = random.Random(seed)
    for words in ((*steady_stream(), "--out", RUN), ("resume", RUN), ("resume", RUN)):
        with subprocess.Popen([*PROGRAM, *words], stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and not has_begun():
                time.sleep(0.001)
            time.sleep(dice.uniform(0, whole["wall_seconds"] / 2))
            process.kill()
        crowdtide("export", RUN, "--format", "measurements", "--out", "so-far.csv", "--force")

    assert result_of("resume", RUN)["state_hash"] == whole["state_hash"]
    assert exported_rows(RUN) == exported_rows("whole")


@pytest.mark.parametrize("share", [0.5, 0.8, 0.95])
def test_what_is_left_of_a_truncated_file_is_salvaged_and_completed(share):
    whole = result_of(*steady_stream(), "--out", "whole")
    content = Path("whole").read_bytes()
    Path("cut").write_bytes(content[: int(share * len(content))])
    assert "crowdtide salvage" in refusal_of("export", "cut", "--format", "csv", "--out", "cut.csv")

    crowdtide("salvage", "cut", "--out", RUN)
    rows = exported_rows("whole")
    # SQLite moves a table's first rows when they outgrow one page, so an early cut can take them all.
    if share > 0.5:
        kept = exported_rows(RUN)
        assert kept == rows[: len(kept)]
    assert result_of("resume", RUN)["state_hash"] == whole["state_hash"]
    assert exported_rows(RUN) == rows


def test_a_file_with_nothing_to_salvage_is_refused_and_leaves_none():
    crowdtide("run", hall(), "--out", "whole")
    Path("cut").write_bytes(Path("whole").read_bytes()[:200])
    assert "cut" in refusal_of("salvage", "cut", "--out", RUN)
    assert not Path(RUN).exists()


@pytest.mark.parametrize("command", [("resume",), ("salvage", "--out", "new"), ("report", "--out", "new")])
def test_a_file_from_a_newer_version_is_refused_by_name(command):
    crowdtide("run", hall(), "--out", RUN)
    alter(RUN, "PRAGMA user_version = 99")
    message = refusal_of(command[0], RUN, *command[1:])
    assert RUN in message
    assert "99" in message


def test_a_file_of_format_2_opens_whole():
    shutil.copy(HERE / "format-2.sqlite", RUN)
    ((state_hash, left),) = query(RUN, "SELECT state_hash, departed FROM summary")
    ((frames,),) = query(RUN, "SELECT total(frames) FROM chunks")
    assert query(RUN, "PRAGMA user_version") == [(2,)]

    stored = result_of("resume", RUN)
    assert (stored["state_hash"], stored["people"]["left"]) == (state_hash, left)
    assert len({row["frame"] for row in exported_rows(RUN)}) == frames
    crowdtide("report", RUN, "--out", "report.html")


def test_a_scene_of_format_1_runs():
    summary = result_of("run", HERE / "format-1.toml")
    assert summary["people"]["requested"] == 88
    assert summary["people"]["left"] > 0
