"""A project with what an import cannot carry over, and with no database."""

SECRET_KEY = "test"
INSTALLED_APPS = ["notes"]
