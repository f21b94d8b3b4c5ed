"""Children made by fork, and workers of a local Dask cluster."""

import os
import random
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any

import habicht
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

FORK = """
import habicht, multiprocessing, random
f, g = ([random.getrandbits(16) + 1 for _ in range(201)] for _ in "fg")
kernel = habicht.Kernel(threads=2)
kernel.set("p", [f, g])
def work(_):
    own = kernel.eval("Resultant[p[[1]] . x^Range[0, 200], p[[2]] . x^Range[0, 200], x]")
    return habicht.resultant(f, g), int(own), habicht.resultant(f[:32], g[:32])
expected = work(0)
with multiprocessing.get_context("fork").Pool(2) as pool:
    assert pool.map_async(work, range(2)).get(60) == [expected] * 2
"""


def test_a_forked_child_has_threads_of_its_own() -> None:
    subprocess.run([sys.executable, "-c", FORK], check=True, timeout=120)


def test_a_chain_survives_the_loss_of_a_worker(tmp_path: Path) -> None:
    mark = tmp_path / "killed"

    class Mortal(WorkerPlugin):
        """Kills the first worker that has finished a task, and so holds a result."""

        def transition(self, key: Any, start: str, finish: str, **_: Any) -> None:
            if finish == "memory" and not mark.exists():
                mark.touch()
                os.kill(os.getpid(), signal.SIGKILL)

    chance = random.Random(1)
    f, g = ([chance.randint(-(2**64), 2**64) for _ in range(n)] for n in (31, 30))
    # The first prime that would be taken must be passed over.
    f[-1] = int(habicht.Kernel().eval("NextPrime[2^49, -1]"))
    options: Any = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        client.register_plugin(Mortal())
        assert habicht.distributed.subresultants(f, g, client) == habicht.subresultants(f, g)
        assert habicht.distributed.subresultants([-1, 0, 1, 0], [3], client) == [9]
        with pytest.raises(habicht.HabichtError, match="zero"):
            habicht.distributed.subresultants([0], g, client)
    assert mark.exists()
