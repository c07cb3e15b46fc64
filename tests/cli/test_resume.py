"""A run that is stopped goes on exactly, and a branch differs from it only from its time on."""

import shutil
import signal
import sqlite3
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from driver import (
    EVERYTHING,
    HERE,
    LINGERING,
    PROGRAM,
    alter,
    contents_of,
    crowdtide,
    exported_rows,
    hall,
    query,
    refusal_of,
    result_of,
)

RUN, OTHER = "run.crowdtide", "other.crowdtide"
# Made by version 0.1.0 from everything.toml, before there were checkpoints.
FORMAT_1 = HERE / "format-1.sqlite"
STREAM = 'arrivals = [{ from = 0, to = "600min", per_minute = 100 }]'


@contextmanager
def running(*words: object, until: float):
    """The program, at a moment when its run has got past `until` seconds. It is killed afterwards."""
    command = [str(word) for word in (*PROGRAM, *words)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        reached = 0
        while reached < until and process.poll() is None:
            time.sleep(0.005)
            with suppress(sqlite3.OperationalError):  # Until the file and its tables exist.
                [(reached,)] = query(RUN, "SELECT coalesce(max(time), 0) FROM samples")
        yield process
        process.kill()


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT, signal.SIGTERM], ids=lambda stop: stop.name)
def test_a_run_that_is_stopped_twice_ends_as_an_unbroken_one(stop):
    scene = (hall(crowd=STREAM), "--set", "simulation.duration=1500", "--threads", 1)
    unbroken = result_of("run", *scene, "--out", OTHER)
    for words, until in ((("run", *scene, "--out", RUN), 70), (("resume", RUN), 200)):
        with running(*words, until=until) as process:
            process.send_signal(stop)
            assert process.wait() == -stop
            assert stop == signal.SIGKILL or f"crowdtide resume {RUN}" in process.stderr.read()

    assert result_of("resume", RUN, "--vector-width", 4)["state_hash"] == unbroken["state_hash"]
    assert contents_of(RUN) == contents_of(OTHER)


def test_a_run_that_is_still_being_written_is_left_alone():
    scene = (hall(crowd=STREAM), "--set", "simulation.duration=36000", "--threads", 1)
    with running("run", *scene, "--out", RUN, until=40):
        assert "still writing" in refusal_of("resume", RUN)
        assert "still writing" in refusal_of("run", *scene, "--out", RUN, "--force")


@pytest.mark.parametrize("scene", LINGERING.values(), ids=LINGERING)
@pytest.mark.parametrize("at", [0, 20, 33.3, 40])
def test_going_on_from_any_time_gives_the_same_file(scene, at):
    crowdtide(
        "run", *scene, "--set", "simulation.duration=40", "--set", "simulation.record_rate=0.8", "--out", RUN
    )
    [(end,)] = query(RUN, "SELECT simulated_seconds FROM summary")
    assert "Repeating" not in crowdtide("resume", RUN, "--at", min(at, end), "--out", OTHER).stderr
    assert contents_of(OTHER) == contents_of(RUN)


def test_a_run_that_is_extended_from_a_lasting_checkpoint_equals_a_longer_run():
    scene = hall(crowd=STREAM)
    crowdtide("run", scene, "--set", "simulation.duration=323", "--out", RUN)
    done = crowdtide("resume", RUN, "--set", "simulation.duration=345", "--out", OTHER)
    crowdtide("run", scene, "--set", "simulation.duration=345", "--out", "longer")
    assert "from 5 min 20 s" in done.stderr
    assert contents_of(OTHER) == contents_of("longer")


def test_a_finished_run_stays_as_it_is():
    first = result_of("run", EVERYTHING, "--out", RUN)
    before = Path(RUN).read_bytes()
    assert result_of("resume", RUN)["state_hash"] == first["state_hash"]
    assert Path(RUN).read_bytes() == before


def test_a_gate_that_a_branch_opens_gives_the_run_in_which_it_was_to_open_then():
    scene = ("gates", "--set", "simulation.duration=200")
    crowdtide("run", *scene, "--out", RUN)
    before = Path(RUN).read_bytes()
    done = crowdtide("resume", RUN, "--at", "18:01:30", "--variant", "north-open", "--out", OTHER)
    crowdtide("run", *scene, "--set", "gates.north.closed=[[0, 90]]", "--out", "planned")

    assert "gates.north.closed" in done.stderr
    assert contents_of(OTHER) == contents_of("planned")
    assert Path(RUN).read_bytes() == before
    assert query(OTHER, "SELECT step, variant FROM branches") == [(90 * 16, "north-open")]
    assert query(OTHER, "PRAGMA user_version") == [(2,)]
    assert query(RUN, "PRAGMA user_version") == [(1,)]


def test_a_variant_takes_the_place_of_the_runs_own_even_when_the_scene_is_gone():
    variants = "[variants.slow]\nmodel.body.mass = 90\n[variants.wary]\nmodel.orca.time_horizon = 3.5"
    scene = hall(crowd=STREAM, rest=variants)
    crowdtide("run", scene, "--variant", "slow", "--set", "simulation.duration=10", "--out", RUN)
    scene.unlink()
    message = crowdtide("resume", RUN, "--at", 5, "--variant", "wary", "--out", OTHER).stderr
    assert "model.body.mass" in message
    assert "model.orca.time_horizon" in message
    assert "simulation.duration" not in message


