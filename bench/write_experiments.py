"""Writes scenes/experiments from a folder of laboratory recordings.

Each run's folder holds trajectory.txt, geometry.wkt and run.json. A scene takes the floor, the measuring
places and the measured figures from them, and the demand as a planner would know it: a head count, or how
many came in during each 5 s. Needs NumPy and Shapely.
"""

import argparse
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry, box

KINDS = {
    "corridor_uni": "one-way",
    "corridor_bi": "two-way",
    "corner": "corner",
    "bottleneck": "bottleneck",
    "entrance": "bottleneck",
}
LOOKED_AT = ("l0", "bot-360-075-075")
"""They missed their gates when they were first run, and the defaults were changed for them."""
BIN_SECONDS = 5
WAITING_DENSITY = 3.0
"""Persons/m² in the experiments' waiting areas."""

Floats: TypeAlias = NDArray[np.float64]


@dataclass
class Stream:
    """People with one start and one exit. Without `times`, they are all there at the start."""

    start: Geometry
    exit: Geometry
    count: int
    times: Floats | None = None


def first_sightings(folder: Path, run: dict[str, Any]) -> tuple[Floats, Floats]:
    """When and where each person is first seen."""
    rows = np.loadtxt(folder / "trajectory.txt")
    first = rows[np.unique(rows[:, 0], return_index=True)[1]]
    return (first[:, 1] - first[:, 1].min()) / run["fps"], first[:, 2:] * (0.01 if run["unit"] == "cm" else 1)


def entering(times: Floats, places: Floats, along: int, exit_area: Geometry) -> Stream:
    """A start 1 m deep, as wide as the bodies of nearly all who came in. `along` is the walking axis."""
    low, high = np.percentile(places, [1, 99], axis=0) + np.array([[-0.2], [0.2]])
    low[along], high[along] = np.median(places[:, along]) + np.array([-0.5, 0.5])
    return Stream(box(*low.round(1), *high.round(1)), exit_area, len(times), times)


def corridor(kind: str, floor: Geometry, run: dict[str, Any], times: Floats, places: Floats) -> list[Stream]:
    west, south, east, north = floor.bounds
    if kind == "corner":
        return [entering(times, places, 0, box(west, north - 0.3, 0, north))]
    if run["setup"]["direction"] == "-x":
        return [entering(times, places, 0, box(west, south, west + 0.3, north))]
    if kind == "one-way":
        return [entering(times, places, 1, box(west, south, east, south + 0.3))]
    # People left through the margins on both sides of the other entrance.
    middle = box(0, south, run["setup"]["corridor_width_m"], north)
    from_south = places[:, 1] < 0
    return [
        entering(times[chosen], places[chosen], 1, box(west, y, east, y + 1) - middle)
        for chosen, y in ((from_south, north - 1), (~from_south, south))
    ]


def bottleneck(floor: Geometry, run: dict[str, Any]) -> tuple[Geometry, Stream]:
    """The floor, with room for those whom the camera did not see, and the waiting crowd."""
    west, south, east, north = floor.bounds
    count = run["measured"]["people"]
    if run["kind"] == "entrance":
        half = run["setup"]["corridor_width_m"] / 2
        start = box(-half, 0, half, round(count / WAITING_DENSITY / (2 * half), 1))
        return floor, Stream(start, box(west, south, east, south + 0.3), count)
    front = min(y for x, y in shapely.get_coordinates(floor) if y > south)
    back = round(front - count / WAITING_DENSITY / (east - west), 1)
    floor = shapely.simplify(floor | box(west, back, east, front), 0)
    return floor, Stream(box(west, back, east, front), box(west, north - 0.3, east, north), count)


def wkt(shape: Geometry) -> str:
    return f'"{shapely.to_wkt(shape, rounding_precision=3)}"'


def crowd_tables(stream: Stream, suffix: str) -> str:
    demand = f"count = {stream.count}"
    if stream.times is not None:
        bins = [
            f"{{ from = {index * BIN_SECONDS}, to = {(index + 1) * BIN_SECONDS}, count = {count} }},"
            for index, count in enumerate(np.bincount((stream.times // BIN_SECONDS).astype(int)))
            if count > 0
        ]
        rows = "".join(f"  {' '.join(bins[first : first + 3])}\n" for first in range(0, len(bins), 3))
        demand = f"arrivals = [\n{rows}]"
    return f"""
[exits.end{suffix}]
area = {wkt(stream.exit)}

[crowds.volunteers{suffix}]
area = {wkt(stream.start)}
speed = {{ mean = 1.45, deviation = 0.18 }}
route = ["end{suffix}"]
{demand}
"""


def scene_text(folder: Path, held_out: bool) -> str:
    run = json.loads((folder / "run.json").read_text())
    kind, measured = KINDS[folder.parent.name], run["measured"]
    floor = shapely.from_wkt((folder / "geometry.wkt").read_text())
    if kind == "bottleneck":
        floor, waiting = bottleneck(floor, run)
        streams = [waiting]
    else:
        streams = corridor(kind, floor, run, *first_sightings(folder, run))
    suffixes = ("",) if len(streams) == 1 else ("-northwards", "-southwards")
    return f"""format = 1

[reference]
kind = "{kind}"
credit = "{run["credit"]}; {run["source"]}; CC BY 4.0"
held_out = {str(held_out).lower()}
steady = {run["steady_fractions"]}
flow = {measured["flow_per_s"]}
density = {measured["voronoi_density_per_m2"]}
speed = {measured["voronoi_speed_m_s"]}

[simulation]
duration = "5min"

[levels.ground]
walkable = {wkt(floor)}

[measurements.area]
area = {wkt(shapely.Polygon(run["measurement_area"]))}

[measurements.line]
line = {wkt(shapely.LineString(run["measurement_line"]))}
{"".join(map(crowd_tables, streams, suffixes))}"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recordings", type=Path)
    parser.add_argument("--out", type=Path, default=Path(__file__).parent.parent / "scenes" / "experiments")
    arguments = parser.parse_args()
    for series in KINDS:
        for index, folder in enumerate(sorted((arguments.recordings / series).iterdir())):
            name = "entrance-050" if series == "entrance" else folder.name.replace("_", "-")
            held_out = index % 3 == 2 and name not in LOOKED_AT
            (arguments.out / f"{name}.toml").write_text(scene_text(folder, held_out))


if __name__ == "__main__":
    main()
