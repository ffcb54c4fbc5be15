"""Sending a command set through Yamcs's HTTP API.

Yamcs does not de-duplicate, and its 200 means only that a command was queued. So each command has an origin
and a sequence number of its own, the command history is read before anything is sent again, and a command
counts as sent only once the history shows Acknowledge_Sent as OK.
"""

import os
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import Annotated, Any, Literal
from urllib.parse import quote

import httpx
from pydantic import Field

from cli.failures import CommandError
from services.shapes import Id, Positive, Request, Text

Document = dict[str, Any]

_ATTEMPTS, _POLL_S = 3, 0.25
# Yamcs stamps a command with its own clock, which may be this far from ours.
_CLOCK_SLACK = timedelta(days=1)
_REFUSALS = ("Acknowledge_Queued_Status", "Acknowledge_Released_Status", "Acknowledge_Sent_Status")


class Mapped(Request):
    """An argument that starts with $ names a field of the command, as $start or $direction_rtn.1."""

    name: Annotated[Text, Field(pattern="^/")]
    args: dict[str, str | int | float | bool]


class Target(Request):
    instance: Id
    processor: Id = "realtime"


class YamcsConfig(Request):
    url: Annotated[Text, Field(pattern="^https?://")]
    spacecraft: Annotated[dict[Id, Target], Field(min_length=1)]
    commands: dict[Literal["slew", "burn", "drag_area"], Mapped | Literal["skip"]]
    confirm_s: Positive = 30.0


class Yamcs:
    def __init__(self, config: Document) -> None:
        """A bearer token for Yamcs comes from YAMCS_TOKEN."""
        token = os.environ.get("YAMCS_TOKEN")
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        self.config, self.http = (
            config,
            httpx.Client(base_url=config["url"], headers=headers, timeout=config["confirm_s"], trust_env=False),
        )
        for kind, mapped in config["commands"].items():
            if (kind == "burn" and mapped == "skip") or (
                mapped != "skip" and not any(str(v).startswith("$start") for v in mapped["args"].values())
            ):
                raise CommandError(f"the {kind} command must take its time as an argument: $start or $start_unix_s")

    def is_up(self) -> bool:
        try:
            return all(
                self.http.get(f"/api/instances/{one['instance']}").is_success
                for one in self.config["spacecraft"].values()
            )
        except httpx.TransportError:
            return False

    def send(self, command_set: Document, check_time: Callable[[], None]) -> None:
        """Every command is tried dry first, so that a wrong mapping never leaves half a set on board."""
        target = self.config["spacecraft"][command_set["spacecraft_id"]]
        origin = f"stationkeeper:{command_set['id']}"
        mapped = [(number, self._request(command)) for number, command in enumerate(command_set["commands"], 1)]
        requests = [
            (
                f"/api/processors/{target['instance']}/{target['processor']}/commands{quote(one[0])}",
                {"args": one[1], "origin": origin, "sequenceNumber": number},
            )
            for number, one in mapped
            if one
        ]
        for path, body in requests:
            if (refusal := self._post(path, body | {"dryRun": True})) is not None:
                raise CommandError(
                    f"nothing was sent: the dry run of command {body['sequenceNumber']} failed ({refusal[1]})"
                )
        for path, body in requests:
            self._send_once(target["instance"], path, body, check_time)

    def _request(self, command: Document) -> tuple[str, Document] | None:
        mapped = self.config["commands"].get(command["kind"])
        if mapped is None:
            raise CommandError(f"nothing was sent: the config maps no {command['kind']} command")
        return (
            None
            if mapped == "skip"
            else (mapped["name"], {k: _argument(v, command) for k, v in mapped["args"].items()})
        )

    def _post(self, path: str, body: Document) -> tuple[bool, str] | None:
        """None if Yamcs took it; else whether it surely did not, and why."""
        try:
            answer = self.http.post(path, json=body)
        except httpx.TransportError as error:
            return False, type(error).__name__
        return None if answer.is_success else (answer.is_client_error, f"{answer.status_code} {answer.text[:200]}")

    def _send_once(self, instance: str, path: str, body: Document, check_time: Callable[[], None]) -> None:
        which = f"command {body['sequenceNumber']} (those before it were sent)"
        for _ in range(_ATTEMPTS):
            check_time()
            failure = self._post(path, body)
            if failure and failure[0]:
                raise CommandError(f"Yamcs refused {which}: {failure[1]}")
            states = self._awaited(instance, body)
            if states and states.get("Acknowledge_Sent_Status") == "OK":
                return
            # Only a history that was read, and has no trace of a command that got no 200, allows another try.
            if states is not None or failure is None:
                raise CommandError(
                    f"{which} is not confirmed as sent; its history has {states or 'no acknowledgement'}"
                )
        raise CommandError(f"Yamcs did not take {which} in {_ATTEMPTS} attempts")

    def _awaited(self, instance: str, body: Document) -> dict[str, str] | None:
        """The command's acknowledgements once they are final or the time is up; None if it is not in the history."""
        deadline = time.monotonic() + self.config["confirm_s"]
        while True:
            try:
                states = self._history(instance, body)
            except (httpx.HTTPError, ValueError):
                states = {"the history": "unreadable"}
            final = states and (
                states.get(_REFUSALS[-1]) == "OK" or any(states.get(name) == "NOK" for name in _REFUSALS)
            )
            if final or time.monotonic() > deadline:
                return states
            time.sleep(_POLL_S)

    def _history(self, instance: str, body: Document) -> dict[str, str] | None:
        query = {
            "limit": "500",
            "start": (datetime.now(UTC) - _CLOCK_SLACK).isoformat(timespec="milliseconds").replace("+00:00", "Z"),
        }
        while True:
            page = self.http.get(f"/api/archive/{instance}/commands", params=query).raise_for_status().json()
            for entry in page.get("commands") or page.get("entry") or ():  # older servers say "entry"
                if (entry.get("origin"), entry.get("sequenceNumber")) == (body["origin"], body["sequenceNumber"]):
                    return {
                        a["name"]: a["value"].get("stringValue")
                        for a in entry.get("attr", ())
                        if a["name"] in _REFUSALS
                    }
            if not page.get("continuationToken"):
                return None
            query["next"] = page["continuationToken"]


def _argument(template: object, command: Document) -> object:
    if not (isinstance(template, str) and template.startswith("$")):
        return template
    name, _, index = template[1:].partition(".")
    try:
        if name == "start_unix_s":
            return datetime.fromisoformat(command["start"]).timestamp()
        return command[name][int(index)] if index else command[name]
    except (KeyError, IndexError, ValueError, TypeError):
        raise CommandError(f"nothing was sent: a {command['kind']} command has no {template}") from None
