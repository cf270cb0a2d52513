"""The process of a side that is written in Python. job.ts has the protocol."""

import gc
import json
import os
import re
import resource
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

IS_LINUX = sys.platform == "linux"


@dataclass
class Job:
    """Only `run` is timed."""

    run: Callable
    answer: Callable = lambda result: result


def given():
    return json.loads(sys.argv[1])


def peak_bytes(pids):
    """The sum of the processes' peaks. Beyond Linux, that of this process alone."""
    if not IS_LINUX:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    statuses = (Path(f"/proc/{pid}/status").read_text() for pid in pids)
    return 1024 * sum(int(re.search(r"VmHWM:\s*(\d+)", status)[1]) for status in statuses)


def serve(jobs, children=()):
    pids = [os.getpid(), *children]
    with open(3, "w", buffering=1) as replies:
        print("{}", file=replies)
        for line in sys.stdin:
            request = json.loads(line)
            job = jobs[request["job"]]
            gc.collect()
            for pid in pids if IS_LINUX else []:
                Path(f"/proc/{pid}/clear_refs").write_text("5")
            start = time.perf_counter()
            result = job.run()
            reply = {"ms": 1000 * (time.perf_counter() - start), "peakBytes": peak_bytes(pids)}
            if request["wantsAnswer"]:
                reply["answer"] = job.answer(result)
            del result
            print(json.dumps(reply), file=replies)
