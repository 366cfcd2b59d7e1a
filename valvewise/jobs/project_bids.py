"""Vendors' bids in a project: offers and revised offers, answers, and the award."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from pathlib import PureWindowsPath
from typing import NamedTuple

from valvewise.domain import results
from valvewise.domain.errors import InputError, Problem, by_cause
from valvewise.domain.messages import Message, msg
from valvewise.domain.projects import Award, Bid, Data, FieldChange, Inputs, Offered, Settlement
from valvewise.domain.quantities import read_text, usual_case_name
from valvewise.domain.valve import Proposal
from valvewise.domain.vocabulary import Severity
from valvewise.engine.advisor import tag_key
from valvewise.intake.files.sources import ReadOptions, Source
from valvewise.jobs.project_decisions import NAME_THE_QUERY, settled, vendor_named
from valvewise.jobs.project_desk import Desk, Edit, required, some
from valvewise.jobs.reading import read_bids
from valvewise.projects.fields import answered, differences, value_at, written
from valvewise.projects.points import points_named
from valvewise.projects.store import Row
from valvewise.reports.project.awards import AWARD_DOUBTS


class Received(NamedTuple):
    """How many offers were new, revised, or the same as before. `problems` are those of the bids that were not read."""

    vendors: tuple[str, ...]
    new: int
    revised: int
    unchanged: int
    problems: tuple[Problem, ...] = ()

    @property
    def summary(self) -> Message:
        return msg(
            "Offers of {vendors}. New: {new}. Revised: {revised}. Unchanged: {unchanged}.",
            vendors=self.vendors,
            new=self.new,
            revised=self.revised,
            unchanged=self.unchanged,
        )


def add_files(desk: Desk, files: Sequence[Source], options: ReadOptions, vendor: str | None = None) -> Received:
    """A vendor's later offer for a tag revises the earlier, which is kept. `vendor` replaces the name in the files."""
    proposals, read, missing = read_bids(files, options)
    desk.warnings += by_cause(warning for file in read for warning in file.warnings)
    if vendor := read_text(vendor or ""):
        if len({tag_key(each.tag) for each in proposals}) < len(proposals):
            raise InputError.of(
                msg("These files hold several offers for one tag, so they are not one vendor's."), field="vendor"
            )
        proposals = [each.model_copy(update={"vendor": vendor}) for each in proposals]

    def source_of(proposal: Proposal) -> results.Source | None:
        for file in read:
            if any(own.tag == proposal.tag and own.valve is proposal.valve for own in file.proposals):
                return results.Source(name=PureWindowsPath(file.name).name, sha256=file.sha256)
        return None

    received = _add(desk, [(each, source_of(each)) for each in proposals])
    if received.revised and not vendor and any(file.titled for file in read):
        text = msg(
            "The vendor's name was taken from the file's heading. If that is not the vendor, add the file again and name it."
        )
        desk.warn(text)
    return received._replace(problems=tuple(missing))


def type_in(desk: Desk, tag: str, vendor: str, values: Mapping[str, str], based_on: int | None = None) -> Received:
    """A bid by its fields, such as `valve.size` or `claims.max.cv`. They revise the vendor's offer, if there is one."""
    row = desk.row(tag, based_on)
    proposal = _revised(desk.inputs(row), read_text(vendor), values)
    return _add(desk, [(proposal, None)], row.version)


def _revised(inputs: Inputs, vendor: str, values: Mapping[str, str]) -> Proposal:
    bid = inputs.bid_of(vendor)
    data: Data = bid.offers[-1].proposal if bid else {}
    for field, value in values.items():
        field, value = read_text(field), read_text(value)
        if field.startswith("claims."):
            data = _with_claim(data, *field.removeprefix("claims.").rpartition(".")[::2], value)
        elif value != (written(value_at(data, field)) or ""):
            data = answered(data, field, value)
    return Proposal.parse({**data, "vendor": bid.vendor if bid else vendor, "tag": inputs.tag})


def _with_claim(data: Data, case: str, key: str, value: str) -> Data:
    claims = {usual_case_name(each["case"]): each for each in data.get("claims", ())}
    claim = {"case": case, **claims.get(usual_case_name(case), {}), key: value}
    claims[usual_case_name(case)] = {name: each for name, each in claim.items() if each != ""}
    return {**data, "claims": [each for each in claims.values() if len(each) > 1]}


