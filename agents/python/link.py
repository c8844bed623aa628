"""An agent's connection to the mediator, from proto/ and docs/protocol.md alone."""

import configparser
import sys
import time
from typing import Any

import zmq
from entente import envelope_pb2 as envelope
from entente import plan_pb2 as plan


class Refused(Exception):
    """Its arguments are a Refusal's code and text."""


def serve(agent: Any, title: str, address: str, key_file: str) -> None:
    """`agent` has hello(), and update(), question() and prepare(), which give a reply's fields."""
    socket = zmq.Context().socket(zmq.DEALER)
    if key_file:
        keys = configparser.ConfigParser(interpolation=None)
        keys.read(key_file)
        halves = (keys["key"][field].encode() for field in ("public", "secret", "mediator"))
        socket.curve_publickey, socket.curve_secretkey, socket.curve_serverkey = halves
    socket.connect(address)

    def send(**fields: Any) -> None:
        socket.send_multipart([b"DATA", envelope.Envelope(version=1, **fields).SerializeToString()])

    word, body, updated = b"RESET", b"", False
    while True:
        if word == b"REFUSED":
            print("refused:", body.decode(), file=sys.stderr)
            time.sleep(5)
        if word in (b"RESET", b"REFUSED"):
            socket.send_multipart([b"HELLO", f"1 {title}".encode()])
        elif word == b"PING":
            socket.send_multipart([b"PONG", b""])
        elif word == b"WELCOME" or (word == b"QUIET" and not updated):
            updated = False
            send(id=1, hello=agent.hello())
        elif word == b"QUIET":  # a mediator that has restarted answers this with RESET
            send(reply_to=1, done={})
        elif word == b"DATA":
            request = envelope.Envelope.FromString(body)
            kind = request.WhichOneof("body")
            updated |= kind == "update"
            try:
                if kind in ("update", "question", "prepare"):
                    send(reply_to=request.id, **getattr(agent, kind)(getattr(request, kind)))
            except Refused as no:
                send(reply_to=request.id, refusal=plan.Refusal(code=no.args[0], text=no.args[1]))
        word, body = socket.recv_multipart() if socket.poll(1000) else (b"QUIET", b"")
