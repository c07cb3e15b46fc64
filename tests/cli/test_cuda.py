"""The CUDA back end gives the CPU's bits: on a GPU if there is one, and otherwise on an emulator."""

import json
import os
import re
from pathlib import Path

import pytest
from driver import (
    BUILD,
    EVERYTHING,
    LINGERING,
    MODELS,
    PROGRAM,
    STOREYS,
    box,
    contents_of,
    crowdtide,
    hall,
    outcome_of,
    pressed_gate,
    result_of,
)


@pytest.fixture(params=[1, 2, 3], ids="seed {}".format)
def cuda_program(request):
    """An emulator's seed reorders warps and atomics. On a GPU, repeating the run has to do."""
    machine = result_of("doctor")
    if machine["gpu"]:
        return PROGRAM
    if not machine["built_with_cuda"]:
        pytest.skip("built without CUDA")
    launcher = os.environ.get("CROWDTIDE_CUDA_LAUNCHER")
    if not launcher:
        pytest.skip("no GPU, and CROWDTIDE_CUDA_LAUNCHER names no emulator")
    return (launcher, "--seed", request.param, BUILD / "tests" / "crowdtide-shared-cudart")


RUNS = {name: (EVERYTHING, *options) for name, options in MODELS.items()} | {
    "storeys": (STOREYS, "--press", "chain")
}


@pytest.mark.parametrize("run", RUNS)
def test_summary_measurements_and_frames_equal_the_cpus(cuda_program, run):
    on_cuda = outcome_of(*RUNS[run], backend="cuda", program=cuda_program)
    on_cpu = outcome_of(*RUNS[run])
    for part, expected in on_cpu.items():
        assert on_cuda[part] == expected, part


def test_doors_gaps_and_the_density_in_a_narrow_passage_equal_the_cpus(cuda_program):
    fences = 'obstacles = "MULTILINESTRING ((12 0, 12 4, 17 6, 17 10), (12 9.7, 12 4.9, 16 6.5, 16 10))"'
    rest = """[exits.door]
line = "LINESTRING (0 4, 0 5)"
[gates.short]
line = "LINESTRING (3 0.2, 3 10)"
per_minute = 120
[crowds.packed]
positions = [[12.6, 4.5], [13, 4.8], [13.4, 4.95], [13.8, 5.1], [14.2, 5.3], [14.6, 5.45], [15, 5.6]]
speed = 0
[simulation]
duration = 11"""
    scene = hall(f"area = {box(3.5, 1, 11, 9)}\ncount = 30", level=fences, rest=rest)
    on_cpu = outcome_of(scene)
    assert on_cpu["summary"]["exits"]["door"] > 0
    assert outcome_of(scene, backend="cuda", program=cuda_program) == on_cpu


def test_the_load_on_walls_and_gates_equals_the_cpus(cuda_program):
    scene = pressed_gate(f"[measurements.slow]\narea = {box(7, 6, 8, 9)}")
    opens = ("--set", "gates.shut.closed=[[0, 8.5]]")
    on_cpu = outcome_of(scene, *opens)
    assert on_cpu["summary"]["risk"]["areas"]["slow"]["peaks"]["barrier_load"]["value"] > 300
    assert outcome_of(scene, *opens, backend="cuda", program=cuda_program) == on_cpu


POLICIES = ["power-law", "ttca-dca", "moussaid", "pledestrians", "rvo", "karamouzas", "paris", "adaptive"]
FEATURES = {
    name: (EVERYTHING, "--set", f"model.steering={name}", "--set", "simulation.duration=5")
    for name in POLICIES
} | {
    "adaptive, on a torus": (
        *("contexts", "--variant", "BF90-medium", "--set", "model.steering=adaptive"),
        *("--set", "model.adaptive.second_share=0.25", "--set", "simulation.duration=6"),
    ),
    "led and social groups": ("tours", "--set", "simulation.duration=14"),
}


@pytest.mark.parametrize("cuda_program", [1], indirect=True)
@pytest.mark.parametrize("run", FEATURES)
def test_each_policy_and_kind_of_group_equals_the_cpus(cuda_program, run):
    assert outcome_of(*FEATURES[run], backend="cuda", program=cuda_program) == outcome_of(*FEATURES[run])


