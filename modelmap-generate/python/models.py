"""This file is yours. Each struct of the app is a model, even without a class here.

To give a model methods, write its class on the generated base: `class Post(bases.Post)`.
"""

from . import modelmap_bases as bases  # noqa: F401
