"""A column holds less than it did, or something else."""

from decimal import Decimal

from harness import equal

POST = "#[derive(DjangoModel)] struct Post { id: i64, %s }"
TAG = "#[derive(DjangoModel)] struct Tag { id: i64 }"
PRICE = "#[django(max_digits = %d, decimal_places = %d)] price: rust_decimal::Decimal,"


def test_every_problem_is_named_and_fitting_rows_pass(site):
    wide = PRICE % (8, 4) + "title: String, code: String, score: f64, hits: i64,"
    site.change(POST % f"{wide} note: Option<String>")
    fits = {"price": "1.5", "title": "é" * 120, "code": "a", "score": 2.0, "hits": 255}
    fails = {"price": "1.2345", "title": "x" * 300, "code": "x" * 51, "score": 1.5}
    site.add(
        "shop.Post", {"id": 1, "note": "", **fits}, {"id": 2, "hits": 256, **fails}
    )
    narrow = PRICE % (8, 2) + "#[django(max_length = 120)] title: String, "
    narrow += "#[django(slug)] code: String, score: i32, hits: u8, note: String"
    names = ("price", "title", "code", "score", "hits", "note")
    words = [f"shop.Post.{name}: in 1 row (key 2)" for name in names]
    site.is_refused(POST % narrow, *words)
    site.sql("DELETE FROM shop_post WHERE id = 2")
    site.change(POST % narrow)
    equal(
        site.values("shop.Post", *names), [(Decimal("1.5"), "é" * 120, "a", 2, 255, "")]
    )


def test_a_change_of_kind_keeps_the_value_or_is_refused(site):
    meta = "#[derive(DjangoField)] struct Meta { a: i32 }"
    site.change(TAG + POST % "tags: Vec<String>, n: String, owner: i64")
    site.add("shop.Post", {"id": 1, "tags": ["a"], "n": "12", "owner": 5})
    for fields, name in [
        ("tags: Vec<Tag>, n: String, owner: i64", "tags"),
        ("tags: Vec<i32>, n: String, owner: i64", "tags"),
        ("tags: Vec<String>, n: Meta, owner: i64", "n"),
        ("tags: Vec<String>, n: String, owner: Tag", "owner"),
    ]:
        site.is_refused(TAG + meta + POST % fields, f"shop.Post.{name}: in 1 row")
    site.add("shop.Tag", {"id": 5})
    site.change(TAG + POST % "tags: String, n: u8, owner: Tag")
    equal(site.values("shop.Post", "tags", "n", "owner"), [("a", 12, 5)])


def test_an_empty_column_becomes_anything(site):
    site.change(TAG + POST % "tags: Vec<String>, at: Option<i64>")
    site.add("shop.Post", {"id": 1, "tags": []})
    site.change(TAG + POST % "tags: Vec<Tag>, at: Option<uuid::Uuid>")
    equal(site.values("shop.Post", "tags", "at"), [(None, None)])
    site.manage("migrate", "shop", "0001")
    site.manage("migrate")
    site.sql("DELETE FROM shop_post")
    site.change(TAG.replace("i64", "uuid::Uuid") + POST % "tags: Vec<Tag>, at: Tag")


def test_json_is_looked_at_when_its_type_reads_less(site):
    source = "#[derive(DjangoField)] struct Meta { a: i32, %s }" + POST % "meta: Meta"
    site.change(source % "")
    site.add("shop.Post", {"id": 1, "meta": {"a": 1}})
    site.is_refused(source % "b: i32", "shop.Post.meta", "key 1", "#[serde(default)]")
    assert "No changes" in site.change(source % "#[serde(default)] b: i32")
    site.add("shop.Post", {"id": 2, "meta": {"a": 1, "b": 300}})
    site.is_refused(source % "#[serde(default)] b: u8", "1 row (key 2)")
    assert "Check the rows" in site.change(source % "#[serde(default)] b: u16")


def test_new_lists_and_generated_columns_need_no_answer(site):
    total = "n: %s, #[django(generated = n * %d)] total: i64,"
    site.change(POST % (total % ("i32", 2)))
    site.add("shop.Post", {"id": 1, "n": 5})
    more = "tags: Vec<String>, by: std::collections::HashMap<String, i32>"
    site.change(POST % (total % ("i64", 3) + more))
    equal(site.values("shop.Post", "total", "tags", "by"), [(15, [], {})])
    site.change(POST % f"n: i64, total: i64, {more}")
    equal(site.values("shop.Post", "total"), [15])


