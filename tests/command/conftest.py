"""Tests of the optimised `habicht` command that need a terminal, signals or resource limits."""

from pathlib import Path

import pytest


@pytest.fixture
def binary() -> str:
    return str(Path(__file__).parents[2] / "target/release/habicht")
