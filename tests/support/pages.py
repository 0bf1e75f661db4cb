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


def send(client, url, button=None, status=200, **fields):
    """Open a page, or take one that is open, and send its last form that is posted."""
    document = page(client, url) if isinstance(url, str) else url
    form = document.cssselect("main form[method=post]")[-1]
    if button:
        (pressed,) = [b for b in document.cssselect("button") if b.text_content() == button][:1]
        form = next(pressed.iterancestors("form"))
        fields |= {pressed.get("name"): pressed.get("value")} if pressed.get("name") else {}
    values = [(k, v.removeprefix("\n")) for k, v in form.form_values() if k not in fields]
    data = {}
    for name, value in [*values, *fields.items()]:
        data.setdefault(name, []).extend(value if isinstance(value, list) else [value])
    response = client.post(form.get("action") or document.base_url, data, follow=True)
    assert response.status_code == status, texts(html.fromstring(response.text), ".notice")
    return html.fromstring(response.text, base_url=response.wsgi_request.get_full_path())


def edit_url(client, word, action, read, column=1, nth=0):
    """As the reader's script makes it."""
    document = page(client, read)
    head = document.cssselect("thead th")[column - 1]
    tokens = document.cssselect(f"tbody td:nth-child({column + 1}) [data-t]")
    written = [token.text_content() for token in tokens]
    at = [n for n in range(len(tokens)) if "".join(written[n : n + len(word)]) == word][nth]
    seen = "&".join(f"{name}={head.get(f'data-{name}')}" for name in ("of", "seen", "version"))
    ends = f"from={tokens[at].get('data-t')}&to={tokens[at + len(word) - 1].get('data-t')}"
    return f"{read.replace('?', 'edit/?')}&{seen}&{ends}&action={action}"
