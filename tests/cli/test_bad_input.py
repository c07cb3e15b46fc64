"""A faulty scene is turned away before any simulating, and an awkward but sound one is not."""

from pathlib import Path

import pytest
from driver import box, crowdtide, hall, refusal_of, result_of

WALL_ACROSS = f"obstacles = [{box(10, 0, 10.01, 10)}]"

# How the hall is spoilt, the text on the line at fault, and the key that the message must name.
FAULTS = {
    "unreachable exit": (
        {"crowd": 'count = 20\nroute = ["east"]', "level": WALL_ACROSS},
        "route",
        "crowds.visitors",
    ),
    "no exit within reach": ({"level": WALL_ACROSS}, "[crowds.visitors]", "crowds.visitors"),
    "start outside the floor": ({"crowd": "positions = [[2, 2], [25, 5]]"}, "positions", "crowds.visitors"),
    "area outside the floor": (
        {"crowd": f"area = {box(30, 1, 35, 9)}\ncount = 5"},
        "30 1",
        "crowds.visitors.area",
    ),
    "more people than fit": ({"crowd": "count = 1000"}, "count", "crowds.visitors"),
    "unknown key": ({"crowd": "count = 20\nsped = 1.2"}, "sped", "crowds.visitors.sped"),
    "unknown goal": ({"crowd": 'count = 20\nroute = ["west"]'}, "route", "crowds.visitors.route"),
    "NaN": ({"crowd": "count = 20\nspeed = nan"}, "nan", "crowds.visitors.speed"),
    "NaN in a shape": ({"level": f"obstacles = [{box(8, 2, 'nan', 4)}]"}, "nan", "levels.ground.obstacles"),
    "broken TOML": ({"crowd": "count = = 20"}, "count", ""),
}


def line_of(text, scene):
    return next(number for number, line in enumerate(scene.read_text().splitlines(), 1) if text in line)


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_reported_with_its_file_line_key_and_remedy(name):
    changes, culprit, key = FAULTS[name]
    scene = hall(**changes)

    [fault] = result_of("check", scene, status=2)["faults"]
    assert (fault["file"], fault["line"]) == ("hall.toml", line_of(culprit, scene))
    assert fault["key"].startswith(key)
    assert fault["remedy"]

    [message] = refusal_of("run", scene, "--out", "run.crowdtide").splitlines()
    for part in (f"hall.toml:{fault['line']}:", fault["key"], fault["problem"], fault["remedy"]):
        assert part in message
    assert not Path("run.crowdtide").exists()


def test_an_unknown_key_gets_the_nearest_one_as_a_hint():
    assert "speed" in refusal_of("run", hall(crowd="count = 20\nsped = 1.2"))


def test_a_faulty_override_is_blamed_on_the_command_line():
    message = refusal_of("run", hall(), "--set", "simulation.time_step=-1")
    assert "--set" in message
    assert "simulation.time_step" in message


def test_check_reports_every_fault_at_once():
    scene = hall(crowd="count = 20\nsped = 1.2\nradius = -1", rest="[simulation]\nduration = nan")
    done = crowdtide("check", scene, status=2)

    for key in ("crowds.visitors.sped", "crowds.visitors.radius", "simulation.duration"):
        assert key in done.stderr
    assert "200.0 m²" in done.stdout


def test_an_area_can_be_filled_to_6_per_square_metre():
    assert result_of("run", hall(crowd=f"count = {6 * 5 * 8}"))["people"]["left"] == 240


def test_ring_direction_does_not_matter():
    def outcome(outline, hole):
        result = result_of("run", hall(walkable=f'"POLYGON (({", ".join(outline)}), ({", ".join(hole)}))"'))
        return result["people"]["left"], result["state_hash"]

    outline = ["0 0", "20 0", "20 10", "0 10", "0 0"]
    hole = ["9 3", "11 3", "11 7", "9 7", "9 3"]
    outcomes = {outcome(outline[::first], hole[::second]) for first in (1, -1) for second in (1, -1)}
    assert [left for left, _ in outcomes] == [20]


def test_obstacles_may_touch_and_overlap_each_other_and_the_outline():
    obstacles = [
        box(9, -1, 11, 3),
        box(10, 2, 12, 5),
        box(12, 2, 13, 5),
        box(13, 5, 14, 6),
        box(10, 3, 11, 4),
    ]
    scene = hall(level=f"obstacles = [{', '.join(obstacles)}]")

    assert result_of("check", scene)["walkable_area"] == pytest.approx(200 - 6 - 5 - 3 - 1)
    assert result_of("run", scene)["people"]["left"] == 20
