"""Runs and times commands."""
import csv
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
REPEATS = 3
CBC_SECONDS = 30


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str
    messages: str

    def summary(self, column: str) -> str:
        return next(csv.DictReader(self.output.splitlines(), delimiter="\t"))[column]


def run(command: str) -> Run:
    """Runs a shell command under GNU time, whose own memory is too small to show."""
    started = time.perf_counter()
    done = subprocess.run(
        ["/usr/bin/time", "-o", "memory", "-f", "%M", "bash", "-o", "pipefail", "-c", command],
        capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - started
    if done.returncode != 0:
        sys.exit(f"{command}\n{done.stderr}")
    return Run(seconds, int(Path("memory").read_text()) * 1024 / 1e6, done.stdout, done.stderr)


def median_run(command: str) -> Run:
    return sorted((run(command) for _ in range(REPEATS)), key=lambda r: r.seconds)[REPEATS // 2]


def peer_seconds(setup: str, statement: str) -> float:
    """Times a Python statement, less the time to start Python and to import."""
    script = f"import time; {setup}; t = time.perf_counter(); {statement}; print(time.perf_counter() - t)"
    return statistics.median(float(run(f'{sys.executable} -c "{script}"').output) for _ in range(REPEATS))


def run_cbc(command: str) -> tuple[Run, str]:
    """Also returns its proven objective. Its own limit lets an LP run on, so it is stopped from outside."""
    run(f"{command} --write-lp model.lp")
    cbc = run(f"timeout -s KILL {CBC_SECONDS} cbc model.lp ratioGap 0 solve || true")
    is_proven = "Optimal solution found" in cbc.output
    return cbc, cbc.output.split("Objective value:")[1].split()[0] if is_proven else "stopped"


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open() as file:
        return list(csv.DictReader(file, delimiter="\t"))