def test_a_branch_of_a_branch_with_live_changes_repeats_and_resumes():
    crowdtide("run", hall(crowd=STREAM), "--set", "simulation.duration=120", "--out", "plain")
    alter(
        "plain",
        """INSERT INTO edits VALUES (1, 100, 'people', 0, 9, 0, 10, 5, 0, 0),
           (2, 200, 'barrier', NULL, NULL, 0, 12, 2, 12, 8), (3, 1500, 'people', 0, 4, 0, 10, 5, 0, 0)""",
    )
    crowdtide("run", "plain", "--out", RUN)
    fewer = "crowds.visitors.arrivals=[{ from = 0, to = 600, count = 60 }]"
    more = "crowds.visitors.arrivals=[{ from = 0, to = 100, count = 500 }]"
    crowdtide("resume", RUN, "--at", 30, "--set", fewer, "--out", "fewer")
    result = result_of("resume", "fewer", "--at", 75, "--set", more, "--out", OTHER)

    # Due by 30 s at 100 a minute, by 75 s at one in 10 s, after that at five a second, and added live.
    assert result["people"]["requested"] == 51 + 4 + 124 + 13
    assert result_of("run", OTHER, "--out", "again")["state_hash"] == result["state_hash"]
    assert contents_of("again") == contents_of(OTHER)
    assert "Repeating" not in crowdtide("resume", OTHER, "--at", 110, "--out", "again", "--force").stderr
    assert contents_of("again") == contents_of(OTHER)
    early = [[row for row in exported_rows(run) if float(row["time"]) <= 30] for run in (RUN, OTHER)]
    assert early[0] == early[1]


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (("--set", "gates.metered.per_minute=9"), "file of its own"),
        (("--at", 17, "--out", OTHER), "not a time of this run"),
        (("--at", "soon", "--out", OTHER), "not a time of this run"),
        (("--at", 5, "--out", RUN, "--force"), "replace the input"),
        (("--at", 5, "--seed", 2, "--out", OTHER), "drawn from it"),
        (("--at", 5, "--variant", "none", "--out", OTHER), "no variant"),
        (("--at", 5, "--set", "levels.ground.obstacles=[]", "--out", OTHER), "as it was built"),
        (("--set", "gates.metered.per_minute=9", "--out", OTHER), "longer duration"),
    ],
)
def test_a_branch_that_cannot_be_is_refused_and_writes_nothing(words, reason):
    crowdtide("run", EVERYTHING, "--out", RUN)
    assert reason in refusal_of("resume", RUN, *words)
    assert [file.name for file in Path().iterdir()] == [RUN]


@pytest.mark.parametrize(
    "damage",
    [
        "DROP TABLE checkpoints; DROP TABLE checkpoint_parts; DROP TABLE recipes; DROP TABLE branches",
        "UPDATE checkpoint_parts SET data = substr(data, 1, 30) WHERE name = 'motion'",
        "UPDATE checkpoint_parts SET width = 8 WHERE name = 'trip'",
        "DELETE FROM checkpoint_parts WHERE name = 'meters'",
        "UPDATE checkpoints SET witness = '0'",
    ],
)
def test_without_a_sound_checkpoint_the_run_is_repeated_and_confirmed(damage):
    crowdtide("run", *LINGERING["everything"], "--set", "simulation.duration=40", "--out", RUN)
    shutil.copy(RUN, OTHER)
    alter(OTHER, f"{damage}; DELETE FROM summary")
    assert "Repeating the run" in crowdtide("resume", OTHER).stderr
    assert contents_of(OTHER) == contents_of(RUN)


@pytest.mark.parametrize(
    ("difference", "reason"),
    [
        ("UPDATE summary SET state_hash = '1'", "state hash differs"),
        ("UPDATE readings SET people = 999 WHERE time = 3", "measurements differ at 3 s"),
        ("UPDATE channels SET quantum = 0.002 WHERE name = 'x'", "people are elsewhere"),
    ],
)
def test_a_run_that_this_program_does_not_repeat_is_refused(difference, reason):
    crowdtide("run", EVERYTHING, "--out", RUN)
    alter(RUN, f"DELETE FROM checkpoints; {difference}")
    assert reason in refusal_of("resume", RUN, "--at", 8, "--out", OTHER)
    assert not Path(OTHER).exists()


def test_a_file_of_format_1_opens_whole_and_resumes_only_if_its_hash_is_confirmed():
    shutil.copy(FORMAT_1, RUN)
    stored = result_of("resume", RUN)
    assert stored["state_hash"] == "27009d3a7edfa231"
    assert stored["people"] == {"requested": 88, "waiting": 0, "present": 61, "left": 27}
    assert {row["frame"] for row in exported_rows(RUN)} == {str(frame) for frame in range(65)}
    assert len(exported_rows(RUN, "measurements")) == 17
    assert "--scene" in refusal_of("resume", RUN, "--at", 8, "--variant", "any", "--out", OTHER)

    if result_of("run", RUN)["state_hash"] == stored["state_hash"]:
        assert result_of("resume", RUN, "--at", 8, "--out", OTHER)["state_hash"] == stored["state_hash"]
    else:
        assert "does not repeat the run" in refusal_of("resume", RUN, "--at", 8, "--out", OTHER)
