import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from driver import contents_of, result_of
from halls import X, Y, hall

import crowdtide

FOREVER = {"simulation.duration": "100h", "gates.fence.closed": [[0, "99h"]]}


def test_stepping_and_recording_give_the_run_file_of_the_command():
    expected = result_of("run", "gates", "--out", "command.crowdtide")
    simulation = crowdtide.Simulation("gates", out="python.crowdtide")
    while not simulation.finished:
        simulation.step(37)

    summary = simulation.summary()
    for result in (summary, expected):
        del result["setup_seconds"], result["wall_seconds"]
    assert summary == expected
    assert contents_of("python.crowdtide") == contents_of("command.crowdtide")


def test_the_state_follows_a_walker():
    scene = hall(crowds={"one": {"positions": [[X + 3, Y + 2]], "speed": 1.25, "route": "east"}})
    simulation = crowdtide.Simulation(scene)
    simulation.run(until=2)
    before = simulation.state()
    simulation.run(until=4)

    assert (simulation.time, simulation.steps) == (4, 64)
    assert simulation.state().position - before.position == pytest.approx(np.array([[2.5, 0]]), abs=0.05)
    assert before.velocity == pytest.approx(np.array([[1.25, 0]]), abs=0.03)
    simulation.run()
    assert simulation.state().position.shape == (0, 2)


def test_gates_and_goals_change_and_the_file_repeats_that():
    with crowdtide.Simulation(hall(), out="run.crowdtide") as simulation:
        simulation.set_gate("fence", closed=True)
        assert simulation.run(until=30)["people"]["left"] == 0
        simulation.add_people("visitors", 5, (X + 5, Y + 5))
        simulation.run(until=35)
        simulation.set_route("visitors", "west")
        simulation.add_barrier((X + 4, Y), (X + 4, Y + 10))
        assert simulation.run(until=60)["people"]["left"] == 0
        simulation.clear_barriers()
        summary = simulation.run()

    assert summary["exits"] == {"west": 35, "east": 0}
    assert result_of("run", "run.crowdtide")["state_hash"] == summary["state_hash"]


def test_a_group_is_sent_to_a_goal_or_told_why_not():
    simulation = crowdtide.Simulation("groups/goal-in-the-way")
    simulation.run(until=1)
    assert "off the floor" in simulation.send_group("second", (90, 6))["reason"]
    assert simulation.send_group("second", (10, 2))["outcome"] == "under way"

    errands = simulation.run()["groups"]["second"]
    assert [errand["outcome"] for errand in errands] == ["replaced", "no path", "arrived"]
    state = simulation.state()
    assert np.hypot(*(state.position[1] - (10, 2))) < 0.5


def test_a_run_that_is_closed_early_resumes():
    with crowdtide.Simulation(hall(), out="run.crowdtide") as simulation:
        simulation.step(50)
    assert simulation.summary()["simulated_seconds"] == 50 / 16
    with pytest.raises(RuntimeError, match="closed"):
        simulation.step()
    assert (
        result_of("resume", "run.crowdtide")["state_hash"] == crowdtide.Simulation(hall()).run()["state_hash"]
    )


def test_another_thread_runs_meanwhile_and_its_ctrl_c_is_honoured():
    simulation = crowdtide.Simulation(hall().amend(FOREVER), threads=1)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        simulation.run()

    assert not simulation.finished
    simulation.set_gate("fence", closed=False)
    assert simulation.run()["people"]["left"] == 30


def test_bad_requests_are_named_and_change_nothing():
    Path("old.crowdtide").write_text("precious")
    with pytest.raises(FileExistsError, match="force"):
        crowdtide.Simulation(hall(), out="old.crowdtide")
    assert Path("old.crowdtide").read_text() == "precious"
    with pytest.raises(crowdtide.InputError, match="auto, cuda, cpu"):
        crowdtide.Simulation(hall(), backend="gpu")

    simulation = crowdtide.Simulation(hall())
    with pytest.raises(crowdtide.InputError, match=r"door.*fence"):
        simulation.set_gate("door", closed=True)
    with pytest.raises(crowdtide.InputError, match="north"):
        simulation.set_route("visitors", "north")
    with pytest.raises(crowdtide.InputError, match="cannot change"):
        simulation.amend({"crowds.visitors.count": 5})
    assert simulation.run()["exits"]["east"] == 30


def test_dlpack_holds_the_state_and_outlives_the_simulation():
    simulation = crowdtide.Simulation(hall(), backend="cpu")
    simulation.step(20)
    state, shared = simulation.state(), simulation.device_state()
    del simulation

    order = np.argsort(np.from_dlpack(shared.id))
    assert np.from_dlpack(shared.id)[order].tolist() == list(range(30))
    positions = np.from_dlpack(shared.position)[order, :2] + np.array([X, Y], dtype=float)
    assert positions == pytest.approx(state.position, abs=1e-4, rel=0)
    assert np.from_dlpack(shared.velocity)[order] == pytest.approx(state.velocity)


def test_on_cuda_dlpack_points_into_the_gpus_memory():
    machine = result_of("doctor")
    launcher = os.environ.get("CROWDTIDE_CUDA_LAUNCHER")
    if not machine["gpu"] and not (machine["built_with_cuda"] and launcher):
        pytest.skip("no GPU, and CROWDTIDE_CUDA_LAUNCHER names no emulator")
    prefix = [] if machine["gpu"] else [launcher, "--seed", "1"]
    subprocess.run([*prefix, sys.executable, "-B", Path(__file__).with_name("on_cuda.py")], check=True)
