"""The digest that approvals and audit trails bind to."""

import hashlib
import json


def canonical(document: object) -> str:
    """JSON with keys sorted and no spaces, in ASCII."""
    return json.dumps(document, sort_keys=True, separators=(",", ":"), allow_nan=False)


def digest_of(document: object) -> str:
    return hashlib.sha256(canonical(document).encode()).hexdigest()
