"""The entry point for a WSGI server, such as Gunicorn."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "modelmap_project.settings")
application = get_wsgi_application()
