"""What is past a limit is refused by that limit, in little memory. What is merely large is read."""

import math
import os
import resource
import zipfile
from pathlib import Path

import pytest
from driver import box, crowdtide, hall, result_of


def with_little_memory():
    # AddressSanitizer reserves terabytes of addresses.
    if os.environ.get("CROWDTIDE_SANITIZE") != "ON":
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def beside(name, text, **parts):
    Path(name).write_text(text)
    return hall(**parts)


def huge_file():
    with hall().open("ab") as file:
        file.truncate(600 << 20)
    return "hall.toml"


TOO_MUCH = {
    "a hall in millimetres": (lambda: hall(walkable=box(0, 0, 20_000, 10_000)), "8 km", "millimetres"),
    "a room in millimetres": (lambda: hall(walkable=box(0, 0, 6000, 4000)), "6 km²", "millimetres"),
    "people": (lambda: hall("count = 20000000"), "10000000"),
    "arrivals": (lambda: hall("arrivals = [{ per_minute = 1e9 }]"), "10000000"),
    "vertices": (
        lambda: beside(
            "wall.wkt", "LINESTRING (" + "1 1, 2 2, " * 600_000 + "3 3)", level='obstacles.file = "wall.wkt"'
        ),
        "1000000",
    ),
    "values": (lambda: hall("positions = [" + "[1,1]," * 3_000_000 + "]"), "5000000"),
    "rows": (lambda: beside("all.csv", "1,1\n" * 3_000_000, crowd='positions.file = "all.csv"'), "2000000"),
    "columns": (lambda: beside("all.csv", "1," * 1_000_000, crowd='positions.file = "all.csv"'), "16384"),
    "brackets": (lambda: hall("positions = " + "[" * 100_000), "limit of 64"),
    "parts of a key": (lambda: hall(rest="a." * 100_000 + "a = 1"), "limit of 64"),
    "collections": (lambda: hall(walkable='"' + "GEOMETRYCOLLECTION (" * 100_000 + '"'), "limit of"),
    "file size": (huge_file, "512 MiB"),
}


@pytest.mark.parametrize("case", TOO_MUCH)
def test_a_scene_past_a_limit_is_refused_with_the_limit(case):
    write, *phrases = TOO_MUCH[case]
    message = crowdtide("check", write(), status=2, preexec_fn=with_little_memory).stderr
    assert len(message) < 2000
    assert all(phrase in message for phrase in phrases), message


def test_an_archive_that_unpacks_to_too_much_is_refused():
    with (
        zipfile.ZipFile("plan.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("geometry.wkt", "w") as member,
    ):
        for _ in range(600):
            member.write(b" " * (1 << 20))
    words = ("import", "plan.zip", "--out", "scene.toml")
    assert "MiB" in crowdtide(*words, status=2, preexec_fn=with_little_memory).stderr


def test_a_wall_with_a_vertex_every_2_cm_acts_as_the_wall_that_it_draws():
    def time_round_a_pillar(vertices):
        angles = [2 * math.pi * (corner % vertices) / vertices for corner in range(vertices + 1)]
        ring = ", ".join(f"{12 + 3 * math.cos(angle):.4f} {5 + 3 * math.sin(angle):.4f}" for angle in angles)
        summary = result_of(
            "run", hall("positions = [[2, 5.5]]\nspeed = 1", f'obstacles = "POLYGON (({ring}))"')
        )
        return summary["last_exit_time"]

    assert time_round_a_pillar(942) == pytest.approx(time_round_a_pillar(48), rel=0.02)
