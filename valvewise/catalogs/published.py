"""The two built-in catalogs that come from publications."""

from itertools import groupby

from valvewise.catalogs.records import Catalog, Entry, Point, Series
from valvewise.domain.messages import msg
from valvewise.domain.quantities import read_size
from valvewise.domain.tables import data_rows
from valvewise.domain.units import INCH
from valvewise.domain.vocabulary import Characteristic, Feature, Provenance, Seat, Style, Trim

# FL by degrees of rotation, from Spirax Sarco TI-P133-47. The ball passes nothing below 18°.
_M45_FL = {18: 0.96, 27: 0.94, 36: 0.92, 45: 0.88, 54: 0.82, 63: 0.75, 72: 0.68, 81: 0.62, 90: 0.50}


def spirax_m45() -> Catalog:
    series = Series(
        "M45", Style.BALL, "Spirax Sarco", "M45 ISO", "Spirax Sarco TI-P133-47", cage=False, max_travel=72 / 90
    )
    entries = []
    for dn, rows in groupby(data_rows("valvewise.catalogs", "spirax_m45.csv"), key=lambda row: row["valve_dn"]):
        curve = tuple(
            Point(
                degrees / 90,
                float(row[f"deg_{degrees}"]),
                _M45_FL.get(degrees),
                pipe_size=None if row["pipe_dn"] == dn else read_size(f"DN{row['pipe_dn']}"),
            )
            for row in rows
            for degrees in range(0, 91, 9)
        )
        entries.append(
            Entry(
                f"m45-dn{dn}",
                series.name,
                read_size(f"DN{dn}"),
                max(point.cv for point in curve),
                Characteristic.EQUAL_PERCENTAGE,
                Trim.STANDARD,
                stages=1,
                fl=_M45_FL[90],
                rangeability=32.0,
                seat=Seat.METAL,
                curve=curve,
            )
        )
    description = msg("Spirax Sarco M45 ISO ball valves, with Cv by rotation and pipe size (TI-P133-47)").template
    return Catalog("spirax-m45", Provenance.PUBLISHED, description, (series,), tuple(entries))


def globe_representative() -> Catalog:
    source = "Fisher's representative coefficients, as given in M. A. Golato, Válvulas de control"
    rows = data_rows("valvewise.catalogs", "globe_representative.csv")
    series = tuple(
        Series(
            guide,
            Style.GLOBE,
            "Fisher",
            f"representative, {guide}",
            source,
            cage=guide == "cage guided",
            features=(Feature.REPRESENTATIVE,),
        )
        for guide in sorted({row["plug"] for row in rows})
    )
    entries = tuple(
        Entry(
            f"rep-{row['size_in']}in-{row['plug'].split()[0]}-{row['characteristic'].split('_')[0]}-cv{row['rated_cv']}",
            row["plug"],
            float(row["size_in"]),
            float(row["rated_cv"]),
            Characteristic(row["characteristic"]),
            Trim.STANDARD,
            stages=1,
            fl=float(row["fl"]),
            xt=float(row["xt"]),
            fd=float(row["fd"]),
            port=float(row["port_in"]) * INCH,
            stroke=float(row["travel_in"]) * INCH,
        )
        for row in rows
    )
    description = msg("Single-port globe valves: Fisher's representative coefficients").template
    return Catalog("globe-representative", Provenance.PUBLISHED, description, series, entries)
