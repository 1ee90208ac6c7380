from datetime import date
from decimal import Decimal

from harness import equal, refused
from shop import models
from shop.models import Category, Coupon, Customer, Order


def new_order(**values):
    customer = Customer.objects.create(email="buyer@example.com", name="Buyer")
    return Order.objects.create(customer=customer, **values)


def test_an_order_adds_up():
    day = date(2030, 1, 1)
    coupon = Coupon.objects.create(code="TEN", percent_off=10, starts=day, ends=day)
    category = Category.objects.create(name="Tea", slug="tea")
    tea = models.Product.objects.create(
        sku="T-1", price=Decimal("4.50"), category=category
    )
    order = new_order(coupon=coupon)
    equal(order.total(), 0)
    order.lines.create(product=tea, quantity=3, unit_price=tea.price)
    equal(list(order.products.all()), [tea])
    equal((order.subtotal(), order.total()), (Decimal("13.50"), Decimal("12.15")))


def test_a_shipped_order_needs_its_date():
    with refused():
        new_order(status="shipped")


def sell_a_product():
    test_an_order_adds_up()
    models.Product.objects.get().tags.create(name="green")


def find_it_as_an_article():
    (tea,) = Order.objects.get().products.all()
    equal((type(tea), tea.code), (models.Article, "T-1"))
    equal((tea.category.name, tea.tags.get().name), ("Tea", "green"))
    equal(Order.objects.get().total(), Decimal("12.15"))
