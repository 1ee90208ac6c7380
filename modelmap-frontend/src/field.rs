//! A field of a struct, or the value in a newtype.

use syn::ext::IdentExt;
use syn::spanned::Spanned;

use crate::attrs::{self, Opt};
use crate::context::{Context, leak_slice, leak_str, line};
use crate::field_options;
use crate::renamed::Siblings;
use crate::{Location, Reading, kwargs, literal, names, orm};
use modelmap_core::schema::{Field, FieldOption, Flatten, OptionSet, Setting, Value};

/// The keys that the front end deals with itself.
const STRUCTURAL: &[&str] = &[
    "rename",
    "skip",
    "exclude",
    "flatten",
    "json",
    "flags",
    "stored_as",
    "gettext_lazy",
    "title",
    "description",
];

/// Patterns that mean a slug: exactly Django's, exactly its Unicode slug, and narrower ones.
const SLUG: &[&str] = &["^[-a-zA-Z0-9_]+$", "^[a-zA-Z0-9_-]+$", "^[-A-Za-z0-9_]+$", "^[A-Za-z0-9_-]+$"];
const UNICODE_SLUG: &[&str] = &[r"^[-\w]+$", r"^[\w-]+$"];
const NARROW_SLUG: &[&str] = &[
    "^[a-z0-9-]+$",
    "^[-a-z0-9]+$",
    "^[a-z0-9_-]+$",
    "^[-a-z0-9_]+$",
    "^[a-z0-9]+(?:-[a-z0-9]+)*$",
    "^[a-z0-9]+(-[a-z0-9]+)*$",
];

/// A field's options, as they are gathered.
pub struct Settings {
    pub list: Vec<Setting>,
}

impl Settings {
    pub fn get(&self, key: FieldOption) -> Option<Value> {
        self.list.iter().find(|setting| setting.key == key).map(|setting| setting.value)
    }

    pub fn keys(&self) -> OptionSet {
        self.list.iter().fold(0, |keys, setting| keys | setting.key.bit())
    }

    /// Adds an option that the user did not write, unless they did.
    pub fn imply(&mut self, key: FieldOption, site: u32, value: Value) {
        if self.get(key).is_none() {
            self.list.push(Setting { key, site, value });
        }
    }
}

/// Reads the options that are [`FieldOption`]s. The others must have been taken out, and are named in `also`.
pub fn settings(cx: &mut Context, options: &[Opt], also: &[&str], throughs: &mut Vec<syn::Type>) -> Settings {
    let mut settings = Settings { list: Vec::new() };
    let mut given: Vec<(FieldOption, &Opt)> = Vec::new();
    for option in options {
        let name = match option.name.as_str() {
            "title" => "verbose_name",
            "description" => "help_text",
            name => name,
        };
        let Some(key) = FieldOption::named(name) else {
            let known: Vec<_> =
                FieldOption::ALL.iter().map(|key| key.name()).chain(also.iter().copied()).collect();
            cx.ok::<()>(Err(option.unknown(&known)));
            continue;
        };
        if let Some((_, earlier)) = given.iter().find(|(earlier, _)| excludes(*earlier, key)) {
            cx.fail(
                &option.key,
                format_args!("`{}` and `{}` exclude each other; keep one", earlier.name, option.name),
            );
            continue;
        }
        given.push((key, option));
        let site = cx.site(option.span());
        let value = field_options::read(cx, key, option, throughs);
        match cx.ok(value) {
            Some(Value::Bool(false)) if key.bit() & FieldOption::RELATIONS != 0 => {}
            Some(value) => settings.list.push(Setting { key, site, value }),
            None => {}
        }
    }
    for (key, option) in &given {
        match key {
            FieldOption::DbDefault if option.is_bare() => repeat_default(cx, &mut settings, option, &given),
            FieldOption::Pattern => slug_pattern(&mut settings, option),
            _ => {}
        }
    }
    settings
}

fn excludes(a: FieldOption, b: FieldOption) -> bool {
    let both = a.bit() | b.bit();
    let groups = [
        FieldOption::RELATIONS | FieldOption::Array.bit(),
        FieldOption::set(&[FieldOption::Ge, FieldOption::Gt]),
        FieldOption::set(&[FieldOption::Le, FieldOption::Lt]),
    ];
    a == b || groups.iter().any(|group| both & !group == 0)
}

