import pytest

from editions.text.dynasties import DYNASTIES, dated, dynasty_at
from editions.text.years import years_in


@pytest.mark.parametrize(
    ("date", "years"),
    [
        ("1086 - 1100(編)", (1086, 1100)),
        ("1130-1200", (1130, 1200)),
        ("581?-682", (581, 682)),
        ("-59 - -24", (-59, -24)),
        ("d. 201", (201, 201)),
        ("7th or 8th cent?", (601, 800)),
        ("12th cent 後半", (1150, 1200)),
        ("-4th cent", (-400, -301)),
        ("3rd century BC", (-300, -201)),
        ("27 BC to AD 14", (-27, 14)),
        ("貞觀二十三年(649)", (649, 649)),
        ("漢以前", None),
        ("9" * 5000, None),
    ],
)
def test_years_are_read_as_catalogues_write_them(date, years):
    assert years_in(date) == years


@pytest.mark.parametrize(
    ("period", "year", "dynasty", "between"),
    [
        ("唐前半", None, "唐", (618, 762)),
        ("南宋?", None, "宋", (1127, 1279)),
        ("戦國", None, "周", (-475, -222)),
        ("后秦", None, "十六國", (384, 417)),
        ("元魏", None, "南北朝", (386, 557)),
        ("宋", 443, "南北朝", (443, 443)),
        ("宋", 1290, "宋", (1279, 1279)),
        ("唐", 300, "唐", (618, 907)),
        ("唐 , after 686", None, "唐", (686, 686)),
        ("漢?(juan1) , 唐(juan2 - 20)", None, "漢", (-206, 220)),
        ("Early Western Han", None, "漢", (-206, -90)),
        ("pre-han", None, "周", (-770, -222)),
        ("元和元年", 806, "", (806, 806)),
        ("100 BC - AD 100", None, "", (1, 1)),
        ("Shang", -1200, "", (-1200, -1200)),
    ],
)
def test_a_period_gives_a_dynasty_and_a_year_in_it(period, year, dynasty, between):
    found = dated(period, year)

    assert found[0] == dynasty
    assert between[0] <= found[1] <= between[1]


def test_dynasties_are_in_order_and_leave_no_year_out():
    assert [each.start for each in DYNASTIES] == sorted(each.start for each in DYNASTIES)
    assert all(map(dynasty_at, range(-1046, 1950)))
    assert [dynasty_at(year) for year in (400, 1150)] == ["晉", "宋"]
