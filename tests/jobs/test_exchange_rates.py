import pytest

from valvewise.domain.errors import InputError
from valvewise.jobs.exchange_rates import read_rates


@pytest.mark.parametrize(
    ("text", "rates"),
    [
        ("EUR=1.08 USD", {"EUR": (1.08, "USD")}),
        ("€ = 1,25 usd; 1000 JPY = 8 USD", {"EUR": (1.25, "USD"), "JPY": (0.008, "USD")}),
        ("USD=0.8 EUR; USD=160 JPY", {"USD": (0.8, "EUR"), "JPY": (1 / 160, "USD")}),
        ("none", {}),
    ],
)
def test_rates_as_people_write_them(text, rates):
    assert read_rates([text]) == rates


@pytest.mark.parametrize("text", ["1.08", "EUR=1.08", "EUR=0 USD", "EUR=2 EUR", "EUR=1.1 USD; USD=0.9 EUR"])
def test_what_is_no_rate_is_refused(text):
    with pytest.raises(InputError, match="--exchange-rate"):
        read_rates([text])
