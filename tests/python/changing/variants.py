"""An enum changes, and each row keeps its variant."""

from harness import equal

USER = """
#[derive(DjangoChoices)] %s
#[derive(DjangoModel)] struct User { id: i64, %s }
"""
ROLES = "#[repr(i16)] enum Role { %s }"


def users(site, field, *values):
    site.add("shop.User", *({"id": n, field: v} for n, v in enumerate(values, 1)))


def test_numbers_move_under_a_unique_column_and_back(site):
    fields = "role: Role, #[django(unique)] only: Option<Role>"
    site.change(USER % (ROLES % "Admin, Editor, Viewer", fields))
    site.add("shop.User", *({"id": n + 1, "role": n, "only": n} for n in range(3)))
    site.change(USER % (ROLES % "Owner, Editor, Viewer, Admin", fields))
    equal(site.values("shop.User", "role", "only"), [(3, 3), (1, 1), (2, 2)])
    assert "UPDATE" in site.manage("sqlmigrate", "shop", "0002")

    site.add("shop.User", {"id": 9, "role": 0})
    status, output = site.attempt("migrate", "shop", "0001")
    assert status and "Owner" in output, output
    site.sql("DELETE FROM shop_user WHERE id = 9")
    if site.vendor != "mysql":
        site.manage("migrate", "shop", "0001")
        equal(site.values("shop.User", "role", "only"), [(0, 0), (1, 1), (2, 2)])


def test_text_is_respelt_and_becomes_a_number(site):
    fields = "state: State, past: Vec<State>"
    site.change(USER % ("enum State { Draft, InReview }", fields))
    site.add("shop.User", {"id": 1, "state": "InReview", "past": ["Draft", "InReview"]})
    renamed = 'enum State { Draft, #[django(renamed_from = "InReview")] BeingRead }'
    site.is_refused(
        USER % ("enum State { Draft, BeingRead }", fields), "User.state", "renamed_from"
    )
    site.change(USER % (renamed, fields))
    equal(
        site.values("shop.User", "state", "past"),
        [("BeingRead", ["Draft", "BeingRead"])],
    )
    snake = '#[serde(rename_all = "snake_case")]'
    site.change(USER % (snake + renamed, fields))
    equal(
        site.values("shop.User", "state", "past"),
        [("being_read", ["draft", "being_read"])],
    )
    site.change(USER % (f"{snake} #[repr(u8)] {renamed}", fields))
    equal(site.values("shop.User", "state", "past"), [(1, ["draft", "being_read"])])
    site.manage("migrate", "shop", "0001")
    equal(site.sql("SELECT state FROM shop_user"), [("InReview",)])


def test_a_number_that_another_variant_takes_is_not_guessed_at(site):
    site.change(USER % (ROLES % "Admin, Editor, Viewer", "role: Role"))
    users(site, "role", 0, 1)
    edited = USER % (ROLES % "Admin, Auditor, Viewer", "role: Role")
    site.is_refused(edited, "shop.User.role", "1 row (key 2)", "Editor", "renamed_from")
    site.change(USER % (ROLES % "Admin, Editor, Auditor", "role: Role"))
    output = site.change(USER % (ROLES % "Admin, Editor, Auditor, Guest", "role: Role"))
    assert "Check the rows" not in output


def test_flags_move_and_a_held_one_stays(site):
    flags, field = "#[django(flags)] enum Can { %s }", "#[django(flags = Can)] can: u8"
    site.change(USER % (flags % "Read = 1, Write = 2, Share = 4", field))
    users(site, "can", 0, 1, 3, 6)
    site.change(USER % (flags % "Read = 2, Write = 1, Share = 64", field))
    equal(site.values("shop.User", "can"), [0, 2, 3, 65])
    without = USER % (flags % "Read = 2, Share = 64", field)
    site.is_refused(without, "shop.User.can", "2 rows (keys 3, 4)", "Write")


def test_one_variant_becomes_a_list_and_is_never_read_as_json(site):
    state = 'enum State { #[django(value = "null")] None, #[django(value = "1")] One }'
    site.change(USER % (state, "state: State"))
    users(site, "state", "null", "1")
    site.change(USER % (state, "state: Vec<State>"))
    equal(site.values("shop.User", "state"), [["None"], ["One"]])
    if site.vendor == "postgresql":
        site.change(USER % (state, "#[django(array)] state: Vec<State>"))
        equal(site.values("shop.User", "state"), [["null"], ["1"]])
        swapped = state.replace('"1"', '"x"').replace('"null"', '"1"')
        site.change(USER % (swapped, "#[django(array)] state: Vec<State>"))
        equal(site.values("shop.User", "state"), [["1"], ["x"]])


def test_an_enum_that_is_a_key_takes_the_keys_to_it_along(site):
    source = """
    #[derive(DjangoChoices)] #[repr(i16)] enum Tier { %s }
    #[derive(DjangoModel)] struct Plan { #[django(primary_key)] tier: Tier, price: i32 }
    #[derive(DjangoModel)] struct User { id: i64, plan: Plan, tried: Vec<Plan> }
    """
    site.change(source % "Free, Paid")
    site.add("shop.Plan", {"tier": 0, "price": 0}, {"tier": 1, "price": 9})
    users(site, "plan_id", 1)
    site.sql("INSERT INTO shop_user_tried (user_id, plan_id) VALUES (1, 0)")
    site.change(source % "Paid, Free")
    equal(site.values("shop.User", "plan", "plan__price", "tried__price"), [(0, 9, 0)])


def test_an_app_without_a_record_is_read_by_its_labels(site):
    site.change(USER % (ROLES % "Admin, Editor", "role: Role, tags: Vec<Role>"))
    site.add("shop.User", {"id": 1, "role": 1, "tags": ["Admin"]})
    site.forget_record()
    files = site.files()
    site.manage("makemigrations", "--check")
    equal(site.files(), files)
    assert "No changes detected" in site.manage("makemigrations")
    equal({path.parent.name for path in site.files() - files}, {"_record"})
    site.forget_record()
    site.change(USER % (ROLES % "Owner, Admin, Editor", "role: Role, tags: Vec<Role>"))
    equal(site.values("shop.User", "role", "tags"), [(2, ["Admin"])])


def test_a_renamed_variant_goes_back_under_a_renamed_member(site):
    source = """
        #[derive(DjangoChoices, serde::Serialize, serde::Deserialize)] enum Venue { %s }
        #[derive(DjangoField, serde::Serialize, serde::Deserialize)]
        struct Plan { %s: Venue }
        #[derive(DjangoModel)] struct Trip { id: i64, plan: Plan }"""
    site.change(source % ("Home", "at"))
    site.add("shop.Trip", {"id": 1, "plan": {"at": "Home"}})
    renamed = '#[django(renamed_from = "Home")] House', '#[serde(alias = "at")] place'
    site.change(source % renamed)
    site.manage("migrate", "shop", "0001")
    equal(site.values("shop.Trip", "plan"), [{"at": "Home"}])
