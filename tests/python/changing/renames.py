"""A struct or a field gets another name, or another app."""

from django.apps import apps

from harness import equal

from .site import CONTRIB

BANK = """
#[derive(DjangoModel)] struct Account { id: i64, name: String }
#[derive(DjangoModel)] #[django(index(fields = ["source", "target"]))] %s
struct %s { id: i64, source: Account, target: Account, %s: u8, watchers: Vec<Account> }
#[derive(DjangoModel)] struct Note { id: i64, about: %s, seen: Vec<%s> }
"""


def bank(name="Transfer", attribute="", amount="amount"):
    return BANK % (attribute, name, amount, name, name)


def fill_bank(site):
    site.change(bank())
    site.add("shop.Account", {"id": 1}, {"id": 2})
    site.add("shop.Transfer", {"id": 7, "source_id": 1, "target_id": 2, "amount": 9})
    site.add("shop.Note", {"id": 3, "about_id": 7})
    site.run(lambda: apps.get_model("shop.Transfer").objects.get().watchers.add(2))
    site.run(lambda: apps.get_model("shop.Note").objects.get().seen.add(7))


def check_bank(site, label, amount="amount"):
    names = ("id", "source", "target", amount, "watchers")
    equal(site.values(label, *names), [(7, 1, 2, 9, 2)])
    equal(site.values("shop.Note", f"about__{amount}", "seen"), [(9, 7)])


def granted():
    user = apps.get_model("auth.User").objects.get()
    kinds = apps.get_model("contenttypes.ContentType").objects
    kinds = kinds.exclude(app_label__in=["auth", "contenttypes"]).order_by("model")
    return user.get_all_permissions(), [kind.natural_key()[1] for kind in kinds]


def grant():
    wanted = apps.get_model("auth.Permission").objects.get(codename="change_transfer")
    apps.get_model("auth.User").objects.create().user_permissions.add(wanted)


def test_a_struct_and_a_field_are_renamed_then_moved(site):
    site.apps += CONTRIB
    fill_bank(site)
    site.run(grant)
    amount = '#[django(renamed_from = "amount")] cents'
    renamed = bank("Payment", '#[django(renamed_from = "Transfer")]', amount)
    assert "Rename model Transfer to Payment" in site.change(renamed)
    check_bank(site, "shop.Payment", "cents")
    equal(site.run(granted), ({"shop.change_payment"}, ["account", "note", "payment"]))

    moved = '#[django(app_label = "bank", renamed_from = "shop.Payment")]'
    site.change(bank("Payment", moved, amount))
    check_bank(site, "bank.Payment", "cents")
    equal(site.run(granted), ({"bank.change_payment"}, ["account", "note", "payment"]))

    site.manage("migrate", "shop", "0001")
    site.build(bank())
    check_bank(site, "shop.Transfer")
    equal(site.run(granted)[0], {"shop.change_transfer"})


def test_without_the_attribute_nothing_is_written(site):
    fill_bank(site)
    for source, old in [
        (bank("Payment"), '"Transfer"'),
        (bank("Payment", amount="cents"), '"Transfer"'),
        (bank(attribute='#[django(app_label = "bank")]'), '"shop.Transfer"'),
        (bank().replace("target", "payee"), '"target"'),
    ]:
        site.is_refused(source, f"renamed_from = {old}", by="makemigrations")
    site.build(bank("Payment").replace("target", "payee"))
    output = site.manage("makemigrations", answers="y\ny\n")
    assert "Was the model shop.Transfer renamed to Payment?" in output
    site.manage("migrate")
    equal(site.values("shop.Payment", "source", "payee", "watchers"), [(1, 2, 2)])


POST = "#[derive(DjangoModel)] struct Post { id: i64, %s }"


