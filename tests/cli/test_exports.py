"""Run files and their exports, read back by the tools that they are meant for."""

import resource
import signal
import sqlite3
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pedpy
import pytest
from driver import PROGRAM, box, crowdtide, exported_rows, hall, query, refusal_of, result_of

RUN = "hall.crowdtide"
EAST, NORTH = 500_000, 5_700_000  # Survey coordinates, at which a float has steps of 0.5 m.
STARTS = [[EAST + 2.125, NORTH + 8.5], [EAST + 3.001, NORTH + 1.5]]


@pytest.fixture
def summary():
    """Two people who walk due east at 1 m/s, either side of a pillar."""
    scene = hall(
        crowd=f"positions = {STARTS}\nspeed = 1.0",
        level=f"obstacles = [{box(EAST + 9, NORTH + 4, EAST + 11, NORTH + 6)}]",
        rest=f"""
[measurements.all]
area = {box(EAST, NORTH, EAST + 8, NORTH + 10)}
[measurements.across]
line = "LINESTRING ({EAST + 15} {NORTH}, {EAST + 15} {NORTH + 10})"
""",
        origin=(EAST, NORTH),
    )
    return result_of("run", scene, "--out", RUN)


def export(format_name):
    crowdtide("export", RUN, "--format", format_name, "--out", format_name)
    return Path(format_name)


@pytest.mark.parametrize("format_name", ["pedpy", "jupedsim"])
def test_pedpy_loads_the_export_and_measures_the_walk(summary, format_name):
    load = pedpy.load_trajectory if format_name == "pedpy" else pedpy.load_trajectory_from_jupedsim_sqlite
    trajectories = load(trajectory_file=export(format_name))
    rows = trajectories.data

    assert trajectories.frame_rate == 4
    starts = rows[rows.frame == 0].sort_values("id")[["x", "y"]].to_numpy()
    assert abs(starts - STARTS).max() < 0.0005
    assert rows.frame.max() / 4 == pytest.approx(summary["last_exit_time"], abs=0.5)
    speeds = pedpy.compute_individual_speed(traj_data=trajectories, frame_step=2)
    assert speeds.speed.median() == pytest.approx(1.0, abs=0.05)


@pytest.mark.usefixtures("summary")
def test_pedpy_finds_everyone_inside_the_exported_floor():
    file = export("jupedsim")
    floor = pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=file)

    assert floor.area == pytest.approx(196)
    assert floor.bounds == (EAST, NORTH, EAST + 20, NORTH + 10)
    trajectories = pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=file)
    assert pedpy.is_trajectory_valid(traj_data=trajectories, walkable_area=floor)


def test_the_jupedsim_export_has_what_jupedsim_itself_reads(summary):
    file = export("jupedsim")
    metadata = dict(query(file, "SELECT key, value FROM metadata"))
    frames = query(file, "SELECT frame FROM frame_data JOIN geometry ON hash = geometry_hash")

    assert metadata["version"] == "2"
    assert [float(metadata[key]) for key in ("xmin", "ymax")] == [EAST, NORTH + 10]
    assert [frame for (frame,) in frames] == list(range(int(summary["simulated_seconds"] * 4) + 1))
    facings = query(file, "SELECT ori_x, ori_y FROM trajectory_data WHERE frame = 20")
    assert facings == [pytest.approx((1, 0), abs=0.1)] * 2


@pytest.mark.usefixtures("summary")
def test_the_csv_export_starts_with_frame_0_at_time_0():
    rows = [",".join(row.values()) for row in exported_rows(RUN)]
    assert rows[:2] == [
        "0,0,0,500002.125,5700008.500,visitors,0,ground,0",
        "1,0,0,500003.001,5700001.500,visitors,0,ground,0",
    ]
    assert rows[2].startswith("0,1,0.25,")


def test_the_measurements_export_follows_the_run_to_its_end(summary):
    first, *_, last = exported_rows(RUN, "measurements")

    assert (first["time"], first["present"], first["all.people"]) == ("0", "2", "2")
    assert float(first["all.density"]) == 2 / 80
    assert float(last["time"]) == summary["simulated_seconds"]
    assert (last["left"], last["across.forward"], last["across.backward"]) == ("2", "2", "0")


def test_a_record_rate_of_0_keeps_measurements_only():
    crowdtide("run", hall(), "--set", "simulation.record_rate=0", "--out", RUN)

    assert exported_rows(RUN, "measurements")[-1]["left"] == "20"
    assert "record_rate" in refusal_of("export", RUN, "--format", "pedpy", "--out", "pedpy")


@pytest.mark.usefixtures("summary")
@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda data: b"", "not a Crowdtide run"),
        (lambda data: b"format = 1\n" * 100, "not a Crowdtide run"),
        (lambda data: data[: len(data) // 2], "damaged"),
    ],
)
def test_a_file_that_is_no_whole_run_is_refused(damage, reason):
    Path(RUN).write_bytes(damage(Path(RUN).read_bytes()))

    assert reason in refusal_of("export", RUN, "--format", "csv", "--out", "out.csv")
    assert not list(Path().glob("out.csv*"))


def test_a_killed_run_keeps_what_it_had_recorded():
    scene = hall(crowd='arrivals = [{ from = 0, to = "600min", per_minute = 100 }]')
    command = [*PROGRAM, "run", scene, "--set", "simulation.duration=36000", "--out", RUN]
    with subprocess.Popen(command) as process:
        frames = 0
        while frames < 100 and process.poll() is None:
            time.sleep(0.01)
            with suppress(sqlite3.OperationalError):  # Until the file and its tables exist.
                [(frames,)] = query(RUN, "SELECT total(frames) FROM chunks")
        process.kill()
    assert process.returncode == -signal.SIGKILL

    assert "did not finish" in crowdtide("export", RUN, "--format", "pedpy", "--out", "pedpy").stderr
    assert pedpy.load_trajectory(trajectory_file=Path("pedpy")).data.frame.max() >= frames - 1


def with_a_small_disk():
    """Makes writes fail beyond 200 kB."""
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))


def test_a_full_disk_stops_the_run_and_spares_what_was_written():
    options = ("--set", "simulation.record_rate=16", "--out", RUN)
    done = crowdtide("run", "bottleneck", *options, status=1, preexec_fn=with_a_small_disk)

    assert RUN in done.stderr
    assert "File too large" in done.stderr
    assert exported_rows(RUN)


@pytest.mark.parametrize("format_name", ["csv", "jupedsim"])
def test_a_full_disk_leaves_an_earlier_export_as_it_was(format_name):
    crowdtide("run", "bottleneck", "--out", RUN)
    Path("out").write_text("earlier")
    options = ("--format", format_name, "--out", "out", "--force")
    crowdtide("export", RUN, *options, status=1, preexec_fn=with_a_small_disk)

    assert [file.read_text() for file in Path().glob("out*")] == ["earlier"]
