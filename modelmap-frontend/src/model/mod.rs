//! `#[derive(DjangoModel)]`.

mod admin;
mod attributes;
mod entries;
mod meta;

use std::ops::Range;

use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields};

use crate::attrs::{self, Opt};
use crate::context::{Context, leak, leak_slice, leak_str, line};
use crate::field::{self, Settings};
use crate::{KeySource, Package, ParsedModel, Reading, code, field_options, names, renamed};
use modelmap_core::check::Check;
use modelmap_core::column::MAX_COLUMNS;
use modelmap_core::django::MAX_IDENTIFIER;
use modelmap_core::hash::HashSet;
use modelmap_core::schema::{
    Attribute, Beside, Entry, Extends, Field, FieldOption, Flatten, Identity, ModelDecl, ModelKind, Role,
    Site, Value,
};
use modelmap_core::{hash, python};

const OWN_KEYS: &[&str] = &[
    "rename",
    "renamed_from",
    "app_label",
    "extends",
    "mixins",
    "display",
    "admin",
    "gettext_lazy",
    "crate",
];
const REPEATABLE: &[&str] = &["index", "unique", "check", "generic_foreign_key", "generic_relation"];

/// The parts of a class besides its fields, each with the sites that its check may blame.
#[derive(Default)]
struct Parts {
    attributes: Vec<Attribute>,
    indexes: Vec<Entry>,
    constraints: Vec<Entry>,
    /// What the indexes and constraints are named, or named after.
    entry_names: Vec<String>,
    checks: Vec<(Check, Range<Site>)>,
}

pub fn parse(cx: &mut Context, input: &DeriveInput, package: Package<'_>) -> Option<ParsedModel> {
    let inputs = named_fields(cx, input)?;
    let site = cx.site(input.ident.span());
    let mut options = attrs::options(cx, &input.attrs);
    attrs::reject_duplicates(cx, &mut options, REPEATABLE);
    attrs::take(&mut options, "crate");
    cx.translate = attrs::take_flag(cx, &mut options, "gettext_lazy").is_some();
    let identity = identity(cx, input, package, &mut options);
    let renamed_from = attrs::take(&mut options, renamed::KEY)
        .and_then(|option| cx.ok(renamed::model(&option, &input.ident, identity.app)));
    cx.bound_names.insert(identity.name.to_owned(), String::new());
    let (extends, parent) = extends(cx, attrs::take(&mut options, "extends"));
    let mixins =
        attrs::take(&mut options, "mixins").and_then(|option| mixins(cx, &option)).unwrap_or_default();

    let (mut parts, mut throughs) = (Parts::default(), Vec::new());
    let mut bases = usize::from(parent.is_some());
    let hand_written = package.bases.iter().find(|it| it.app == identity.app);
    let mut fields = Vec::new();
    let mut old_names = renamed::Siblings::default();
    for input in &inputs {
        if let Some((field, settings)) = field::parse(cx, input, &mut bases, &mut throughs, &mut old_names) {
            if settings.keys() & !FieldOption::UNIVERSAL != 0 || may_be_flawed(&input.ty) {
                parts.checks.push((Check::Field(fields.len()), field.site + 1..cx.next_site()));
            }
            if hand_written.is_none() && settings.get(FieldOption::Managed).is_some() {
                cx.fail(&input.ident, format_args!("`managed` says whether a hand-written class declares this field, and `{}` has none; remove it, or list the app in `bases` under `[package.metadata.modelmap]`", identity.app));
            }
            fields.push((field, settings));
        }
    }
    let composite = options.iter().find(|option| option.name == "primary_key");
    let key = primary_key(cx, &mut fields, composite, extends);
    let fields =
        leak_slice(fields.into_iter().map(|(field, settings)| field::with_settings(field, settings)));

    let display = attrs::take(&mut options, "display").and_then(|option| display(cx, &option, &mut parts));
    let admin =
        attrs::take(&mut options, "admin").map(|option| admin::parse(cx, &option, identity.kind, &mut parts));
    let managed = options
        .iter()
        .find(|option| option.name == "managed")
        .is_none_or(|option| option.flag().unwrap_or(true));
    let has_ancestors = bases > 0 || !mixins.is_empty() || !matches!(extends, Extends::Nothing);
    meta::check_combination(cx, &options, identity, extends, has_ancestors);
    for option in &options {
        let first_site = cx.next_site();
        let check = match option.name.as_str() {
            "index" | "unique" | "check" | "indexes" | "constraints" => {
                entries::parse(cx, option, &mut parts)
            }
            name if attributes::KEYS.contains(&name) => attributes::parse(cx, option, fields, &mut parts),
            _ => meta::parse(cx, option, identity, &mut parts),
        };
        parts.checks.extend(cx.ok(check).flatten().map(|check| (check, first_site..cx.next_site())));
    }

    if let Some(field) = fields.iter().find(|field| field.name == "objects")
        && !options.iter().any(|option| option.name == "managers")
    {
        cx.fail_at(field.site, "this field takes the name of Django's manager; give the model another, as in `managers(rows = python(\"models.Manager()\"))`");
    }

    let doc = leak_str(python::docstring(&attrs::doc(&input.attrs)));
    let may_clash = distinct_names(cx, fields);
    let inherited = match identity.kind {
        ModelKind::Abstract => hash::of(&(fields, &parts.attributes, &parts.indexes, &parts.constraints)),
        ModelKind::Concrete | ModelKind::Proxy => 0,
    };
    let decl = leak(ModelDecl {
        rust: leak_str(input.ident.unraw().to_string()),
        renamed_from: renamed_from.unwrap_or_default(),
        beside: Beside::NONE,
        hand_written: hand_written.map_or("", |it| leak_str(&*it.folder)),
        package: leak_str(package.name),
        line: line(input.ident.span()),
        site,
        doc,
        fields,
        wire: crate::wire::model(cx, input, &inputs),
        mixins,
        extends,
        attributes: leak_slice(std::mem::take(&mut parts.attributes)),
        indexes: leak_slice(std::mem::take(&mut parts.indexes)),
        constraints: leak_slice(std::mem::take(&mut parts.constraints)),
        display: display.unwrap_or(Value::None),
        admin: admin.unwrap_or_default(),
        imports: cx.take_imports(),
        managed,
        constrained: package.constrained,
        databases: package.databases,
        hiding: leak_slice((0..fields.len()).filter(|index| may_hide(cx, fields[*index].name))),
        may_clash,
        inherited,
    });
    let flattened =
        fields.iter().filter(|field| !matches!(field.flatten, Flatten::No)).map(|field| field.ty).collect();
    let (checks, plain_fields) = plan(decl, parts.checks, bases > 0);
    Some(ParsedModel { decl, identity, key, parent, flattened, throughs, checks, plain_fields })
}