def test_a_removal_and_an_addition_that_are_no_rename(site):
    site.change(POST % "a: Option<String>, b: Option<String>, c: Option<String>")
    site.add("shop.Post", {"id": 1, "a": "a", "b": "b", "c": "c"})
    site.change(POST % "b: Option<String>, c: Option<String>, n: Option<i32>")
    site.change(POST % "c: Option<String>, n: Option<i32>")
    site.build(POST % "d: Option<String>, n: Option<i32>")
    equal(site.manage("makemigrations", answers="n\n").count("renamed"), 1)
    site.manage("migrate")
    equal(site.values("shop.Post", "d", "n"), [(None, None)])


def test_names_are_swapped_once_and_used_again(site):
    team = "#[derive(DjangoModel)] struct Team { id: i64 }"
    key = "#[django(foreign_key = Team%s)] %s: Option<i64>,"
    site.change(team + POST % (key % ("", "owner") + key % ("", "guest")))
    site.add("shop.Team", {"id": 1}, {"id": 2})
    site.add("shop.Post", {"id": 1, "owner_id": 1, "guest_id": 2})
    swapped = key % (', renamed_from = "guest"', "owner")
    swapped += key % (', renamed_from = "owner"', "guest")
    site.change(team + POST % swapped)
    site.change(team + POST % f"{swapped} more: Vec<i32>")
    equal(site.values("shop.Post", "owner", "guest", "more"), [(2, 1, [])])

    kept = key % (', renamed_from = "owner"', "keeper")
    site.change(team + POST % (kept + key % ("", "guest")))
    site.change(team + POST % (kept + key % ("", "guest") + key % ("", "owner")))
    equal(site.values("shop.Post", "keeper", "guest", "owner"), [(2, 1, None)])
    greedy = kept + key % (', renamed_from = "owner"', "guest") + key % ("", "owner")
    greedy = greedy.replace(', renamed_from = "owner"', "", 1)
    site.is_refused(team + POST % greedy, "Post.guest", by="makemigrations")


FAMILY = """
#[derive(DjangoModel)] %s struct %s { id: i64, name: String, friends: Vec<Self> }
#[derive(DjangoModel)] #[django(extends = %s)] struct Cafe { seats: i32 }
#[derive(DjangoModel)] #[django(extends = %s, proxy)] struct Sight {}
#[derive(DjangoField)] enum Subject { %s(%s), Review(Box<Review>) }
#[derive(DjangoModel)] struct Review { id: i64, subject: Subject }
"""


def test_a_parent_and_the_variant_of_a_union_are_renamed(site):
    site.change(FAMILY % ("", *["Place"] * 5))
    site.add("shop.Cafe", {"id": 1, "name": "Rex", "seats": 4})
    site.add("shop.Review", {"id": 1, "subject_place_id": 1})
    site.run(lambda: apps.get_model("shop.Place").objects.get().friends.add(1))
    was = '#[django(renamed_from = "Place")]'
    site.change(FAMILY % (was, "Venue", "Venue", "Venue", f"{was} Venue", "Venue"))
    equal(site.values("shop.Cafe", "name", "seats", "friends"), [("Rex", 4, 1)])
    equal(site.values("shop.Review", "subject_venue__name"), ["Rex"])
    without = FAMILY % (was, "Venue", "Venue", "Venue", "Tag", "Tag")
    without += "#[derive(DjangoModel)] struct Tag { id: i64 }"
    site.is_refused(without, "Review.subject_venue", "1 row (key 1)")


def test_keys_to_a_child_outlive_the_name_of_its_parent(site):
    source = """#[derive(DjangoModel)] %s { id: i64 }
        #[derive(DjangoModel)] #[django(extends = %s)] struct Kiosk { tills: i32 }
        #[derive(DjangoModel)] struct Sale { id: i64, kiosk: Kiosk }"""
    site.change(source % ("struct Place", "Place"))
    site.add("shop.Kiosk", {"id": 7, "tills": 1})
    site.add("shop.Sale", {"id": 1, "kiosk_id": 7})
    site.change(source % ('#[django(renamed_from = "Place")] struct Site', "Site"))
    site.add("shop.Sale", {"id": 2, "kiosk_id": 7})
    equal(site.values("shop.Sale", "kiosk__tills"), [1, 1])


