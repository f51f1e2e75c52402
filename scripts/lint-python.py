"""Checks every Python file and notebook of the repository with ruff and mypy."""

import subprocess
import sys


def run(*args: str) -> int:
    return subprocess.run([sys.executable, "-m", *args], check=False).returncode


listing = subprocess.check_output([sys.executable, "-m", "ruff", "check", "--show-files"], text=True)
scripts = [path for path in listing.splitlines() if path.endswith(".py")]
sys.exit(max(run("ruff", "check"), run("ruff", "format", "--check", *scripts), run("mypy", *scripts)))
