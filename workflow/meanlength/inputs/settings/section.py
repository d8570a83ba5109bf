"""What every block of settings is built from."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from meanlength.finding import Finding

FIRST_YEAR, LAST_YEAR = 1800, 2100

Positive = Annotated[float, Field(gt=0)]
Year = Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR)]
Seed = Annotated[int, Field(ge=0, lt=2**32)]


class SettingError(ValueError):
    def __init__(self, cause: Finding, remedy: str) -> None:
        super().__init__(f"{cause} {remedy}")
        self.cause, self.remedy = cause, remedy


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        populate_by_name=True,
        defer_build=True,
    )