fn named_fields<'a>(cx: &mut Context, input: &'a DeriveInput) -> Option<Vec<&'a syn::Field>> {
    let generic = input
        .generics
        .type_params()
        .map(|param| &param.ident)
        .chain(input.generics.const_params().map(|param| &param.ident))
        .next();
    match (&input.data, generic) {
        (Data::Enum(_), _) => cx.fail(&input.ident, "a model is a struct; derive `DjangoChoices` for an enum of choices, or `DjangoField` for one with data"),
        (Data::Union(_), _) | (Data::Struct(syn::DataStruct { fields: Fields::Unnamed(_), .. }), _) => {
            cx.fail(&input.ident, "a model is a struct with named fields; name them, or derive `DjangoField` for a newtype");
        }
        (_, Some(generic)) => cx.fail(generic, "a model is one table, so it cannot be generic; write a struct for each type, and share fields with `flatten`"),
        (Data::Struct(data), None) if data.fields.len() >= MAX_COLUMNS => {
            cx.fail(&input.ident, format_args!("PostgreSQL allows fewer than {MAX_COLUMNS} columns beside the key; split the model"));
        }
        (Data::Struct(data), None) => return Some(data.fields.iter().collect()),
    }
    None
}

/// Whether the type nests, as `Option<Option<T>>` does. Such a field gets a check of its own.
fn may_be_flawed(ty: &syn::Type) -> bool {
    let syn::Type::Path(path) = ty else {
        return false;
    };
    let Some(last) = path.path.segments.last() else {
        return false;
    };
    let syn::PathArguments::AngleBracketed(list) = &last.arguments else {
        return false;
    };
    let is_wrapper = |inner: &syn::TypePath| {
        inner.path.segments.last().is_some_and(|last| !last.arguments.is_empty() && last.ident != "Box")
    };
    list.args.len() > 1
        || matches!(list.args.first(), Some(syn::GenericArgument::Type(syn::Type::Path(inner))) if is_wrapper(inner))
}

