"""Writes small drawings and maps from their formats' specifications, and imports them."""

import json
import re
import sqlite3
import struct
import tomllib
from contextlib import closing
from pathlib import Path

import shapely
from driver import refusal_of, result_of

OUT = ("--out", "plan.toml", "--force")


def imported(plan, *words):
    return result_of("import", plan, *OUT, *words)


def import_refusal(plan, *words):
    message = refusal_of("import", plan, *OUT, *words)
    assert not Path("plan.png").exists()
    return message


def scene():
    return tomllib.loads(Path("plan.toml").read_text(encoding="utf-8"))


def roles(result):
    return {layer["name"]: layer["role"] for layer in result["layers"]}


def said(result, kind):
    return "\n".join(result[kind])


def run_to_the_end(*words):
    """Takes the example exit and crowd, where the scene has none of its own. Everyone has to leave."""
    file = Path("plan.toml")
    text = re.sub(r"^# (\[|area =|count =)", r"\1", file.read_text(encoding="utf-8"), flags=re.MULTILINE)
    file.write_text(text, encoding="utf-8")
    result = result_of("run", file, "--threads", 1, *words)
    assert result["people"]["left"] == result["people"]["requested"] > 0
    return result


def corners(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def entity(kind, layer, *tags):
    return [(0, kind), (8, layer), *tags]


def line(layer, start, end):
    return entity("LINE", layer, (10, start[0]), (20, start[1]), (11, end[0]), (21, end[1]))


def loose_lines(layer, points):
    return [tag for i in range(1, len(points)) for tag in line(layer, points[i - 1], points[i])]


def polyline(layer, points, closed=True):
    """A third coordinate is the bulge of the edge that follows."""
    vertices = [tag for point in points for tag in zip((10, 20, 42), point, strict=False)]
    return entity("LWPOLYLINE", layer, (90, len(points)), (70, int(closed)), *vertices)


def circle(layer, x, y, radius):
    return entity("CIRCLE", layer, (10, x), (20, y), (40, radius))


def arc(layer, x, y, radius, start, end):
    return entity("ARC", layer, (10, x), (20, y), (40, radius), (50, start), (51, end))


def hatch(layer, *rings):
    paths = []
    for ring in rings:
        vertices = [tag for x, y in ring for tag in ((10, x), (20, y))]
        paths += [(92, 2), (72, 0), (73, 1), (93, len(ring)), *vertices, (97, 0)]
    return entity("HATCH", layer, (2, "SOLID"), (70, 1), (71, 0), (91, len(rings)), *paths)


def insert(layer, block, x, y, *tags):
    return entity("INSERT", layer, (2, block), (10, x), (20, y), *tags)


def dxf(*entities, unit=6, blocks=None, hidden=(), encoding="utf-8", code_page="ANSI_1252"):
    def section(name, records):
        return [(0, "SECTION"), (2, name), *(tag for record in records for tag in record), (0, "ENDSEC")]

    definitions = [
        [(0, "BLOCK"), (2, name), (10, 0), (20, 0), *body, (0, "ENDBLK")]
        for name, body in (blocks or {}).items()
    ]
    layers = [[(0, "LAYER"), (2, name), (70, 1)] for name in hidden]
    tags = [
        *section("HEADER", [[(9, "$DWGCODEPAGE"), (3, code_page), (9, "$INSUNITS"), (70, unit)]]),
        *section("TABLES", [[(0, "TABLE"), (2, "LAYER")], *layers, [(0, "ENDTAB")]]),
        *section("BLOCKS", definitions),
        *section("ENTITIES", entities),
        (0, "EOF"),
    ]
    Path("plan.dxf").write_bytes("".join(f"{code:3}\r\n{value}\r\n" for code, value in tags).encode(encoding))
    return "plan.dxf"


def geojson(*features, crs=None):
    """Each feature is a Shapely shape and its properties."""
    collection = {
        "type": "FeatureCollection",
        "features": [
            {"type": "Feature", "properties": properties, "geometry": shapely.geometry.mapping(shape)}
            for shape, properties in features
        ],
    }
    if crs:
        collection["crs"] = {"type": "name", "properties": {"name": crs}} if isinstance(crs, str) else crs
    Path("plan.geojson").write_text(json.dumps(collection))
    return "plan.geojson"


def shapefile(*polygons):
    """Only the .shp, after ESRI's technical description: outlines run clockwise."""
    records = b""
    for number, polygon in enumerate(polygons, 1):
        points = shapely.geometry.polygon.orient(polygon, -1).exterior.coords
        body = struct.pack("<i4d3i", 5, *polygon.bounds, 1, len(points), 0)
        body += b"".join(struct.pack("<2d", *point) for point in points)
        records += struct.pack(">2i", number, len(body) // 2) + body
    header = struct.pack(">i20xi", 9994, 50 + len(records) // 2)
    header += struct.pack("<2i4d32x", 1000, 5, *shapely.total_bounds(polygons))
    Path("plan.shp").write_bytes(header + records)
    return "plan.shp"


def geopackage(**tables):
    """Each table is an EPSG code and Shapely shapes. It is in WAL mode, as QGIS may leave it."""
    with closing(sqlite3.connect("plan.gpkg")) as database, database:
        database.executescript(
            """PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10200; PRAGMA journal_mode = WAL;
            CREATE TABLE gpkg_spatial_ref_sys (srs_name, srs_id INTEGER PRIMARY KEY, organization,
                organization_coordsys_id, definition, description);
            CREATE TABLE gpkg_contents (table_name, data_type, identifier, description, last_change,
                min_x, min_y, max_x, max_y, srs_id);
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id, z, m);"""
        )
        for name, (code, *shapes) in tables.items():
            database.executescript(
                f"""REPLACE INTO gpkg_spatial_ref_sys VALUES ('', {code}, 'EPSG', {code}, 'undefined', '');
                INSERT INTO gpkg_contents (table_name, data_type, srs_id)
                    VALUES ('{name}', 'features', {code});
                INSERT INTO gpkg_geometry_columns VALUES ('{name}', 'geom', 'GEOMETRY', {code}, 0, 0);
                CREATE TABLE {name} (fid INTEGER PRIMARY KEY, geom GEOMETRY);"""
            )
            blobs = [(struct.pack("<2s2Bi", b"GP", 0, 1, code) + shape.wkb,) for shape in shapes]
            database.executemany(f"INSERT INTO {name} (geom) VALUES (?)", blobs)
    return "plan.gpkg"
