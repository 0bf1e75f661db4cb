from typing import Any
from urllib.parse import urlencode

from django import template
from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString

from editions.layers import permissions
from editions.library.models import Edition
from editions.text.layers import kinds
from editions.text.layers.operations import Operation
from editions.text.search.marking import split_at
from editions.text.search.query import LONGEST_PHRASE
from krxsite.reader.address import Address

register = template.Library()
register.filter(kinds.describe)
register.filter(permissions.may_revert)


@register.filter
def body(operation: Operation) -> str:
    return kinds.kind_of(operation.kind).body(operation.payload)


@register.filter
def lit_at(text: str, keys: str) -> SafeString:
    """With a search's match marked."""
    parts = split_at(text, [tuple(keys[:LONGEST_PHRASE])] if keys else [])
    pairs = zip(parts[1::2], parts[2::2], strict=True)
    return escape(parts[0]) + format_html_join("", '<mark class="lit">{}</mark>{}', pairs)


@register.filter
def is_remark(operation: Operation) -> bool:
    """What it says does not show in the text itself."""
    return not kinds.revises(operation)


@register.filter
def with_breaks(text: str) -> SafeString:
    """With a sign for each division of phrases."""
    sign = '<i class="break" role="img" title="Phrase division"></i>'
    return SafeString(sign.join(map(escape, text.split("\n"))))


@register.simple_tag(takes_context=True)
def edit_link(
    context: template.Context, address: Address, edition: Edition, action: str, **more: Any
) -> SafeString:
    """The attributes of a link that opens the edit form in the pane. `first` stands for `from`."""
    stack = context["stacks"][edition]
    parameters = {"of": edition, "seen": stack, "version": stack.text.version, "action": action}
    parameters |= {"from" if name == "first" else name: value for name, value in more.items()}
    query = urlencode({name: str(value) for name, value in parameters.items()}, safe=",@")
    url = f"{address.path}edit/?{address.query}&{query}"
    return format_html('href="{0}" hx-get="{0}" hx-target="#pane" hx-swap="innerHTML"', url)
