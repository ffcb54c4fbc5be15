"""What the OpenAPI description needs beyond what FastAPI generates."""

import json
import re

from pydantic import TypeAdapter
from pydantic.json_schema import models_json_schema

from api.bodies import BULK_BODIES
from api.problems import MEDIA_TYPE, Problem
from services.shapes import JsonObject

_REF = "#/components/schemas/"
# Generated clients take their class names from the schemas, so these keep the names that they were released with.
_RELEASED_NAMES = {
    "ContactWindows": "Contacts",
    "CycleTracks": "Prediction",
    "EnvironmentInUse": "Environment",
    "FitOptions": "Estimation",
    "ForceChoices": "ForceModel",
    "FormationDesignRequest": "FormationWish",
    "GivenBurn": "Burn",
    "GivenState": "State",
    "LineOfSight": "Sight",
    "LineOfSightRequest": "SightRequest",
    "LineOfSightStudy": "SightStudy",
    "OptionChoice": "SightChoice",
    "OrbitEvent": "Event",
    "Page_ThrusterCalibration_": "Page_Calibration_",
    "PredictedPoint": "Point",
    "Reason": "Rejection",
    "RestoringOption": "SightOption",
    "SlotDesignRequest": "SlotWish",
    "ThrusterCalibration": "Calibration",
    "TimeWindow": "Window",
    "ExecutionErrors": "api__models__studies__Execution",
    "ExecutionReport": "api__models__command_sets__Execution",
}


def completed(generated: JsonObject) -> JsonObject:
    bulk = models_json_schema([(model, "validation") for model in BULK_BODIES], ref_template=_REF + "{model}")
    text = json.dumps([generated, bulk[1]["$defs"]])
    description, bodies = json.loads(re.sub(f"(?<={_REF})\\w+", lambda name: _released(name[0]), text))
    schemas = description["components"]["schemas"]
    used = {name: schema for name, schema in schemas.items() if f'{_REF}{name}"' in text}
    named = {_released(name): schema | {"title": _title(_released(name))} for name, schema in used.items()}
    description["components"]["schemas"] = dict(sorted(named.items())) | bodies
    problem = {"content": {MEDIA_TYPE: {"schema": TypeAdapter(Problem).json_schema()}}, "description": "A problem"}
    description["components"]["responses"] = {"Problem": problem}
    for path in description["paths"].values():
        for operation in path.values():
            operation["responses"]["default"] = {"$ref": "#/components/responses/Problem"}
    return description


def _released(name: str) -> str:
    return _RELEASED_NAMES.get(name, name)


def _title(name: str) -> str:
    return re.sub(r"^Page_(\w+)_$", r"Page[\1]", name).rpartition("__")[2]
