"""`render`, and what happens on a machine that lacks something."""

import csv
import math
import os
from pathlib import Path
from statistics import mean

import pytest
from driver import PROGRAM, crowdtide, exported_rows, hall, pressed_gate, refusal_of, result_of
from pictures import Colour, blue_places, output_of, pixels_of, stream_of

PLAIN = ("--colour", "crowd", "--no-labels")


def render(*words: object) -> None:
    done = crowdtide("render", *words)
    assert "validation" not in done.stderr + done.stdout


def test_a_scene_and_its_run_show_a_person_where_the_export_has_them() -> None:
    scene = hall("positions = [[350003, 5700004]]", origin=(350000, 5700000))
    crowdtide("run", scene, "--out", "hall.crowdtide")
    row = next(row for row in exported_rows("hall.crowdtide") if float(row["time"]) == 3)
    expected = (200 + 16 * (float(row["x"]) - 350010), 100 - 16 * (float(row["y"]) - 5700005))

    for subject, out in ((scene, "live.png"), ("hall.crowdtide", "replay.png")):
        render(
            subject, "--at", 3, "--camera", "plan", "--span", 12.5, "--size", "400x200", *PLAIN, "--out", out
        )
        xs, ys = zip(*blue_places(pixels_of("-i", out), 400), strict=True)
        assert math.dist((mean(xs), mean(ys)), expected) < 0.7


def two_floors() -> Path:
    """A person stands 4 m above the middle of a hall, on a deck with one stair."""
    file = Path("floors.toml")
    file.write_text(
        """format = 1
levels.hall.walkable = "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))"
levels.deck = { height = 4, walkable = "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))" }
stairs.up = { from = "hall", to = "deck", bottom = "LINESTRING (1 1, 3 1)", top = "LINESTRING (1 9, 3 9)" }
exits.east = { level = "hall", area = "POLYGON ((19 0, 20 0, 20 10, 19 10, 19 0))" }
crowds.above = { level = "deck", positions = [[10, 5]], speed = 0 }
simulation.duration = 1
"""
    )
    return file


def test_a_person_upstairs_is_drawn_at_their_height_until_the_floor_is_cut_away() -> None:
    scene = two_floors()
    crowdtide("run", scene, "--out", "floors.crowdtide")
    camera = ("--span", 20, "--bearing", 0, "--tilt", 30, "--size", "400x300", "--force")

    for subject in (scene, "floors.crowdtide"):
        render(subject, *camera, *PLAIN, "--out", "all.png")
        rise = 150 - mean(y for _, y in blue_places(pixels_of("-i", "all.png"), 400))
        # A pinhole with a field of 36 degrees, aimed at the hall's floor under the person.
        focal = 150 / math.tan(math.radians(18))
        distance = focal * 20 / 300
        height = rise * distance / (focal * math.cos(math.radians(30)) + rise / 2)
        assert 4.6 < height < 5.6

        render(subject, *camera, *PLAIN, "--hide", "deck", "--out", "cut.png")
        assert blue_places(pixels_of("-i", "cut.png"), 400) == []


def test_a_floor_takes_its_stair_with_it() -> None:
    def colours_over_the_stair(*words: str) -> int:
        view = ("--camera", "plan", "--look-at", "2,5", "--span", 3, "--size", "32x96", "--force")
        render(two_floors(), *view, *PLAIN, *words, "--out", "plan.png")
        return len(set(pixels_of("-i", "plan.png")))

    assert colours_over_the_stair("--hide", "hall") > 1
    assert colours_over_the_stair("--hide", "deck") == 1
    assert colours_over_the_stair("--hide", "hall,deck") == 1


def test_a_ride_is_filmed_and_its_surround_logged_each_second() -> None:
    scene = hall("positions = [[10, 5], [12, 5], [10, 8], [0.5, 0.5]]\nspeed = 0")
    ride = ("--camera", "first-person", "--size", "160x90", "--trails", "--heat-map")
    render(scene, *ride, "--for", 3, "--fps", 2, "--log", "ride.csv", "--out", "ride.mp4")

    stream = stream_of("ride.mp4")
    assert (stream["width"], stream["height"], stream["nb_frames"]) == (160, 90, "6")
    rows = list(csv.DictReader(Path("ride.csv").read_text().splitlines()))
    assert [(float(row["time"]), row["id"], row["surround"]) for row in rows] == [
        (t, "0", "2") for t in range(3)
    ]
    # A disc of radius 10, less two segments of 120 degrees.
    area = 100 * math.pi - 100 * (2 * math.pi / 3 - math.sin(2 * math.pi / 3))
    assert float(rows[0]["surround_area"]) == pytest.approx(area, abs=0.1)


def test_a_fenced_lane_shows_its_own_density_and_the_floor_beside_it_none() -> None:
    """A thin fence cuts a lane of 1.15 m off the hall, through the middle of a row of cells."""
    lane = [[0.25 + i / 2, 0.275 + 0.55 * j] for i in range(36) for j in range(2)]
    density = len(lane) / (18 * 1.15)
    fence = 'obstacles = "LINESTRING (0 1.15, 18 1.15)"'
    scene = hall(f"positions = {lane}\nspeed = 0", level=fence, rest="[simulation]\nduration = 2")
    crowdtide("run", scene, "--out", "lane.crowdtide")

    for subject in (scene, "lane.crowdtide"):
        # 40 pixels a metre, with the fence between the rows 79 and 80.
        view = ("--camera", "plan", "--look-at", "6,1.15", "--span", 4, "--size", "64x160", "--at", 1)
        shown = ("--heat-map", "--person", 25, "--log", "lane.csv", "--out", "lane.png", "--force")
        render(subject, *view, *PLAIN, *shown)
        (row,) = csv.DictReader(Path("lane.csv").read_text().splitlines())
        assert float(row["density"]) == pytest.approx(density, rel=0.05)
        assert float(row["surround_density"]) == pytest.approx(density, rel=0.05)

        column = pixels_of("-i", "lane.png")[32::64]
        beside, far_off, within = column[72], column[5], column[122]
        assert beside == far_off
        assert within[0] > within[2] + 60


