"""What the trials on real processes share: running `entente`, waiting, and namespaces."""

import argparse
import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PLANT = ROOT / "tests/simulation/plant"
PATIENCE_SECONDS = 180  # only a hang reaches it
# A work limit, so that a slow machine changes nothing but the time taken.
QUICK_SEARCH = ("--iterations", "200", "--threads", "1")


def parser(doc: str) -> argparse.ArgumentParser:
    options = argparse.ArgumentParser(description=doc)
    options.add_argument("--bin", type=Path, default=ROOT / "build/bin", help="the programs")
    return options


def use_programs(folder: Path) -> None:
    os.environ["PATH"] = f"{folder.resolve()}{os.pathsep}{os.environ['PATH']}"


def enter_namespaces() -> None:
    """Starts this program again with a network and mounts of its own, or exits with 77."""
    unshare, inside = ["unshare", "--map-root-user", "--net", "--mount"], "ENTENTE_IN_NAMESPACES"
    if inside in os.environ:
        return
    if subprocess.run([*unshare, "true"], check=False).returncode:
        sys.exit(77)
    environment = os.environ | {inside: "1", "PATH": os.environ["PATH"] + ":/usr/sbin:/sbin"}
    os.execvpe(unshare[0], [*unshare, sys.executable, *sys.argv], environment)


def parent_of(pid: int) -> int:
    return int(Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[1])


def private_kb(pid: int) -> int:
    return int(re.findall(r"RssAnon:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[0])


def expect(kept: object, promise: str) -> None:
    if not kept:
        raise SystemExit(f"broken: {promise}")


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        expect(time.monotonic() < deadline, f"waited in vain until {what}")
        time.sleep(0.02)


@dataclass
class Planner:
    """Someone at a command line. `target` says which set, and `prefix` on which host."""

    target: Sequence[str | Path]
    prefix: Sequence[str] = ()

    def attempt(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        command = [*self.prefix, "entente", *arguments, *self.target, "--json"]
        return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS)

    def do(self, *arguments: str | Path) -> Any:
        done = self.attempt(*arguments)
        expect(done.returncode == 0, f"entente {arguments[0]} failed: {done.stderr}")
        return json.loads(done.stdout.splitlines()[-1]) if done.stdout else None

    def who_is_up(self) -> set[str]:
        done = self.attempt("status")
        processes = json.loads(done.stdout)["processes"] if done.stdout else []
        return {process["name"] for process in processes if process["up"]}

    def all_agree(self) -> bool:
        status = self.do("status")
        return all(
            process["up"] and process["plan_version"] == status["plan_version"]
            for process in status["processes"]
        )

    def keys_in(self, table: str) -> set[str]:
        with tempfile.TemporaryDirectory() as folder:
            self.do("export", Path(folder, "now"))
            path = Path(folder, "now", f"{table}.csv")
            lines = path.read_text("utf-8-sig").splitlines() if path.exists() else []
        return {row[0] for row in csv.reader(lines[1:])}
