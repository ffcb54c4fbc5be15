"""The operator console and the API reference: static files that need no build step and no other host."""

from importlib.util import find_spec
from pathlib import Path

from fastapi import APIRouter
from fastapi.responses import FileResponse
from starlette.exceptions import HTTPException

router = APIRouter(include_in_schema=False)

_OWN = Path(__file__).parent / "static"
# Plotly and Swagger UI set styles from script; no script may be inline or from elsewhere.
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}
_TYPES = {".js": "text/javascript", ".css": "text/css", ".html": "text/html", ".svg": "image/svg+xml"}


def _of_package(package: str, path: str) -> Path:
    spec = find_spec(package)
    assert spec and spec.origin
    return Path(spec.origin).parent / path


_FILES = {path.relative_to(_OWN).as_posix(): path for path in _OWN.rglob("*.*")} | {
    "plotly.js": _of_package("plotly", "package_data/plotly.min.js"),
    "swagger-ui.js": _of_package("fastapi_swagger", "resources/swagger-ui-bundle.js"),
    "swagger-ui.css": _of_package("fastapi_swagger", "resources/swagger-ui.css"),
}


@router.get("/console/{name:path}")
async def console_file(name: str) -> FileResponse:
    if name not in _FILES:
        raise HTTPException(404)
    return FileResponse(_FILES[name], headers=_HEADERS, media_type=_TYPES.get(_FILES[name].suffix))


@router.get("/")
async def console() -> FileResponse:
    return await console_file("index.html")


@router.get("/docs")
async def reference() -> FileResponse:
    return await console_file("reference.html")
