from django import template

from krxsite.protocols.citing import Citation, cite
from krxsite.protocols.urns import work_urn

register = template.Library()
register.filter(work_urn)


@register.simple_tag(takes_context=True)
def cite_section(context: template.Context) -> Citation:
    address = context["address"]
    return cite(context["request"], address, context["section"], context["stacks"][address.lead])
