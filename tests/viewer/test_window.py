"""`view` in a real window under Xvfb, worked with xdotool. Waits are for events; none is timed."""

import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest
from driver import PROGRAM, box, exported_rows, query, result_of
from pictures import blue_places, output_of, pixels_of

RUN = "live.crowdtide"
SCREEN = (1000, 700)
# The gate is in the middle of the window, at 20 pixels a metre.
PLAN = ("--camera", "plan", "--look-at", "20,3", "--span", "24", "--size", "800x480", "--colour", "crowd")


@pytest.fixture(autouse=True)
def _display(monkeypatch: pytest.MonkeyPatch) -> Iterator[None]:
    command = [
        "Xvfb",
        "-displayfd",
        "1",
        "-nolisten",
        "tcp",
        "-noreset",
        "-screen",
        "0",
        "{}x{}x24".format(*SCREEN),
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        monkeypatch.setenv("DISPLAY", f":{server.stdout.readline().strip()}")
        yield
        server.terminate()


def corridor(crowd: str = f"area = {box(15, 0, 19, 6)}\ncount = 12") -> Path:
    """The crowd is 6 m from the east exit, through the gate, and 16 m from the west one."""
    file = Path("corridor.toml")
    file.write_text(f"""
        levels.ground.walkable = {box(0, 0, 24, 6)}
        exits.west.area = {box(0, 0, 1, 6)}
        exits.east.area = {box(23, 0, 24, 6)}
        gates.door.line = "LINESTRING (20 0, 20 6)"
        [crowds.visitors]
        {crowd}""")
    return file


def wait_until(condition: Callable[[], object]) -> None:
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.1)
    pytest.fail("it never happened")


def window_in(state: str) -> str:
    search = ["xdotool", "search", "--name", rf"\({state}\) - Crowdtide"]
    wait_until(lambda: subprocess.run(search, capture_output=True, check=False).returncode == 0)
    return output_of(*search).decode().strip()


def xdotool(words: str) -> None:
    output_of("xdotool", *words.split())


def wait_for_edits(kinds: str) -> None:
    wait_until(lambda: [kind for (kind,) in query(RUN, "SELECT kind FROM edits")] == kinds.split())


@contextmanager
def viewing(*words: object) -> Iterator[str]:
    """Opens a paused window at the top left of the screen, and gives its id."""
    command = [str(word) for word in (*PROGRAM, "view", *words, *PLAN, "--paused")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as program:
        try:
            window = window_in("paused")
            xdotool(f"windowmove --sync {window} 0 0 windowfocus --sync {window}")
            yield window
            xdotool("key q")
            messages = program.communicate(timeout=120)[0]
        finally:
            program.kill()
    assert program.returncode == 0, messages
    assert "validation" not in messages


def assert_that_it_repeats() -> None:
    again = result_of("run", RUN, "--out", "again.crowdtide")
    assert [(again["state_hash"],)] == query(RUN, "SELECT state_hash FROM summary")
    for table in ("edits", "people", "chunk_columns"):
        assert query("again.crowdtide", f"SELECT * FROM {table}") == query(RUN, f"SELECT * FROM {table}")


def test_a_click_closes_a_gate_and_the_crowd_goes_the_other_way() -> None:
    assert result_of("run", corridor())["exits"] == {"west": 0, "east": 12}

    with viewing(corridor(), "--out", RUN, "--speed", 100):
        xdotool("mousemove 400 240 click 1")
        wait_for_edits("gate")
        xdotool("key space")
        window_in("ended")

    assert dict(query(RUN, "SELECT name, people FROM exits")) == {"west": 12, "east": 0}
    assert_that_it_repeats()


def test_barriers_added_people_and_walking_are_kept_and_repeat() -> None:
    with viewing(corridor("positions = [[16, 1]]"), "--out", RUN, "--speed", 4):
        xdotool("key b mousemove 200 190 mousedown 1 mousemove 200 240 mouseup 1")
        wait_for_edits("barrier")
        xdotool("key p mousemove 100 240 click 1")
        wait_for_edits("barrier people")
        xdotool("key Escape mousemove 320 280 click 1")
        # The person's card has dark pixels where the plan had none.
        wait_until(lambda: sum(pixels_of("-f", "x11grab", "-i", "")[SCREEN[0] * 200 + 22]) < 250)
        xdotool("keydown w")
        wait_for_edits("barrier people steer")
        xdotool("key space")
        wait_until(lambda: query(RUN, "SELECT * FROM chunks"))
        xdotool("keyup w")
        wait_for_edits("barrier people steer steer")

    assert query(RUN, "SELECT x, y, to_x, to_y FROM edits")[0] == (10, 5.5, 10, 3)
    assert query(RUN, "SELECT count(*) FROM people") == [(51,)]
    walked = next(row for row in exported_rows(RUN) if row["id"] == "0" and float(row["time"]) == 7)
    assert (float(walked["x"]), float(walked["y"])) == pytest.approx((16, 5.8), abs=0.2)
    assert_that_it_repeats()


def test_a_replay_fills_the_window_at_any_size() -> None:
    result_of("run", corridor("positions = [[18, 3]]"), "--out", RUN)

    def person_is_at(x: float, y: float) -> bool:
        places = blue_places(pixels_of("-f", "x11grab", "-i", ""), SCREEN[0])
        return (x + 0.5, y + 0.5) in places

    with viewing(RUN, "--no-labels") as window:
        for width, height in ((800, 480), (1000, 696), (640, 240)):
            xdotool(f"windowsize --sync {window} {width} {height}")
            wait_until(lambda w=width, h=height: person_is_at(w // 2 - 2 * h // 24, h // 2))


def test_a_click_sends_a_group() -> None:
    scene = corridor("positions = [[22, 1]]\n[groups.tour]\nleader = [4, 3]\nfollowers = 5")
    with viewing(scene, "--out", RUN, "--speed", 100, "--set", "simulation.duration=30"):
        xdotool("key g mousemove 340 240 click 1")
        wait_for_edits("send")
        xdotool("key space")
        window_in("ended")

    assert query(RUN, "SELECT name, outcome FROM errands") == [("tour", 1)]
    leader = [row for row in exported_rows(RUN) if row["id"] == "1"][-1]
    assert (float(leader["x"]), float(leader["y"])) == pytest.approx((17, 3), abs=0.5)
    assert_that_it_repeats()
