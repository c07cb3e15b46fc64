"""Floor plans as their authors saved them. They are not ours to ship, so a setting names their folder."""

import json
import os
from pathlib import Path

import pytest
import shapely
from driver import box, exported_rows, result_of

SAMPLES = os.environ.get("CROWDTIDE_SAMPLES")
PLANS = Path(SAMPLES or ".").resolve() / "wkt"

pytestmark = pytest.mark.skipif(
    not (SAMPLES and PLANS.is_dir()), reason="CROWDTIDE_SAMPLES names no folder with wkt/ in it"
)

# Where the crowds start and where they leave, chosen so that they pass each plan's tightest places.
CASES = {
    # A building of 50 m by 32 m: out of the seat rows of its lecture hall, and across the foyer.
    "HC.wkt": ([box(12, 23, 26, 37), box(28, 15, 36, 30)], box(8.5, 8.5, 11, 11)),
    # A festival's approach of 680 m by 670 m, far from the origin: through two rows of entrance lanes.
    "SiB2023_entrance.wkt": (
        [box(-1850, -110, -1815, -80), box(-1845, -225, -1810, -190)],
        box(-1745, -170, -1735, -110),
    ),
    # An outline and then walls 0.1 m thick, which touch and cross it.
    "one_polygon_per_line.wkt": ([box(5, 9, 18, 14), box(1, 1, 14, 4)], box(28, 18, 30, 20)),
}


def read_floor(plan):
    outline, *walls = (shapely.from_wkt(line) for line in plan.read_text().splitlines() if line.strip())
    return shapely.difference(shapely.union_all(outline), shapely.union_all(walls))


@pytest.mark.parametrize("steering", ["orca", "social-force"])
@pytest.mark.parametrize("name", CASES)
def test_everyone_leaves_and_nobody_steps_off_the_floor(name, steering):
    starts, exit_area = CASES[name]
    crowds = "".join(f"[crowds.c{i}]\narea = {area}\ncount = 100\n" for i, area in enumerate(starts))
    Path("plan.toml").write_text(
        f"""format = 1
simulation.duration = "10min"
model.steering = "{steering}"
levels.ground.walkable = {{ file = {json.dumps(str(PLANS / name))} }}
exits.out.area = {exit_area}
{crowds}"""
    )
    floor = read_floor(PLANS / name)

    assert result_of("check", "plan.toml")["walkable_area"] == pytest.approx(floor.area, rel=1e-4)
    result = result_of("run", "plan.toml", "--out", "plan.crowdtide")
    assert result["people"]["left"] == 200
    points = [(float(row["x"]), float(row["y"])) for row in exported_rows("plan.crowdtide")]
    assert shapely.contains_xy(floor, points).all()