@pytest.mark.parametrize("cuda_program", [1], indirect=True)
def test_a_generation_in_shared_launches_scores_as_on_the_cpu(cuda_program):
    tune = (
        "tune",
        "--context",
        "F90-sparse",
        "--policy",
        "power-law",
        "--population",
        3,
        "--generations",
        1,
        "--seconds",
        1,
    )
    assert result_of(*tune, "--backend", "cuda", program=cuda_program) == result_of(*tune, "--backend", "cpu")


def test_a_jam_of_many_blocks_equals_the_cpus_with_nothing_recorded(cuda_program):
    bench = ("bench", "--field", "jam", "--people", 1500, "--set", "simulation.duration=2")
    on_cuda = result_of(*bench, program=cuda_program)
    on_cpu = result_of(*bench, "--backend", "cpu")

    assert on_cuda["backend"] == "cuda", "'auto' should take the GPU"
    assert on_cuda["fields"]["jam"]["state_hash"] == on_cpu["fields"]["jam"]["state_hash"]


@pytest.mark.parametrize("scene", LINGERING.values(), ids=LINGERING)
def test_checkpoints_pass_between_the_back_ends(cuda_program, scene):
    on = {"cpu": {}, "cuda": {"program": cuda_program}}
    crowdtide("run", *scene, "--set", "simulation.duration=36", "--backend", "cpu", "--out", "whole")
    for first, second in (("cpu", "cuda"), ("cuda", "cpu")):
        short = ("run", *scene, "--set", "simulation.duration=33", "--out", first)
        crowdtide(*short, "--backend", first, **on[first])
        longer = ("resume", first, "--set", "simulation.duration=36", "--out", "longer", "--force")
        assert "from 32.1 s" in crowdtide(*longer, "--backend", second, **on[second]).stderr
        assert contents_of("longer") == contents_of("whole")


# The plans differ in walls, in size, and in which kernels they need.
PLANS = {
    "everything": (
        EVERYTHING,
        "--sweep",
        "crowds.placed.count=20,80",
        "--sweep",
        "model.density_filter=true,false",
    ),
    "storeys": (STOREYS, "--sweep", "gates.search.closed=[],[[2, 7]]"),
}


@pytest.mark.parametrize("plans", PLANS.values(), ids=PLANS)
def test_replicas_that_share_launches_equal_runs_alone(cuda_program, plans):
    compare = ("compare", *plans, "--seeds", 2, "--set", "simulation.duration=11")
    crowdtide(*compare, "--backend", "cuda", "--out", "shared", program=cuda_program)
    crowdtide(*compare, "--backend", "cpu", "--threads", 1, "--out", "alone")
    runs = sorted(Path("alone").glob("*.crowdtide"))
    assert len(runs) >= 4
    for run in runs:
        assert contents_of(Path("shared") / run.name) == contents_of(run), run.name


def test_eight_replicas_take_as_many_launches_as_one(cuda_program):
    if cuda_program == PROGRAM:
        pytest.skip("only the emulator counts launches")
    launcher, *rest = cuda_program
    # Large enough that one block takes several turns over its bins.
    scene = (hall(walkable=box(0, 0, 40, 20)), "--set", "simulation.duration=2")

    def moves(seeds):
        profile = Path(f"{seeds}.json")
        result = result_of(
            "compare",
            *scene,
            "--seeds",
            seeds,
            "--out",
            seeds,
            "--backend",
            "cuda",
            program=(launcher, "--profile", profile, *rest),
        )
        kernels = json.loads(profile.read_text(encoding="utf-8"))["kernels"]
        launches = sum(kernel["launches"] for kernel in kernels if "stage::Move" in kernel["name"])
        return launches, result["ranking"][0]["runs"][0]["state_hash"]

    alone = moves(1)
    assert alone[0] == 2 * 16
    assert moves(8) == alone


@pytest.mark.parametrize("cuda_program", [1], indirect=True)
def test_too_little_memory_is_reported_with_what_is_needed(cuda_program):
    if cuda_program == PROGRAM:
        pytest.skip("only an emulator's memory can be capped")

    def run_in(mebibytes, status):
        program = (cuda_program[0], "--memory", f"{mebibytes}M", *cuda_program[1:])
        scene = hall(walkable=box(0, 0, 150, 150))
        words = ("run", scene, "--backend", "cuda", "--set", "simulation.duration=0.1")
        return crowdtide(*words, program=program, status=status).stderr

    needed = re.search(r"needs (\d+) MiB on the GPU, which has 2 MiB", run_in(2, status=1))
    assert needed
    run_in(int(needed[1]), status=0)
