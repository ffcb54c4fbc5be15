"""Settings, from environment variables that start with STATIONKEEPER_."""

from typing import Literal

from pydantic import Field, SecretStr, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

PREFIX = "STATIONKEEPER_"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, hide_input_in_errors=True)

    database_url: str = Field("", repr=False, pattern=r"^$|^postgres(ql)?(\+\w+)?://")
    broker_url: str = Field("", repr=False)
    admin_token: SecretStr | None = None
    allowed_hosts: str = ""
    worker_processes: int = Field(2, ge=1, le=256)
    simulation_processes: int = Field(2, ge=0, le=256)
    max_simulation_runs: int = Field(1000, ge=1)
    job_lease_s: float = Field(20.0, ge=1)
    job_attempts: int = Field(3, ge=1)
    max_job_s: float = Field(600.0, gt=0)
    max_simulation_run_s: float = Field(3600.0, gt=0)
    max_queued_jobs: int = Field(20_000, ge=1)
    max_requests_a_second: float = Field(1000.0, gt=0)
    max_rows_a_request: int = Field(200_000, ge=1)
    second_approver: bool = False
    deadline_warning_s: float = Field(900.0, ge=0)
    log_level: Literal["DEBUG", "INFO", "WARNING", "ERROR"] | None = None
    max_body_bytes: int = Field(32 * 2**20, ge=1024)
    max_propagation_days: float = Field(400.0, gt=0)
    max_propagation_states: int = Field(200_000, ge=2)
    max_fit_days: float = Field(31.0, gt=0)

    @field_validator("admin_token")
    @classmethod
    def _fits_a_header(cls, token: SecretStr | None) -> SecretStr | None:
        if token and not all("!" <= character <= "~" for character in token.get_secret_value()):
            raise ValueError("must be printable ASCII without spaces")
        return token
