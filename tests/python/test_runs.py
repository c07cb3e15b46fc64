from pathlib import Path

import pandas as pd
import pedpy
import pytest
from driver import STOREYS, result_of
from driver import crowdtide as command
from halls import X, Y, hall

import crowdtide


def record(scene):
    crowdtide.Simulation(scene, out="run.crowdtide").run()
    return crowdtide.Run("run.crowdtide")


def test_trajectories_equal_the_exported_ones():
    run = record(STOREYS)
    command("export", run.file, "--format", "csv", "--out", "run.csv")
    expected = pd.read_csv("run.csv")
    rows = run.trajectories()[expected.columns].astype({"crowd": str, "level": str})

    pd.testing.assert_frame_equal(rows, expected, check_dtype=False, atol=6e-4)
    part = expected[expected["time"].between(2, 5) & (expected["level"] == "balcony")]
    assert run.trajectories(2, 5, level="balcony")["id"].tolist() == part["id"].tolist()
    assert run.trajectories(1e6).empty
    assert run.summary() == result_of("resume", run.file)


def test_pedpy_counts_the_crossings_that_the_run_measured():
    run = record(hall())
    tracks = run.pedpy_trajectories()
    line = pedpy.MeasurementLine([(X + 12, Y), (X + 12, Y + 10)])
    counts, _ = pedpy.compute_n_t(traj_data=tracks, measurement_line=line)

    assert counts["cumulative_pedestrians"].max() == run.measurements()["middle.forward"].max() == 30
    assert pedpy.is_trajectory_valid(traj_data=tracks, walkable_area=run.pedpy_walkable_area())
    assert run.people()["crowd"].tolist() == ["visitors"] * 30


def test_a_run_without_trajectories_says_so_and_still_reports():
    run = record(hall().amend({"simulation.record_rate": 0}))
    with pytest.raises(crowdtide.InputError, match="record_rate"):
        run.trajectories()
    run.report("page.html")
    assert "Findings" in Path("page.html").read_text(encoding="utf-8")
    with pytest.raises(crowdtide.InputError, match="force"):
        run.report("page.html")
    with pytest.raises(crowdtide.InputError, match=r"page\.html"):
        crowdtide.Run("page.html")
