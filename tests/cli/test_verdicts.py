"""No plan looks better for keeping people back, and the figures that users read say what they are."""

import re
from pathlib import Path
from typing import Any

import pytest
from driver import HERE, box, crowdtide, exported_rows, hall, result_of
from test_report import record, report_on

# Everyone must pass a door of 1 m in a wall across the hall.
WALL = 'obstacles = ["LINESTRING (12 -1, 12 4.5)", "LINESTRING (12 5.5, 12 11)"]'
DOOR = """
[gates.door]
line = "LINESTRING (12 4.5, 12 5.5)"
[variants.shut]
# Those who are shut in keep their distance, so that this plan has the lower densities.
model.headway.closing_gain = 0
gates.door.closed = [[0.25, "end"]]
"""


def compared(scene: Path, *words: str) -> Any:
    return result_of(
        "compare", scene, "--seeds", 3, "--set", "simulation.record_rate=0", "--out", "plans", *words
    )


def assert_no_verdict(result: Any, plan: str, reason: str) -> None:
    assert [(each["plan"], each["not_comparable_with"]) for each in result["ranking"]] == [
        ("base", [plan]),
        (plan, ["base"]),
    ]
    (contrast,) = result["contrasts"]
    assert contrast["difference"]["mean"] < 0, "the plan has the lower figures"
    assert (contrast["clear"], contrast["p_value"]) == (False, None)
    assert contrast["not_comparable"].startswith(f'"{plan}" ')
    assert re.search(reason, contrast["not_comparable"])
    assert result["verdict"].startswith(f"No verdict: {contrast['not_comparable']}.")


def side_by_side(plan: str) -> str:
    return report_on("plans/base-seed1.crowdtide", f"plans/{plan}-seed1.crowdtide")


def test_a_plan_that_shuts_people_in_wins_neither_a_comparison_nor_a_report() -> None:
    crowd = f"count = 150\narea = {box(1, 1, 11, 9)}"
    scene = hall(crowd=crowd, level=WALL, rest=f"[simulation]\nduration = 120\n{DOOR}")
    for by in ("safety", "journey_time"):
        assert_no_verdict(compared(scene, "--by", by), "shut", "leaves 150 more people behind")
    words = side_by_side("shut")
    assert 'No verdict: "shut" leaves 150 more people behind' in words
    assert "least dense" not in words


def test_a_plan_that_lets_people_in_slowly_does_not_win_though_everyone_gets_out() -> None:
    rest = f"[variants.narrow]\ncrowds.visitors.area = {box(1, 4.8, 1.4, 5.2)}"
    scene = hall(crowd="arrivals = [{ from = 0, to = 5, count = 90 }]", level=WALL, rest=rest)
    result = compared(scene)
    assert [plan["metrics"]["remaining"]["mean"] for plan in result["ranking"]] == [0, 0]
    assert_no_verdict(result, "narrow", "outside")

    words = side_by_side("narrow")
    assert re.search(r'No verdict: "[^"]*narrow[^"]*" [^.]*outside', words)
    assert "least dense" not in words


def test_in_an_ingress_a_plan_does_not_win_by_holding_people_at_a_gate() -> None:
    rest = f"""[simulation]
duration = 60
[waypoints.stage]
area = {box(13, 1, 18, 9)}
release = 600
{DOOR}"""
    scene = hall(crowd='count = 40\nroute = ["stage", "east"]', level=WALL, rest=rest)
    result = compared(scene, "--by", "journey_time")
    assert [(plan["plan"], plan["metrics"]["remaining"]["mean"]) for plan in result["ranking"]] == [
        ("base", 40),
        ("shut", 40),
    ]
    assert [plan["runs"][0]["held_at_end"] for plan in result["ranking"]] == [0, 40]


def test_the_busiest_minute_is_that_of_the_exported_crossings() -> None:
    # The stream lasts from about 35 s to 95 s, so no whole minute of the clock holds it.
    scene = hall(
        crowd="arrivals = [{ from = 30, to = 90, count = 120 }]",
        rest='[measurements.across]\nline = "LINESTRING (10 0, 10 10)"',
    )
    flow = record(scene)["risk"]["lines"]["across"]["busiest_minute"]
    rows = exported_rows("run.crowdtide", "measurements")
    crossed = {float(row["time"]): int(row["across.forward"]) + int(row["across.backward"]) for row in rows}
    most = max(crossed[time + 60] - count for time, count in crossed.items() if time + 60 in crossed)

    assert 110 <= most <= 120
    assert flow["per_minute"] == most == crossed[flow["from"] + 60] - crossed[flow["from"]]
    assert flow["specific_flow"] == pytest.approx(most / 60 / 10)
    words = report_on("run.crowdtide")
    assert "Busiest minute, persons/min Busiest minute, persons/(m s)" in words
    assert f" {flow['from']:.0f} s {most} {most / 600:.2f} " in words


def test_users_see_one_peak_density_under_one_label() -> None:
    scene = hall(crowd="count = 60", level=WALL)
    result = record(scene)
    densest = result["risk"]["peaks"]["density"]["value"]
    assert result["peak_density"] > 0
    assert result["risk"]["peaks"]["wide_density"]["value"] > 0

    summary = crowdtide("resume", "run.crowdtide").stdout
    table = crowdtide("compare", scene, "--seeds", 1, "--out", "plans").stdout
    words = report_on("run.crowdtide")
    assert f"Densest 4 m²   {densest:.1f} persons/m²" in summary
    assert f" {densest:.2f} " in table
    assert f"Densest 4 m², people per m² {densest:.1f} " in words
    for text in (summary, table, words):
        assert "Densest 4 m²" in text
        assert not re.search("peak (local )?density|momentary|25 m²", text, flags=re.I)


def test_an_old_run_shows_its_own_density_as_what_it_is() -> None:
    old = Path("old.crowdtide")
    old.write_bytes((HERE / "format-1.sqlite").read_bytes())
    density = result_of("resume", old)["peak_density"]
    assert f"{density:.1f} persons/m² as a momentary peak" in crowdtide("resume", old).stdout
    assert f"Momentary density. At its greatest it was {density:.1f} people per m²" in report_on(old)
