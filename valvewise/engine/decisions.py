"""The engineer's own choice of valve, judged by the same rules as ours."""

from typing import NamedTuple

from valvewise.domain.errors import InputError
from valvewise.domain.explanations import Firmness
from valvewise.domain.messages import Message, msg
from valvewise.domain.process import Process
from valvewise.domain.projects import Data, Pick
from valvewise.domain.resolving.resolve import resolve
from valvewise.domain.results import Candidate, ServiceResult
from valvewise.domain.service import Service
from valvewise.domain.valve import Plate, Valve
from valvewise.engine.advisor import Advisor
from valvewise.engine.arrangements import Choice
from valvewise.engine.assessment import assess
from valvewise.engine.firmness import firmness
from valvewise.engine.offers import Offer, find_listing, listing_of, unknown_id
from valvewise.engine.remedies import with_remedies
from valvewise.engine.run import Context
from valvewise.engine.selection import select
from valvewise.kb.columns.grid import Job
from valvewise.kb.columns.valve_table import Listing

SHORT_LIST = 5
_LONGEST_LIST = 50


class Judged(NamedTuple):
    """`lost` says why a pick cannot be judged. `firmness` is that of the pick, or else of the first choice."""

    selection: ServiceResult
    decided: Candidate | None = None
    lost: Message | None = None
    firmness: Firmness | None = None


def judge(
    advisor: Advisor, service: Service, pick: Pick | None, *, with_firmness: bool = False, top: int = SHORT_LIST
) -> Judged:
    """The selection, and beside it the pick on the same data. Its rank is 0 if it is not on the short list."""
    process = resolve(service)
    with advisor.working() as context:
        selection = select(context, process, top)
        result, choice = with_remedies(context, selection), next(iter(selection.choices), None)
        if pick:
            try:
                offer = _offer_of(context, process, pick)
            except InputError as error:
                return Judged(result, lost=error.problems[0].message)
            listed = (each for each in selection.choices if not pick.own and _pick_of(each) == pick)
            choice = next(listed, None) or Choice(_unlisted(context, process, offer, pick), offer)
        firm = with_firmness and choice is not None and choice.candidate.acceptable
        return Judged(
            result,
            choice.candidate if pick and choice else None,
            firmness=firmness(selection.run, process, choice) if firm and choice else None,
        )


def pick_named(advisor: Advisor, service: Service, name: str) -> Pick:
    """`name` is a catalog's id, an arrangement's as the short list gives it, or a place on the short list."""
    wanted = name.strip().casefold()
    with advisor.working() as context:
        for top in (SHORT_LIST, _LONGEST_LIST) if "+" in wanted else (SHORT_LIST,):
            choices = select(context, resolve(service), top).choices
            for choice in choices:
                valve = choice.candidate
                if wanted in (valve.id.casefold(), f"{valve.catalog}:{valve.id}".casefold()):
                    return _pick_of(choice)
        if listing := find_listing(context.catalogs, wanted):
            return Pick(id=listing.entry.id, valve=_named(listing))
        ranked = {str(choice.candidate.rank): choice for choice in choices}
        if wanted.removeprefix("#") in ranked:
            return _pick_of(ranked[wanted.removeprefix("#")])
        raise unknown_id(context.catalogs, name, "candidate")


def own_pick(advisor: Advisor, service: Service, valve: Valve) -> Pick:
    listing = listing_of(valve, advisor.catalogs, resolve(service).piping, must_exist=True)
    if missing := sorted(listing.unstated & {"style", "size", "rated_cv"}):
        message = msg("A valve of your own needs these too: {fields}.", fields=tuple(missing))
        raise InputError.of(message, field="valve")
    return Pick(id=listing.entry.id, valve=valve.as_data(), own=True)


def _named(listing: Listing) -> Data:
    return {"id": f"{listing.catalog.name}:{listing.entry.id}"}


def _pick_of(choice: Choice) -> Pick:
    offer = choice.offer
    return Pick(
        id=choice.candidate.id,
        valve=_named(offer.main),
        arrangement=offer.arrangement,
        plate=offer.plate.as_data() if offer.plate else None,
        second=_named(offer.second) if offer.second else None,
    )


def _offer_of(context: Context, process: Process, pick: Pick) -> Offer:
    def listing(data: Data) -> Listing:
        return listing_of(Valve.parse(data), context.catalogs, process.piping, must_exist=True)

    plate = Plate.parse(pick.plate) if pick.plate else None
    second, stated = listing(pick.second) if pick.second else None, Valve.parse(pick.valve) if pick.own else None
    return Offer(listing(pick.valve), pick.arrangement, plate, second, stated=(stated, None))


def _unlisted(context: Context, process: Process, offer: Offer, pick: Pick) -> Candidate:
    return assess(context, Job.SIZE if pick.own else Job.SELECT, process, offer).model_copy(update={"rank": 0})
