"""The admin, in a zone that is an hour ahead of UTC in winter."""

from admin_site.settings import *

TIME_ZONE = "Europe/Berlin"
