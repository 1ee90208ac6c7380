//! `#[derive(DjangoChoices)]`.

mod discriminant;
mod source;
mod storage;
mod values;

use syn::ext::IdentExt;
use syn::{Data, DeriveInput};

use crate::attrs::{self, Opt};
use crate::context::{Context, leak, leak_slice, leak_str, line};
use crate::{case, field, names, renamed};
pub use discriminant::{Repr, with_constants};
use modelmap_core::hash::HashMap;
use modelmap_core::schema::{Boundary, Choices, FieldOption, Note, Value, Variant};
pub use values::StoredType;

/// The options that the enum's fields inherit.
const FIELD_KEYS: &[&str] =
    &["strict", "coerce", "constrained", "enum_field", "max_digits", "decimal_places"];
const OWN_KEYS: &[&str] = &[
    "rename",
    "renamed_from",
    "rename_all",
    "value_type",
    "flags",
    "boundary",
    "bit_length",
    "max_length",
    "empty_label",
    "gettext_lazy",
    "serde_repr",
    "sqlx",
    "crate",
];
const VARIANT_KEYS: &[&str] = &["value", "label", "group", "default", "rename", "renamed_from"];
const BOUNDARIES: [Boundary; 4] = [Boundary::Strict, Boundary::Conform, Boundary::Eject, Boundary::Keep];

pub struct ParsedChoices {
    pub decl: &'static Choices,
    pub stored_type: StoredType,
    /// The variants, in the order of the declaration's.
    pub idents: Vec<syn::Ident>,
    /// Where the enum asks for sqlx's traits.
    pub sqlx: Option<proc_macro2::Span>,
}

/// A variant, as it is read.
struct Member<'a> {
    input: &'a syn::Variant,
    options: Vec<Opt>,
    name: String,
    label: String,
    group: Option<String>,
    renamed_from: &'static str,
}

pub fn parse(cx: &mut Context, input: &DeriveInput) -> Option<ParsedChoices> {
    let variants = unit_variants(cx, input)?;
    let mut options = attrs::options(cx, &input.attrs);
    options
        .iter_mut()
        .filter(|option| option.name == "__empty__")
        .for_each(|option| option.name = "empty_label".to_owned());
    attrs::reject_duplicates(cx, &mut options, &[]);
    let (inherited, mut options): (Vec<_>, Vec<_>) =
        options.into_iter().partition(|option| FIELD_KEYS.contains(&option.name.as_str()));
    for unknown in options.iter().filter(|option| !OWN_KEYS.contains(&option.name.as_str())) {
        cx.ok::<()>(Err(unknown.unknown(&[OWN_KEYS, FIELD_KEYS].concat())));
    }
    renamed::discard(cx, &mut options, &input.ident);
    cx.translate = attrs::take_flag(cx, &mut options, "gettext_lazy").is_some();
    let mut text = |key| attrs::take(&mut options, key).and_then(|option| cx.ok(option.string()).cloned());
    let (rename, empty_label) = (text("rename"), text("empty_label"));
    let name = rename.as_ref().map_or_else(|| input.ident.unraw().to_string(), syn::LitStr::value);
    cx.ok(names::check_class_name(&name, &rename.map_or(input.ident.span(), |rename| rename.span())));
    let boundary = boundary(cx, &mut options);

    let mut settings = field::settings(cx, &inherited, &[], &mut Vec::new());
    let is_repr = attrs::take_flag(cx, &mut options, "serde_repr").is_some()
        || cx.source.as_ref().is_some_and(|source| crate::expansion::is_serde_repr(input, source));
    let sqlx = attrs::take_flag(cx, &mut options, "sqlx").map(|option| option.span());
    let wire = crate::wire::choices(input, &variants, is_repr);
    let members = members(cx, variants, &mut settings);
    let (stored_type, values) = values::read(cx, input, &members, &mut options, boundary.is_some())?;
    let storage = storage::choose(cx, &stored_type, &values, &options, &inherited, boundary.is_some())?;
    let class = source::Class {
        name: &name,
        doc: &attrs::doc(&input.attrs),
        stored_type: &stored_type,
        members: &members,
        values: &values,
        storage: &storage,
        empty_label: empty_label.map(|label| label.value()),
        is_flags: boundary.is_some(),
    };
    let (source, argument, allowed) = (class.source(cx), class.choices_argument(cx), class.allowed_values());
    let mask = class.mask_condition();
    let decl = Choices {
        name: leak_str(&*name),
        line: line(input.ident.span()),
        source: leak_str(source),
        argument: leak_str(argument),
        allowed: leak_str(allowed),
        mask: leak_slice(mask.into_iter().map(leak_str)),
        imports: cx.take_imports(),
        kind: storage.kind,
        length: storage.length,
        longest: storage.longest,
        places: storage.places,
        range: storage.range,
        variants: leak_slice(members.iter().map(|member| Variant {
            rust: leak_str(member.input.ident.unraw().to_string()),
            member: leak_str(&*member.name),
            renamed_from: member.renamed_from,
        })),
        wire,
        pairs: leak_slice(
            values.iter().zip(&members).map(|(value, member)| (value.plain, leak_str(&*member.label))),
        ),
        flags: boundary.map(|boundary| (storage.range.1, boundary)),
        keys: settings.keys(),
        settings: leak_slice(settings.list),
        ignored: Note(""),
    };
    Some(ParsedChoices {
        decl: leak(decl),
        stored_type,
        sqlx,
        idents: members.iter().map(|member| member.input.ident.clone()).collect(),
    })
}

