from .places import Cheap, Place, Restaurant
from .products import Note, Product, Tag

__all__ = ["Cheap", "Note", "Place", "Product", "Restaurant", "Tag"]