def test_a_model_goes_with_the_keys_and_constraints_that_name_it(site):
    site.change("""
        #[derive(DjangoModel)] #[django(unique(fields = ["up", "last"]))]
        struct Account { id: i64, up: Option<Box<Account>>, last: Option<Box<Sale>> }
        #[derive(DjangoModel)] #[django(unique(fields = ["n", "payer"]))]
        struct Sale { id: i64, n: i32, payer: Option<Account> }""")
    site.add("shop.Sale", {"id": 1, "n": 5})
    site.change("#[derive(DjangoModel)] struct Sale { id: i64, n: i32 }")
    equal(site.values("shop.Sale", "n"), [5])


def test_a_key_takes_the_column_of_a_field_with_another_name(site):
    source = "#[derive(DjangoModel)] struct Wagon { id: i64, %s }"
    site.change(source % "next_id: u8, #[django(foreign_key = Wagon)] after: i64")
    site.add("shop.Wagon", {"id": 1, "next_id": 9, "after_id": 1})
    fields = """#[django(renamed_from = "next_id")] after: u8,
        #[django(foreign_key = Wagon, renamed_from = "after")] next_id: i64"""
    site.change(source % fields)
    equal(site.values("shop.Wagon", "after", "next"), [(9, 1)])


def test_a_child_goes_while_its_parent_is_renamed(site):
    site.change("""
        #[derive(DjangoModel)] struct Place { id: i64, #[django(unique)] n: u8 }
        #[derive(DjangoField)] enum Near { Place(Place), Kiosk(Box<Kiosk>) }
        #[derive(DjangoModel)] #[django(extends = Place)]
        struct Kiosk { near: Option<Near> }""")
    site.add("shop.Kiosk", {"id": 7, "n": 1})
    site.change("""
        #[derive(DjangoModel)] #[django(renamed_from = "Place")]
        struct Site { id: i64, #[django(unique)] n: u8 }""")
    equal(site.values("shop.Site", "id", "n"), [(7, 1)])


def test_a_parent_and_its_child_swap_names_above_a_grandchild(site):
    source = """
        #[derive(DjangoModel)] #[django(%s)] struct %s { id: i64, a: u8 }
        #[derive(DjangoModel)] #[django(extends = %s, %s)] struct %s { b: u8 }
        #[derive(DjangoModel)] #[django(extends = %s)] struct Stall { c: u8 }"""
    site.change(source % ("", "Place", "Place", "", "Kiosk", "Kiosk"))
    site.add("shop.Stall", {"id": 7, "a": 1, "b": 2, "c": 3})
    kiosk, place = 'renamed_from = "Place"', 'renamed_from = "Kiosk"'
    site.change(source % (kiosk, "Kiosk", "Kiosk", place, "Place", "Place"))
    equal(site.values("shop.Stall", "id", "a", "b", "c"), [(7, 1, 2, 3)])


def test_a_deleted_migration_takes_back_what_was_recorded_for_other_apps(site):
    source = """
        #[derive(DjangoModel)] #[django(%s)] struct %s { id: i64, a: u8 }
        #[derive(DjangoModel)] #[django(%s)] struct %s { id: i64, b: String }
        #[derive(DjangoModel)] #[django(app_label = "depot")] struct Bin { id: i64, %s }"""
    site.change(source % ("", "Cart", "", "Wagon", ""))
    site.add("shop.Cart", {"id": 1, "a": 5})
    swap = ('renamed_from = "Cart"', "Wagon", 'renamed_from = "Wagon"', "Cart")
    site.change(source % (*swap, ""))
    site.build(source % ("", "Wagon", "", "Cart", "size: Option<u8>"))
    site.manage("makemigrations", "--noinput")
    (migration,) = site.dir.glob("depot/migrations/0002_*.py")
    migration.unlink()
    site.change(source % (*swap, ""))
    equal(site.values("shop.Wagon", "id", "a"), [(1, 5)])
