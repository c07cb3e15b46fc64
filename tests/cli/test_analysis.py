"""The `symmetry` command, `run --press`, and the sector that they are for."""

import csv
from pathlib import Path

import pytest
from driver import EVERYTHING, crowdtide, hall, refusal_of, result_of

SECTOR_CELL = ("--scene", "stadium-sector", "--cell", "0,-7.6,13.6,7.6")


def test_symmetry_prints_the_published_table_of_pmm2():
    lines = [" ".join(line.split()) for line in crowdtide("symmetry", "Pmm2").stdout.splitlines()]

    assert "3 (1-x, y) mirror normal to x" in lines
    assert lines[-4:] == [
        "1 Pmm2 + - - + + - + - + + + + + + + +",
        "2 P112 + - + - + - - + + + - - + + - -",
        "3 Pm11 + + - - + + + + + - + - + - + -",
        "4 P1m1 + + + + + + - - + - - + + - - +",
    ]


def test_a_site_on_a_mirror_has_fewer_images_and_forbidden_parts():
    result = result_of("symmetry", "pmm", "--site", "0.1,0.5")

    assert (result["symbol"], len(result["sites"])) == ("Pmm2", 2)
    assert (result["modes"][3]["x"], result["modes"][3]["y"]) == ([1, 1], [0, 0])


@pytest.mark.parametrize(("mode", "eastwards"), [(4, 1), (1, 0)])
def test_a_field_that_heads_east_lies_in_the_fourth_mode(mode, eastwards):
    cell = ("--scene", hall(origin=(100, 200)), "--cell", "102,202,110,208", "--tile", 1)
    result = result_of("symmetry", "Pmm2", *cell, "--mode", mode, "--out", "field.csv")
    with Path("field.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))

    assert [mode["horizontal_share"] for mode in result["modes"]] == pytest.approx([0, 0, 0, 1], abs=0.01)
    assert (len(rows), rows[0]["x"], rows[0]["y"]) == (48, "102.500", "202.500")
    assert [float(row["way_x"]) for row in rows] == pytest.approx([eastwards] * 48, abs=0.02)


def test_the_sectors_field_keeps_its_mirror_until_an_exit_is_shut():
    def broken_share(*options):
        modes = result_of("symmetry", "Pmm2", *SECTOR_CELL, *options)["modes"]
        assert modes[0]["vertical_share"] > 0.5, "everyone climbs"
        return modes[1]["horizontal_share"] + modes[2]["horizontal_share"]

    assert broken_share() < 0.01
    assert broken_share("--set", "exits.south=false") > 0.05


@pytest.mark.parametrize("layout", ["", "narrow", "a", "b", "c", "d"])
def test_every_layout_of_the_sector_seats_408_people_who_all_get_out(layout):
    result = result_of("run", "stadium-sector", *(("--variant", layout) if layout else ()))

    assert result["people"]["left"] == 408
    assert result["seats"]["sector"]["within_8_minutes"]


@pytest.mark.parametrize(
    ("reading", "mean", "peak", "places"),
    [("chain", 1.5, 3, [103.2]), ("contact", 0.75, 1, [102.4, 102.8, 103.2]), ("literal", 0, 3, [103.2])],
)
def test_press_of_four_people_in_line(reading, mean, peak, places):
    # They creep, so that they still touch after a second.
    scene = hall(
        crowd="positions = [[102, 5], [102.4, 5], [102.8, 5], [103.2, 5]]\nspeed = 0.01", origin=(100, 0)
    )
    discs = (
        "--set=model.steering=hard-discs",
        "--set=model.density_filter=false",
        "--set=simulation.duration=1",
    )
    press = result_of("run", scene, *discs, "--press", reading)["press"]

    assert press["samples"][1] == pytest.approx({"time": 1, "people": 4, "press": mean, "load": 0}, abs=0.02)
    assert press["peak"]["press"] == pytest.approx(peak, abs=0.02)
    assert press["peak"]["position"] in [pytest.approx([x, 5], abs=0.02) for x in places]


def test_press_changes_nothing_and_does_not_depend_on_what_is_recorded():
    plain = result_of("run", EVERYTHING, "--press", "chain")
    recorded = result_of("run", EVERYTHING, "--press=chain", "--set=simulation.record_rate=3", "--out=run")

    assert plain["press"] == recorded["press"]
    assert plain["state_hash"] == result_of("run", EVERYTHING)["state_hash"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run room --press hard", "chain, contact, literal"),
        ("symmetry p4", "Pmm2 (pmm)"),
        ("symmetry pmm --site 0.5", "2 numbers"),
        ("symmetry pmm --site 0.5,nan", "2 numbers"),
        ("symmetry pmm --cell 0,0,1,1", "needs --scene"),
        ("symmetry pmm --scene room", "needs --cell"),
        ("symmetry pmm --scene room --cell 4,4,2,8", "empty"),
        ("symmetry pmm --scene room --cell 1e9,0,1.00000001e9,9", "no way from anywhere"),
        ("symmetry pmm --scene room --cell 0,0,9,9 --tile 1e-6", "larger tiles"),
        ("symmetry pmm --scene room --cell 0,0,9,9 --crowd giants", "audience"),
        ("symmetry pmm --scene room --cell 0,0,9,9 --mode 5 --out field.csv", "1 to 4"),
    ],
)
def test_bad_usage_is_refused_with_a_remedy(words, message):
    assert message in refusal_of(*words.split())
