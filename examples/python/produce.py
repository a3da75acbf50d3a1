#!/usr/bin/env python3
"""Publishes a wide CSV file (a header, then an id and its states on each row) as a snapshot."""

import argparse
import csv
import sys
from datetime import datetime, timezone

from confluent_kafka import Producer

from framing import Codec

MISSING = {"", "NA"}


def snapshot(args):
    with open(args.file, newline="", encoding="utf-8") as file:
        rows = [row for row in csv.reader(file) if row][1:]
    states = sorted({value for row in rows for value in row[1:]} - MISSING)
    index = {state: number for number, state in enumerate(states)}
    return {
        "panelId": args.panel_id,
        "snapshotId": args.snapshot_id,
        "time": datetime.now(timezone.utc),
        "states": states,
        # None is a gap. Optional fields may be None or left out.
        "series": [{"id": row[0], "values": [index.get(v) for v in row[1:]]} for row in rows],
        "model": {"gamma": args.gamma},
        "sampling": {"draws": args.draws},
        "publishDraws": args.publish_draws,
    }


def publish(args):
    producer = Producer(
        {
            "bootstrap.servers": args.bootstrap_servers,
            # Java's partitioner, so that a panel has one partition whichever client sends it.
            "partitioner": "murmur2_random",
            "enable.idempotence": True,
            "message.max.bytes": 32 << 20,
            "message.timeout.ms": 60_000,
        }
    )
    errors = []
    producer.produce(
        args.topic,
        key=args.panel_id.encode(),
        value=Codec("PanelSnapshot", args.registry_url).encode(snapshot(args), args.topic),
        on_delivery=lambda error, _: errors.append(error),
    )
    producer.flush()
    if errors[0] is not None:
        sys.exit(f"the snapshot was not published: {errors[0].str()}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--bootstrap-servers", required=True)
    parser.add_argument("--panel-id", required=True)
    parser.add_argument("--snapshot-id", default="")
    parser.add_argument("--topic", default="panelmix.snapshots")
    parser.add_argument("--gamma", type=float, help="fix gamma (default: hierarchical)")
    parser.add_argument("--draws", type=int)
    parser.add_argument("--publish-draws", action="store_true")
    parser.add_argument("--registry-url", help="write the Confluent format")
    publish(parser.parse_args())
