import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from distributed import Client, LocalCluster
from driver import contents_of, result_of
from halls import hall

import crowdtide

STUDY = {"seeds": 4, "sweeps": {"gates.fence.per_minute": [40, 60, 80]}, "by": "journey_time"}
SCENE = Path("hall.toml")


@pytest.fixture(autouse=True)
def _scene_file():
    SCENE.write_text(hall().text, encoding="utf-8")


@pytest.fixture
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(processes=True, **options) as cluster, Client(cluster) as client:
        yield client


def assert_same_study(one, other):
    for table in ("runs.csv", "ranking.csv"):
        assert Path(one, table).read_text() == Path(other, table).read_text()
    for run in Path(one).glob("*.crowdtide"):
        assert contents_of(run) == contents_of(Path(other, run.name))


def test_it_is_the_command():
    ranking = crowdtide.compare(SCENE, "python", **STUDY)
    words = ("--seeds", 4, "--sweep", "gates.fence.per_minute=40,60,80", "--by", "journey_time")
    assert ranking["verdict"] == result_of("compare", SCENE, *words, "--out", "command")["verdict"]
    assert_same_study("python", "command")


def test_a_cluster_gives_the_local_result_though_a_worker_is_killed(client):
    crowdtide.compare(SCENE, "local", **STUDY)
    workers = client.run(os.getpid)

    def kill_a_busy_worker():
        while not any(Path("cluster").glob("*.crowdtide")):
            time.sleep(0.005)
        busy = next(worker for worker, tasks in client.processing().items() if tasks)
        os.kill(workers[busy], signal.SIGKILL)

    with ThreadPoolExecutor() as pool:
        killing = pool.submit(kill_a_busy_worker)
        ranking = crowdtide.compare(SCENE, "cluster", client=client, **STUDY)
        killing.result()

    assert ranking["reused"] == 0
    assert_same_study("local", "cluster")
    assert crowdtide.compare(SCENE, "cluster", client=client, **STUDY | {"seeds": 5})["reused"] == 12
    with pytest.raises(crowdtide.InputError, match="another scene"):
        crowdtide.compare(SCENE, "cluster", client=client, settings={"simulation.duration": 9}, **STUDY)


def test_a_built_scene_keeps_its_variants_and_settings(client):
    scene = hall(variants={"slow": {"crowds": {"visitors": {"speed": 0.6}}}}).amend(
        {"crowds.visitors.count": 9}
    )
    ranking = crowdtide.compare(scene, "plans", seeds=3, by="journey_time", client=client)["ranking"]

    assert [plan["plan"] for plan in ranking] == ["base", "slow"]
    assert crowdtide.Run(ranking[1]["runs"][0]["file"]).summary()["people"]["left"] == 9
