"""Levels, stairs and seats, as `check`, `run` and `export` show them."""

from pathlib import Path

import pedpy
import pytest
from driver import STOREYS, box, crowdtide, exported_rows, hall, query, refusal_of, result_of

RUN = "storeys.crowdtide"


@pytest.fixture
def summary():
    return result_of("run", STOREYS, "--set", "simulation.duration=120", "--out", RUN)


def export(format_name, *options):
    return crowdtide("export", RUN, "--format", format_name, "--out", "out", "--force", *options)


def test_check_lists_levels_stairs_and_seats():
    result = result_of("check", STOREYS)

    assert list(result["levels"]) == ["ground", "balcony"]
    assert result["levels"]["balcony"] == {"area": pytest.approx(21, abs=0.05), "height": 2.5}
    assert result["stairs"] == {
        "down": {"lower": "ground", "upper": "balcony", "width": pytest.approx(1.4, abs=1e-4), "length": 3}
    }
    assert result["seats"] == {"circle": {"level": "balcony", "count": 18}}
    text = crowdtide("check", STOREYS).stdout
    assert "down: from ground up to balcony" in text
    assert "circle: 18 on balcony" in text


def test_check_names_a_stair_that_joins_nothing():
    short = "stairs.down.top=LINESTRING (4.5 4.5, 4.5 5.9)"
    [fault] = result_of("check", STOREYS, "--set", short, status=2)["faults"]

    assert fault["key"].startswith("stairs.down")
    assert '"down" joins nothing' in fault["problem"]


def test_check_names_a_seat_with_no_way_out():
    # A rail across the middle row, whose other end is a wall, shuts in the one seat at y = 0.25.
    rail = "levels.balcony.obstacles=LINESTRING (1.8 0.5, 2.5 0.5)"
    [fault] = result_of("check", STOREYS, "--set", rail, status=2)["faults"]

    assert '1 of its 18 seats in "circle"' in fault["problem"]
    assert "(2.15, 0.25)" in fault["problem"]


def test_clearance_times_follow_the_last_sighting_there(summary):
    rows = exported_rows(RUN)
    upstairs = [row for row in rows if row["level"] == "balcony"]
    among_seats = [row for row in upstairs if 0.8 < float(row["x"]) < 3.2 and float(row["y"]) < 4]

    assert summary["people"]["left"] == 42
    assert list(summary["levels"]) == ["ground", "balcony"]
    for place, sightings in (
        (summary["levels"]["balcony"], upstairs),
        (summary["seats"]["circle"], among_seats),
    ):
        assert place["cleared"] == pytest.approx(float(sightings[-1]["time"]), abs=1.25)
    assert query(RUN, "SELECT name, cleared FROM seats") == [
        ("circle", summary["seats"]["circle"]["cleared"])
    ]


@pytest.mark.parametrize(
    ("delay", "duration", "verdict", "words"),
    [
        (0, 600, True, "within the 8-minute rule"),
        (480, 600, False, "s, OVER the 8-minute rule"),
        (490, 485, False, "not by the end, OVER"),
        (490, 10, None, "circle: not by the end\n"),
    ],
)
def test_seats_are_held_to_the_8_minute_rule(delay, duration, verdict, words):
    changes = (f"crowds.seated.delay={delay}", f"simulation.duration={duration}", "model.routing=false")
    command = ("run", STOREYS, *(f"--set={change}" for change in changes))

    assert result_of(*command)["seats"]["circle"]["within_8_minutes"] is verdict
    assert words in crowdtide(*command).stdout


@pytest.mark.usefixtures("summary")
def test_the_csv_export_follows_people_down_the_stair():
    rows = exported_rows(RUN)
    on_stair = [row for row in rows if row["level"] == "down"]

    assert list(dict.fromkeys(row["level"] for row in rows if row["id"] == "0")) == [
        "balcony",
        "down",
        "ground",
    ]
    assert {row["z"] for row in rows if row["level"] == "ground"} == {"0"}
    for row in on_stair:
        # To within a step.
        assert float(row["z"]) == pytest.approx(2.5 * (6.5 - float(row["x"])) / 3, abs=0.3)


@pytest.mark.usefixtures("summary")
@pytest.mark.parametrize("format_name", ["pedpy", "jupedsim"])
def test_an_export_in_plan_warns_of_overlapping_levels_unless_one_is_chosen(format_name):
    load = pedpy.load_trajectory if format_name == "pedpy" else pedpy.load_trajectory_from_jupedsim_sqlite

    assert "'ground' and 'balcony' overlap" in export(format_name).stderr
    assert load(trajectory_file=Path("out")).data.id.nunique() == 42
    assert "warning" not in export(format_name, "--level", "balcony").stderr
    assert set(load(trajectory_file=Path("out")).data.id) == set(range(18))


@pytest.mark.usefixtures("summary")
def test_one_level_is_exported_with_its_own_floor_heights_and_measurements():
    export("jupedsim", "--level", "balcony")
    floor = pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=Path("out"))
    assert floor.area == pytest.approx(21 - 18 * 0.5 * 0.3, abs=0.05)

    export("pedpy", "--level", "balcony")
    assert min(float(line.split()[4]) for line in Path("out").read_text().splitlines()[2:]) == 2.5

    export("measurements", "--level", "balcony")
    header, first, *_ = (line.split(",") for line in Path("out").read_text().splitlines())
    assert (header[5:], first[5]) == (["above.people", "above.density", "above.mean_speed"], "18")

    assert "ground, balcony, down" in refusal_of("export", RUN, "--format=csv", "--out=new", "--level=roof")


def test_a_flat_scene_records_neither_level_nor_height():
    crowdtide("run", hall(), "--out", RUN)
    assert query(RUN, "SELECT name FROM channels ORDER BY name") == [("load",), ("x",), ("y",)]


def test_a_stall_names_its_level():
    # At 5 mm/s, nobody gets 1 m in a minute.
    upstairs = f"""
[levels.attic]
height = 3
walkable = {box(0, 0, 10, 0.6)}
[exits.hatch]
level = "attic"
area = {box(9, 0, 10, 0.6)}
[crowds.crawler]
level = "attic"
positions = [[1, 0.3]]
speed = 0.005
"""
    scene = hall(crowd='count = 1\nlevel = "ground"', rest=upstairs)
    command = ("run", scene, "--set=exits.east.level=ground", "--set=simulation.duration=130")

    assert [stall["level"] for stall in result_of(*command)["stalls"]] == ["attic"]
    assert ") on attic, from" in crowdtide(*command).stdout
