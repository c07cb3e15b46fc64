"""Calls the program as a user does, and builds scenes for it."""

import csv
import json
import os
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("CROWDTIDE_BUILD", HERE.parent.parent / "build")).resolve()
PROGRAM = (BUILD / "crowdtide",)

# Small, but with every feature of a scene in use between them.
EVERYTHING = HERE / "everything.toml"
STOREYS = HERE / "storeys.toml"
# The same, with people who stay beyond the first checkpoint.
LINGERING = {
    "everything": (EVERYTHING, "--set", "crowds.unrouted.delay=38"),
    "storeys": (STOREYS, "--set", "waypoints.bar.release=38"),
}

MODELS = {
    f"{steering}, {'filtered' if filtered == 'true' else 'plain'}": (
        *("--set", f'model.steering="{steering}"'),
        *("--set", f"model.density_filter={filtered}"),
    )
    for steering in ("orca", "social-force")
    for filtered in ("true", "false")
} | {"helbing-2000": ("--set", 'model.steering="helbing-2000"')}


def crowdtide(*words, status=0, program=PROGRAM, **options):
    command = [str(word) for word in (*program, *words)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
    assert done.returncode == status, f"{command} gave status {done.returncode}:\n{done.stderr}"
    return done


def call(*words, **options):
    """Runs another program, which must succeed, and returns its output."""
    done = subprocess.run(
        [str(word) for word in words], capture_output=True, text=True, check=False, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def result_of(*words, **options):
    return json.loads(crowdtide(*words, "--json", **options).stdout)


def refusal_of(*words):
    """The message with which bad input is turned away."""
    done = crowdtide(*words, status=2)
    assert done.stdout == ""
    return done.stderr


def query(file, sql):
    with closing(sqlite3.connect(f"file:{file}?mode=ro", uri=True, timeout=60)) as database:
        return database.execute(sql).fetchall()


def alter(file, sql):
    with closing(sqlite3.connect(file)) as database:
        database.executescript(sql)


def exported_rows(run, format_name="csv"):
    out = Path(f"{run}.{format_name}.csv")
    crowdtide("export", run, "--format", format_name, "--out", out, "--force")
    with out.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def outcome_of(scene, *words, backend="cpu", program=PROGRAM):
    """All that a run leaves behind, less what may depend on how it was computed."""
    run = "outcome.crowdtide"
    summary = result_of("run", scene, *words, "--backend", backend, "--out", run, "--force", program=program)
    assert summary.pop("backend") == backend
    del summary["setup_seconds"], summary["wall_seconds"]
    tables = ("people", "samples", "readings", "chunks", "chunk_columns", "levels")
    tables += ("risk_samples", "risk_peaks", "journeys", "maps", "barrier_peaks", "barrier_maps")
    return {"summary": summary} | {table: query(run, f"SELECT * FROM {table}") for table in tables}


def contents_of(run):
    """Every table of a run file that tells what happened, and not how the run was brought about."""
    means = {"run", "branches", "recipes", "overrides", "checkpoints", "checkpoint_parts"}
    tables = {name for (name,) in query(run, "SELECT name FROM sqlite_master WHERE type = 'table'")} - means
    return {table: sorted(query(run, f"SELECT * FROM {table}"), key=repr) for table in tables}


def box(west, south, east, north):
    """A rectangle, as a TOML string of WKT."""
    return f'"POLYGON (({west} {south}, {east} {south}, {east} {north}, {west} {north}, {west} {south}))"'


def pressed_gate(rest=""):
    """Writes a hall in which an urgent crowd presses on two gates at x = 8, one closed and one metered."""
    gates = """[gates.shut]
line = "LINESTRING (8 0, 8 5)"
closed = [[0, 600]]
[gates.slow]
line = "LINESTRING (8 5, 8 10)"
per_minute = 6
[simulation]
duration = 12
"""
    return hall(f"area = {box(3, 0, 8, 10)}\ncount = 170\nurgency = 1", rest=gates + rest)


def hall(crowd="count = 20", level="", rest="", origin=(0, 0), walkable=None):
    """Writes a scene of 20 m by 10 m, with a crowd in the west and an exit in the east."""
    x, y = origin
    file = Path("hall.toml")
    file.write_text(
        f"""format = 1

[levels.ground]
walkable = {walkable or box(x, y, x + 20, y + 10)}
{level}

[exits.east]
area = {box(x + 19, y, x + 20, y + 10)}

[crowds.visitors]
{"" if "positions" in crowd or "area" in crowd else "area = " + box(x + 1, y + 1, x + 6, y + 9)}
{crowd}

{rest}
""",
        encoding="utf-8",
    )
    return file
