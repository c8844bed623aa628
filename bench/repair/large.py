"""One second beside ten times as long, on connected plants and on plants with every rule."""

import argparse
import json
import random
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import plot
from cases import Routes, make_case

ENTENTE = Path(__file__).resolve().parents[2] / "build/bin/entente"
STEPS, ORDERS_PER_MACHINE, NEIGHBOURS = 8, 25, 30
BREAKDOWN, RUSH = 3, 1  # the turns of make_case that put a price on change
RULES = (("--crews",), ("--flows",), ("--crews", "--flows"))


def connected_routes(activities: int, rng: random.Random) -> Routes:
    """The machines stand in a ring, and each order keeps to one stretch of it."""
    orders = activities // STEPS
    machines = max(orders // ORDERS_PER_MACHINE, NEIGHBOURS)

    def ways(first: int) -> dict[int, int]:
        near = rng.sample(range(first, first + NEIGHBOURS), rng.randint(1, 3))
        return {machine % machines: rng.randint(10, 99) for machine in near}

    return [[ways(first) for _ in range(STEPS)] for first in rng.choices(range(machines), k=orders)]


def scenarios(options: argparse.Namespace, folder: Path) -> Iterator[Path]:
    for rules in RULES:
        path = folder / f"300 orders with {' and '.join(rule[2:] for rule in rules)}"
        sizes = ("--orders=300", "--disruptions=1", f"--seed={options.seed}")
        subprocess.check_output([ENTENTE, "generate", path, *sizes, *rules])
        yield path
    for activities in options.activities:
        for turn in (BREAKDOWN, RUSH):
            rng = random.Random(f"{activities} {options.seed}")
            case = make_case(
                f"connected {activities:,}", connected_routes(activities, rng), turn, rng
            )
            (path := folder / case.name).mkdir()
            case.write(path)
            yield path


def mediate(scenario: Path, seconds: float, threads: int) -> Any:
    limits = (f"--time-limit={seconds}", f"--threads={threads}")
    output = subprocess.check_output([ENTENTE, "run", scenario, "--json", *limits])
    return json.loads(output.splitlines()[-1])


def table_row(scenario: Path) -> list[str]:
    runs = [mediate(scenario, *limits) for limits in ((1, 1), (1, 2), (10, 2))]
    costs = [runs[-1].get("cost_unrepaired"), *(run["proposals"][0]["cost"] for run in runs)]
    return [
        scenario.name,
        *("none" if cost is None else f"{cost:,.0f}" for cost in costs),
        f"{1000 * runs[1]['first_proposal_seconds']:.0f} ms",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--activities", type=int, nargs="*", default=[10_000, 32_000, 100_000])
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    header = ["case", "pushed later", "1 s, one thread", "1 s", "10 s", "first proposal"]
    with tempfile.TemporaryDirectory() as folder:
        plot.print_table(header, map(table_row, scenarios(options, Path(folder))))


if __name__ == "__main__":
    main()