fn repeat_default(cx: &mut Context, settings: &mut Settings, option: &Opt, given: &[(FieldOption, &Opt)]) {
    match settings.get(FieldOption::Default) {
        Some(Value::Code(_)) => {
            cx.fail(&option.key, "the database cannot run a Python default; write `db_default = python(\"...\")` with a database expression");
        }
        Some(default) => {
            settings
                .list
                .iter_mut()
                .filter(|setting| setting.key == FieldOption::DbDefault)
                .for_each(|setting| setting.value = default);
        }
        // The default's own mistake is already reported.
        None if given.iter().any(|(key, _)| *key == FieldOption::Default) => {}
        None => cx.fail(
            &option.key,
            "a bare `db_default` repeats `default`, and this field gives none; add it, or write `db_default = ...`",
        ),
    }
}

fn slug_pattern(settings: &mut Settings, option: &Opt) {
    let Ok(pattern) = option.string().map(|pattern| pattern.value().replace(r"\Z", "$").replace(r"\-", "-"))
    else {
        return;
    };
    let [is_plain, is_unicode, is_narrow] =
        [SLUG, UNICODE_SLUG, NARROW_SLUG].map(|list| list.contains(&pattern.as_str()));
    let is_spoken_for = settings.keys() & (FieldOption::TEXT_HINTS | FieldOption::Field.bit()) != 0;
    let (Some(index), false) =
        (settings.list.iter().position(|setting| setting.key == FieldOption::Pattern), is_spoken_for)
    else {
        return;
    };
    let site = settings.list[index].site;
    if is_plain || is_unicode {
        settings.list.remove(index);
    }
    if is_plain || is_unicode || is_narrow {
        settings.imply(FieldOption::Slug, site, Value::Bool(true));
    }
    if is_unicode {
        settings.imply(FieldOption::AllowUnicode, site, Value::Bool(true));
    }
}

/// Reads the type and the options of a value, and leaves its names to the caller.
pub fn stored_value(
    cx: &mut Context,
    name: &syn::Ident,
    ty: &syn::Type,
    mut options: Vec<Opt>,
    throughs: &mut Vec<syn::Type>,
) -> (Field, Settings) {
    let json = attrs::take_flag(cx, &mut options, "json");
    let flags = attrs::take(&mut options, "flags");
    let stored = attrs::take(&mut options, "stored_as");
    cx.stand_in = cx.stand_in.or(stored.as_ref().map(Opt::span));
    let stored = stored.and_then(|option| cx.ok(option.ty()));
    let slot = cx.type_ref(stored.map_or_else(|| ty.clone(), |stored| stand_in(ty, stored)), Reading::Field);
    let site = cx.site(name.span());
    cx.sites.push(Location::Type(slot));
    let extra = kwargs::lift(cx, &mut options);
    let mut settings = settings(cx, &options, STRUCTURAL, throughs);
    kwargs::add(cx, &extra, &mut settings);
    let relation = options.iter().find(|option| {
        ["foreign_key", "one_to_one", "many_to_many", "array"].contains(&option.name.as_str())
    });
    if let (Some(first), Some(second)) =
        (json.as_ref().or(flags.as_ref()), relation.or(flags.as_ref().filter(|_| json.is_some())))
    {
        cx.fail(
            &second.key,
            format_args!("`{}` and `{}` exclude each other; keep one", first.name, second.name),
        );
    }
    if json.is_some() {
        cx.type_refs[slot].reading = Reading::Json;
    } else if let Some(set) = flags.and_then(|flags| cx.ok(flags.ty())) {
        cx.type_refs[slot].reading = Reading::Flags(Box::new(set));
    } else if matches!(settings.get(FieldOption::Field), Some(Value::Code(_))) {
        cx.type_refs[slot].reading = Reading::Lenient;
    }
    let rust = leak_str(name.unraw().to_string());
    let field = Field::new(rust, slot, line(name.span()).0, site);
    (field, settings)
}

