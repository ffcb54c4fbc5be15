"""Failures whose message is written for the user."""


class StationkeeperError(Exception):
    """Base of every failure that has a cause in words."""


class InvalidInputError(StationkeeperError, ValueError):
    """The input cannot be used as it is."""


class TooLargeError(InvalidInputError):
    """The input is over a stated limit."""


class NotFoundError(StationkeeperError):
    """The named thing does not exist."""


class ConflictError(StationkeeperError):
    """The request is well formed, but the present state forbids it."""


class PropagationError(StationkeeperError):
    """The orbit cannot be followed over the whole span."""


class EstimationError(StationkeeperError):
    """The measurements give no orbit."""


class PlanningError(StationkeeperError):
    """No plan can be made for these spacecraft and this configuration."""


class ForbiddenError(StationkeeperError):
    """The request is well formed, but not this actor's to make."""


class OverloadedError(StationkeeperError):
    """The service cannot take more work now."""


class PreconditionError(StationkeeperError):
    """The thing has changed since the client read it."""
