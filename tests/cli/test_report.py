"""`report`, and its page in a real browser."""

import html
import json
import re
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
from driver import HERE, STOREYS, box, crowdtide, hall, pressed_gate, refusal_of, result_of

HOSTILE = "</script><b>"

# The page's own elements, as a probe's expression sees them.
PROBE = """<script>
const all = (selector) => [...document.querySelectorAll(selector)];
const heat = (where) => all(`${where} figure:not([hidden]) .heat`).map((group) => group.innerHTML);
const painted = (where, x, y) =>
  all(`${where} .heat path`).findIndex((band) => band.isPointInFill({x, y: -y}));
function set(id, value, event) {
  const control = document.getElementById(id);
  control.value = value;
  control.dispatchEvent(new Event(event));
}
document.body.dataset.probe = JSON.stringify(EXPRESSION);
</script></body>"""


def browse(expression, page="page.html"):
    """What the expression gives once the page has loaded, and the lines of the console."""
    if not shutil.which("chromium"):
        pytest.skip("chromium is not installed")
    probed = Path("probed.html").resolve()
    source = Path(page).read_text(encoding="utf-8")
    probed.write_text(source.replace("</body>", PROBE.replace("EXPRESSION", expression)), encoding="utf-8")
    options = ("--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking")
    done = subprocess.run(
        [
            "chromium",
            *options,
            "--user-data-dir=profile",
            "--enable-logging=stderr",
            "--dump-dom",
            probed.as_uri(),
        ],
        capture_output=True,
        encoding="utf-8",
        check=True,
        timeout=120,
    )
    found = re.search(r'data-probe="([^"]*)"', done.stdout)
    console = [line for line in done.stderr.splitlines() if ":CONSOLE" in line]
    return (json.loads(html.unescape(found[1])) if found else None), console


def report_on(*runs):
    """The words of the page."""
    crowdtide("report", *runs, "--out", "page.html", "--force")
    source = re.sub(r"<(script|style).*?</\1>", "", Path("page.html").read_text(encoding="utf-8"), flags=re.S)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", source)).split())


def record(scene, *words, out="run.crowdtide"):
    return result_of("run", scene, *words, "--set", "simulation.record_rate=0", "--out", out)


def change(sql, *values):
    with closing(sqlite3.connect("run.crowdtide")) as database, database:
        database.execute(sql, values)


def packed_hall(origin=(0, 0)):
    """Eight people stand on each square metre from (2, 2) to (8, 8), and one walks out."""
    x, y = origin
    packed = [[x + 2.25 + i / 2, y + 2.125 + j / 4] for i in range(12) for j in range(24)]
    return hall(
        crowd=f"positions = {packed}\nradius = 0.1\nspeed = 0",
        rest=f"""[crowds.walker]
positions = [[{x + 14}, {y + 5}]]
[gates.side]
line = "LINESTRING ({x + 10} {y}, {x + 10} {y + 10})"
closed = [[7, 17]]
[measurements.pen]
area = {box(x + 1, y + 1, x + 9, y + 9)}
[simulation]
clock = "15:20"
duration = 30
""",
        origin=origin,
    )


def test_the_findings_say_where_when_how_dense_how_long_and_how_many():
    risk = record(packed_hall(origin=(1000, 2000)))["risk"]
    words = report_on("run.crowdtide")

    assert risk["peaks"]["density"]["value"] == pytest.approx(8, abs=0.05)
    assert "Crush densities" in words
    assert re.search(
        r"8\.0 people per m² between 15:20:\d0 and 15:20:\d0, in “pen”, .*? at \(100[3-7]\.0, 200[3-7]\.0\)",
        words,
    )
    people = risk["exposure"]["density_5"]["people"]
    assert 200 < people <= 288
    assert f"{people} people were in a crowd of 5 per m² or more between 15:20:01 and 15:20:30" in words
    assert "The longest unbroken spell was 30 s" in words
    assert "15:20:07 Gate “side” closes. 2 15:20:17 Gate “side” opens." in words
    assert "visitors 288 0 0 288 0 " in words
    assert "Everyone 289 0 0 288 1 " in words
    assert "“measured” preset" in words


def test_the_heat_lies_where_the_crowd_is_and_gates_follow_the_timetable():
    record(packed_hall())
    report_on("run.crowdtide")
    places = "[[3.5, 6.5], [6.5, 3.5], [13.5, 9.5]].map(([x, y]) => painted('#worst', x, y))"
    gate = "[0, 1, 2].map((step) => (set('time', step, 'input'), all('#moments .gate.up').length))"
    assert browse(f"[{places}, {gate}]") == ([[6, 6, -1], [0, 1, 0]], [])


def test_the_slider_and_the_choice_of_quantity_change_every_map():
    record("bottleneck")
    record("bottleneck", "--seed", 2, out="second.crowdtide")
    assert "bottleneck, seed 2" in report_on("run.crowdtide", "second.crowdtide")
    steps = "[['time', 0, 'input'], ['time', 3, 'input'], ['layer', 'Level of service', 'change']]"
    pictures, console = browse(f"{steps}.map((step) => (set(...step), heat('#moments')))")

    assert console == []
    assert len({picture for both in pictures for picture in both}) == 6


def test_each_floor_has_its_map():
    record(STOREYS)
    report_on("run.crowdtide")
    floors = "['ground', 'balcony'].map((name) => (set('floor', name, 'change'), heat('#moments')))"
    ((ground,), (balcony,)), console = browse(floors)

    assert console == []
    assert ground != balcony
    assert 'd="M' in ground
    assert 'd="M' in balcony


