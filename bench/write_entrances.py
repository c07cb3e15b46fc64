"""Writes scenes/entrances from a table of the figures measured at mock concert entrances.

The table has the columns run, corridor_width_m, people, motivation, flow_per_s, density_per_m2 and
gate_density_per_m2. docs/evidence/validation.md describes the experiment and what is assumed about its start.
"""

import argparse
import csv
import math
from pathlib import Path

CREDIT = (
    "Forschungszentrum Juelich, Pedestrian Dynamics Data Archive; Adrian, Seyfried, Sieben (2020), "
    "doi:10.1098/rsif.2019.0871; doi:10.34735/ped.2018.1; CC BY 4.0; "
    "figures computed by M. Chraibi in jupedsim-dakota-calibration"
)
GATE = (
    "-0.4 0, -0.25 -0.15, -0.25 -1.1, -3.5 -1.1, -3.5 -2.6, 3.5 -2.6, 3.5 -1.1, 0.25 -1.1, 0.25 -0.15, 0.4 0"
)
HELD_OUT = ("060", "100", "190", "230")
START_DENSITY = 2.5
"""Persons/m², for calm and for eager crowds."""


def box(half_width: float, south: float, north: float) -> str:
    west, east = f"{-half_width:.4g}", f"{half_width:.4g}"
    low, high = f"{south:.4g}", f"{north:.4g}"
    return f'"POLYGON (({west} {low}, {east} {low}, {east} {high}, {west} {high}, {west} {low}))"'


def scene_text(run: dict[str, str]) -> str:
    width, people = float(run["corridor_width_m"]), int(run["people"])
    half = width / 2
    # The window runs from crossing ceil(0.1 n) to crossing ceil(0.9 n), counted from 1.
    steady = [round((math.ceil(share * people) - 1) / (people - 1), 4) for share in (0.1, 0.9)]
    at_gate = f"gate_density = {run['gate_density_per_m2']}\n" if run["gate_density_per_m2"] else ""
    return f"""format = 1

[reference]
kind = "entrance"
credit = "{CREDIT}"
held_out = {str(run["run"][:3] in HELD_OUT).lower()}
steady = {steady}
flow = {run["flow_per_s"]}
density = {run["density_per_m2"]}
{at_gate}
[simulation]
duration = "5min"

[levels.ground]
walkable = "POLYGON ((-{half} 25, -{half} 0, {GATE}, {half} 0, {half} 25, -{half} 25))"

[measurements.area]
area = {box(half - 0.05, 0.5, 2.5)}

[measurements.gate]
area = {box(0.4, 0.5, 1.3)}

[measurements.line]
line = "LINESTRING (-0.25 -0.6, 0.25 -0.6)"

[exits.in]
area = {box(3.5, -2.6, -1.6)}

[crowds.volunteers]
area = {box(half - 0.25, 0.25, 0.25 + people / (START_DENSITY * width))}
count = {people}
speed = {{ mean = 1.45, deviation = 0.18 }}
urgency = {0.5 if run["motivation"] == "eager" else 0}
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--out", type=Path, default=Path(__file__).parent.parent / "scenes" / "entrances")
    arguments = parser.parse_args()
    for run in csv.DictReader(arguments.table.read_text().splitlines()):
        number, _, decimetres, _ = run["run"].split("_")
        (arguments.out / f"{number}-{decimetres}-{run['motivation']}.toml").write_text(scene_text(run))


if __name__ == "__main__":
    main()
