"""Other people's drawings, maps and scenarios. They are not ours to ship, so a setting names their folder."""

import os
from pathlib import Path

import pytest
from plans import import_refusal, imported, run_to_the_end

SAMPLES = Path(os.environ.get("CROWDTIDE_SAMPLES") or "no samples").resolve()

pytestmark = pytest.mark.skipif(not SAMPLES.is_dir(), reason="CROWDTIDE_SAMPLES names no folder")

# The options, and the floor in m² as Shapely and ezdxf measure it, where the file has an outline.
CASES = {
    "dxf/Gallery.dxf": ((), 685.5),
    "dxf/SiB2023_entrance.dxf": (("--layer", "entranceGates=obstacle"), 62975.5),
    "dxf/gama_house.dxf": (("--unit", "cm"), None),
    "dxf/jpseditor_Layer3.dxf": (("--unit", "m"), None),
    "geojson/caserne.geojson": ((), None),
    "geojson/kaiserslautern_pollichstrasse.geojson": ((), None),
    "jupedsim-web/journeys.zip": ((), 805.5),
    "jupedsim-web/Rimea-14.zip": ((), 420.4),
    "vadere/mf_detailed.scenario": ((), 106978.5),
    "vadere/trolleyjam_aisles.scenario": ((), 77.0),
    "wkt/HC.wkt": ((), 1377.6),
    "wkt/SiB2023_entrance.wkt": ((), 62975.5),
    "wkt/one_polygon_per_line.wkt": ((), 591.0),
}


@pytest.mark.parametrize("name", CASES)
def test_a_real_plan_keeps_its_area_and_runs_to_the_end(name):
    options, area = CASES[name]
    result = imported(SAMPLES / name, *options)
    if area:
        assert result["walkable_area"] == pytest.approx(area, rel=0.002)
    settings = ["simulation.duration=1h"]
    if result["walkable_area"] > 10_000 and not result["crowds"]:
        # A few runners cross these hundreds of metres in a fraction of the time.
        settings += ["crowds.visitors.count=8", "crowds.visitors.speed=5", "model.density_filter=false"]
    run_to_the_end(*(word for setting in settings for word in ("--set", setting)))


def test_real_footprints_block_what_they_cover():
    result = imported(SAMPLES / "geojson/kaiserslautern_pollichstrasse.geojson")
    west, south, east, north = result["bounds"]
    assert (east - west) * (north - south) - result["walkable_area"] == pytest.approx(15620, rel=0.002)


def test_real_drawings_with_the_wrong_unit_are_noticed():
    assert "--unit m for 20 m by 15 m" in import_refusal(SAMPLES / "dxf/jpseditor_Layer3.dxf")
    assert any("check --unit" in note for note in imported(SAMPLES / "dxf/gama_house.dxf")["assumed"])
