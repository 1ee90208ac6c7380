//! `#[django(admin(...))]`.
//!
//! It adds no import, name or type to the context, so that it cannot change `models.py`.

use darling::Result;
use syn::{Expr, LitStr};

use super::Parts;
use crate::attrs::{self, Opt};
use crate::context::{Context, error, leak_slice, leak_str};
use crate::{literal, names};
use modelmap_core::check::Check;
use modelmap_core::python;
use modelmap_core::schema::{AdminName, AdminOption, ModelKind};

const LISTS: &[&str] = &[
    "list_display",
    "list_display_links",
    "list_editable",
    "list_filter",
    "list_select_related",
    "search_fields",
    "ordering",
    "fields",
    "exclude",
    "readonly_fields",
    "autocomplete_fields",
    "raw_id_fields",
    "filter_horizontal",
    "filter_vertical",
];
const SWITCHES: &[&str] = &[
    "actions_on_bottom",
    "actions_on_top",
    "preserve_filters",
    "save_as",
    "save_as_continue",
    "save_on_top",
    "show_full_result_count",
];
const COUNTS: &[&str] = &["list_per_page", "list_max_show_all"];
const TEXTS: &[&str] = &["empty_value_display", "search_help_text"];
const OTHERS: &[&str] = &["date_hierarchy", "fieldsets", "prepopulated_fields", "inlines", "mixins"];

pub fn parse(cx: &mut Context, admin: &Opt, kind: ModelKind, parts: &mut Parts) -> &'static [AdminOption] {
    if kind == ModelKind::Abstract {
        cx.fail(&admin.key, "an abstract model has no admin; put this on the models that use it");
    }
    if !matches!(admin.meta, syn::Meta::List(_)) {
        let is_on = cx.ok(admin.flag().map_err(|_| admin.error("write `admin = false` or `admin(...)`")));
        return if is_on == Some(false) {
            &[AdminOption { key: "admin", code: "False", names: &[] }]
        } else {
            &[]
        };
    }
    let given = admin.nested(cx).unwrap_or_default();
    if let [_, second] =
        given.iter().filter(|option| ["fields", "fieldsets"].contains(&&*option.name)).collect::<Vec<_>>()[..]
    {
        cx.fail(&second.key, "`fields` and `fieldsets` both lay out the form (admin.E005); keep one");
    }
    let mut options = Vec::new();
    for option in &given {
        let first_site = cx.next_site();
        let read = read(cx, option);
        let Some(read) = cx.ok(read) else { continue };
        if read.names_fields() && !read.names.is_empty() {
            parts.checks.push((Check::Admin(options.len()), first_site..cx.next_site()));
        }
        options.push(read);
    }
    leak_slice(options)
}

fn read(cx: &mut Context, option: &Opt) -> Result<AdminOption> {
    let key = leak_str(&option.name);
    let (mut code, mut names) = (String::new(), Vec::new());
    match key {
        _ if SWITCHES.contains(&key) => code += literal::boolean(option.flag()?),
        _ if COUNTS.contains(&key) => code = option.count(1, i32::MAX as usize, "")?.to_string(),
        _ if TEXTS.contains(&key) => code = python::string(&option.string()?.value()),
        _ if LISTS.contains(&key) => fields(cx, key, "", option.expr()?, &mut names)?,
        "date_hierarchy" => names.push(field(cx, key, "", option.string()?)?),
        "fieldsets" => {
            for item in option.items()? {
                let (title, list) = pair(item, "a fieldset is `(\"Title\", [\"field\", ...])`")?;
                fields(cx, key, &title.value(), list, &mut names)?;
            }
        }
        "prepopulated_fields" => {
            for target in option.nested(cx)? {
                fields(cx, key, &target.name, target.expr()?, &mut names)?;
            }
        }
        "inlines" => {
            for item in option.items()? {
                names.push(inline(cx, item)?);
            }
        }
        "mixins" => {
            for item in option.items()? {
                names.push(mixin(cx, attrs::string(item)?, &names)?);
            }
        }
        _ => return Err(option.unknown(&[LISTS, SWITCHES, COUNTS, TEXTS, OTHERS].concat())),
    }
    Ok(AdminOption { key, code: leak_str(code), names: leak_slice(names) })
}

fn fields(cx: &mut Context, key: &str, group: &str, list: &Expr, names: &mut Vec<AdminName>) -> Result<()> {
    let items = attrs::as_items(list).ok_or_else(|| error(list, "expected a list, such as `[\"title\"]`"))?;
    for item in items {
        names.push(field(cx, key, group, attrs::string(item)?)?);
    }
    Ok(())
}

fn field(cx: &mut Context, key: &str, group: &str, text: &LitStr) -> Result<AdminName> {
    let whole = leak_str(text.value());
    let prefixes: &[char] = match key {
        "ordering" => &['-'],
        "search_fields" => &['^', '=', '@'],
        _ => &[],
    };
    let (prefix, path) = whole.split_at(usize::from(whole.starts_with(prefixes)));
    // A field whose Rust name is a Python keyword may go by that name.
    if !names::is_identifier(path) && !names::is_keyword(path) {
        return Err(error(text, "expected the name of a field, such as \"title\" or \"author__name\""));
    }
    Ok(AdminName { group: leak_str(group), prefix, path, site: cx.site(text.span()) })
}

fn inline(cx: &mut Context, item: &Expr) -> Result<AdminName> {
    const FORM: &str =
        "an inline is `\"Model\"`, `\"app.Model\"`, or `(\"Model\", \"key\")` to choose among its keys";
    let (model, key) = match attrs::as_string(item) {
        Some(model) => (model, String::new()),
        None => pair(item, FORM).and_then(|(model, key)| Ok((model, attrs::string(key)?.value())))?,
    };
    Ok(AdminName {
        group: leak_str(key),
        prefix: "",
        path: leak_str(model.value()),
        site: cx.site(model.span()),
    })
}

fn mixin(cx: &mut Context, text: &LitStr, earlier: &[AdminName]) -> Result<AdminName> {
    let path = leak_str(text.value());
    if !path.contains('.') || !path.split('.').all(names::is_identifier) {
        return Err(error(text, "expected a dotted Python path, such as \"package.module.Name\""));
    }
    if earlier.iter().any(|other| other.path == path) {
        return Err(error(text, "this mixin is listed twice; remove one"));
    }
    Ok(AdminName { group: "", prefix: "", path, site: cx.site(text.span()) })
}

fn pair<'a>(item: &'a Expr, format: &str) -> Result<(&'a LitStr, &'a Expr)> {
    match attrs::as_items(item).as_deref() {
        Some(&[first, second]) => Ok((attrs::as_string(first).ok_or_else(|| error(item, format))?, second)),
        _ => Err(error(item, format)),
    }
}