/// The type of `stored_as`, within the field's own `Option`.
fn stand_in(own: &syn::Type, stored: syn::Type) -> syn::Type {
    match (orm::inside(own, "Option"), orm::inside(&stored, "Option")) {
        (Some(_), None) => syn::parse_quote_spanned!(stored.span()=> ::core::option::Option<#stored>),
        _ => stored,
    }
}

pub fn with_settings(field: Field, settings: Settings) -> Field {
    Field { keys: settings.keys(), settings: leak_slice(settings.list), ..field }
}

/// A field of a model, unless it is skipped. `bases` counts the model's bases so far.
pub fn parse(
    cx: &mut Context,
    input: &syn::Field,
    bases: &mut usize,
    throughs: &mut Vec<syn::Type>,
    old_names: &mut Siblings,
) -> Option<(Field, Settings)> {
    let ident = input.ident.as_ref()?;
    let mut options = attrs::options(cx, &input.attrs);
    attrs::reject_duplicates(cx, &mut options, &[]);
    // Read with the serde facts.
    attrs::take_flag(cx, &mut options, "exclude");
    let skip = attrs::take_flag(cx, &mut options, "skip");
    let flatten = attrs::take_flag(cx, &mut options, "flatten");
    if let Some(alone) = skip.as_ref().or(flatten.as_ref()) {
        for other in options.drain(..) {
            cx.fail(
                &other.key,
                format_args!(
                    "a field with `{}` is not a column, so `{}` cannot apply; remove one of them",
                    alone.name, other.name
                ),
            );
        }
    }
    if skip.is_some() {
        return None;
    }
    let translated = cx.translate;
    if let Some(option) = attrs::take(&mut options, "gettext_lazy") {
        cx.translate = cx.ok(option.flag()).unwrap_or(translated);
    }
    let rename = attrs::take(&mut options, "rename");
    let renamed_from = old_names.take(cx, &mut options, ident);
    let may_be_base = options.is_empty() && crate::serde::has(&input.attrs, "serde", "flatten");
    let (mut field, mut settings) = stored_value(cx, ident, &input.ty, options, throughs);
    if let Some((old, span)) = renamed_from {
        let site = cx.site(span);
        settings.imply(FieldOption::RenamedFrom, site, Value::Name(old));
    }
    if flatten.is_some() || may_be_base {
        field.flatten = if flatten.is_some() { Flatten::Always(*bases) } else { Flatten::IfBase(*bases) };
        *bases += 1;
    }
    if flatten.is_none() {
        name(cx, &mut field, &mut settings, ident, rename);
        let doc = attrs::doc(&input.attrs);
        if !doc.is_empty() && settings.get(FieldOption::HelpText).is_none() {
            let help = Value::Prose(leak_str(cx.prose(&attrs::unwrapped(&doc))));
            settings.imply(FieldOption::HelpText, field.site, help);
        }
    }
    cx.translate = translated;
    Some((field, settings))
}

/// Gives the field a name that Django allows, on the column that its Rust name suggests.
fn name(
    cx: &mut Context,
    field: &mut Field,
    settings: &mut Settings,
    ident: &syn::Ident,
    rename: Option<Opt>,
) {
    if let Some(rename) = rename {
        if let Some(name) = cx.ok(rename.string()) {
            cx.ok(names::check_field_name(&name.value(), name));
            field.name = leak_str(name.value());
        }
        return;
    }
    let holds_key = [FieldOption::ForeignKey, FieldOption::OneToOne]
        .iter()
        .any(|key| matches!(settings.get(*key), Some(Value::Model(_) | Value::PythonModel(..))));
    if holds_key {
        match field.rust.strip_suffix("_id").filter(|stem| !stem.is_empty()) {
            Some(stem) => field.name = stem,
            None => {
                let column = literal::text(field.rust);
                settings.imply(FieldOption::DbColumn, field.site, column);
            }
        }
    }
    if names::is_reserved_on_models(field.name) {
        field.stem = field.name;
        field.name = leak_str(format!("{}_field", field.name));
    }
    cx.ok(names::check_field_name(field.name, ident));
}
