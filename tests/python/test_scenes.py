import datetime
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
