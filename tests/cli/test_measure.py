"""`measure`, against PedPy on the same trajectories."""

import tomllib
from pathlib import Path

import pedpy
import pytest
from driver import HERE, box, crowdtide, hall, refusal_of, result_of

EXPERIMENTS = HERE.parent.parent / "scenes" / "experiments"
AREA_AND_LINE = f"""
[measurements.area]
area = {box(8, 0, 12, 10)}
[measurements.line]
line = "LINESTRING (10 0, 10 10)"
"""


def corners(wkt):
    return [tuple(map(float, pair.split())) for pair in wkt.split("(")[-1].strip(")").split(",")]


@pytest.mark.parametrize("name", ["eo-240-100-240", "bot-360-075-075", "entrance-050"])
def test_every_frame_agrees_with_pedpy(name):
    scene = EXPERIMENTS / f"{name}.toml"
    places = tomllib.loads(scene.read_text())["measurements"]
    crowdtide("run", scene, "--out", "run.crowdtide", "--set", "simulation.duration=18")
    crowdtide("export", "run.crowdtide", "--format", "jupedsim", "--out", "run.sqlite")
    found = result_of("measure", "run.crowdtide")

    tracks = pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=Path("run.sqlite"))
    floor = pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=Path("run.sqlite"))
    area = pedpy.MeasurementArea(corners(places["area"]["area"]))
    speeds = pedpy.compute_individual_speed(
        traj_data=tracks, frame_step=1, speed_calculation=pedpy.SpeedCalculation.BORDER_SINGLE_SIDED
    )
    cells = pedpy.compute_individual_voronoi_polygons(traj_data=tracks, walkable_area=floor)
    density, overlaps = pedpy.compute_voronoi_density(individual_voronoi_data=cells, measurement_area=area)
    common = {"traj_data": tracks, "measurement_area": area}
    expected = {
        "voronoi_density": density,
        "voronoi_speed": pedpy.compute_voronoi_speed(
            individual_speed=speeds, individual_voronoi_intersection=overlaps, **common
        ),
        "classic_density": pedpy.compute_classic_density(**common),
        "classic_speed": pedpy.compute_mean_speed_per_frame(individual_speed=speeds, **common),
    }
    frames = found["areas"]["area"]["frames"]
    assert len(frames) > 20
    for key, table in expected.items():
        by_frame = table.set_index("frame") if "frame" in table else table
        theirs = [by_frame.loc[round(4 * frame["time"]), key.split("_")[1]] for frame in frames]
        misses = sum(abs(frame[key] - value) > 0.002 for frame, value in zip(frames, theirs, strict=True))
        # Positions are whole millimetres, so now and then someone stands right on the area's edge.
        assert misses <= (0 if key.startswith("voronoi") else 2), key

    line = found["lines"]["line"]
    _, crossings = pedpy.compute_n_t(
        traj_data=tracks, measurement_line=pedpy.MeasurementLine(corners(places["line"]["line"]))
    )
    assert line["crossings"] == pytest.approx(len(crossings), abs=2)  # PedPy leaves out a track's last step.
    steady = crossings.frame.between(4 * line["from"], 4 * line["to"] + 1).sum()
    assert line["flow"] == pytest.approx((steady - 1) / (line["to"] - line["from"]), rel=0.1)


def filmed(lanes, header="# framerate: 10\n# id frame x/cm y/cm\n"):
    """People at 1 m/s, one a second in each of the lanes, which map y to the directions taken by turns."""
    rows = [
        f"{100 * lane + person} {10 * person + frame} {1000 + way * (10 * frame - 500)} {100 * y}\n"
        for lane, (y, ways) in enumerate(lanes.items())
        for person, way in enumerate((ways * 30)[:30])
        for frame in range(0, 101, 2)
    ]
    Path("filmed.txt").write_text(header + "".join(rows))
    return hall(rest=AREA_AND_LINE), "--trajectories", "filmed.txt"


def test_two_even_lanes_have_the_figures_of_their_spacing():
    found = result_of("measure", *filmed({2.5: [1], 7.5: [-1]}))

    assert found["lines"]["line"]["flow"] == pytest.approx(2, rel=0.03)
    assert found["lines"]["line"]["lane_order"] == 1
    area = found["areas"]["area"]
    assert area["voronoi_density"] == pytest.approx(0.2, rel=0.01)
    assert area["voronoi_speed"] == pytest.approx(1)
    assert area["classic_speed"] == pytest.approx(1)


def test_mixed_counterflow_has_no_lane_order():
    assert result_of("measure", *filmed({2.5: [1, -1], 7.5: [-1, 1]}))["lines"]["line"]["lane_order"] < 0.1


def test_what_a_file_leaves_open_is_asked_for():
    words = filmed({5: [1]}, header="")
    assert "frame rate" in refusal_of("measure", *words)
    assert "unit" in refusal_of("measure", *words, "--fps", "10")
    assert "on the scene's floor" in refusal_of("measure", *words, "--fps", "10", "--unit", "m")
    assert "30 crossings" in crowdtide("measure", *words, "--fps", "10", "--unit", "cm").stdout
    Path("filmed.txt").write_text("1 0 2.5 1.5\n1 1 2,6 1,5\n")
    assert "filmed.txt:2" in refusal_of("measure", *words, "--fps", "10", "--unit", "m")
