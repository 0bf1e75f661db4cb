"""Reading the site's pages without a browser."""

from lxml import html


def page(client, url, status=200):
    response = client.get(url, follow=True)
    assert response.status_code == status
    return html.fromstring(response.text, base_url=response.wsgi_request.get_full_path())


def texts(document, selector):
    return [each.text_content().strip() for each in document.cssselect(selector)]


def table(document):
    return [texts(row, "td") for row in document.cssselect(".sheet tbody tr")]
