"""`python -m benchmarks.missions [COUNT]` flies the random missions of that many seeds, 300 by default."""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import cli  # noqa: F401  (one BLAS thread, set before NumPy loads)

# isort: split
from benchmarks.missions import fly
from benchmarks.timing import report


def main(count: int) -> int:
    counts, faults = Counter[tuple[str, str, str]](), 0
    with ProcessPoolExecutor(mp_context=get_context("fork")) as pool:
        for mission in pool.map(fly, range(count)):
            counts[mission.kind, "yes" if mission.keepable else "not surely", mission.outcome] += 1
            if mission.fault:
                faults += 1
                print(f"Seed {mission.seed}: {mission.fault}, by {mission.miss:.1%}. {mission.reason}", flush=True)
    report(
        "Random missions", ("kind", "can be kept", "outcome", "count"), ([*key, n] for key, n in sorted(counts.items()))
    )
    return 1 if faults else 0


sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 300))
