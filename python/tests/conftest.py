import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def command():
    """Runs the command that `npm test` built, or else the installed one."""

    def run(*words, parse=json.loads):
        line = [os.environ.get("SUBSPACE_LAB", "subspace-lab"), *map(str, words)]
        return parse(subprocess.run(line, capture_output=True, check=True, encoding="utf-8").stdout)

    return run


@pytest.fixture
def importable(monkeypatch):
    """Lets a new Python process find the same copy of the package."""
    import subspace_lab

    monkeypatch.setenv("PYTHONPATH", str(Path(subspace_lab.__file__).parents[1]))
