"""Holds a run of the Love Parade's `day` variant against what is documented of that day.

Make the run with: crowdtide run love-parade --variant day --set simulation.record_rate=0 --out RUN
"""

import argparse
import math
import sqlite3
from contextlib import closing
from pathlib import Path

START = 15 * 3600
ESCAPES = {"the staircase": (-13, 16), "the mast": (12, 18), "the container": (0, -15.5)}
DEMAND = 660
"""Arrivals a minute from 15:20 to 15:50."""


def seconds(time_of_day: str) -> int:
    hours, minutes = time_of_day.split(":")
    return 3600 * int(hours) + 60 * int(minutes) - START


def clock(time: float) -> str:
    return "{}:{:02}".format(*divmod(int(START + time) // 60, 60))


class Day:
    def __init__(self, database: sqlite3.Connection) -> None:
        self.database = database
        self.origin = database.execute("SELECT origin_x, origin_y FROM run").fetchone()

    def reading(self, measurement: str, column: str, time_of_day: str) -> float:
        query = f"SELECT {column} FROM readings WHERE measurement = ? AND time = ?"
        return float(self.database.execute(query, (measurement, seconds(time_of_day))).fetchone()[0])

    def peaks(self, quantity: str, measurement: str = "") -> list[tuple[float, float, float, float]]:
        """Each window's value, time, x and y, in order of time."""
        query = """SELECT value, start, x + ?, y + ? FROM risk_peaks
                   WHERE quantity = ? AND measurement = ? ORDER BY time"""
        return self.database.execute(query, (*self.origin, quantity, measurement)).fetchall()


def described(peak: tuple[float, float, float, float] | None, unit: str) -> str:
    if peak is None:
        return "never"
    value, time, x, y = peak
    return f"{value:.4g} {unit} at ({x:.0f}, {y:.0f}) at {clock(time)}"


def findings(day: Day) -> dict[str, str]:
    climbed = day.reading("narrowing", "forward", "15:50") - day.reading("narrowing", "forward", "15:20")
    queues = [day.reading(f"behind-cordon-{name}", "density", "16:14") for name in "123"]
    wide = day.peaks("wide_density")
    densest = max(day.peaks("density"))
    distance, escape = min((math.dist(densest[2:], place), name) for name, place in ESCAPES.items())
    return {
        "Share of the demand that passed the narrowing, 15:20 to 15:50": f"{climbed / (30 * DEMAND):.0%}",
        "Density behind cordons 1 to 3 at 16:14": ", ".join(f"{queue:.1f}" for queue in queues) + " /m²",
        "People in the accident area at 16:10": f"{day.reading('accident-area', 'people', '16:10'):.0f}",
        "First 25 m² above 6 /m²": described(next((peak for peak in wide if peak[0] > 6), None), "/m²"),
        "Densest 25 m²": described(max(wide), "/m²"),
        "Densest 4 m²": described(densest, "/m²"),
        "Its distance from a place to climb out": f"{distance:.0f} m from {escape}",
        "Densest 4 m² of the accident area": described(max(day.peaks("density", "accident-area")), "/m²"),
        "Greatest load there": described(max(day.peaks("load", "accident-area"), default=None), "N"),
        "Greatest crowd pressure there": described(
            max(day.peaks("pressure", "accident-area"), default=None), "/s²"
        ),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", type=Path)
    with closing(
        sqlite3.connect(f"{parser.parse_args().run.resolve().as_uri()}?mode=ro", uri=True)
    ) as database:
        for what, found in findings(Day(database)).items():
            print(f"{what}: {found}")


if __name__ == "__main__":
    main()
