"""An ensemble ranks what is truly better, says so when nothing is, and never does its work twice."""

import csv
import signal
import statistics
import subprocess
from pathlib import Path

import pytest
from driver import PROGRAM, alter, box, contents_of, crowdtide, hall, query, refusal_of, result_of

DIR = Path("plans")
DOOR = """
[simulation]
duration = 150

[gates.door]
line = "LINESTRING (8 0, 8 10)"
per_minute = 120

[variants.slow]
gates.door.per_minute = 40

[variants.watched]
measurements.door.line = "LINESTRING (9 0, 9 10)"
"""


@pytest.fixture
def scene():
    return hall(crowd="count = 40", rest=DOOR)


def compared(scene, *words, seeds=3):
    return result_of("compare", scene, "--seeds", seeds, "--out", DIR, *words)


def rows_of(name):
    with (DIR / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def stamps():
    return {file.name: file.stat().st_mtime_ns for file in DIR.glob("*.crowdtide")}


def test_a_slower_gate_is_clearly_worse_and_a_measurement_makes_no_difference(scene):
    result = compared(scene, "--variants", "all", "--by", "last_exit_time")
    level = {plan["plan"]: plan["no_clear_difference_from"] for plan in result["ranking"]}
    assert list(level.items()) == [("base", ["watched"]), ("watched", ["base"]), ("slow", [])]
    assert "No clear difference" in result["verdict"]

    slow = result["ranking"][-1]
    times = [query(run["file"], "SELECT last_exit_time FROM summary")[0][0] for run in slow["runs"]]
    mean, margin = statistics.mean(times), 4.3027 * statistics.stdev(times) / 3**0.5
    assert slow["metrics"]["last_exit_time"]["interval"] == pytest.approx(
        [mean - margin, mean + margin], 1e-4
    )
    assert 60 < mean < 90, "40 people at 40 a minute, and the walk"

    ranking = rows_of("ranking.csv")
    assert [(row["plan"], row["no_clear_difference_from"]) for row in ranking] == [
        ("base", "2"),
        ("watched", "1"),
        ("slow", ""),
    ]
    assert [float(row["last_exit_time"]) for row in rows_of("runs.csv") if row["plan"] == "slow"] == times
    assert {row["preset"] for row in ranking} == {result["preset"]}
    assert f"{result['preset']} preset" in crowdtide("compare", scene, "--seeds", 3, "--out", DIR).stdout


def test_by_default_the_plan_with_the_thinner_crowd_comes_first():
    rest = f"[simulation]\nduration = 12\n[variants.spread]\ncrowds.visitors.area = {box(1, 1, 15, 9)}"
    scene = hall(crowd=f"count = 90\narea = {box(1, 1, 6, 6)}\ndelay = 11", rest=rest)
    result = compared(scene)
    assert result["by"] == "safety"
    assert result["verdict"] == '"spread" is clearly better than every other plan.'
    assert any("before everyone was out" in caution for caution in result["cautions"])
    assert "fewer than 3 seeds" in compared(scene, seeds=2)["verdict"]


def test_a_replica_gives_the_run_that_it_would_alone(scene):
    sweeps = (
        "--sweep",
        "gates.door.closed=[],[[0, 5], [9, 12]]",
        "--sweep",
        "model.steering=orca,social-force",
    )
    result = compared(scene, *sweeps, "--seed", 7, seeds=1)
    assert len({plan["runs"][0]["state_hash"] for plan in result["ranking"]}) == 4
    for plan in result["ranking"]:
        settings = [word for key, value in plan["swept"].items() for word in ("--set", f"{key}={value}")]
        crowdtide("run", scene, *settings, "--seed", 7, "--out", "alone", "--force")
        assert contents_of(plan["runs"][0]["file"]) == contents_of("alone")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL], ids=lambda stop: stop.name)
