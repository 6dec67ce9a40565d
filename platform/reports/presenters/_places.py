"""Where a voyage's loads fell, and where MARPOL permitted a discharge, as sections of a report."""

from collections.abc import Mapping, Sequence

from ecomarpol.common.language import N_, _, pgettext
from ecomarpol.common.units import S_PER_H
from ecomarpol.estimators.core.loads import Load
from ecomarpol.estimators.footprint.marpol.log import MarpolResult, StreamPermits
from ecomarpol.estimators.footprint.places.shares import AreaShare, PlaceShares, Share
from ecomarpol.estimators.footprint.places.sites import REACH_NM
from ecomarpol.platform.reports.model import Block, Cell, Column, Section, Table, Text
from ecomarpol.platform.reports.wording import handy_unit, minute_text

Places = list[tuple[str, Share]]

_BANDS = {
    "within_3_nm": N_("Within 3 nm of land"),
    "from_3_to_12_nm": N_("From 3 to 12 nm"),
    "beyond_12_nm": N_("Beyond 12 nm"),
}
_HEADLINES = ("co2e_kg", "nox_kg", "sox_kg", "copper_g", "nitrogen_g")
_UNFOLDED_ROWS = 8


def place_sections(where: PlaceShares, loads: Mapping[str, Load]) -> list[Section]:
    bands: Places = [(_(_BANDS[key]), share) for key, share in where.by_distance_to_land.items()]
    ports: Places = [
        (_("In port: {name}", name=port.name), port) for port in where.ports if port.duration_s
    ]
    areas: Places = [(_area_name(area), area) for area in where.areas]
    totals = {
        key: sum(one.totals[key] for _name, one in bands) for key in where.within_12_nm.totals
    }
    if not any(share.duration_s for _name, share in bands):
        nothing = Text(paragraphs=[_("No time was logged.")])
        return [Section(heading=_("Where it would fall"), blocks=[nothing])]
    near: Places = [*bands, (_("All within 12 nm"), where.within_12_nm)]
    in_port: Places = [*ports, (_("Outside ports"), where.outside_ports)] if ports else []
    summaries = {
        _("By distance from land"): (
            near,
            _(
                "From the coast, not the legal baseline. "
                "The first three add up to the whole voyage."
            ),
        ),
        _("In port"): (
            in_port,
            _(
                "At berth, or within 1 nm of a port where the ship berthed, began or ended. "
                "The rows add up to the whole voyage."
            ),
        ),
    }
    headlines = [loads[key] for key in _HEADLINES]
    blocks: list[Block] = [
        _table(title, places, headlines, totals, with_time=True).model_copy(update={"note": note})
        for title, (places, note) in summaries.items()
        if places
    ]
    for group in dict.fromkeys(load.group for load in loads.values()):
        if own := [load for load in loads.values() if load.group == group and totals.get(load.key)]:
            title = _("{group}, by place", group=_(group))
            blocks.append(_table(title, near + in_port + areas, own, totals))
    return [
        _area_section(where, areas, headlines, totals),
        Section(heading=_("Where it would fall"), blocks=blocks),
    ]


def _area_section(
    where: PlaceShares, areas: Places, headlines: Sequence[Load], totals: Mapping[str, float]
) -> Section:
    blocks: list[Block] = []
    if not any(area.role == "protected_area" for area in where.areas):
        caution = _(
            "The track enters no protected area that this site has outlined. It may have entered "
            "one that the site lacks, or knows only by its centre."
        )
        blocks.append(Text(paragraphs=[caution]))
    if areas:
        title = _("Inside protected and regulated areas")
        table = _table(title, areas, headlines, totals, with_time=True)
        table.note = _("In the order entered, with the site’s own areas. They may overlap.")
        blocks.append(table)
    if where.closest_approaches:
        blocks.append(_approach_table(where))
    return Section(heading=_("Protected areas"), blocks=blocks)


def _area_name(area: AreaShare) -> str:
    is_regulated = area.layer in ("emission-control-areas", "special-areas")
    about = area.note if is_regulated else area.layer_title
    return f"{area.name} ({about})" if about else area.name