def test_names_stay_text():
    name = json.dumps(HOSTILE)
    rest = f"""[gates.{name}]
line = "LINESTRING (10 0, 10 10)"
closed = [[2, 9]]
[measurements.{name}]
area = {box(1, 1, 10, 9)}
[crowds.{name}]
positions = [[8, 5]]
"""
    scene = hall(rest=rest)
    scene.write_text(scene.read_text().replace("levels.ground", f"levels.{name}"))
    record(scene)
    # No file can have this name, but a run can.
    change("UPDATE run SET name = ?, variant = ?", HOSTILE, HOSTILE)
    report_on("run.crowdtide")

    title = f"{HOSTILE} ({HOSTILE})"
    probe = "[document.title, all('h1')[0].textContent, all('b').length, heat('#moments').length]"
    assert browse(probe) == ([title, title, 0, 1], [])


def test_the_browser_reports_errors_and_the_page_may_fetch_nothing():
    record(hall())
    report_on("run.crowdtide")
    _, console = browse("(new Image().src = 'picture.png', undefined.property)")
    assert any("TypeError" in line for line in console)
    assert any("Content Security Policy" in line for line in console)


def test_a_calm_run_is_not_called_safe_and_a_short_one_says_so():
    record(hall(), "--set", 'model.preset="design"')
    words = report_on("run.crowdtide")
    assert "No dangerous density found" in words
    assert "“design” preset" in words
    assert not re.search(r"\bsafe\b", words)

    record(hall(), "--set", "simulation.duration=0.5", out="short.crowdtide")
    assert "No dangerous density by the time the run ended" in report_on("short.crowdtide")


def test_an_unfinished_run_and_one_without_risk_report_what_they_have():
    record("bottleneck")
    shutil.copy("run.crowdtide", "whole.crowdtide")
    change("DELETE FROM summary")
    assert re.search("The run was cut off.*The crowd reached", report_on("run.crowdtide"))

    shutil.copy("whole.crowdtide", "run.crowdtide")
    for table in ("risk_samples", "risk_peaks", "journeys", "maps", "map_cells"):
        change(f"DROP TABLE {table}")
    assert re.search(
        "Risk was not measured.*All of the 150 people reached an exit", report_on("run.crowdtide")
    )
    report_on("run.crowdtide", "whole.crowdtide")
    assert browse("heat('#moments').length") == (2, [])


SHOW_BARRIERS = "set('layer', 'Barrier load', 'change')"


def test_the_barrier_load_has_its_figure_and_colours_the_gate():
    peak = record(pressed_gate())["risk"]["peaks"]["barrier_load"]
    assert f"Load on a metre of wall or gate, N {round(peak['value']):,} " in report_on("run.crowdtide")

    # At each gate, at the far wall, and in the open.
    places = [[8, -4.9], [8, -7.6], [20, -5], [6, -5]]
    stroked = "([x, y]) => all('#worst .loaded path').some((band) => band.isPointInStroke({x, y}))"
    assert browse(f"({SHOW_BARRIERS}, {places}.map({stroked}))") == ([True, True, False, False], [])
    assert browse("all('.loaded path').length") == (0, [])


def test_an_older_run_file_reports_its_barrier_load_as_not_recorded():
    assert "Load on a metre of wall or gate, N not recorded" in report_on(HERE / "format-2.sqlite")
    caption = "all('#worst figcaption span')[0].textContent"
    assert browse(f"({SHOW_BARRIERS}, {caption})") == ("barrier load was not recorded", [])


def test_a_run_file_from_before_risk_was_measured_reports():
    assert "Older run file" in report_on(HERE / "format-1.sqlite")


def test_a_run_that_is_resumed_within_a_window_has_the_risk_of_an_unbroken_one():
    unbroken = record("bottleneck")["risk"]
    record("bottleneck", "--set", "simulation.duration=36", out="short.crowdtide")
    longer = ("--set", "simulation.duration=600", "--out", "resumed.crowdtide")

    assert unbroken["exposure"]["congestion"]["last"] > 36
    assert result_of("resume", "short.crowdtide", *longer)["risk"] == unbroken


def test_those_whom_a_branch_calls_off_are_in_no_account():
    stream = "arrivals = [{{ from = 0, to = {0}, count = {0} }}]"
    record(hall(crowd=stream.format(60), rest="[crowds.walker]\npositions = [[14, 5]]"))
    fewer = ("--at", 20, "--set", f"crowds.visitors.{stream.format(30)}", "--out", "branch.crowdtide")
    crowdtide("resume", "run.crowdtide", *fewer)
    words = report_on("branch.crowdtide")

    assert "20 s The run branches" in words
    assert "visitors 30 0 0 0 30 " in words
    assert "Everyone 31 0 0 0 31 " in words


def test_bad_input_is_refused_and_nothing_is_lost():
    record(hall())
    shutil.copy("run.crowdtide", "other.crowdtide")
    Path("page.html").write_text("mine")

    assert "RUN... is missing" in refusal_of("report", "--out", "new.html")
    assert "--out is missing" in refusal_of("report", "run.crowdtide")
    assert "--force" in refusal_of("report", "run.crowdtide", "--out", "page.html")
    assert "not a Crowdtide run" in refusal_of("report", "hall.toml", "--out", "page.html", "--force")
    assert "no such file" in refusal_of("report", "run.crowdtide", "none", "--out", "page.html", "--force")
    assert "replace a run" in refusal_of("report", "--force", "--out", "other.crowdtide", "run.crowdtide")
    assert Path("page.html").read_text() == "mine"