def test_after_an_interruption_only_the_rest_is_run(scene, stop):
    words = ("compare", scene, "--variants", "base,slow", "--seeds", 6, "--threads", 2)
    command = [str(word) for word in (*PROGRAM, *words, "--out", DIR)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if line.startswith("Finished 2 "))
        process.send_signal(stop)
        process.communicate()
    assert process.returncode == -stop

    before = stamps()
    result = result_of(*words, "--out", DIR)
    assert 2 <= result["reused"] < 12
    assert len(before.items() & stamps().items()) == result["reused"]
    crowdtide(*words, "--out", "unbroken")
    assert (DIR / "runs.csv").read_text() == Path("unbroken/runs.csv").read_text()


def test_an_unfinished_run_resumes_and_more_seeds_add_to_the_old(scene):
    first = compared(scene, "--variants", "slow", seeds=1)["ranking"][0]["runs"][0]
    whole = contents_of(first["file"])
    alter(first["file"], "DELETE FROM summary; UPDATE samples SET queued_outside = 77 WHERE time = 1")
    assert compared(scene, "--variants", "slow", seeds=1)["ranking"][0]["runs"][0] == first
    assert query(first["file"], "SELECT queued_outside FROM samples WHERE time = 1") == [(77,)]
    assert contents_of(first["file"])["chunk_columns"] == whole["chunk_columns"]
    assert compared(scene, "--variants", "slow", seeds=2)["reused"] == 1


def test_runs_of_a_changed_scene_are_neither_reused_nor_replaced_unasked(scene):
    compared(scene, seeds=1)
    before = stamps()
    scene.write_text(scene.read_text().replace("per_minute = 40", "per_minute = 50 # quicker"))
    message = refusal_of("compare", scene, "--seeds", 1, "--out", DIR)
    assert "slow-seed1" in message
    assert "base-seed1" not in message
    assert stamps() == before
    assert compared(scene, "--force", seeds=1)["reused"] == 2


def test_a_run_stored_before_a_key_existed_is_reused(scene):
    compared(scene, "--variants", "base", seeds=1)
    file = DIR / "base-seed1.crowdtide"
    ((text,),) = query(file, "SELECT scene FROM run")
    start = text.index("[model.power-law]")
    table = text[start : text.index("\n[", start)]
    alter(file, f"UPDATE run SET scene = replace(scene, '{table}', '')")
    assert "power-law" not in query(file, "SELECT scene FROM run")[0][0]
    assert compared(scene, "--variants", "base", seeds=1)["reused"] == 1


def test_runs_of_another_model_are_not_mixed_with_new_ones(scene):
    compared(scene, "--variants", "base", seeds=1)
    alter(DIR / "base-seed1.crowdtide", "UPDATE checkpoints SET witness = '0'")
    assert "another model" in refusal_of("compare", scene, "--variants", "base", "--out", DIR)


@pytest.mark.parametrize("name", ["runs.csv", "base-seed1.crowdtide"])
def test_a_strangers_file_in_the_folder_is_kept(scene, name):
    DIR.mkdir()
    (DIR / name).write_text("mine")
    assert name in refusal_of("compare", scene, "--out", DIR)
    assert (DIR / name).read_text() == "mine"


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (("--variants", "base,sloww"), "slow"),
        (("--variants", "slow,slow"), "twice"),
        (("--variants", "slow,"), "empty"),
        (("--seeds", 0), "--seeds"),
        (("--by", "luck"), "last_exit_time"),
        (("--sweep", "gates.door.per_minute"), "KEY=V1,V2"),
        (("--sweep", "gates.door.per_minute=60,-1"), "per_minute=-1"),
        (("--sweep", "simulation.seed=1,2"), "--seeds"),
        (("--vector-width", 3), "lanes"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(scene, words, reason):
    assert reason in refusal_of("compare", scene, "--out", DIR, *words)
    assert not DIR.exists()


def test_a_plan_that_cannot_start_is_named(scene):
    assert "count=4000" in refusal_of(
        "compare", scene, "--sweep", "crowds.visitors.count=4,4000", "--out", DIR
    )
