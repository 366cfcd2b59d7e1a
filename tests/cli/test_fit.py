import json
import math

import pytest

from tests.support.command import run
from tests.support.services import EXAMPLES


def test_the_eight_fits_match_monterrosos(capsys, tmp_path):
    _, out, _ = run(
        capsys, "fit", EXAMPLES / "bench-tests.csv", "--bore", "12.7 mm", "--format", "json", "-o", tmp_path / "fit.png"
    )
    fits = json.loads(out)["fits"]
    assert [fit["k"] for fit in fits] == pytest.approx([0.50, 3.89, 1.84, 1.11, 0.80, 1.74, 41.21, 20.31], rel=0.03)
    assert [fit["cv"] for fit in fits] == pytest.approx([29.84 * 0.25 / math.sqrt(fit["k"]) for fit in fits], rel=0.002)
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")


def test_pressure_drops_in_a_spanish_sheet_with_a_standard_error(capsys, tmp_path):
    """A bore of 1 m² and 1000 kg/m³ make the dynamic pressures 500 and 2000 Pa."""
    (tmp_path / "banco.csv").write_text("Caudal (m3/s);Caída de presión (kPa)\n1,0;1,2\n2,0;3,9\n", encoding="cp1252")
    bore = f"{math.sqrt(4 / math.pi)} m"
    _, out, _ = run(
        capsys, "fit", tmp_path / "banco.csv", "--bore", bore, "--density", "1000 kg/m3", "--format", "json"
    )
    k = (500 * 1200 + 2000 * 3900) / (500**2 + 2000**2)
    error = math.hypot(1200 - 500 * k, 3900 - 2000 * k) / math.hypot(500, 2000)
    fit = json.loads(out)["fits"][0]
    assert (fit["valve"], fit["k"], fit["k_standard_error"]) == (
        "banco",
        pytest.approx(k, rel=1e-5),
        pytest.approx(error, rel=1e-5),
    )


def test_a_bad_reading_is_named_by_row_and_column(capsys, tmp_path):
    (tmp_path / "b.csv").write_text("flow [l/s],head_loss [cm]\n1,2\n2,x\n")
    status, _, err = run(capsys, "fit", tmp_path / "b.csv", "--bore", "20mm")
    assert status == 2
    assert "b.csv, row 3, column B, head_loss [cm]:" in err


@pytest.mark.parametrize(
    "given", [("--k", "4"), ("--cv", "59.68"), ("--kv", "51.62"), ("--av", "1433.2 mm2"), ("--le-d", "210.5")]
)
def test_each_coefficient_converts_to_the_others(capsys, given):
    """Crane: Cv = 29.84·d²/√K, and fT = 0.019 at 2 inches."""
    figures = json.loads(run(capsys, "convert", "--bore", "2 in", *given, "--format", "json")[1])
    assert [figures[key] for key in ("k", "cv", "kv", "av_m2", "le_d")] == pytest.approx(
        [4, 59.68, 51.62, 1.4332e-3, 210.5], rel=0.005
    )