def _table(
    title: str,
    places: Places,
    loads: Sequence[Load],
    totals: Mapping[str, float],
    *,
    with_time: bool = False,
) -> Table:
    """A load has one unit in every table, so that places can be compared."""
    units = {one.key: handy_unit(totals[one.key], one.unit) for one in loads}
    extent = [(pgettext("duration", "Time"), "h"), (_("Distance"), "nm")]
    headings = [(one.label, units[one.key][0]) for one in loads]
    rows: list[list[Cell]] = [
        [
            name,
            *[share.duration_s / S_PER_H, share.distance_nm] * with_time,
            *(share.totals[key] / size for key, (_unit, size) in units.items()),
        ]
        for name, share in places
    ]
    return Table(
        title=title,
        columns=[_("Place"), *extent * with_time, *headings],
        rows=rows,
        is_sortable=len(rows) > _UNFOLDED_ROWS,
        is_folded=not with_time,
    )


def _approach_table(where: PlaceShares) -> Table:
    return Table(
        title=_("Closest approach to protected areas known only by their centre"),
        columns=[
            pgettext("place", "Area"),
            _("Layer"),
            Column(heading=_("Distance"), unit="nm", digits=2),
            (_("When"), "UTC"),
        ],
        rows=[
            [one.name, one.layer_title, one.distance_nm, minute_text(one.time_utc)]
            for one in where.closest_approaches
        ],
        note=_(
            "Centres within {reach_nm} nm of the track. The ship may have been inside the area "
            "itself. The bundled sites are a model-compiled selection.",
            reach_nm=REACH_NM,
        ),
        is_folded=len(where.closest_approaches) > _UNFOLDED_ROWS,
    )


def marpol_section(marpol: MarpolResult) -> Section:
    streams = list(marpol.streams.values())
    blocks: list[Block] = [Text(paragraphs=marpol.cautions, tone="notice")]
    if any(one.rules for one in streams):
        blocks += [_rule_table(streams), _holding_table(streams)]
    if any(one.periods for one in streams):
        blocks.append(_period_table(streams))
    return Section(heading=_("MARPOL along the track"), blocks=blocks)


def _rule_table(streams: list[StreamPermits]) -> Table:
    rows: list[list[Cell]] = [
        [
            f"{stream.label} · {rule.citation}: {rule.terms}",
            *(rule.permitted_s / S_PER_H, rule.not_permitted_s / S_PER_H),
        ]
        for stream in streams
        for rule in stream.rules
    ]
    hours = [(_("Permitted"), "h"), (_("Not permitted"), "h")]
    columns = [_("Discharge, and the rule that applied"), *hours]
    return Table(title=_("When a discharge would have been permitted"), columns=columns, rows=rows)


def _holding_table(streams: list[StreamPermits]) -> Table:
    volumes = {
        _("Tank needed"): "peak_held_l",
        _("Produced"): "produced_l",
        _("Modelled release"): "released_l",
        _("Left on board"): "left_on_board_l",
    }
    rows: list[list[Cell]] = [
        [
            one.label,
            one.longest_hold_s / S_PER_H,
            *(
                getattr(one.holding, name) / 1000 if one.holding else None
                for name in volumes.values()
            ),
        ]
        for one in streams
    ]
    return Table(
        title=_("Holding tank needed"),
        tag=_("Estimated volumes"),
        columns=[
            _("Discharge"),
            (_("Longest hold"), "h"),
            *((heading, "m³") for heading in volumes),
        ],
        rows=rows,
        note=_(
            "The tank starts empty, and is taken to be emptied wherever a discharge is permitted "
            "outside port. A sewage plant runs in port too. Nothing is landed on the way, and gaps "
            "in a log add nothing. Food waste has no estimate of volume."
        ),
    )


def _period_table(streams: list[StreamPermits]) -> Table:
    is_cut = any(one.period_count > len(one.periods) for one in streams)
    ends = [(_("From"), "UTC"), (pgettext("period", "To"), "UTC")]
    return Table(
        title=_("Permitted periods"),
        columns=[_("Discharge"), *ends, (pgettext("duration", "Time"), "h")],
        rows=[
            [
                stream.label,
                minute_text(one.start_utc),
                minute_text(one.end_utc),
                one.duration_s / S_PER_H,
            ]
            for stream in streams
            for one in stream.periods
        ],
        note=_("Only the longest periods are listed.") * is_cut,
        is_folded=True,
    )
