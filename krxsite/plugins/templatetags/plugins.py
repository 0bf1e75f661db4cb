import re
from typing import Any
from urllib.parse import urlencode

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString

from editions.library.models import Edition, Work
from editions.text.passage import Passage
from editions.text.search.query import LONGEST_PHRASE
from editions.text.span import Span
from krxsite.plugins.offering import (
    Offer,
    Words,
    offers_for_words,
    offers_for_work,
    plugins_of,
    site_of,
)

register = template.Library()


@register.simple_tag
def search_link(edition: Edition, passage: Passage, spans: list[Span]) -> SafeString:
    words = "".join(passage.quote(span, edition.text.script) for span in spans)
    words = words[:LONGEST_PHRASE]
    # In quotes, a text's own AND or * is no operator.
    query = f'"{words}"' if re.search("[A-Z?*()]", words) else words
    url = f"{reverse('search')}?{urlencode({'q': query})}"
    return format_html('<a href="{}" data-search="{}">Search for this</a>', url, LONGEST_PHRASE)


@register.inclusion_tag("plugins/offers.html", takes_context=True)
def offered(
    context: template.Context, edition: Edition, passage: Passage, spans: list[Span]
) -> dict[str, Any]:
    request, words = context["request"], Words(edition, passage, spans)
    plugins = plugins_of(request.user)
    offers = offers_for_words(plugins, words, site_of(request)) if plugins else []
    return {"offers": offers, "edition": edition}


@register.simple_tag(takes_context=True)
def work_offers(context: template.Context, work: Work, edition: Edition) -> list[Offer]:
    request = context["request"]
    return offers_for_work(plugins_of(request.user), work, edition, site_of(request))
