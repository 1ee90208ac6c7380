//! What Django's `admin.*` checks, or a page when it is opened, would refuse in the user's options.

use super::defaults::{is_chosen, is_editable, search_fields};
use super::has_pages;
use super::lookup::{Found, Site};
use modelmap_core::column::Column;
use modelmap_core::registry::Kind;
use modelmap_core::schema::{AdminOption, FieldOption, Model};

/// The lookups that a search may end in.
const SEARCHES: [&str; 11] = [
    "exact",
    "iexact",
    "contains",
    "icontains",
    "startswith",
    "istartswith",
    "endswith",
    "iendswith",
    "regex",
    "iregex",
    "search",
];

/// Why the option cannot take this name, with the remedy.
pub fn objection(
    site: &Site<'_>,
    model: &'static Model,
    option: &AdminOption,
    found: &Found,
) -> Option<&'static str> {
    let is_nested = found.path.contains("__") && found.path != "__str__";
    let may_nest = [
        "list_display",
        "list_display_links",
        "list_filter",
        "list_select_related",
        "search_fields",
        "ordering",
        "date_hierarchy",
    ];
    if is_nested && !may_nest.contains(&option.key) {
        return Some("goes through a relation; name one of the model's own fields");
    }
    if option.key == "list_display" && found.is_plural {
        return Some(
            "has many values for a row (admin.E109); show it through a method of a class in `mixins`",
        );
    }
    let Some(column) = &found.column else {
        let is_key = ["pk", "id"].contains(&found.path.as_str()) && !model.is_open();
        let takes_key = option.takes_methods() || ["ordering", "search_fields"].contains(&option.key);
        return (is_key && !takes_key)
            .then_some("is the key that Django adds; name one of the struct's fields");
    };
    let (kind, is_relation) = (column.mapping().kind, column.target().is_some());
    // The rest of the name belongs to a model that Python owns.
    if is_relation && found.lookups > 0 {
        return None;
    }
    let is_search = |lookup| SEARCHES.contains(&lookup);
    let (is_wrong, objection) = match option.key {
        "search_fields" if is_relation => {
            (true, "is a relation; search one of its fields, as in `author__name`")
        }
        "search_fields" => (
            found.lookups > 0
                && !kind.is(Kind::Json)
                && !found.path.rsplit("__").next().is_some_and(is_search),
            "does not end in a lookup for text; end it in the field, or in one such as `__iexact`",
        ),
        "ordering" => (
            found.lookups > 0 && kind.is(Kind::Text),
            "goes on after a field that is no relation; end it there",
        ),
        _ if found.lookups > 0 => (true, "goes on after a field that is no relation; end it there"),
        "date_hierarchy" => (
            !matches!(kind, Kind::Date | Kind::DateTime) || column.has(FieldOption::Generated),
            "is not a stored date (admin.E128); name a date or a timestamp",
        ),
        "list_select_related" => {
            (!column.is_to_one() || found.is_plural, "is not a relation to one row; remove it")
        }
        "list_editable" => (
            !is_editable(column) || column.is_primary_key() || column.is_to_many(),
            "cannot be edited in a list (admin.E125); remove it",
        ),
        "fields" | "fieldsets" => (
            column.has(FieldOption::Through),
            "has a through model (admin.E013); remove it, as its rows have an inline",
        ),
        "autocomplete_fields" if is_chosen(column) => (
            site.target(model, column).is_some_and(|target| !can_be_searched(site, target)),
            "leads to a model without an admin that searches (admin.E039, admin.E040); give it one, or use `raw_id_fields`",
        ),
        "autocomplete_fields" | "raw_id_fields" => {
            (!is_chosen(column), "is not a relation that the form has (admin.E003, admin.E038); remove it")
        }
        "filter_horizontal" | "filter_vertical" => (
            !is_chosen(column) || !column.is_to_many(),
            "is not a many-to-many field that the form has (admin.E020); remove it",
        ),
        "prepopulated_fields" => {
            (!is_editable(column), "is not in the form; name a field that can be edited")
        }
        _ => return None,
    };
    is_wrong.then_some(objection)
}

pub fn can_be_searched(site: &Site<'_>, model: &'static Model) -> bool {
    has_pages(model)
        && match model.decl.admin_option("search_fields") {
            Some(option) => !option.names.is_empty(),
            None => !search_fields(site, model).is_empty(),
        }
}

pub fn can_be_prepopulated(column: &Column) -> bool {
    is_editable(column) && column.mapping().kind.is(Kind::Text)
}

/// The rules between the options of the list, each given as Django spells its names.
pub fn list_problems(shown: &[String], links: Option<&[String]>, editable: &[String]) -> Vec<String> {
    let mut problems = Vec::new();
    for (key, id, names) in
        [("list_display_links", "E111", links.unwrap_or_default()), ("list_editable", "E122", editable)]
    {
        let hidden = names.iter().filter(|name| !shown.contains(name));
        problems.extend(
            hidden.map(|name| {
                format!("in `{key}`, `{name}` is not in `list_display` (admin.{id}); add it there")
            }),
        );
    }
    let links = links.filter(|links| !links.is_empty()).unwrap_or(&shown[..shown.len().min(1)]);
    problems.extend(editable.iter().filter(|name| links.contains(name)).map(|name| {
        format!("in `list_editable`, `{name}` is the link to the row (admin.E123, admin.E124); name another column in `list_display_links`")
    }));
    problems
}
