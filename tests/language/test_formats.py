from datetime import date

import pytest

from planner import language
from planner.language import Euros, Message, Number, ngettext, use_language

DAY = date(2018, 5, 22)


@pytest.mark.parametrize(
    ("name", "arguments", "english", "portuguese"),
    [
        ("number", (12_345.678, 2), "12,345.68", "12\u00a0345,68"),
        ("number", (-0.004, 2), "0.00", "0,00"),
        ("euros", (12_345.5,), "€12,345.50", "12\u00a0345,50\u00a0€"),
        ("euros", (-3, 0), "-€3", "-3\u00a0€"),
        ("euros", (-0.001,), "€0.00", "0,00\u00a0€"),
        ("price", (0.012,), "€0.012", "0,012\u00a0€"),
        ("percent", (0.405, 1), "40.5%", "40,5%"),
        ("short_date", (DAY,), "22 May 2018", "22/05/2018"),
        ("long_date", (DAY,), "Tuesday, 22 May 2018", "terça-feira, 22 de maio de 2018"),
    ],
)
def test_each_language_writes_its_own_way(name, arguments, english, portuguese):
    for code, expected in (("en", english), ("pt", portuguese)):
        use_language(code)
        assert getattr(language, name)(*arguments) == expected


@pytest.mark.parametrize(
    ("count", "word"), [(0, "lares"), (1, "lar"), (2, "lares"), (1_000_000, "lares")]
)
def test_only_one_is_singular_in_european_portuguese(count, word):
    use_language("pt")
    assert ngettext("{count} home", "{count} homes", count) == "{count} " + word


def test_a_message_takes_the_language_in_which_it_is_shown():
    cost = Message("waiting costs about {amount} more than sending now", amount=Euros(1.5))
    far = Message("It lies {km} km from the other sites.", km=Number(70.25, 2))
    assert str(far) == "It lies 70.25 km from the other sites."

    use_language("pt")

    assert str(cost) == "esperar custa cerca de 1,50\u00a0€ mais do que enviar já"
    assert str(far) == "Fica a 70,25 km dos outros locais."
