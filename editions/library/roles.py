"""Who may do what."""

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser
from django.db.models import Q

from editions.library.models import Editorship, Work


def may_edit(user: AbstractBaseUser | AnonymousUser, work: Work) -> bool:
    roles = Editorship.objects.filter(Q(work=work) | Q(work=None))
    return bool(user.pk and user.is_active) and roles.filter(user=user.pk).exists()
