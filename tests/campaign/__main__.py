import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

import cli  # noqa: F401  (limits BLAS threads before NumPy loads)
from tests.campaign.runner import run_campaign


def span(text):
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)


parser = argparse.ArgumentParser(prog="python -m tests.campaign", description="Play seeds of the campaign.")
parser.add_argument("seeds", nargs="+", type=span, help="such as 17 or 0-199")
parser.add_argument("--processes", type=int, default=1)
parser.add_argument("--verbose", action="store_true", help="print the steps of seeds that pass, too")
asked = parser.parse_args()
seeds = [seed for some in asked.seeds for seed in some]
with TemporaryDirectory(prefix="campaign-") as folder:
    run_campaign(seeds, Path(folder), asked.processes, asked.verbose or len(seeds) == 1)