fn unit_variants<'a>(cx: &mut Context, input: &'a DeriveInput) -> Option<Vec<&'a syn::Variant>> {
    let Data::Enum(data) = &input.data else {
        cx.fail(&input.ident, "choices are an enum; derive `DjangoModel` for a table, or `DjangoField` for a newtype or a JSON value");
        return None;
    };
    let errors = cx.error_count();
    if data.variants.is_empty() {
        cx.fail(&input.ident, "no row could hold an enum without variants; add one");
    }
    for variant in data.variants.iter().filter(|variant| !matches!(variant.fields, syn::Fields::Unit)) {
        cx.fail(&variant.ident, "a choice holds no data; remove it, or derive `DjangoField` to store the enum as JSON or as a union of models");
    }
    if let (Some(generic), true) = (input.generics.params.first(), cx.error_count() == errors) {
        cx.fail(generic, "a choices enum cannot be generic; remove the parameter");
    }
    (cx.error_count() == errors).then(|| data.variants.iter().collect())
}

/// The boundary, if the enum is a flag set.
fn boundary(cx: &mut Context, options: &mut Vec<Opt>) -> Option<Boundary> {
    let is_flags = attrs::take_flag(cx, options, "flags").is_some();
    let Some(option) = attrs::take(options, "boundary") else {
        return is_flags.then_some(Boundary::Strict);
    };
    if !is_flags {
        cx.fail(&option.key, "only a flag set has a boundary; add `flags`, or remove it");
    }
    let index = cx.ok(option.one_of(&BOUNDARIES.map(Boundary::name))).unwrap_or(0);
    is_flags.then_some(BOUNDARIES[index])
}

fn members<'a>(
    cx: &mut Context,
    variants: Vec<&'a syn::Variant>,
    settings: &mut field::Settings,
) -> Vec<Member<'a>> {
    let mut taken = HashMap::default();
    let (mut members, mut old_names) = (Vec::new(), renamed::Siblings::default());
    for input in variants {
        let mut options = attrs::options(cx, &input.attrs);
        attrs::reject_duplicates(cx, &mut options, &[]);
        for unknown in options.iter().filter(|option| !VARIANT_KEYS.contains(&option.name.as_str())) {
            cx.ok::<()>(Err(unknown.unknown(VARIANT_KEYS)));
        }
        let rust = input.ident.unraw().to_string();
        let mut text =
            |key| attrs::take(&mut options, key).and_then(|option| cx.ok(option.string()).cloned());
        let (rename, label, group) = (text("rename"), text("label"), text("group"));
        let plain_name =
            rename.as_ref().map_or_else(|| case::snake(&rust).to_uppercase(), syn::LitStr::value);
        let name = member_name(&plain_name, rename.is_none());
        if let (Some(rename), true) = (&rename, name != plain_name || !names::is_identifier(&name)) {
            cx.fail(rename, "Python's enums do not allow this name for a member; choose one in upper case");
        } else if let Some(earlier) = taken.insert(name.clone(), rust.clone()) {
            cx.fail(
                &input.ident,
                format_args!(
                    "`{earlier}` is also `{name}` in Python; give one `#[django(rename = \"...\")]`"
                ),
            );
        }
        if let Some(option) = attrs::take_flag(cx, &mut options, "default") {
            if settings.get(FieldOption::Default).is_some() {
                cx.fail(&option.key, "an enum has one default; remove one");
            }
            settings.imply(FieldOption::Default, 0, Value::Variant(leak_str(rust), None));
        }
        let label = label.map_or_else(|| case::title(&plain_name), |label| label.value());
        let renamed_from = old_names.take(cx, &mut options, &input.ident).map_or("", |(old, _)| old);
        let group = group.map(|group| group.value());
        members.push(Member { input, options, name, label, group, renamed_from });
    }
    members
}

/// The name, with a prefix if Python or Django's `Choices` would not take it as a member.
fn member_name(name: &str, is_derived: bool) -> String {
    const RESERVED: &[&str] = &[
        "choices",
        "do_not_call_in_templates",
        "label",
        "labels",
        "mro",
        "name",
        "names",
        "value",
        "values",
    ];
    let is_refused = name.starts_with('_')
        || RESERVED.contains(&name)
        || names::is_used_by_file(name)
        || (is_derived && !names::is_identifier(name));
    if is_refused { format!("VALUE_{name}") } else { name.to_owned() }
}
