"""A file that comes as a request's body, or as the one file of a form."""

from fastapi import Request
from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException

from services.errors import InvalidInputError

_BINARY = {"type": "string", "format": "binary"}
DESCRIBED = {
    "requestBody": {
        "required": True,
        "content": {
            "application/octet-stream": {"schema": _BINARY},
            "multipart/form-data": {"schema": {"type": "object", "properties": {"file": _BINARY}}},
        },
    }
}


async def file_of(request: Request) -> tuple[bytes, dict[str, str]]:
    """The file, and a form's other fields that are not blank."""
    body = await request.body()
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return body, {}
    try:
        async with request.form(max_files=2, max_fields=30) as form:
            files = [await one.read() for _, one in form.multi_items() if isinstance(one, UploadFile)]
            fields = {name: one for name, one in form.items() if isinstance(one, str) and one}
    except (HTTPException, ValueError) as error:
        raise InvalidInputError(f"the form cannot be read: {getattr(error, 'detail', error)}") from None
    if len(files) != 1:
        raise InvalidInputError(f"the form must hold one file, not {len(files)}")
    return files[0], fields
