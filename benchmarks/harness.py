"""A throwaway site for a benchmark to load its texts into."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import django
import psutil

CORPORA = Path(__file__).resolve().parents[2] / "shared" / "corpora"
LAOZI = CORPORA / "laozi"
TONGJIAN = CORPORA / "kanripo" / "KR2b0007.bundle"


def start(**environment: str) -> None:
    """KRX_BENCHMARK_HOME names a site to use again, which spares the loading."""
    if not CORPORA.is_dir():
        sys.exit(f"The benchmarks need the corpora in {CORPORA}.")
    if not (home := os.environ.get("KRX_BENCHMARK_HOME")):
        home = tempfile.mkdtemp(prefix="krx-benchmark-")
        atexit.register(shutil.rmtree, home)
    for name in ("KRX_DATABASE_URL", "KRX_REDIS_URL"):
        os.environ.pop(name, None)
    os.environ.update(environment, KRX_HOME=home, DJANGO_SETTINGS_MODULE="krxsite.settings")
    django.setup()


def command(*arguments: str | Path) -> list[str]:
    return [sys.executable, "-m", "krxsite", *map(str, arguments)]


def krx(*arguments: str | Path) -> None:
    done = subprocess.run(command(*arguments), capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)


def watch(arguments: list[str]) -> tuple[float, int]:
    """Seconds and peak bytes of a command, with the resident memory of its children added."""
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.02)
    if process.returncode:
        sys.exit(f"{' '.join(arguments)} failed")
    return time.perf_counter() - started, peak
