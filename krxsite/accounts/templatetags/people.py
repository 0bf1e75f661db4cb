from django import template

from editions.library.roles import is_editor, may_edit

register = template.Library()
register.filter(may_edit)
register.filter(is_editor)
