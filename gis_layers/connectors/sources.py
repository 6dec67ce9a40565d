"""The list of sources: sources.toml, with an administrator's changes laid over it."""

import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    HttpUrl,
    ValidationError,
    field_validator,
    model_validator,
)

from ecomarpol.common.errors import InvalidInput
from ecomarpol.common.language import _, parted
from ecomarpol.common.text import narrow_encoding, wide_encoding
from ecomarpol.gis_layers.connectors.area import Area
from ecomarpol.gis_layers.layers.catalogue import ID_PATTERN

OVERRIDES_FILE = "sources.toml"

Names = Annotated[tuple[str, ...], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)]
_PYDANTIC_PREFIX = "Value error, "  # untranslated


class _Entry(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Limits(_Entry):
    """For one source in one sync."""

    timeout_s: float = Field(default=60, gt=0, le=3600)
    """Of silence, while connecting or reading."""
    total_s: float = Field(default=900, gt=0, le=86_400)
    retries: int = Field(default=3, ge=0, le=10)
    backoff_s: float = Field(default=2, ge=0, le=600)
    longest_wait_s: float = Field(default=60, ge=0, le=3600)
    size_mb: float = Field(default=300, gt=0)
    """Of all its answers together, unpacked."""
    pages: int = Field(default=500, gt=0)


class FieldMap(_Entry):
    """Where a layer's field comes from. A name or a list of names stands for `columns`."""

    columns: Names
    """In any letter case. A row takes the first that is filled."""
    unit: str | None = None
    """The service's, where it is not the layer's."""
    pattern: re.Pattern[str] | None = None
    """Picks a part of the text."""
    values: dict[str, str] = {}
    """Codes, and what to write in their place."""

    @model_validator(mode="before")
    @classmethod
    def _from_names(cls, given: Any) -> Any:
        return {"columns": given} if isinstance(given, str | list) else given


class Source(_Entry):
    title: str = Field(min_length=1)
    credit: str
    licence: str
    layer: str
    protocol: Literal["wfs", "arcgis", "ogc-features", "csv", "erddap", "ices-dome"]
    url: HttpUrl
    fields: dict[str, FieldMap]
    is_enabled: bool = True
    """One that is not is synced only by name."""
    key: str | None = None
    """A field that tells a site. Repeated rows are merged, and replace other sources' rows."""
    missing: Names = ()
    """What the service writes for no value."""
    parameters: dict[str, str | int | float] = {}
    """Added to every request."""
    page_size: int = Field(default=1000, gt=0, le=100_000)
    days: int | None = Field(default=None, gt=0, le=36_500)
    """How far back to ask an ogc-features, erddap or ices-dome service."""
    longitude: str = "longitude"
    latitude: str = "latitude"
    has_latitude_first: bool = False
    """For a service whose GeoJSON has its axes the wrong way round."""
    type_name: str | None = None
    version: Literal["2.0.0", "1.0.0"] = "2.0.0"
    cql_filter: str | None = None
    sort_by: str | None = None

    @model_validator(mode="after")
    def _check_layer(self) -> Self:
        from ecomarpol.gis_layers.importing.conforming import mappable_fields, standard_layer

        known = [one.name for one in mappable_fields(self.layer) if one.name != "source"]
        if unknown := [name for name in self.fields if name not in known]:
            raise ValueError(
                _(
                    "{layer} has no field {name}, only {known}",
                    layer=self.layer,
                    name=unknown[0],
                    known=", ".join(known),
                )
            )
        keys = [name for name in self.fields if name in standard_layer(self.layer)[1].columns]
        if self.key and self.key not in keys:
            raise ValueError(_("key must be one of {known}", known=", ".join(keys)))
        if self.protocol == "wfs" and not self.type_name:
            raise ValueError(_("a wfs source needs a type_name"))
        return self


class Sources(_Entry):
    limits: Limits = Limits()
    areas: dict[str, Area]
    sources: dict[Annotated[str, Field(pattern=ID_PATTERN)], Source]

    @field_validator("areas")
    @classmethod
    def _check_areas(cls, areas: dict[str, Area]) -> dict[str, Area]:
        if wrong := [name for name, area in areas.items() if not area.is_valid]:
            raise ValueError(
                _("{name} must be [west, south, east, north] in degrees", name=wrong[0])
            )
        return areas

    @field_validator("sources", mode="before")
    @classmethod
    def _inherit(cls, entries: Any) -> Any:
        """`like = ID` takes from an earlier source whatever an entry leaves out."""
        if not isinstance(entries, dict):
            return entries
        whole: dict[str, Any] = {}
        for key, entry in entries.items():
            if isinstance(entry, dict) and "like" in entry:
                if (like := str(entry["like"])) not in whole:
                    raise ValueError(_("{key}.like must be the id of an earlier source", key=key))
                entry = {"is_enabled": True} | entry  # switching one off leaves the other on
                entry = _merged(whole[like], entry)
                del entry["like"]
            whole[key] = entry
        return whole

    @field_validator("sources")
    @classmethod
    def _check_titles(cls, sources: dict[str, Source]) -> dict[str, Source]:
        if len({(one.layer, one.title) for one in sources.values()}) < len(sources):
            raise ValueError(_("sources of one layer need different titles, which mark their rows"))
        return sources

    def chosen(self, names: Sequence[str]) -> list[str]:
        """Return the ids of the sources or layers named, or of all that are enabled."""
        enabled = [key for key, one in self.sources.items() if one.is_enabled]
        ids = []
        for name in (name.strip().lower() for name in names):
            of_layer = [key for key in enabled if self.sources[key].layer == name]
            if not (found := [name] if name in self.sources else of_layer):
                known = ", ".join(self.sources)
                message = _(
                    "There is no source '{name}'. The sources are: {known}.",
                    name=name[:60],
                    known=known,
                )
                raise InvalidInput(message, field="sources")
            ids += found
        return list(dict.fromkeys(ids or enabled))


def load_sources(data_dir: Path, overrides: Path | None = None) -> Sources:
    """Lay the data folder's sources.toml, and then `overrides`, over the packaged list."""
    entries = _read(Path(__file__).with_name("sources.toml"))
    sources, in_folder = Sources.model_validate(entries), data_dir / OVERRIDES_FILE
    for path in filter(None, [in_folder if in_folder.exists() else None, overrides]):
        entries = _merged(entries, _read(path))
        try:
            sources = Sources.model_validate(entries)
        except ValidationError as error:
            faults = (
                f"{'.'.join(map(str, one['loc']))}: {one['msg'].removeprefix(_PYDANTIC_PREFIX)}"
                for one in error.errors()[:8]
            )
            message = _("{name} cannot be used. {faults}.", name=path.name, faults=parted(faults))
            raise InvalidInput(message, field="sources") from None
    return sources


def _read(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        text = data.decode(wide_encoding(data) or narrow_encoding(data))
        return tomllib.loads(text.lstrip("\ufeff"))
    except OSError as error:
        raise InvalidInput(
            _("{path} cannot be read: {reason}.", path=path, reason=error.strerror), field="sources"
        ) from None
    except (ValueError, RecursionError) as error:
        raise InvalidInput(
            _("{name} is not valid TOML: {error}.", name=path.name, error=error), field="sources"
        ) from None


def _merged(usual: Any, given: Any) -> Any:
    if isinstance(usual, dict) and isinstance(given, dict):
        return usual | {key: _merged(usual.get(key), value) for key, value in given.items()}
    if isinstance(usual, dict) and "columns" in usual:  # renaming a column keeps its unit
        return usual | {"columns": given}
    return given


class Outcome(BaseModel):
    status: Literal["waiting", "running", "synced", "empty", "skipped", "failed"] = "waiting"
    """Only "synced" changes the layer."""
    detail: str = ""
    features: int | None = None
    """How many were stored."""
    notes: list[str] = []
    """What was left out, repaired or not found."""

    @property
    def is_final(self) -> bool:
        return self.status not in ("waiting", "running")
