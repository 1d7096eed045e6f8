"""Abbreviated flags keep their meaning when a later release adds flags that start alike."""

import argparse
from typing import Any

_ADDED_BY_RELEASE = (
    """--adaptive --bec --bsc --crc --ebn0 --errors --family --fer --figures --format --gain-at
    --generator-matrix --help --host --information-set --label --list-size --max-errors
    --max-frames --max-pages --max-seconds --min-row-weight --mu --no-browser --no-token --only
    --output --plain-fer --port --preset --quantizer --rate --replay --scheduler --seed --size
    --target-list-size --title --token --workers""",
    """--authors --base --best --column --decoder --deep-fer --design --down-to --dynamic --length
    --max-runs --max-weight --memory --no-answers --nr-code --nr-design --pac --precision
    --rate-matching --rayleigh --read-as --solutions --stored --systematic --target-fer --timeout
    --words""",
)
"""The long flags that each release brought, the oldest release first."""


class Parser(argparse.ArgumentParser):
    """Of the flags that an abbreviation fits, only those of the oldest release count."""

    def _get_option_tuples(self, option_string: str) -> list[Any]:
        fitting = super()._get_option_tuples(option_string)
        for flags in _ADDED_BY_RELEASE:
            if oldest := [match for match in fitting if match[1] in flags.split()]:
                return oldest
        return fitting
