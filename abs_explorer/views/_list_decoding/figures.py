"""The small figures of the lesson."""

from .checking import Crc, FinalList
from .one_frame import Arithmetic, OnePath, TwoPaths

FIGURES = {
    "one_path": OnePath,
    "two_paths": TwoPaths,
    "arithmetic": Arithmetic,
    "crc": Crc,
    "final_list": FinalList,
}
