"""The rows and the models after the structs were edited."""

from django.db import IntegrityError, connection

from shop.models import Product, Restaurant, Review, products

product = Product.objects.get()
assert (product.size, product.rank, product.grade) == ("x", 3, "Fair")
assert product.seen is None
assert Restaurant.objects.get().score == 2
assert products.Remark.objects.count() == 0

with connection.cursor() as cursor:
    entries = connection.introspection.get_constraints(cursor, "shop_product")
assert {"by_grade", "one_code", Product._meta.indexes[0].name} <= entries.keys()
try:
    Product.objects.update(grade="Poor")
    raise AssertionError("the new enum has no CHECK")
except IntegrityError:
    pass

# This struct has no class statement. Its abstract base has one, in another app.
review = Review.objects.create(product=product, text="Good")
assert (str(review), review.year()) == ("Good", review.created.year)
assert product.review_set.get() == review
