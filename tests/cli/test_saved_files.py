"""Files as people save them give the clean file's result, and users' names stay text."""

import codecs
import csv
import json
import os
from pathlib import Path

import pytest
from driver import box, crowdtide, hall, query, result_of

SCENE = f"""# Große Halle
[levels."Erdgeschoß"]
walkable = {{ file = "Süd flügel.wkt" }}
[exits."Tür"]
area = {box(19, 0, 20, 10)}
[crowds."Gäste"]
positions = {{ file = "Gäste.csv" }}
"""
FLOOR = "POLYGON ((0 0, 20 0, 20 10.5, 0 10.5, 0 0))\n"
PEOPLE = "x,y\n1.5,2.25\n3,4\n2.75,8.5\n"


def outcome(folder="clean", floor=FLOOR, people=PEOPLE, save=str.encode, **options):
    Path(folder).mkdir()
    for name, text in (("scène.toml", SCENE), ("Süd flügel.wkt", floor), ("Gäste.csv", people)):
        Path(folder, name).write_bytes(save(text))
    summary = result_of("run", Path(folder, "scène.toml"), **options)
    assert summary["exits"] == {"Tür": 3}
    return summary["state_hash"], summary["last_exit_time"], summary["agent_steps"]


HABITS = {
    "a byte-order mark": {"save": lambda text: text.encode("utf-8-sig")},
    "UTF-16": {"save": lambda text: text.encode("utf-16")},
    "UTF-16, high byte first": {"save": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be")},
    "Windows-1252 and CRLF": {"save": lambda text: text.replace("\n", "\r\n").encode("cp1252")},
    "lower case and heights": {"floor": "polygon z((0 0 3,20 0 3,20 10.5 3,0 10.5 3,0 0 3))"},
    "semicolons and decimal commas": {"people": "x;y\n1,5;2,25\n3;4\n2,75;8,5\n"},
    "a title and empty rows": {"people": "Gästeliste,\n,\nX,Y\n1.5,2.25\n\n3,4\n,\n2.75,8.5\n,\n"},
    "the C locale": {"env": os.environ | {"LC_ALL": "C"}},
    "a locale that is not installed": {"env": os.environ | {"LC_ALL": "xx_XX.UTF-8"}},
}


@pytest.mark.parametrize("habit", HABITS)
def test_a_habit_of_saving_changes_nothing(habit):
    assert outcome("Pläne für l'été", **HABITS[habit]) == outcome()


@pytest.mark.parametrize("name", ["=1+1", "@SUM(A1)", "-2+3", "x'); DROP TABLE people; --", 'a,"b";c'])
def test_a_name_stays_text_in_sql_and_in_a_spreadsheet(name):
    key = json.dumps(name)
    rest = f"[crowds.{key}]\npositions = [[8, 5]]\n[measurements.{key}]\narea = {box(9, 0, 12, 10)}"
    crowdtide("run", hall("count = 1", rest=rest), "--out", "run")
    assert query("run", "SELECT crowd FROM people ORDER BY id") == [("visitors",), (name,)]

    for kind in ("csv", "measurements"):
        crowdtide("export", "run", "--format", kind, "--out", kind)
        with Path(kind).open(encoding="utf-8", newline="") as file:
            rows = list(csv.reader(file))
        assert len({len(row) for row in rows}) == 1
        named = {cell for row in rows for cell in row if name in cell}
        assert named
        assert not any(cell.startswith(("=", "+", "-", "@")) for cell in named)
