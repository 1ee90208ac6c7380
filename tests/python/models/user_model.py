from app.models import Account, Badge
from django.contrib.auth import get_user_model

from harness import equal, stored


def test_it_inherits_djangos_fields_and_manager():
    equal(get_user_model(), Account)
    account = Account.objects.create_user("name", karma=3)
    holder = stored(Badge, holder=account).holder
    equal((holder.username, holder.karma), ("name", 3))
