#!/usr/bin/env python3
"""Holds the time limit to plants of odd shapes, through the real processes.

Each shape is measured at a tenth of its size and in full: the seconds to check it, to start its
set, to mediate one disruption, to accept the repair and to export the tables.
"""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from scale import disrupt, entente, running, write_table

Tables = dict[str, list[dict[str, object]]]


def outage(resource: str, until: int, amount: object = "") -> list[dict[str, object]]:
    cells = {"outage": "down", "resource": resource, "from": 1, "to": until, "amount": amount}
    return [{"at": 1, "table": "outages", **cells}]


def single_steps(places: list[tuple[str, int]], ways: list[str], work: int) -> Tables:
    """One order for each resource and start, due when it ends."""
    return {
        "resources": [{"resource": name, "factory": "F"} for name in ways],
        "routings": [{"product": "P", "step": 1, "resource": r, "duration": work} for r in ways],
        "orders": [
            {"order": f"O{i}", "product": "P", "due": start + work, "late_cost": 1 + i % 7}
            for i, (_, start) in enumerate(places)
        ],
        "plan": [
            {"order": f"O{i}", "step": 1, "resource": resource, "start": start}
            for i, (resource, start) in enumerate(places)
        ],
        "events": outage(ways[0], 1 + 3 * work),
    }


def pool(size: int) -> Tables:
    """Two waves of orders on one resource that takes half of them at once."""
    tables = single_steps([("M", 2 + 10 * (i % 2)) for i in range(size)], ["M"], 10)
    tables["resources"][0]["capacity"] = size // 2
    return tables | {"events": outage("M", 15, size // 8)}


def long_order(size: int) -> Tables:
    """One order, which goes round ten resources."""
    steps = range(1, size // 4 + 1)
    return {
        "resources": [{"resource": f"M{i}", "factory": "F"} for i in range(10)],
        "routings": [
            {"product": "P", "step": s, "resource": f"M{(s + other) % 10}", "duration": 3 + other}
            for s in steps
            for other in range(2)
        ],
        "orders": [{"order": "O", "product": "P", "due": 3 * len(steps), "late_cost": 1}],
        "plan": [
            {"order": "O", "step": s, "resource": f"M{s % 10}", "start": 3 * s} for s in steps
        ],
        "events": outage("M1", 30),
    }


def material(size: int) -> Tables:
    """Every order draws one material, which comes just in time. The first delivery slips."""
    ways = ["M0", "M1", "M2", "M3"]
    tables = single_steps([(ways[i % 4], 2 + i // 4 * 5) for i in range(size)], ways, 5)
    return tables | {
        "materials": [{"product": "P", "step": 1, "material": "steel", "quantity": 1}],
        "supplies": [
            {"supply": f"S{i}", "material": "steel", "quantity": 8, "arrival": 10 * i}
            for i in range(size // 8 + 1)
        ],
        "events": [{"at": 1, "table": "supplies", "supply": "S1", "arrival": 95}],
    }


def outages(size: int) -> Tables:
    """A stop after every order on one resource."""
    count = size // 4
    return single_steps([("M", 10 * i + 2) for i in range(count)], ["M"], 5) | {
        "outages": [
            {"outage": f"B{i}", "resource": "M", "from": 10 * i + 7, "to": 10 * i + 12}
            for i in range(count)
        ]
    }


def overtime(size: int) -> Tables:
    """One resource that works an hour a day, with an offer of more on each."""
    count = size // 4
    tables = single_steps([("M", 24 * i + 6) for i in range(count)], ["M"], 1)
    tables["resources"][0]["calendar"] = "short"
    return tables | {
        "settings": [{"key": "unit", "value": "hour"}, {"key": "epoch", "value": "2027-01-04"}],
        "calendars": [{"calendar": "short", "days": "Mon-Sun", "from": "06:00", "to": "07:00"}],
        "overtime": [
            {"overtime": f"X{i}", "resource": "M", "from": 24 * i + 7, "to": 24 * i + 8, "cost": 9}
            for i in range(count)
        ],
        "events": outage("M", 72),
    }


def ways(size: int) -> Tables:
    """A step that hundreds of resources can do."""
    names = [f"M{i}" for i in range(size // 40)]
    return single_steps([(name, 2 + 5 * i) for i in range(5) for name in names], names, 5)


SHAPES: dict[str, Callable[[int], Tables]] = {
    shape.__name__: shape for shape in (pool, long_order, material, outages, overtime, ways)
}


def write(folder: Path, tables: Tables) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        write_table(folder / f"{name}.csv", [{k: str(v) for k, v in r.items()} for r in rows])
    return folder


def measure(scenario: Path, folder: Path) -> dict[str, float]:
    checked = entente("check", scenario)
    with running(scenario) as agents:
        mediation = disrupt(agents, scenario, folder).lines[0]
        return {
            "check": checked.seconds,
            "start-up": agents.start.seconds,
            "mediation": mediation["seconds"],
            "accept": agents.ask("accept", mediation["proposals"][0]["id"]).seconds,
            "export": agents.ask("export", folder / f"{scenario.name}-out").seconds,
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=SHAPES, nargs="+", default=list(SHAPES))
    parser.add_argument("--size", type=int, default=16_000, help="the orders of the largest shapes")
    parser.add_argument("--write", type=Path, metavar="FOLDER", help="only write the scenarios")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in options.only:
            if options.write:
                write(options.write / name, SHAPES[name](options.size))
                continue
            for size in (options.size // 10, options.size):
                scenario = write(Path(folder, f"{name}-{size}"), SHAPES[name](size))
                seconds = measure(scenario, Path(folder))
                figures = "".join(f"  {step} {took:5.2f}" for step, took in seconds.items())
                print(f"{name:12}{size:7}{figures}", flush=True)


if __name__ == "__main__":
    main()
