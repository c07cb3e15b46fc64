import datetime
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest
import shapely
from driver import result_of
from halls import X, Y, box, hall

import crowdtide


def test_shapes_arrays_and_times_are_taken_as_they_are():
    places = np.array([[X + 2.5, Y + 2], [X + 4, Y + 7.25]])
    name = 'Gäste "A".1'
    scene = hall(
        simulation={
            "duration": datetime.timedelta(minutes=2),
            "clock": datetime.time(15, 20),
            "seed": np.int64(7),
        },
        crowds={
            name: {"positions": places, "speed": None},
            "one": {"positions": [shapely.Point(X + 6, Y + 6)]},
        },
    )
    assert (scene.duration, scene.seed, scene.crowds) == (120, 7, [name, "one"])
    assert scene.floor().equals(box(0, 0, 20, 10) - box(9, 4, 10, 6))
    assert crowdtide.Simulation(scene).state().position.tolist() == [*places.tolist(), [X + 6, Y + 6]]


def test_the_text_of_a_scene_gives_the_command_the_same_run():
    scene = hall().amend({"crowds.visitors.count": 12}, seed=3)
    Path("hall.toml").write_text(scene.text, encoding="utf-8")
    expected = result_of("run", "hall.toml")
    assert (expected["seed"], expected["people"]["left"]) == (3, 12)
    assert crowdtide.Simulation(scene).run()["state_hash"] == expected["state_hash"]


def test_a_shipped_scene_loads_with_a_variant_and_settings():
    scene = crowdtide.Scene.load("gates", variant="north-open", settings={"gates.south.per_minute": 77})
    assert "north-open" in scene.variants
    assert tomllib.loads(scene.text)["gates"]["south"]["per_minute"] == 77


def test_faults_name_their_cause():
    with pytest.raises(crowdtide.InputError, match=r"crowds\.visitors\.cuont.*count"):
        hall().amend({"crowds.visitors.cuont": 3})
    with pytest.raises(ValueError, match=r"no such scene.*love-parade"):
        crowdtide.Scene.load("love")
    with pytest.raises(TypeError, match="cannot hold"):
        hall(model={"steering": object()})


def test_the_package_brings_the_command():
    done = subprocess.run([sys.executable, "-m", "crowdtide", "--version"], capture_output=True, text=True)
    assert done.stdout == f"crowdtide {crowdtide.__version__}\n"


def test_a_locale_with_decimal_commas_changes_nothing():
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./commas"], check=True)
    Path("people.csv").write_text("1.5,2.25\n2.75,8.5\n")
    Path("hall.toml").write_text(
        """format = 1
levels.hall.walkable = "POLYGON ((0 0, 20.5 0, 20.5 10.5, 0 10.5, 0 0))"
exits.door.area = "POLYGON ((19.25 0, 20.5 0, 20.5 10.5, 19.25 10.5, 19.25 0))"
crowds.all = { positions.file = "people.csv", speed = 1.125 }
"""
    )
    script = """import locale, crowdtide
locale.setlocale(locale.LC_ALL, "")
assert locale.localeconv()["decimal_point"] == ","
print(crowdtide.Simulation("hall.toml").run()["state_hash"])"""
    german = os.environ | {"LOCPATH": str(Path.cwd()), "LC_ALL": "commas"}
    expected = result_of("run", "hall.toml")["state_hash"]

    assert subprocess.check_output([sys.executable, "-c", script], env=german, text=True).strip() == expected
    assert result_of("run", "hall.toml", env=german)["state_hash"] == expected
