"""Reads pictures and videos with ffmpeg, which shares no code with the program."""

import json
import subprocess
from typing import Any

Colour = tuple[int, int, int]


def output_of(*words: object) -> bytes:
    return subprocess.run([str(word) for word in words], capture_output=True, check=True).stdout


def stream_of(file: str) -> Any:
    return json.loads(output_of("ffprobe", "-show_streams", "-of", "json", file))["streams"][0]


def pixels_of(*source: object) -> list[Colour]:
    """The first frame of an input to ffmpeg, row by row."""
    data = output_of("ffmpeg", *source, "-frames:v", 1, "-f", "rawvideo", "-pix_fmt", "rgb24", "-")
    return list(zip(data[0::3], data[1::3], data[2::3], strict=True))


def blue_places(pixels: list[Colour], width: int) -> list[tuple[float, float]]:
    """The centres of the pixels that have the first crowd's colour."""
    return [
        (index % width + 0.5, index // width + 0.5)
        for index, (red, _, blue) in enumerate(pixels)
        if blue > 3 * red + 25
    ]
