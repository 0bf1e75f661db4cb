"""Who may do what."""

from editions.library.models import Editorship, User, Work


def may_read(user: User, work: Work) -> bool:
    return not work.private or Work.objects.visible_to(user).filter(pk=work.pk).exists()


def may_edit(user: User, work: Work) -> bool:
    return Work.objects.edited_by(user).filter(pk=work.pk).exists()


def is_site_editor(user: User) -> bool:
    roles = Editorship.objects.filter(work=None)
    return bool(user.pk and user.is_active) and roles.filter(user=user.pk).exists()


def is_editor(user: User) -> bool:
    """Of any work at all."""
    return bool(user.pk and user.is_active) and Editorship.objects.filter(user=user.pk).exists()
