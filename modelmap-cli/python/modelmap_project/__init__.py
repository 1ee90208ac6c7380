"""The Django project that `modelmap init` wrote. It is yours to change."""
