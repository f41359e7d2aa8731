from datetime import date, datetime, time, timedelta

import pytest

from tests.order_files import delimited, orders, read, said, xlsx

MOMENT = datetime(2018, 5, 22, 14, 30)


def file_of(*cells):
    return delimited([["Data", "Lar", "Qtd"], *([cell, "Home 1", 1] for cell in cells)], ";")


def times(*cells, **choices):
    return [order.received_at for order in orders(file_of(*cells), **choices)]


@pytest.mark.parametrize(
    "cell",
    [
        "2018-05-22T14:30:00.000",
        "2018/5/22 14h30",
        "22/05/2018 14:30h",
        "22.05.2018, 14.30",
        "22-05-2018 - 14H30m",
        "22/5/18 14:30",
        "5/22/2018 2:30 PM",
        "05/22/18 2:30:00\u202fp.m.",
        "22/05/2018, 2:30:00 da tarde",
        "22 de maio de 2018 às 14h30",
        "terça-feira, 22 de Maio de 2018 14:30",
        "22/mai/2018 14:30",
        "22-MAY-18 02.30.00.000000 PM",
        "Tuesday, May 22nd, 2018 at 2:30pm",
        "14:30 22/05/2018",
        "Tue May 22 14:30:00 2018",
        "201805221430",
        "20180522T143000",
        "22052018 1430",
        "43242.6041666667",
        "43242,6042",
        "2018-05-22T14:30:00+01:00",
        "2018-05-22 14:30:00 +0100",
        "2018-05-22T13:30:00Z",
        "Tue, 22 May 2018 13:30:00 GMT",
        "1526995800",
    ],
)
def test_a_date_and_time_in_one_cell(cell):
    assert times(cell) == [MOMENT]


@pytest.mark.parametrize("day", ["22/05/2018", "2018-05-22 00:00:00", "43242", "20180522"])
@pytest.mark.parametrize(
    "clock", ["14:30", "14h30", "2:30 PM", "1430", "14,30", "0,604167", "30/12/1899 14:30:00"]
)
def test_a_date_and_time_in_two_cells(day, clock):
    (order,) = orders(f"Data;Hora;Lar;Qtd\n{day};{clock};Home 1;1")
    assert order.received_at == MOMENT


def test_a_workbooks_own_dates_and_times():
    clocks = [time(14, 30), MOMENT, 14.5 / 24, timedelta(hours=14.5), 1430]
    rows = [["Data", "Hora", "Lar", "Qtd"], *([MOMENT.date(), c, "Home 1", 1] for c in clocks)]
    (order,) = orders(xlsx({"A": rows}))
    assert (order.received_at, order.units) == (MOMENT, 5)


@pytest.mark.parametrize(("clock", "hour"), [("12:05 AM", 0), ("12:05 PM", 12), ("00:05", 0)])
def test_around_noon_and_midnight(clock, hour):
    assert times(f"2018-05-22 {clock}") == [datetime(2018, 5, 22, hour, 5)]


@pytest.mark.parametrize(
    "cell",
    ["2018-05-22 25:00", "2018-05-22 14:61", "2018-13-01 10:00", "2018-05-22 1", "14:30", "soon"],
)
def test_what_is_no_date_is_a_fault_that_shows_it(cell):
    (fault,) = read(file_of("2018-05-22 09:00", cell)).faults
    assert (fault.row, fault.value) == (3, cell)


def test_one_telling_date_settles_the_whole_column():
    assert times("01/02/2018 9:00", "13/02/2018 9:00")[0].date() == date(2018, 2, 1)
    assert times("01/02/2018 9:00", "02/13/2018 9:00")[0].date() == date(2018, 1, 2)
    assert times("18-01-02 9:00", "18-01-30 9:00")[0].date() == date(2018, 1, 2)


def test_a_truly_ambiguous_column_is_asked_about():
    (fault,) = read(file_of("01/01/2018 9:00", "01/02/2018 9:00")).faults
    assert fault.topic == "date_order"
    assert "1 Feb 2018 or 2 Jan 2018" in str(fault)
    assert times("01/02/2018 9:00", date_order="mdy") == [datetime(2018, 1, 2, 9)]
    assert times("02/02/2018 9:00") == [datetime(2018, 2, 2, 9)]


def test_a_chosen_order_leaves_iso_dates_alone():
    assert times("2018-01-02 9:00", date_order="dmy") == [datetime(2018, 1, 2, 9)]


def test_a_date_against_the_columns_order_is_a_fault():
    reading = read(file_of("13/01/2018 9:00", "14/01/2018 9:00", "01/15/2018 9:00"))
    assert [fault.row for fault in reading.faults] == [4]


@pytest.mark.parametrize("converted", [datetime(2018, 11, 5, 9), datetime(2018, 5, 11, 9)])
def test_dates_that_a_foreign_excel_swapped_are_put_back_and_others_left(converted):
    rows = [["Data", "Lar", "Qtd"], [converted, "Home 1", 1], ["14/05/2018 09:00", "Home 1", 1]]
    reading = read(xlsx({"A": rows}))
    assert reading.history.dates == (date(2018, 5, 11), date(2018, 5, 14))
    assert ("swapped back" in said(reading)) == (converted.month == 11)


def test_utc_follows_summer_time():
    assert [t.hour for t in times("2018-01-22T13:30Z", "2018-05-22T13:30Z")] == [13, 14]


def test_one_foreign_zone_is_taken_as_written_with_a_note_and_several_are_converted():
    madrid = "2018-05-22T14:30+02:00"
    assert times(madrid) == [MOMENT]
    assert "taken as written" in said(read(file_of(madrid)))
    assert times(madrid, offsets="convert") == [MOMENT.replace(hour=13)]
    assert times("2018-05-22T14:30Z", offsets="ignore") == [MOMENT]
    assert times("2018-05-22T15:30+02:00", "2018-05-22T09:30-04:00") == [MOMENT]


def test_a_file_without_times_is_one_question():
    days = ("2018-05-22", "2018-05-23")
    assert [fault.topic for fault in read(file_of(*days)).faults] == ["missing_time"]
    assert times(*days, missing_time=time(14, 30))[0] == MOMENT


def test_an_empty_time_is_not_midnight():
    content = "Data;Hora;Lar;Qtd\n2018-05-22 00:00;9:00;Home 1;1\n2018-05-22 00:00;;Home 1;1"
    assert [fault.row for fault in read(content).faults] == [3]
    assert times("2018-05-22 00:00") == [datetime(2018, 5, 22)]