fn identity(
    cx: &mut Context,
    input: &DeriveInput,
    package: Package<'_>,
    options: &mut Vec<Opt>,
) -> &'static Identity {
    let mut text = |key| {
        attrs::take(options, key)
            .and_then(|option| cx.ok(option.string()).map(|text| (text.value(), text.span())))
    };
    let (name, name_span) =
        text("rename").unwrap_or_else(|| (input.ident.unraw().to_string(), input.ident.span()));
    let (app, app_span) = text("app_label").unwrap_or_else(|| (package.app.to_owned(), input.ident.span()));
    let errors = cx.error_count();
    cx.ok(names::check_class_name(&name, &name_span));
    if let Err(problem) = names::check_app_label(&app) {
        cx.fail(
            &app_span,
            format_args!(
                "{problem}; set `app` under `[package.metadata.modelmap]`, or `app_label` on the model"
            ),
        );
    }
    let find = |key| options.iter().find(|option| option.name == key);
    let is_on = |key| find(key).is_some_and(|option| option.flag().unwrap_or(false));
    let kind = if is_on("abstract") {
        ModelKind::Abstract
    } else if is_on("proxy") {
        ModelKind::Proxy
    } else {
        ModelKind::Concrete
    };
    let plain = Identity::plain(&app, &name);
    let table = match (find("db_table"), kind) {
        (Some(table), _) => leak_str(table.string().map(syn::LitStr::value).unwrap_or_default()),
        (None, ModelKind::Concrete) => plain.table,
        (None, _) => "",
    };
    if find("db_table").is_none()
        && cx.error_count() == errors
        && (table.len() > MAX_IDENTIFIER || table.starts_with("sqlite_"))
    {
        let problem = if table.len() > MAX_IDENTIFIER {
            "is longer than the 63 bytes that PostgreSQL keeps"
        } else {
            "is reserved by SQLite"
        };
        cx.fail(
            &name_span,
            format_args!(
                "the table name `{table}` {problem}; give another with `#[django(db_table = \"...\")]`"
            ),
        );
    }
    leak(Identity { table, kind, ..plain })
}

fn extends(cx: &mut Context, option: Option<Opt>) -> (Extends, Option<usize>) {
    let parent = option.and_then(|option| match option.value() {
        Some(expr) if attrs::as_string(expr).is_some() || attrs::as_call(expr, "python").is_some() => {
            let class = code::reference(cx, expr);
            cx.ok(class).map(|class| (Extends::Python(leak_str(class)), None))
        }
        _ => cx
            .ok(option.ty())
            .map(|ty| (Extends::Struct(cx.site(option.span())), Some(cx.type_ref(ty, Reading::Model)))),
    });
    parent.unwrap_or((Extends::Nothing, None))
}

fn mixins(cx: &mut Context, option: &Opt) -> Option<&'static [&'static str]> {
    let mut mixins = Vec::new();
    for item in cx.ok(option.items())? {
        let class = code::reference(cx, item);
        match cx.ok(class) {
            Some(class) if mixins.contains(&class.as_str()) => {
                cx.fail(item, "this mixin is listed twice; remove one")
            }
            Some(class) => mixins.push(leak_str(class)),
            None => {}
        }
    }
    Some(leak_slice(mixins))
}

fn display(cx: &mut Context, option: &Opt, parts: &mut Parts) -> Option<Value> {
    let expr = cx.ok(option.expr())?;
    if let Some(code) = code::python(cx, expr) {
        return cx.ok(code).map(|code| Value::Code(leak_str(code)));
    }
    let name = cx.ok(option.string())?;
    let text = cx.ok(field_options::identifier(name))?;
    if text.contains("__") {
        cx.fail(name, "`display` names one field of this model; for more, write `display = python(\"...\")`");
    }
    let mention = cx.mention(&text, Role::Display, name.span());
    parts.checks.push((Check::Display, mention.site..mention.site + 1));
    Some(Value::Mention(mention))
}

