"""`make bench`: run all benchmarks, or those that are named."""

import sys
from importlib import import_module

import cli  # noqa: F401  (one BLAS thread, set before NumPy loads)

NAMES = ("propagation", "planning", "ingest", "scale", "gate")

for name in sys.argv[1:] or NAMES:
    import_module(f"benchmarks.{name}").main()