def is_pink(colour: Colour) -> bool:
    red, green, blue = colour
    return red + blue > 330 and red > green + 30 and blue > green + 15


def test_a_pressed_gate_is_coloured_live_and_in_a_replay() -> None:
    scene = pressed_gate()
    crowdtide("run", scene, "--out", "gate.crowdtide")

    def pink_places(subject: object, time: int) -> list[tuple[float, float]]:
        view = ("--camera", "plan", "--look-at", "10,5", "--span", 12, "--size", "440x240", "--at", time)
        render(subject, *view, *PLAIN, "--out", "gate.png", "--force")
        pixels = enumerate(pixels_of("-i", "gate.png"))
        return [(index % 440 / 20 - 1, 11 - index // 440 / 20) for index, colour in pixels if is_pink(colour)]

    assert pink_places(scene, 0) == []
    for subject in (scene, "gate.crowdtide"):
        places = pink_places(subject, 9)
        assert {int(y) for x, y in places if x > 7.7} >= set(range(4, 9))
        assert [(x, y) for x, y in places if not (7.7 < x < 8.1 or (x < 9 and abs(y - 5) > 4.7))] == []


@pytest.mark.parametrize("name", ["-y.mp4", "concat:a|b.mp4", "$(touch made); 'it' %d.mp4"])
def test_the_name_of_a_video_stays_a_name(name: str) -> None:
    render(hall(), "--size", "64x64", "--for", 1, "--fps", 2, f"--out={name}")
    assert {file.name for file in Path().iterdir()} == {"hall.toml", name}
    Path(name).rename("plain.mp4")
    assert stream_of("plain.mp4")["nb_frames"] == "2"


@pytest.mark.parametrize(
    ("projection", "eyes", "layout"), [("360", 1, "2D"), ("360-stereo", 2, "top and bottom")]
)
def test_a_panorama_has_its_metadata_and_each_eye_its_parallax(
    projection: str, eyes: int, layout: str
) -> None:
    scene = hall("positions = [[10, 5], [11, 5]]\nspeed = 0")
    ride = ("--camera", "first-person", "--person", 0, "--bearing", 0, "--size", f"720x{360 * eyes}")
    render(scene, *ride, *PLAIN, "--projection", projection, "--for", 1, "--fps", 1, "--out", "ride.mp4")

    notes = {note["side_data_type"]: note for note in stream_of("ride.mp4")["side_data_list"]}
    assert notes["Spherical Mapping"]["projection"] == "equirectangular"
    assert notes["Stereo 3D"]["type"] == layout
    places = blue_places(pixels_of("-i", "ride.mp4"), 720)
    # Two pixels to a degree. The neighbour is due east, and below the horizon, where there is no sky.
    bearings = [mean(x / 2 - 180 for x, y in places if 180 < y - 360 * eye < 360) for eye in range(eyes)]
    assert mean(bearings) == pytest.approx(90, abs=3)
    if eyes == 2:
        assert bearings[0] - bearings[1] == pytest.approx(math.degrees(0.063 / 0.9), abs=1)


@pytest.mark.parametrize(
    ("words", "lack", "remedy"),
    [
        (("view",), {"DISPLAY": "", "WAYLAND_DISPLAY": ""}, "crowdtide render"),
        (
            ("render", "--out", "a.png"),
            {"VK_ICD_FILENAMES": "none", "VK_DRIVER_FILES": "none"},
            "mesa-vulkan-drivers",
        ),
        (("render", "--out", "a.png"), {"LD_LIBRARY_PATH": "broken"}, "libvulkan1"),
        (("view",), {"LD_LIBRARY_PATH": "broken"}, "libglfw3"),
        (("render", "--out", "a.mp4"), {"PATH": "none"}, "Install the package ffmpeg"),
    ],
)
def test_what_is_lacking_is_named_and_run_still_works(
    words: tuple[str, ...], lack: dict[str, str], remedy: str
) -> None:
    Path("broken").mkdir()
    for library in ("libvulkan.so.1", "libglfw.so.3"):
        Path("broken", library).touch()
    environment = os.environ | lack

    assert remedy in crowdtide(*words, hall(), status=1, env=environment).stderr
    assert not list(Path().glob("*a.*"))
    assert remedy in crowdtide("doctor", env=environment).stdout
    assert result_of("run", hall(), env=environment)["people"]["left"] == 20


def test_the_program_needs_no_graphics_library_to_start() -> None:
    needed = output_of("ldd", *PROGRAM).decode()
    assert [name for name in ("vulkan", "glfw", "X11", "imgui", "stb") if name in needed] == []


@pytest.mark.parametrize(
    "words",
    [
        ("--size", "640"),
        ("--at", "2h"),
        ("--camera", "drone"),
        ("--look-at", "1;2"),
        ("--span", "nan"),
        ("--projection", "360"),
        ("--person", "20"),
        ("--for", "5"),
        ("--hide", "ground,attic"),
    ],
)
def test_a_bad_option_is_named(words: tuple[str, str]) -> None:
    assert words[0] in refusal_of("render", hall(), "--out", "a.png", *words)
