"""The digest that approvals and audit trails bind to."""

import hashlib
import json


def digest_of(document: object) -> str:
    """SHA-256 of canonical JSON: keys sorted, no spaces, ASCII."""
    text = json.dumps(document, sort_keys=True, separators=(",", ":"), allow_nan=False)
    return hashlib.sha256(text.encode()).hexdigest()
