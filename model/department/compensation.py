"""The settings by which revenue becomes compensation."""

from pydantic import Field

from radshift.model.department.settings import Names, Settings


class CompensationSettings(Settings):
    """The [compensation] section. The pay export has compensation if `personal_share` is set."""

    personal_share: float | None = Field(default=None, ge=0, le=1)  # of the allotted revenue
    allotted_share: float = Field(default=1, ge=0, le=1)  # of revenue, that goes to compensation
    people: Names = ()  # who shares the pool; by default everyone but outside help
    except_people: Names = ()
