import pytest

from editions.library.models import Work
from tests.support.library import load_and_align

WORKS = {
    "Early": ("周", -400, "KR1h", "𪚥子曰學而時習之。甲𪚥丙。"),
    "Late": ("唐", 700, "KR5c", "乙𪚥乙(注云𪚥者龍也)丁¶"),
    "Undated": ("", None, "", "丙𪚥甲"),
}


@pytest.fixture
def works(db, write):
    found = {}
    for key, (dynasty, year, classmark, text) in WORKS.items():
        found[key] = load_and_align(write(f"{key}.txt", text))
        Work.objects.filter(key=key).update(dynasty=dynasty, year=year, classmark=classmark)
    return found
