"""A scene and a seed give the same bits, however the CPU computes them."""

import pytest
from driver import EVERYTHING, MODELS, exported_rows, outcome_of, result_of


@pytest.mark.parametrize("model", MODELS)
def test_threads_and_vector_width_change_nothing(model):
    reference = outcome_of(EVERYTHING, *MODELS[model], "--threads", 1, "--vector-width", 1)
    for width in result_of("doctor")["vector_widths"]:
        for threads in (1, 2):
            options = ("--threads", threads, "--vector-width", width)
            assert outcome_of(EVERYTHING, *MODELS[model], *options) == reference, options


@pytest.mark.parametrize("variant", [(), ("--variant", "social-force")])
def test_threads_change_nothing_in_a_crowd_large_enough_to_share_out(variant):
    def final_hash(threads):
        options = ("--field", "jam", "--people", 6000, "--set", "simulation.duration=3", *variant)
        result = result_of("bench", *options, "--backend", "cpu", "--threads", threads)
        return result["fields"]["jam"]["state_hash"]

    assert final_hash(1) == final_hash(2) == final_hash(3)


def test_recording_changes_nothing():
    expected = result_of("run", EVERYTHING)["state_hash"]
    for rate in (0, 0.5, 16):
        options = ("--set", f"simulation.record_rate={rate}", "--out", f"{rate}.crowdtide")
        assert result_of("run", EVERYTHING, *options)["state_hash"] == expected


def test_the_hash_tells_seeds_and_models_apart():
    changes = [*MODELS.values(), ("--seed", 2)]
    assert len({result_of("run", EVERYTHING, *change)["state_hash"] for change in changes}) == len(changes)


def test_the_shared_scene_exercises_what_it_claims_to():
    """Otherwise equal results, here and on CUDA, would prove little."""
    summary = result_of("run", EVERYTHING, "--out", "run.crowdtide")
    samples = exported_rows("run.crowdtide", "measurements")

    assert all(summary["exits"].values())
    assert summary["people"]["present"] > 0
    assert any(int(sample["queued_outside"]) > 0 for sample in samples)
    assert int(samples[-1]["quota.forward"]) >= 4
    assert int(samples[-1]["fence.forward"]) > int(samples[-1]["quota.forward"])
    assert any(float(row["load"]) > 0 for row in exported_rows("run.crowdtide"))
