"""Many seeds, over one or more processes, and their totals."""

import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import groupby
from multiprocessing import get_context

from tests.campaign import invariants, script
from tests.campaign.service import Service


def _story(seed, run, fault):
    lines = [f"Seed {seed}", *run.log]
    if fault:
        lines += [fault, f"Run it again with: python -m tests.campaign {seed}"]
    return "\n".join(lines)


def _play_share(seeds, folder, verbose):
    tally, failed = Counter(), []
    with Service(folder) as service:
        for seed in seeds:
            run, fault = script.new_run(service, seed), None
            try:
                script.play(run, seed)
            except Exception:
                fault = traceback.format_exc(limit=-4)
                failed.append(seed)
            if fault or verbose or run.tally["undisturbed", "false alarms"]:
                print(_story(seed, run, fault), end="\n\n", flush=True)
            script.retire(run)
            tally += run.tally
    return tally, failed


def totals(tally):
    lines = []
    for topic, entries in groupby(sorted(tally.items()), lambda entry: entry[0][0]):
        counts = {name: count for (_, name), count in entries}
        whole = f" ({sum(counts.values())})" * (topic != "undisturbed")
        lines.append(f"{topic}{whole}: {', '.join(f'{name} {count}' for name, count in counts.items())}")
    return "\n".join(lines)


def run_campaign(seeds, folder, processes=1, verbose=False):
    """Prints each failure as it comes, and the totals. Each process has a service of its own."""
    shares = [(seeds[n::processes], folder / f"service-{n}", verbose) for n in range(processes)]
    if processes == 1:
        results = [_play_share(*shares[0])]
    else:
        with ProcessPoolExecutor(processes, get_context("spawn")) as pool:
            results = list(pool.map(_play_share, *zip(*shares, strict=True)))
    tally = sum((one for one, _ in results), Counter())
    tally["undisturbed", "false alarms"] += 0
    print(totals(tally))
    failed = sorted(seed for _, some in results for seed in some)
    assert not failed, f"these seeds failed, and their steps are printed: {failed}"
    invariants.false_alarms_are_rare(tally)
