"""The compiler's settings, and where it keeps its work."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

F = TypeVar("F", bound=Callable[..., Any])


def _cache_folder() -> str:
    """A folder named after all the kernel's source.

    Numba checks only the file that a function stands in, so it would go on running a caller that was
    compiled against an old version of another file.
    """
    here = Path(__file__).parent
    sources = [*sorted(here.glob("*.py")), here.parent / "constants.py"]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    return str(Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("stationkeeper"), digest))


numba.config.CACHE_DIR = _cache_folder()

# Fast arithmetic, but NaN and infinity keep their meaning: they are how a lost orbit shows.
_FAST = {"contract", "reassoc", "arcp", "nsz"}


def jit(function: F) -> F:
    return cast(F, numba.njit(cache=True, nogil=True, fastmath=_FAST, error_model="numpy")(function))
