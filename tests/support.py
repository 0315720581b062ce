"""Where the data is, and how tests run the command."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from gare.cli import application

ROOT = Path(__file__).resolve().parent.parent
INSTANCES = ROOT / "instances"
DATA = ROOT.parent / "shared" / "data"

app = application()
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the third-party data is not beside the checkout")


def gare(*arguments, interpreted=False, **options):
    """Run the command as a user does."""
    environment = os.environ | {"GARE_INTERPRETED": "1" if interpreted else "0"}
    command = [sys.executable, "-m", "gare", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=environment, check=False, **options)


def wait_for(condition):
    for _ in range(1200):
        if result := condition():
            return result
        time.sleep(0.05)
    raise AssertionError("it never happened")
