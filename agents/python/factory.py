#!/usr/bin/python3
"""A factory agent for resources and outages. It gives facts, as an agent of protocol 1 does.

protoc -I proto --python_out=pb proto/entente/*.proto
PYTHONPATH=pb factory.py NAME SCENARIO_FOLDER STATE_FILE ADDRESS [KEY_FILE]
"""

import csv
import os
import sys
from decimal import Decimal
from pathlib import Path
from typing import Any

from entente import agent_pb2 as agent
from entente import plan_pb2 as plan
from link import Refused, serve

Tables = dict[str, dict[str, dict[str, str]]]  # by table, then by key in lower case
KEYS = {"resources": "resource", "outages": "outage"}


def suppose(tables: Tables, changes: Any) -> Tables:
    tables = {name: dict(rows) for name, rows in tables.items()}
    for change in changes:
        cells = dict(zip(change.cells[::2], change.cells[1::2], strict=True))
        if change.table not in KEYS or cells.get("calendar", "none") != "none":
            raise Refused("BAD_INPUT", "this factory keeps only resources and outages")
        key = cells[KEYS[change.table]].lower()
        row = tables[change.table].pop(key, {}) | cells
        if not change.deletes:
            tables[change.table][key] = {c: text for c, text in row.items() if text != "none"}
    for row in tables["outages"].values():
        known = row.get("resource", "").lower() in tables["resources"]
        if not known or not int(row.get("from", 1)) < int(row.get("to", 0)):
            raise Refused("BAD_INPUT", f"outage {row['outage']} needs a resource, and from < to")
    return tables


def as_rows(tables: Tables, names: Any) -> list[Any]:
    rows = [(name, row) for name in names for row in tables.get(name, {}).values()]
    return [plan.Row(table=name, cells=sum(row.items(), ())) for name, row in rows]


def describe(tables: Tables, resource: str, prices: bool) -> Any:
    row = tables["resources"][resource]
    facts = agent.ResourceFacts(resource=row["resource"], capacity=int(row.get("capacity", 1)))
    for cost in ("move_cost", "retime_cost") if prices else ():
        setattr(facts, cost, int(Decimal(row.get(cost, 0)) * 10_000))
    for outage in tables["outages"].values():
        if outage["resource"].lower() == resource:
            facts.outages.add(name=outage["outage"], **{c: int(outage[c]) for c in ("from", "to")})
    return facts


class Factory:
    def __init__(self, name: str, scenario: Path, state: Path) -> None:
        self.state, self.revision = state, 0
        self.tables: Tables = {table: {} for table in KEYS}
        self.voted = agent.Prepare()
        if state.exists():
            rows, vote = map(bytes.fromhex, state.read_text().split("\n"))
            self.tables = suppose(self.tables, agent.Answer.FromString(rows).rows)
            self.voted.ParseFromString(vote)
            return
        for table in (table for table in KEYS if (scenario / f"{table}.csv").exists()):
            for row in csv.DictReader((scenario / f"{table}.csv").read_text().splitlines()):
                mine = (row.get("factory") or row["resource"]) == name
                if mine or row["resource"].lower() in self.tables["resources"]:
                    cells = {column: text for column, text in row.items() if text}
                    self.tables[table][row[KEYS[table]].lower()] = cells

    def keep(self, tables: Tables, vote: Any) -> None:
        parts = agent.Answer(rows=as_rows(tables, KEYS)), vote
        with open(f"{self.state}.new", "w") as draft:
            print(*(p.SerializeToString().hex() for p in parts), sep="\n", end="", file=draft)
            draft.flush()
            os.fsync(draft)
        os.replace(draft.name, self.state)
        folder = os.open(self.state.parent, os.O_RDONLY)
        os.fsync(folder)
        os.close(folder)
        self.tables, self.voted = tables, vote

    def hello(self) -> Any:
        names = {name: [row[KEYS[name]] for row in self.tables[name].values()] for name in KEYS}
        holdings = agent.Holdings(no_standing_cost=True, **names)
        return agent.Hello(holdings=holdings, pid=os.getpid(), prepared=self.voted.transaction)

    def update(self, update: Any) -> dict[str, Any]:
        follows = update.builds_on in (0, self.revision) and update.revision > self.revision
        if not follows and update.revision != self.revision:
            raise Refused("OUT_OF_STEP", f"at revision {self.revision}")
        if update.committed == self.voted.transaction and self.voted.changes:
            done = agent.Prepare(transaction=update.committed)
            self.keep(suppose(self.tables, self.voted.changes), done)
        self.revision = update.revision
        return {"done": agent.Done()}

    def question(self, question: Any) -> dict[str, Any]:
        if question.revision != self.revision:
            raise Refused("OUT_OF_STEP", f"at revision {self.revision}")
        tables = suppose(self.tables, question.changes)
        asked = [name.lower() for name in question.resources if name.lower() in tables["resources"]]
        answer = agent.Answer(rows=as_rows(tables, question.tables))
        answer.resources.extend(describe(tables, name, question.prices) for name in asked)
        if question.notice:  # a plant's own scheduler would put its repair in this notice
            answer.notice.SetInParent()
            for name in KEYS:
                old, new = self.tables[name].values(), tables[name].values()
                differ = [row for row in (*old, *new) if row not in old or row not in new]
                answer.notice.resources.extend(sorted({row["resource"] for row in differ}))
        return {"answer": answer}

    def prepare(self, prepare: Any) -> dict[str, Any]:
        if prepare.revision != self.revision or prepare.transaction < self.voted.transaction:
            raise Refused("OUT_OF_STEP", f"at revision {self.revision}")
        outages = suppose(self.tables, prepare.changes)["outages"].values()
        for b in (b for job in prepare.jobs for b in job.bookings if prepare.proposal and b.work):
            for outage in (o for o in outages if o["resource"].lower() == b.resource.lower()):
                if max(int(outage["from"]), prepare.settings.now) <= b.start < int(outage["to"]):
                    raise Refused("VETOED", f"{b.resource} is down at {b.start}")
        if prepare.transaction > self.voted.transaction:
            self.keep(self.tables, prepare)
        return {"done": agent.Done()}


def main(name: str, scenario: str, state: str, address: str, key_file: str = "") -> None:
    serve(Factory(name, Path(scenario), Path(state)), f"factory {name}", address, key_file)


if __name__ == "__main__":
    main(*sys.argv[1:])
