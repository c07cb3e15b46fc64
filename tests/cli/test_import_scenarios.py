"""The scenarios of JuPedSim's web app and of Vadere."""

import json
import math
import zipfile
from pathlib import Path

import pytest
import shapely
from driver import result_of
from plans import corners, import_refusal, imported, run_to_the_end, said, scene

HALL = shapely.box(0, 0, 20, 10).wkt


def area(*box, **more):
    return {"type": "polygon", "coordinates": corners(*box), **more}


def web_config(parameters=None, **more):
    return {
        "config": {"simulation_settings": {"baseSeed": 7, "simulationParams": {"max_simulation_time": 200}}},
        "exits": {"north": area(19, 8, 20, 10), "south": area(19, 0, 20, 2)},
        "checkpoints": {"desk": area(9, 7, 11, 9, waiting_time=2), "bar": area(9, 1, 11, 3)},
        "distributions": {"in": area(1, 1, 5, 9, parameters=parameters or {"number": 8})},
    } | more


def as_json(document, name="plan.json"):
    Path(name).write_text(json.dumps(document))
    return name


def web_scenario(parameters=None, **more):
    return as_json(web_config(parameters, walkable_area_wkt=HALL, **more))


def test_a_web_scenario_is_the_same_as_a_zip_a_folder_or_one_file():
    Path("folder").mkdir()
    as_json(web_config(), "folder/config.json")
    Path("folder/geometry.wkt").write_text(HALL)
    with zipfile.ZipFile("plan.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write("folder/config.json")
        archive.write("folder/geometry.wkt")
        archive.writestr("__MACOSX/folder/._config.json", "")
    scenes = [
        (imported(plan), scene())[1] for plan in ("plan.zip", "folder", "folder/config.json", web_scenario())
    ]
    assert scenes == [scenes[0]] * 4
    assert scenes[0]["simulation"] == {"duration": 200, "seed": 7}
    assert scenes[0]["waypoints"]["desk"]["dwell"] == 2
    assert scenes[0]["crowds"]["in"]["route"] == ["desk", "bar"]


def test_both_forms_of_route_divide_people_by_their_weights():
    current = web_config(
        walkable_area_wkt=HALL,
        journeys_v2=[
            {"id": "a", "sequence": ["desk", "north"]},
            {"id": "b", "sequence": ["desk", "bar", "south"]},
        ],
    )
    current["distributions"]["in"]["journey_weights"] = [
        {"journey_id": "a", "weight": 3},
        {"journey_id": "b", "weight": 1},
    ]
    steps = [("in", "desk"), ("desk", "north"), ("desk", "bar"), ("bar", "south")]
    shares = [{"target": "north", "percentage": 75}, {"target": "bar", "percentage": 25}]
    older = web_config(
        walkable_area_wkt=HALL,
        journeys=[{"id": "j", "transitions": [{"from": a, "to": b, "journey_id": "j"} for a, b in steps]}],
        waypoint_routing={"desk": {"j": {"destinations": shares}}},
    )
    for config in (current, older):
        imported(as_json(config))
        assert run_to_the_end()["exits"] == {"north": 6, "south": 2}


@pytest.mark.parametrize(
    ("parameters", "key", "expected"),
    [
        ('{"number": "5"}', "count", 5),
        ({"distribution_mode": "by_percentage", "percentage": 10}, "count", int(0.1 * 16 / (math.pi * 0.04))),
        (
            {"number": 9, "use_flow_spawning": True, "flow_end_time": 30},
            "arrivals",
            [{"from": 0, "to": 30, "count": 9}],
        ),
        ({"number": 900}, "arrivals", [{"from": 0, "to": 0, "count": 900}]),
        (
            {"number": 1, "v0": 1, "v0_distribution": "gaussian", "v0_std": 0.1},
            "speed",
            {"mean": 1, "deviation": 0.1},
        ),
        (
            {"number": 1, "use_premovement": True, "premovement_distribution": "weibull"},
            "delay",
            {"distribution": "weibull", "scale": 139.285, "shape": 1.195},
        ),
    ],
)
def test_a_start_areas_parameters_carry_over(parameters, key, expected):
    imported(web_scenario(parameters))
    assert scene()["crowds"]["in"][key] == expected
    assert result_of("check", "plan.toml")["faults"] == []


def test_a_zone_slows_people_by_its_factor():
    imported(web_scenario({"number": 1, "v0": 1}, checkpoints={}))
    free = run_to_the_end()["last_exit_time"]
    imported(
        web_scenario(
            {"number": 1, "v0": 1}, checkpoints={}, zones={"stair": area(7, 0, 17, 10, speed_factor=0.5)}
        )
    )
    assert run_to_the_end()["last_exit_time"] - free == pytest.approx(10, abs=1.5)


def test_what_a_scene_cannot_hold_is_listed():
    exits = {
        "door": area(19, 0, 20, 2, enable_throughput_throttling=True, max_throughput=1.5),
        "moon": area(90, 0, 91, 1),
    }
    left_out = said(imported(web_scenario(exits=exits, smoke={"density": 2})), "left_out")
    for words in ("per_minute = 90", "the exit moon", "smoke"):
        assert words in left_out


def test_faulty_scenarios_are_refused_with_the_cause():
    assert "distributions.in.parameters.number: this should be a number" in import_refusal(
        web_scenario({"number": "many"})
    )
    assert "geometry.wkt" in import_refusal(as_json(web_config()))
    assert "does not apply" in import_refusal(web_scenario(), "--unit", "cm")
    Path("deep.json").write_text('{"exits": ' + "[" * 100_000)
    assert "nested past the limit" in import_refusal("deep.json")
    with zipfile.ZipFile("plan.zip", "w") as archive:
        archive.writestr("config.json", "{}")
        archive.filelist[0].file_size = 2**30
    assert "limit of 512 MiB" in import_refusal("plan.zip")


def rectangle(number, x, y, width, height, **more):
    return {
        "id": number,
        "shape": {"type": "RECTANGLE", "x": x, "y": y, "width": width, "height": height},
        **more,
    }


def vadere(**topography):
    bounds = {"bounds": {"x": 0, "y": 0, "width": 21, "height": 11}, "bounded": True, "boundingBoxWidth": 0.5}
    body = {"attributesSimulation": {"finishTime": 200}, "topography": {"attributes": bounds, **topography}}
    return as_json({"scenario": body}, "plan.scenario")


def test_vaderes_old_and_new_forms_give_the_same_scene():
    constant = {"type": "org.vadere.state.attributes.distributions.AttributesConstantDistribution"}
    old = {
        "source": {
            "spawnNumber": 2,
            "startTime": 1,
            "endTime": 99,
            "maxSpawnNumberTotal": 5,
            "distributionParameters": [4],
        },
        "desk": {"absorbing": False, "waitingTime": 3},
    }
    spawner = {
        "eventElementCount": 2,
        "constraintsTimeStart": 1,
        "constraintsTimeEnd": 99,
        "constraintsElementsMax": 5,
    }
    new = {
        "source": {"spawner": spawner | {"distribution": constant | {"updateFrequency": 4}}},
        "desk": {
            "absorber": {"enabled": False},
            "waiter": {"enabled": True, "distribution": constant | {"updateFrequency": 3}},
        },
    }
    for form in (old, new):
        plan = vadere(
            obstacles=[
                rectangle(-4, 9, 0, 1, 8),
                {"id": 5, "shape": {"type": "CIRCLE", "center": {"x": 15, "y": 5}, "radius": 1}},
            ],
            sources=[rectangle(1, 1, 1, 2, 2, targetIds=[2, 3], **form["source"])],
            targets=[rectangle(2, 3, 8, 2, 2, **form["desk"]), rectangle(3, 19, 1, 1, 2)],
        )
        assert imported(plan)["walkable_area"] == pytest.approx(200 - 7.5 - math.pi, abs=0.02)
        arrivals = scene()["crowds"]["source-1"]["arrivals"]
        assert [(row["from"], row["to"], row["count"]) for row in arrivals] == [
            (1, 1, 2),
            (5, 5, 2),
            (9, 9, 1),
        ]
        assert scene()["waypoints"]["target-2"]["dwell"] == 3
        assert run_to_the_end()["exits"] == {"target-3": 5}


def test_vaderes_placed_people_random_sources_and_stairs_carry_over():
    poisson = {
        "interSpawnTimeDistribution": "poisson",
        "distributionParameters": {"numberPedsPerSecond": 0.5},
    }
    result = imported(
        vadere(
            sources=[rectangle(1, 1, 1, 2, 2, targetIds=[3], startTime=0, endTime=10, **poisson)],
            dynamicElements=[
                {"position": {"x": x, "y": 8}, "freeFlowSpeed": 1.1, "targetIds": [3]} for x in (2, 3, 99)
            ],
            targets=[rectangle(3, 19, 1, 1, 2, absorbing=False)],
            stairs=[rectangle(4, 8, 0, 3, 11, upwardDirection={"x": 1, "y": 0})],
            targetChangers=[rectangle(5, 5, 5, 1, 1)],
        )
    )
    crowds = scene()["crowds"]
    assert crowds["source-1"]["arrivals"] == [{"from": 0, "to": 12, "count": 6}]
    assert (crowds["placed-1"]["positions"], crowds["placed-1"]["speed"]) == ([[2, 8], [3, 8]], 1.1)
    assert "in Vadere they stay" in said(result, "assumed")
    assert "1 person of the crowd placed-1" in said(result, "left_out")
    assert "1 target changer" in said(result, "left_out")
    assert list(scene()["slopes"]) == ["stairs-4"]
    run_to_the_end()
