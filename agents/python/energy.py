#!/usr/bin/python3
"""An energy manager: it caps the power that running work draws, and sells an excess at a price.

protoc -I proto --python_out=pb proto/entente/*.proto
PYTHONPATH=pb energy.py ADDRESS --key energy.key --cap 50 --price 0.4 kiln=40 press=25
"""

import argparse
import os
from decimal import Decimal
from typing import Any

from entente import agent_pb2 as agent
from entente import constraint_pb2 as graph
from link import Refused, serve

POWER = "power"  # a resource that no factory has
TARIFF = 1  # the number by which the mediator asks for the price

PEAK = graph.Kind(
    name="peak",
    relaxed="the plant draws more than {units} kW[, from {from}]",
    because="{activity} runs beside other work, for {quantity} kW-ticks over the cap in all",
    binds="the plant may draw {units} kW, which leaves too little for {activity}",
)
DRAW = graph.Kind(name="draw")


class EnergyManager:
    def __init__(self, draws: dict[str, int], cap: int, price: Decimal) -> None:
        self.draws, self.cap, self.rate = draws, cap, int(price * 10_000)
        self.revision = 0

    def hello(self) -> Any:
        holdings = agent.Holdings(resources=self.draws)
        return agent.Hello(holdings=holdings, pid=os.getpid(), constraints=True)

    def subgraph(self) -> Any:
        """The machines share one cap, so a question about any of them is about them all."""
        limit = graph.Capacity(units=self.cap)
        cap = graph.Constraint(kind=0, capacity=limit, soft=True, withheld=TARIFF)
        parts = [graph.Part(of="RESOURCE", name=POWER, constraints=[cap])]
        for machine, power in self.draws.items():
            draw = graph.Constraint(kind=1, demand=graph.Demand(amount=power, of=POWER))
            parts.append(graph.Part(of="RESOURCE", name=machine, constraints=[draw]))
        return graph.Subgraph(kinds=[PEAK, DRAW], parts=parts)

    def keep_in_step(self, revision: int) -> None:
        if revision != self.revision:
            raise Refused("OUT_OF_STEP", f"at revision {self.revision}")

    def update(self, update: Any) -> dict[str, Any]:
        if update.builds_on in (0, self.revision) and update.revision > self.revision:
            self.revision = update.revision
        self.keep_in_step(update.revision)
        return {"done": agent.Done()}

    def question(self, question: Any) -> dict[str, Any]:
        self.keep_in_step(question.revision)
        answer = agent.Answer()
        if question.resources or question.HasField("standing"):
            answer.subgraph.CopyFrom(self.subgraph())
        if TARIFF in question.priced:
            answer.prices.add(withheld=TARIFF, rate=self.rate)
        return {"answer": answer}

    def prepare(self, prepare: Any) -> dict[str, Any]:
        """Any excess is for sale, so there is nothing to vote against."""
        self.keep_in_step(prepare.revision)
        for sold in prepare.relaxations:
            print(f"proposal {prepare.proposal}: {sold.text}", flush=True)
        return {"done": agent.Done()}


def draw(text: str) -> tuple[str, int]:
    machine, _, power = text.rpartition("=")
    if not machine or not power.isdigit():
        raise argparse.ArgumentTypeError(f"{text!r} is not RESOURCE=KW")
    return machine, int(power)


def main() -> None:
    parser = argparse.ArgumentParser(description="Caps the power that running work draws.")
    parser.add_argument("address", help="where the mediator listens")
    parser.add_argument("draws", nargs="+", type=draw, metavar="RESOURCE=KW")
    parser.add_argument("--name", default="energy")
    parser.add_argument("--key", default="", help="from `entente keys create manager NAME`")
    parser.add_argument("--cap", type=int, required=True, help="in kW")
    parser.add_argument("--price", type=Decimal, required=True, help="per kW above it, per time")
    args = parser.parse_args()
    manager = EnergyManager(dict(args.draws), args.cap, args.price)
    serve(manager, f"manager {args.name}", args.address, args.key)


if __name__ == "__main__":
    main()
