"""GeoJSON, Shapefiles and GeoPackages."""

import math
import select
import socket
import zipfile
from pathlib import Path

import pytest
import shapely
from plans import geojson, geopackage, import_refusal, imported, roles, run_to_the_end, said, scene, shapefile
from shapely import LineString, Point, box

UTM = "urn:ogc:def:crs:EPSG::25832"
EARTH = 6_378_137  # Metres: the equator's radius in WGS 84.


def in_degrees(shape, longitude=9, latitude=60):
    """From metres east and north of a place, by the ellipsoid's two radii of curvature there."""
    eccentricity_squared = 0.00669438
    root = math.sqrt(1 - eccentricity_squared * math.sin(math.radians(latitude)) ** 2)
    radii = EARTH / root * math.cos(math.radians(latitude)), EARTH * (1 - eccentricity_squared) / root**3
    return shapely.transform(shape, lambda points: points / radii * 180 / math.pi + (longitude, latitude))


def in_utm(shape):
    return shapely.affinity.translate(shape, 500_000, 5_476_000)


def test_an_indoor_map_in_degrees_is_read_one_storey_at_a_time():
    features = [
        (box(0, 0, 20, 10), {"feature_type": "unit", "level_id": 0}),
        (box(20.01, 4, 40, 6), {"feature_type": "corridor", "level_id": 0}),
        (box(0, 0, 5, 5), {"feature_type": "unit", "level_id": 1}),
        (box(0, 0, 40, 10), {"feature_type": "building", "level_id": None}),
        (LineString([(0, 5), (40, 5)]), {"feature_type": "unit", "level_id": 0}),
        (Point(39.5, 5), {"feature_type": "exit", "level_id": 0, "name": 'Süd "2"'}),
        (box(1, 1, 5, 5), {"feature_type": "start", "level_id": 0, "count": 12}),
    ]
    plan = geojson(*((in_degrees(shape), properties) for shape, properties in features))
    result = imported(plan)
    assert (result["parts"], result["walkable_area"]) == (1, pytest.approx(240, rel=1e-3))
    assert "cracks" in said(result, "repaired")
    assert "1 feature on other levels" in said(result, "left_out")
    assert run_to_the_end()["exits"] == {'Süd "2"': 12}
    assert imported(plan, "--level", 1)["walkable_area"] == pytest.approx(25, rel=1e-3)


def test_footprints_get_ground_round_them_and_keep_their_survey_coordinates():
    houses = [(in_utm(box(x, 0, x + 10, 10)), {"type": "built-up area"}) for x in (0, 20, 40)]
    result = imported(geojson(*houses, crs=UTM))
    assert result["bounds"] == [499_998, 5_475_998, 500_052, 5_476_012]
    assert result["walkable_area"] == 54 * 14 - 300
    run_to_the_end()


@pytest.mark.parametrize(
    ("crs", "shape", "area"),
    [
        (None, box(0, 0, 30, 20), 600),  # Metres, though GeoJSON's default is degrees.
        ("EPSG:2263", box(990_000, 200_000, 990_100, 200_100), 30.48**2),  # New York, in feet.
        ("EPSG:3857", box(0, 8_399_738, 100, 8_399_838), 2508),  # A web map doubles lengths at 60° north.
    ],
)
def test_areas_are_true_in_any_reference_system(crs, shape, area):
    assert imported(geojson((shape, {}), crs=crs))["walkable_area"] == pytest.approx(area, rel=1e-3)


def test_any_property_can_sort_the_features():
    plan = geojson((box(0, 0, 30, 20), {"Nutzung": "Platz"}), (box(5, 5, 10, 10), {"Nutzung": "Bude"}))
    assert imported(plan)["walkable_area"] == 575
    result = imported(plan, "--by", "nutzung", "--layer", "Bude=exit")
    assert roles(result) == {"Platz": "floor", "Bude": "exit"}
    assert list(scene()["exits"]) == ["exit-1"]


def test_a_shapefile_is_read_alone_with_its_reference_system_or_from_a_zip():
    plan = shapefile(in_degrees(box(0, 0, 30, 20)), in_degrees(box(5, 5, 10, 10)))
    assert "longitude and latitude; --unit" in said(imported(plan), "assumed")
    assert sorted(file.name for file in Path().iterdir()) == ["plan.png", "plan.shp", "plan.toml"]
    with zipfile.ZipFile("site.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(plan, "site/PLAN.SHP")
        archive.writestr(
            "site/PLAN.PRJ",
            'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],'
            'PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]',
        )
    result = imported("site.zip")
    assert result["walkable_area"] == pytest.approx(575, rel=1e-3)
    assert "longitude and latitude; --unit" not in said(result, "assumed")


def test_a_folder_of_shapefiles_has_a_layer_for_each():
    Path("site").mkdir()
    for name, shape in {
        "outline": box(0, 0, 30, 20),
        "stalls": box(5, 5, 10, 10),
        "exits": box(0, 0, 2, 1),
    }.items():
        Path(shapefile(shape)).rename(f"site/{name}.shp")
    assert roles(imported("site")) == {"outline": "floor", "stalls": "obstacle", "exits": "exit"}


def test_a_geopackages_tables_are_layers_whatever_their_reference_systems():
    # Longitude 9° on the equator is (500 km, 0) in UTM zone 32.
    plan = geopackage(
        floor=(32632, box(500_000, 0, 500_030, 20)), stalls=(4326, in_degrees(box(5, 5, 10, 10), latitude=0))
    )
    result = imported(plan)
    assert roles(result) == {"floor": "floor", "stalls": "obstacle"}
    assert result["walkable_area"] == pytest.approx(575, rel=1e-3)


@pytest.mark.parametrize("kind", ["link", "url", "name", "name as a path", "virtual layer"])
def test_a_files_references_never_reach_the_network(kind):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/crs"
        if kind == "virtual layer":
            source = f"<OGRVRTLayer name='a'><SrcDataSource>/vsicurl/{url}</SrcDataSource></OGRVRTLayer>"
            Path("plan.geojson").write_text(f"<OGRVRTDataSource>{source}</OGRVRTDataSource>")
            import_refusal("plan.geojson")
        else:
            name = f"/vsicurl/{url}" if kind == "name as a path" else url
            crs = {"type": kind.split()[0], "properties": {"href": url, "url": url, "name": name}}
            assert imported(geojson((in_utm(box(0, 0, 30, 20)), {}), crs=crs))["walkable_area"] == 600
        assert select.select([server], [], [], 0)[0] == []


def test_a_map_that_is_cut_short_or_too_large_is_refused():
    whole = Path(geojson(*[(in_utm(box(x, 0, x + 5, 5)), {}) for x in range(0, 20_000, 500)], crs=UTM))
    assert "at most 8 km" in import_refusal(whole)
    whole.write_text(whole.read_text()[:1000])
    assert "cannot be read as GeoJSON" in import_refusal(whole)
    cut = Path(shapefile(box(0, 0, 30, 20), box(5, 5, 10, 10)))
    cut.write_bytes(cut.read_bytes()[:-40])
    assert "plan.shp is cut short" in import_refusal(cut)
