"""A mistyped command is explained in the user's language."""

import pytest

from valvewise.cli.app import main


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("select a.csv --tpo 3", "No existe la opción --tpo. ¿Quiso decir"),
        ("selec a.csv", 'No existe el comando "selec".'),
        ("select", "Falta FILE."),
        ("select a.csv --top", "--top debe ir seguido de un valor."),
        ("select a.csv --top x", "--top debe ser un número entero."),
        ("select a.csv --units si", '--units no admite "si". Use una de estas opciones: metric, us, input.'),
        ("select a.csv --neutral=1", "--neutral no lleva valor."),
        ("catalog list more", "Sobra en este comando: more."),
    ],
)
def test_usage_errors_in_spanish(command, expected, capsys, monkeypatch):
    monkeypatch.setenv("VALVEWISE_LANG", "es")
    with pytest.raises(SystemExit) as done:
        main(command.split())
    assert done.value.code == 2
    assert expected in capsys.readouterr().err