def _offering(
    desk: Desk, inputs: Inputs, proposal: Proposal, source: results.Source | None
) -> tuple[Inputs, Message, tuple[FieldChange, ...]] | None:
    """None if the offer is the one that is already there."""
    bid, data = inputs.bid_of(proposal.vendor), proposal.as_data()
    offers = bid.offers if bid else ()
    fields = differences(offers[-1].proposal, data, Proposal) if offers else ()
    if offers and not fields:
        return None
    now = Bid(vendor=proposal.vendor, offers=(*offers, Offered(proposal=data, source=source, **desk.signed)))
    bids = sorted([now, *(each for each in inputs.bids if each is not bid)], key=lambda each: each.vendor.casefold())
    said = msg("{vendor} revised its offer.") if offers else msg("{vendor} made an offer.")
    return inputs.model_copy(update={"bids": tuple(bids)}), said.filled(vendor=proposal.vendor), fields


def _add(desk: Desk, offers: Sequence[tuple[Proposal, results.Source | None]], version: int | None = None) -> Received:
    rows = {row.key: row._replace(version=version or row.version) for row in desk.rows()}
    spellings = {name.casefold(): name for name in vendors_of(desk, list(rows.values()))}
    edits: dict[str, Edit] = {}
    unknown, counts = defaultdict(list), Counter[str]()
    for proposal, source in offers:
        vendor = spellings.setdefault(proposal.vendor.casefold(), proposal.vendor)
        if (row := rows.get(tag_key(proposal.tag))) is None:
            unknown[vendor].append(proposal.tag)
            continue
        edit = edits.get(row.key) or Edit(row, desk.inputs(row), [])
        made = _offering(desk, edit.inputs, proposal.model_copy(update={"vendor": vendor, "tag": row.tag}), source)
        counts["same" if made is None else "revised" if edit.inputs.bid_of(vendor) else "new"] += 1
        if made:
            edits[row.key] = Edit(row, made[0], [*edit.said, made[1]], (*edit.fields, *made[2]))
    text = msg("{vendor} bid for tags that the project lacks, and those offers were left out: {tags}.")
    strays = [Problem("", text.filled(vendor=vendor, tags=some(tags))) for vendor, tags in unknown.items()]
    if not counts:
        raise InputError(strays)
    desk.warnings += strays
    desk.commit(list(edits.values()))
    vendors = tuple(dict.fromkeys(spellings[proposal.vendor.casefold()] for proposal, _ in offers))
    return Received(vendors, counts["new"], counts["revised"], counts["same"])


def vendors_of(desk: Desk, rows: Sequence[Row]) -> list[str]:
    return sorted({quote.vendor for row in rows for quote in desk.overview(row).quotes}, key=str.casefold)


def record_answer(
    desk: Desk,
    tag: str,
    vendor: str,
    point: str | None,
    values: Mapping[str, str],
    text: str | None,
    *,
    closes: bool = True,
    everywhere: bool = False,
    based_on: int | None = None,
) -> list[Row]:
    """What a vendor says to a point. New figures revise the offer. Words alone never close a deviation.

    With `everywhere`, it answers for every tag at which the vendor has the same point open, in the same words.
    """
    [seen] = _seen(desk, [tag], based_on)
    row = desk.row(tag, seen.version)
    vendor = vendor_named(desk.inputs(row), vendor) or vendor
    text = required(text, "answer") if text or not values else None
    if point is None and (text or everywhere):
        raise InputError.of(NAME_THE_QUERY, field="point")
    ids = {each.id for each in points_named(desk.outcome(row).points_of(vendor), point, row.tag)} if point else set()
    others = [
        each.tag for each in desk.rows() if everywhere and each.key != row.key and _has_open(desk, each, vendor, ids)
    ]
    rows = [row, *(desk.row(each.tag, each.version) for each in (_seen(desk, others, based_on) if others else ()))]
    edits = [_answered(desk, each, vendor, ids, values, text, closes) for each in rows]
    return desk.commit([edit for edit in edits if edit.said]) or [row]


def _has_open(desk: Desk, row: Row, vendor: str, ids: set[str]) -> bool:
    return any(quote.vendor == vendor and ids.intersection(quote.open) for quote in desk.overview(row).quotes)


