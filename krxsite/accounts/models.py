from django.contrib.auth.models import AbstractUser


class User(AbstractUser):
    """Our own from the start, for Django cannot change the user model of a site in use."""
