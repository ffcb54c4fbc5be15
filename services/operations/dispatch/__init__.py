"""What a worker does.
It owns the running of every kind of job, and the sweep for what falls due with time.
"""

from services.operations.dispatch.runner import run_job
from services.operations.dispatch.sweeper import sweep

__all__ = ["run_job", "sweep"]
