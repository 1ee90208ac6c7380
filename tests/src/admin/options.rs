//! `#[django(admin(...))]`.

use chrono::{DateTime, Utc};
use modelmap::DjangoModel;
use modelmap_build::scan;
use modelmap_generate::File;

use super::site;
use crate::support::{Database, models};

#[derive(DjangoModel)]
#[django(display = "label")]
struct Shelf {
    label: String,
}

#[derive(DjangoModel)]
#[django(admin(
    list_display = ["title", "shout", "shelf__label", "pages", "blurb"],
    list_display_links = ["title"],
    list_editable = ["pages", "blurb"],
    list_filter = ["shelf_id", "shelf__label", "from"],
    search_fields = ["^title", "shelf__label", "chapter__heading"],
    ordering = ["-pages"],
    date_hierarchy = "added",
    fieldsets = [("", ["title", "slug", "shelf"]), ("More", ["pages", "blurb", "from", "added", "shout"])],
    readonly_fields = ["shout"],
    prepopulated_fields(slug = ["title"]),
    raw_id_fields = ["shelf"],
    inlines = ["Chapter", ("app.Swap", "taken")],
    list_per_page = 50,
    save_on_top,
    empty_value_display = "a \"gap\"",
    mixins = ["app.book_mixin.BookAdmin"],
))]
struct Book {
    title: String,
    #[django(slug)]
    slug: String,
    #[django(foreign_key = Shelf)]
    shelf_id: i64,
    pages: u16,
    blurb: Option<String>,
    from: Option<bool>,
    #[django(auto_now_add)]
    added: DateTime<Utc>,
}

#[derive(DjangoModel)]
#[django(admin = false)]
struct Chapter {
    book: Book,
    heading: String,
}

#[derive(DjangoModel)]
#[django(admin(fields = ["id", "given", "taken"]))]
struct Swap {
    given: Book,
    #[django(related_name = "taken_in")]
    taken: Book,
}

#[test]
fn options_a_mixin_and_a_hand_written_module_tune_the_pages() {
    site("admin-tuned", Database::Sqlite)
        .copy("admin_site/book_mixin.py", "app/book_mixin.py")
        .copy("admin_site/admin_extra.py", "app/admin_extra.py")
        .export(|export| (models![Chapter, Swap])(export.admin(true)))
        .verify("admin_site/tuned.py");
}

fn render(attribute: &str) -> Result<Vec<File>, String> {
    let source = format!(
        "use modelmap::DjangoModel;
        #[derive(DjangoModel)] #[django(admin = false)] struct Tag {{ name: String }}
        #[derive(DjangoModel)] struct Link {{ source: Post, target: Post }}
        #[derive(DjangoModel)] #[django({attribute})]
        struct Post {{ title: String, views: i32, main: Tag, tags: Vec<Tag>, #[django(editable = false)] fixed: i32 }}"
    );
    let mut project = scan::source("blog", &source)?;
    project.extras.admin = true;
    project.render().map_err(|errors| errors.join("\n"))
}

#[test]
fn no_option_changes_the_models() {
    let models =
        |attribute| render(attribute).unwrap().into_iter().find(|file| file.name == "models.py").unwrap();
    for attribute in [
        "admin = false",
        r#"admin(ordering = ["title"], inlines = [("Link", "source")], mixins = ["blog.views.title"])"#,
    ] {
        assert_eq!(models(attribute), models(""), "{attribute}");
    }
}

#[test]
fn what_django_would_refuse_is_an_error() {
    for (options, message) in [
        (r#"list_dispaly = ["title"]"#, "Did you mean `list_display`?"),
        (r#"list_display = ["titel"]"#, "`Post` has no field `titel`"),
        (r#"list_filter = ["titel"], mixins = ["a.B"]"#, "`Post` has no field `titel`"),
        (r#"list_display = ["main__nmae"]"#, "`Tag` has no field `nmae`"),
        (r#"list_display = ["tags"]"#, "admin.E109"),
        (r#"list_display = ["title"], list_display_links = ["views"]"#, "admin.E111"),
        (r#"list_display = ["title"], list_editable = ["views"]"#, "admin.E122"),
        (r#"list_editable = ["title"]"#, "admin.E124"),
        (r#"list_editable = ["fixed"]"#, "admin.E125"),
        (r#"list_filter = ["title__size"]"#, "goes on after a field"),
        (r#"list_select_related = ["tags"]"#, "not a relation to one row"),
        (r#"list_per_page = 0"#, "from 1 to"),
        (r#"search_fields = ["main"]"#, "search one of its fields"),
        (r#"search_fields = ["title__like"]"#, "a lookup for text"),
        (r#"date_hierarchy = "views""#, "admin.E128"),
        (r#"fields = ["title"], fieldsets = []"#, "admin.E005"),
        (r#"fields = ["title", "title"]"#, "named twice"),
        (r#"fields = ["main__name"]"#, "goes through a relation"),
        (r#"autocomplete_fields = ["main"]"#, "admin.E039"),
        (r#"raw_id_fields = ["title"]"#, "admin.E003"),
        (r#"filter_horizontal = ["main"]"#, "admin.E020"),
        (r#"prepopulated_fields(main = ["title"])"#, "admin.E028"),
        (r#"prepopulated_fields(slug = ["title"])"#, "no field `slug`"),
        (r#"prepopulated_fields(title = ["views"]), exclude = ["views"]"#, "`views` is not in the form"),
        (r#"inlines = ["Lnik"]"#, "there is no model `Lnik`"),
        (r#"inlines = ["Tag"]"#, "no such key to `Post`"),
        (r#"inlines = ["Link"]"#, r#"as in `("Link", "source")`"#),
        (r#"mixins = ["Mixin"]"#, "a dotted Python path"),
    ] {
        let error = render(&format!("admin({options})")).expect_err(options);
        assert!(error.contains(message), "{options}: {error}");
    }
    assert!(render("abstract, admin = false").unwrap_err().contains("an abstract model has no admin"));
}

#[test]
fn an_option_for_pages_that_cannot_exist_is_an_error() {
    let source = r#"#[derive(modelmap::DjangoModel)]
        #[django(primary_key = ["a", "b"], admin(list_per_page = 5))] struct Pair { a: i32, b: i32 }"#;
    let mut project = scan::source("app", source).unwrap();
    project.extras.admin = true;
    assert!(project.render().unwrap_err()[0].contains("`list_per_page` has no effect"));
}
