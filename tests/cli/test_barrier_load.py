"""The load on walls and gates in the summary, the run file and `compare`. tests/engine checks its physics."""

import csv
import shutil
from pathlib import Path

import pytest
from driver import HERE, alter, box, contents_of, crowdtide, hall, pressed_gate, query, refusal_of, result_of

RUN = "run.crowdtide"
FORGET = "DROP TABLE barrier_peaks; DROP TABLE barrier_maps"


def test_the_peak_is_on_the_gate_in_the_json_the_text_and_the_file():
    scene = pressed_gate(f"[measurements.beyond]\narea = {box(9, 0, 12, 10)}")
    risk = result_of("run", scene, "--out", RUN)["risk"]
    peak = risk["peaks"]["barrier_load"]

    assert set(peak) == set(risk["peaks"]["load"])
    assert peak["value"] > 300
    assert peak["position"][0] == pytest.approx(8)
    assert risk["areas"]["beyond"]["peaks"]["barrier_load"] is None
    assert "not_recorded" not in risk
    assert query(RUN, "SELECT max(value) FROM barrier_peaks") == [(peak["value"],)]
    assert result_of("resume", RUN)["risk"] == risk
    assert f"{round(peak['value']):,} N/m at (8" in crowdtide("resume", RUN).stdout


def test_a_run_without_contact_has_none_and_says_so_in_its_file():
    assert result_of("run", hall("count = 1"), "--out", RUN)["risk"]["peaks"]["barrier_load"] is None
    assert result_of("resume", RUN)["risk"]["peaks"]["barrier_load"] is None
    assert "Barrier load" not in crowdtide("resume", RUN).stdout


def test_a_run_that_is_carried_on_from_between_two_samples_stores_the_same_loads():
    crowdtide("run", pressed_gate(), "--out", "whole")
    crowdtide("run", pressed_gate(), "--set", "simulation.duration=7.5", "--out", "short")
    crowdtide("resume", "short", "--set", "simulation.duration=12", "--out", RUN)
    for table in ("barrier_peaks", "barrier_maps"):
        assert contents_of(RUN)[table] == contents_of("whole")[table]


def test_a_file_of_format_2_has_it_as_not_recorded_also_once_salvaged():
    shutil.copy(HERE / "format-2.sqlite", RUN)
    risk = result_of("resume", RUN)["risk"]
    assert risk["not_recorded"] == ["barrier_load"]
    assert set(risk["peaks"]) == {"density", "wide_density", "pressure", "load"}
    assert "not recorded" in crowdtide("resume", RUN).stdout

    crowdtide("salvage", RUN, "--out", "saved")
    crowdtide("report", "saved", "--out", "saved.html")
    assert "not recorded</td>" in Path("saved.html").read_text(encoding="utf-8")


def test_an_older_run_that_is_carried_on_has_no_peak_for_the_whole_run():
    # Long enough for a checkpoint, without which the run would be repeated from its start.
    crowdtide("run", pressed_gate(), "--set", "simulation.duration=34", "--out", "old")
    alter("old", f"{FORGET}; DELETE FROM checkpoint_parts WHERE name = 'barrier loads'")
    longer = result_of("resume", "old", "--set", "simulation.duration=50", "--out", RUN)
    assert longer["risk"]["not_recorded"] == ["barrier_load"]
    assert result_of("resume", RUN)["risk"] == longer["risk"]


def test_compare_ranks_by_it_unless_a_run_lacks_it():
    plans = (pressed_gate(), "--sweep", "crowds.visitors.urgency=1,0", "--seeds", 1, "--out", "plans")
    by_load = ("--by", "peak_barrier_load")
    calm, urgent = result_of("compare", *plans, *by_load)["ranking"]
    assert (calm["swept"], urgent["swept"]) == tuple({"crowds.visitors.urgency": level} for level in "01")
    assert urgent["runs"][0]["peak_barrier_load"] > calm["runs"][0]["peak_barrier_load"] + 300

    alter(urgent["runs"][0]["file"], FORGET)
    assert "not recorded" in refusal_of("compare", *plans, *by_load)
    means = [plan["metrics"]["peak_barrier_load"]["mean"] for plan in result_of("compare", *plans)["ranking"]]
    assert means.count(None) == 1
    with Path("plans/runs.csv").open(encoding="utf-8") as file:
        assert [row["peak_barrier_load"] for row in csv.DictReader(file)].count("") == 1


@pytest.mark.parametrize(("level", "x"), [("deck", -8), ("down", -4.5), ("down", -1.5)])
def test_a_gate_upstairs_or_on_a_stair_has_its_own_level_and_place(level, x):
    rest = f"""[levels.deck]
height = 3
walkable = {box(-16, 4, -6, 6)}
[stairs.down]
from = "ground"
to = "deck"
bottom = "LINESTRING (0 4, 0 6)"
top = "LINESTRING (-6 4, -6 6)"
[gates.shut]
level = "{level}"
line = "LINESTRING ({x} 4, {x} 6)"
closed = [[0, 600]]
[simulation]
duration = 30"""
    scene = hall(f'level = "deck"\narea = {box(-16, 4, -9, 6)}\ncount = 30\nurgency = 1', rest=rest)
    scene.write_text(scene.read_text().replace("[exits.east]", '[exits.east]\nlevel = "ground"'))
    peak = result_of("run", scene)["risk"]["peaks"]["barrier_load"]
    assert peak["level"] == level
    assert peak["position"] == pytest.approx([x, 5], abs=1.01)
