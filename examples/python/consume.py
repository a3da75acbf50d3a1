#!/usr/bin/env python3
"""Prints a worker's results from the start of their topic, one line of JSON each."""

import argparse
import itertools
import json
import uuid

from confluent_kafka import Consumer, KafkaException

from framing import Codec

RECORDS = {"summaries": "ClusteringSummary", "draws": "DrawBatch", "dead-letters": "DeadLetter"}


def messages(bootstrap_servers, topic):
    consumer = Consumer(
        {
            "bootstrap.servers": bootstrap_servers,
            "group.id": f"panelmix-example-{uuid.uuid4()}",
            "auto.offset.reset": "earliest",
            "enable.auto.commit": False,
            # Otherwise the results of aborted transactions would show.
            "isolation.level": "read_committed",
        }
    )
    consumer.subscribe([topic])
    try:
        while True:
            message = consumer.poll(1)
            if message is not None and message.error():
                raise KafkaException(message.error())
            if message is not None:
                yield message
    finally:
        consumer.close()


def whole_values(stream):
    """Joins the parts of values that were too large for one record, and skips tombstones."""
    unfinished = {}
    for message in stream:
        headers = dict(message.headers() or [])
        if "panelmix.part" in headers:
            source, part = headers["panelmix.source"], int(headers["panelmix.part"])
            parts = unfinished.pop(source, [])[:part] + [message.value()]
            if len(parts) == int(headers["panelmix.parts"]):
                yield b"".join(parts)
            elif len(parts) == part + 1:  # If not, retention has removed the beginning.
                unfinished[source] = parts
        elif message.value() is not None:
            yield message.value()


def plain(value):
    return value.hex() if isinstance(value, bytes) else value.isoformat()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", nargs="?", choices=RECORDS, default="summaries")
    parser.add_argument("--bootstrap-servers", required=True)
    parser.add_argument("--topic", help="default: panelmix.KIND")
    parser.add_argument("--count", type=int, help="stop after this many")
    parser.add_argument("--registry-url", help="needed for the Confluent format")
    args = parser.parse_args()
    codec = Codec(RECORDS[args.kind], args.registry_url)
    values = whole_values(messages(args.bootstrap_servers, args.topic or f"panelmix.{args.kind}"))
    for value in itertools.islice(values, args.count):
        print(json.dumps(codec.decode(value), default=plain), flush=True)
