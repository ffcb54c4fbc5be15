"""Random operations through the real service, with satkit as the truth, judged by invariants.

`python -m tests.campaign 17` runs one seed again; `python -m tests.campaign 0-199 --processes 2` runs many.
"""
