"""The small figures of the lesson on construction."""

from .cells import Cells
from .doubt import Slices, TwoOutputs
from .drift import Drift

FIGURES = {"two_outputs": TwoOutputs, "slices": Slices, "cells": Cells, "drift": Drift}