def _answered(
    desk: Desk, row: Row, vendor: str, ids: set[str], values: Mapping[str, str], text: str | None, closes: bool
) -> Edit:
    inputs, said = desk.inputs(row), list[Message]()
    if text:
        points = [each for each in desk.outcome(row).points_of(vendor) if each.id in ids]
        if any(each.settlement and each.settlement.accepts for each in points):
            raise InputError.of(msg("This point has been accepted. Reopen it first."), field="point")
        answers = [
            Settlement(point=each.id, text=text, vendor=vendor, closes=closes and is_query, **desk.signed)
            for each in points
            for is_query in [each.finding.severity is Severity.QUERY]
        ]
        inputs = settled(inputs, points, answers)
        told = msg("{vendor} answered: {finding} Answer: {text}", vendor=vendor, text=text)
        said += [told.filled(finding=each.finding.message) for each in points]
    if values and (made := _offering(desk, inputs, _revised(inputs, vendor, values), None)):
        return Edit(row, made[0], [*said, made[1]], made[2])
    return Edit(row, inputs, said)


def withdraw_bid(desk: Desk, vendor: str, tags: Sequence[str] = (), based_on: int | None = None) -> list[Row]:
    """With its answers and any award. The history keeps the offer's figures."""
    edits = []
    for row, inputs, name in _bid_by(desk, vendor, tags, based_on):
        bid = inputs.bid_of(name)
        assert bid
        left = {
            "bids": tuple(each for each in inputs.bids if each is not bid),
            "settlements": tuple(each for each in inputs.settlements if each.vendor != name),
            "award": None if inputs.award and inputs.award.vendor == name else inputs.award,
        }
        said = [msg("The bid of {vendor} was withdrawn.", vendor=name)]
        edits.append(Edit(row, inputs.model_copy(update=left), said, differences(bid.offers[-1].proposal, None)))
    return desk.commit(edits)


def award(
    desk: Desk, vendor: str, reason: str | None, tags: Sequence[str] = (), based_on: int | None = None
) -> list[Row]:
    """These tags or, as a package, all that the vendor bid for and that no other vendor has been awarded."""
    reason, edits, taken = required(reason, "reason"), [], []
    for row, inputs, name in _bid_by(desk, vendor, tags, based_on):
        bid = inputs.bid_of(name)
        assert bid
        if not tags and inputs.award and inputs.award.vendor != name:
            taken.append(row.tag)
            continue
        if inputs.award and inputs.award.vendor != name:
            text = msg("{tag} had been awarded to {vendor} by {by}. This replaces that award.")
            desk.warn(text.filled(tag=row.tag, vendor=inputs.award.vendor, by=inputs.award.by))
        given = Award(vendor=name, reason=reason, offer=len(bid.offers), **desk.signed)
        said = [msg("Awarded to {vendor}: {reason}", vendor=name, reason=reason)]
        edits.append(Edit(row, inputs.model_copy(update={"award": given}), said))
    rows = desk.commit(edits)
    if taken:
        desk.warn(msg("These stay with the vendors that they were awarded to: {tags}.", tags=some(taken)))
    for verdict, text in AWARD_DOUBTS.items():
        lines = ((row.tag, desk.overview(row)) for row in rows)
        if at := [
            tag for tag, line in lines if (line.awarded, verdict) in [(q.vendor, q.verdict) for q in line.quotes]
        ]:
            desk.warn(text.filled(tags=some(at)))
    return rows


def withdraw_award(
    desk: Desk, tags: Sequence[str] = (), vendor: str | None = None, based_on: int | None = None
) -> list[Row]:
    edits = [
        Edit(row, inputs.model_copy(update={"award": None}), [said])
        for row in _seen(desk, tags, based_on)
        if (inputs := desk.inputs(row)).award
        if vendor is None or read_text(vendor).casefold() == inputs.award.vendor.casefold()
        for said in [msg("The award to {vendor} was withdrawn.", vendor=inputs.award.vendor)]
    ]
    return desk.commit(edits)


def _seen(desk: Desk, tags: Sequence[str], based_on: int | None) -> list[Row]:
    """`based_on` is the project's version, or a tag's, as the user saw it: no tag may have changed since."""
    rows = desk.rows(tags=tags or None)
    if changed := next((row for row in rows if based_on is not None and row.version > based_on), None):
        raise desk.store.conflict(desk.head, changed)
    return rows


def _bid_by(desk: Desk, vendor: str, tags: Sequence[str], based_on: int | None) -> list[tuple[Row, Inputs, str]]:
    rows, vendor = _seen(desk, tags, based_on), read_text(vendor)
    pairs = [(row, inputs) for row in rows if (inputs := desk.inputs(row)).bid_of(vendor) or tags]
    if not pairs:
        message = msg("{vendor} has not bid in this project. These have: {vendors}.")
        raise InputError.of(
            message.filled(vendor=vendor[:80], vendors=tuple(vendors_of(desk, rows)) or "–"), field="vendor"
        )
    return [(row, inputs, vendor_named(inputs, vendor) or vendor) for row, inputs in pairs]
