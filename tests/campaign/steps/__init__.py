"""What can happen in a run. A step takes the run, and returns True unless there was nothing for it to act on."""