def test_new_constraints_and_unions_are_judged_first(site):
    union = TAG + "#[derive(DjangoField)] enum About { Tag(Tag), Post(Box<Post>) }"
    site.change(union + POST % "n: i32")
    site.add("shop.Post", {"id": 1, "n": 0}, {"id": 2, "n": 0})
    required = union + POST % "n: i32, about: About"
    site.is_refused(required, "shop.Post.about", "2 rows", "`Option`")
    unique = '#[django(unique, renamed_from = "n")] m: i32'
    site.is_refused(union + POST % unique, "shop.Post.m", "keys 1, 2", "unique")
    checked = (
        POST.replace("struct", '#[django(check(name = "n", condition = n > 0))] struct')
        % "n: i32"
    )
    site.is_refused(union + checked, "shop.Post.n", "2 rows", "constraint")
    site.change(union + POST % "n: i32, about: Option<About>")
    site.is_refused(required, "shop.Post.about", "2 rows")
    site.sql("UPDATE shop_post SET about_post_id = 1")
    site.change(required)


def test_a_refusal_in_one_app_comes_before_any_change_in_another(site):
    blog = '#[derive(DjangoModel)] #[django(app_label = "blog")] struct Page { id: i64, %s }'
    site.change(blog % "" + POST % "n: i32")
    site.add("shop.Post", {"id": 1, "n": -1})
    site.is_refused(blog % "a: Option<i32>" + POST % "n: u16", "shop.Post.n")


def test_an_f32_takes_only_the_numbers_that_it_holds_exactly(site):
    site.change(POST % "a: f64, b: i32")
    site.add("shop.Post", {"id": 1, "a": 1.5, "b": 7})
    site.add("shop.Post", {"id": 2, "a": 0.1, "b": 2**24 + 1})
    site.is_refused(POST % "a: f32, b: f32", "Post.a: in 1 row", "Post.b: in 1 row")


def test_a_struct_changes_while_it_becomes_a_list(site):
    source = """#[derive(DjangoChoices)] %s enum State { InReview }
        #[derive(DjangoField)] struct Meta { state: State }"""
    site.change(source % "" + POST % "meta: Meta")
    site.add("shop.Post", {"id": 1, "meta": {"state": "InReview"}})
    site.change(
        source % '#[serde(rename_all = "snake_case")]' + POST % "meta: Vec<Meta>"
    )
    equal(site.values("shop.Post", "meta"), [[{"state": "in_review"}]])


def test_a_json_key_that_comes_back_meets_its_old_values(site):
    source = "#[derive(DjangoField)] struct Meta { a: i32, %s }" + POST % "meta: Meta"
    site.change(source % "b: String")
    site.add("shop.Post", {"id": 1, "meta": {"a": 1, "b": "text"}})
    site.change(source % "")
    site.is_refused(source % "b: Option<i32>", "shop.Post.meta", "key 1")


def test_a_union_becomes_a_required_column_of_an_empty_table(site):
    union = TAG + "#[derive(DjangoField)] enum About { Tag(Tag), Post(Box<Post>) }"
    site.change(union + POST % "about: Option<About>")
    site.add("shop.Post", {"id": 1})
    site.is_refused(TAG + POST % "about: bool", "shop.Post.about", "no value")
    site.sql("DELETE FROM shop_post")
    site.change(TAG + POST % "about: bool")


def test_a_converted_field_that_becomes_unique(site):
    source = "#[derive(DjangoModel)] struct Item { id: i64, %s }"
    site.change(source % "code: i32")
    site.add("shop.Item", {"id": 1, "code": 5}, {"id": 2, "code": 5})
    unique = source % "#[django(unique, max_length = 12)] code: String"
    site.is_refused(unique, "shop.Item.code", "must be unique")


def test_a_unique_constraint_outlives_the_index_of_its_key(site):
    source = """
        #[derive(DjangoModel)] struct Owner { id: i64 }
        #[derive(DjangoModel)] #[django(%s)] struct Item { id: i64, %s owner: Owner }"""
    constraint, option = 'unique(fields = ["owner"])', "#[django(one_to_one)]"
    site.change(source % (constraint, ""))
    site.add("shop.Owner", {"id": 3})
    site.add("shop.Item", {"id": 1, "owner_id": 3})
    site.change(source % (constraint, option))
    site.change(source % ("", option))
    equal(site.values("shop.Item", "id", "owner"), [(1, 3)])
