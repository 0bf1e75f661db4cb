import pytest
from lxml import etree

from alignment.analysis.density import densities, parts_of
from alignment.analysis.distances import distances_of
from alignment.analysis.ribbons import ribbons_of
from editions.library.lookup import chapters_of
from editions.text.citation import number_in_title
from tests.support.library import edition, load_and_align
from tests.support.pages import page, texts

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("upper_first", [True, False])
def test_ribbons_show_the_order_of_mawangdui(sample, upper_first):
    upper, lower = (
        edition(sample, key).text for key in ["heshang", "mawangdui"][:: 1 if upper_first else -1]
    )

    ribbons = ribbons_of(upper, lower, chapters_of(upper))

    in_silk = sorted(ribbons, key=lambda each: each.lower if upper_first else each.upper)
    numbers = dict.fromkeys(number_in_title(each.chapter.label) for each in in_silk)
    assert list(numbers) == [41, 40, 42, 80, 81, 1, 2, 8, 11, 24, 22, 25]


def test_density_counts_differences_of_substance_by_chapter(write):
    text = "** 一\n道可道，非常道。名可名，非常名。\n** 二\n天下皆知美之為美，斯惡已。¶\n"
    other = text.replace("常", "恆").replace("為", "爲")
    work = load_and_align(write("a.txt", text), write("b.txt", other), work_id="W")
    a, b = work.editions.with_text()

    cells = densities(a.text, parts_of(a.text, chapters_of(a.text)), [b])[b]

    assert [(cell.differing, cell.compared) for cell in cells] == [(2, 12), (0, 11)]
    assert distances_of(work, [a, b]).between == {frozenset("ab"): 2 / 23}


def test_the_tree_has_the_known_families_of_the_laozi(laozi):
    (tree,) = distances_of(laozi, list(laozi.editions.with_text())).trees

    def groups(branch):
        return [set(branch.leaves), *(group for part in branch.parts for group in groups(part))]

    assert len(tree.leaves) == 18
    assert {"CH8x3004_chant", "CH8x3007_chant"} in [set(part.leaves) for part in tree.parts]
    assert {"KR5c0073_tls", "KX5c0073_HFL", "KX5c0073_ZTDZ"} in groups(tree)


@pytest.mark.parametrize("name", ["ribbons", "density", "tree"])
def test_a_picture_is_svg_whose_links_lead_somewhere(client, sample, name):
    response = client.get(f"/compare/Daodejing/{name}.svg?a=heshang&b=mawangdui")

    links = [each.get("href") for each in etree.fromstring(response.content).iter("{*}a")]
    assert response["Content-Type"] == "image/svg+xml"
    assert len(links) >= 7
    assert {client.get(url).status_code for url in links[::3]} == {200}


def test_the_page_has_a_table_of_distances(client, sample):
    document = page(client, "/compare/Daodejing/")

    rows = [texts(row, "td") for row in document.cssselect(".distances tbody tr")]
    assert len(rows) == 4
    assert rows == [list(column) for column in zip(*rows, strict=True)]


def test_a_work_of_one_edition_says_that_there_is_nothing_to_compare(client, write):
    load_and_align(write("a.txt", "道可道"))

    assert "no other edition" in page(client, "/compare/a/").text_content()