/// A field named `id` is the primary key unless another is marked.
fn primary_key(
    cx: &mut Context,
    fields: &mut [(Field, Settings)],
    composite: Option<&Opt>,
    extends: Extends,
) -> KeySource {
    let mut key = composite.map(|_| KeySource::Composite);
    for (field, settings) in fields.iter() {
        if let Some(mark) = settings.list.iter().find(|setting| {
            setting.key == FieldOption::PrimaryKey && matches!(setting.value, Value::Bool(true))
        }) {
            if key.is_some() {
                cx.fail_at(mark.site, "a model has one primary key (models.E026); for a key of several fields write `#[django(primary_key = [\"a\", \"b\"])]` on the struct");
            }
            key = Some(KeySource::Field(field.ty));
        }
    }
    let named_id = fields.iter_mut().find(|(field, _)| {
        (field.name == "id" || field.rust == "id") && matches!(field.flatten, Flatten::No)
    });
    match (key, named_id) {
        (Some(key), _) => key,
        (None, Some((field, settings))) if settings.get(FieldOption::PrimaryKey).is_none() => {
            settings.imply(FieldOption::PrimaryKey, field.type_site(), Value::Bool(true));
            KeySource::Field(field.ty)
        }
        _ if matches!(extends, Extends::Python(_)) => KeySource::Unknown,
        _ => KeySource::Undeclared,
    }
}

fn may_hide(cx: &Context, name: &str) -> bool {
    names::is_used_by_file(name)
        || cx.used_names.contains(name)
        || !name.starts_with(|c: char| c.is_lowercase() || c == '_')
}

/// Reports fields with one name. Gives whether, depending on their types, any more may clash.
fn distinct_names(cx: &mut Context, fields: &[Field]) -> bool {
    let (mut spellings, mut may_clash) = (HashSet::default(), false);
    let is_column = |field: &Field| !matches!(field.flatten, Flatten::Always(_));
    for (index, field) in fields.iter().enumerate().filter(|(_, field)| is_column(field)) {
        let is_taken = !spellings.insert(field.name.to_ascii_lowercase());
        if is_taken && fields[..index].iter().any(|other| is_column(other) && other.name == field.name) {
            cx.fail_at(
                field.site,
                format_args!(
                    "another field has the Django name `{}` (models.E006); `rename` one of them",
                    field.name
                ),
            );
        }
        let is_stem_taken = !field.stem.is_empty() && !spellings.insert(field.stem.to_ascii_lowercase());
        let is_plain_id = field.name.eq_ignore_ascii_case("id")
            && field.settings.iter().all(|setting| {
                setting.key != FieldOption::PrimaryKey || matches!(setting.value, Value::Bool(false))
            });
        may_clash |=
            is_taken || is_stem_taken || is_plain_id || field.keys & FieldOption::DbColumn.bit() != 0;
    }
    // A relation's column is its name with `_id`.
    may_clash
        || spellings.iter().any(|name| name.strip_suffix("_id").is_some_and(|stem| spellings.contains(stem)))
}

/// Adds the check of the whole model, which takes along the fields that have none of their own.
fn plan(
    decl: &ModelDecl,
    checks: Vec<(Check, Range<Site>)>,
    has_bases: bool,
) -> (Vec<(Check, Vec<Site>)>, Vec<usize>) {
    let alone: HashSet<_> = checks
        .iter()
        .filter_map(|(check, _)| if let Check::Field(index) = check { Some(*index) } else { None })
        .collect();
    let plain_fields: Vec<_> = (0..decl.fields.len()).filter(|index| !alone.contains(index)).collect();
    let mut sites: Vec<_> = plain_fields.iter().map(|index| decl.fields[*index].type_site()).collect();
    let blames_names = has_bases
        || decl.may_clash
        || decl.fields.iter().any(|field| field.keys & FieldOption::OnDelete.bit() != 0);
    sites.extend(decl.fields.iter().filter(|_| blames_names).map(|field| field.site));
    sites.extend(if let Extends::Struct(site) = decl.extends { Some(site) } else { None });
    let checks = checks.into_iter().map(|(check, sites)| (check, sites.collect()));
    (checks.chain([(Check::Model, sites)]).collect(), plain_fields)
}
