"""The benchmark measures what it says. No test here depends on how fast anything is."""

import itertools
import math
import tomllib
from pathlib import Path

import pytest
from driver import crowdtide, refusal_of, result_of

PEOPLE = 400
BENCH = ("bench", "--people", PEOPLE)


@pytest.mark.parametrize(("field", "density", "share_west"), [("free-flow", 1, 0), ("jam", 4, 0.5)])
def test_a_field_has_its_density_and_directions_and_nobody_in_contact(field, density, share_west):
    crowdtide(*BENCH, "--write-scenes", "fields")
    crowds = tomllib.loads(Path(f"fields/{field}.toml").read_text(encoding="utf-8"))["crowds"]
    positions = [position for crowd in crowds.values() for position in crowd["positions"]]
    westbound = crowds.get("westbound", {"positions": []})["positions"]
    width, height = (max(axis) - min(axis) for axis in zip(*positions, strict=True))

    assert len(positions) == PEOPLE
    assert PEOPLE / (width * height) == pytest.approx(density, rel=0.1)
    assert len(westbound) / PEOPLE == pytest.approx(share_west, abs=0.1)
    assert min(itertools.starmap(math.dist, itertools.combinations(positions, 2))) > 0.4


@pytest.mark.parametrize("variant", [(), ("--variant", "plain-orca"), ("--variant", "social-force")])
def test_bench_times_second_1_to_9_of_what_run_does(variant):
    crowdtide(*BENCH, "--write-scenes", ".")
    fields = result_of(*BENCH, *variant)["fields"]

    assert list(fields) == ["free-flow", "jam"]
    for field, lap in fields.items():
        assert (lap["simulated_seconds"], lap["agent_steps"]) == (8, PEOPLE * 8 * 16)
        assert lap["state_hash"] == result_of("run", f"{field}.toml", *variant)["state_hash"]


def test_the_table_names_the_hardware():
    assert result_of("doctor")["processor"] in crowdtide(*BENCH).stdout


def test_written_scenes_are_not_replaced_without_force():
    Path("jam.toml").write_text("precious")

    assert "--force" in refusal_of(*BENCH, "--write-scenes", ".")
    assert [file.read_text() for file in Path().iterdir()] == ["precious"]
