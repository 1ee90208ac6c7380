//! `kwargs(...)`: the arguments of a field class that is not Django's own.

use crate::attrs::{self, Opt};
use crate::context::{Context, leak_str};
use crate::field::Settings;
use crate::{literal, names};
use modelmap_core::schema::{FieldOption, OptionSet, Value};

/// Options of single Django classes. Another class may use these words for something else.
const CLASS_SPECIFIC: OptionSet = FieldOption::set(&[
    FieldOption::Size,
    FieldOption::Protocol,
    FieldOption::Path,
    FieldOption::Match,
    FieldOption::Recursive,
    FieldOption::Encoder,
    FieldOption::Decoder,
]);

/// Takes `kwargs` out of the options, and gives the arguments that are the class's own. The rest are
/// options that modelmap must know of, and join the others.
pub fn lift(cx: &mut Context, options: &mut Vec<Opt>) -> Vec<Opt> {
    let entries = attrs::take(options, "kwargs").and_then(|option| {
        let entries = option.nested(cx);
        cx.ok(entries)
    });
    let is_builtin = |class: &Opt| {
        class.string().is_ok_and(|path| !path.value().trim_start_matches("models.").contains('.'))
    };
    let has_class = options.iter().any(|option| option.name == "field" && !is_builtin(option));
    let is_option = |entry: &Opt| {
        let own = if has_class { CLASS_SPECIFIC } else { 0 };
        let known = FieldOption::ARGUMENTS & !FieldOption::Kwargs.bit();
        FieldOption::ALL.iter().filter(|key| key.name() == entry.name).any(|key| {
            key.bit() & known & !own != 0
                || (key.bit() & own != 0 && options.iter().any(|option| option.name == entry.name))
        })
    };
    let (lifted, extra): (Vec<_>, Vec<_>) = entries.into_iter().flatten().partition(is_option);
    options.extend(lifted);
    attrs::reject_duplicates(cx, options, &[]);
    if let (Some(first), false) = (extra.first(), has_class) {
        cx.fail(
            &first.key,
            "Django's own classes take no other arguments; name yours with `field = \"package.Field\"`",
        );
    }
    extra
}

/// Adds the class's own arguments to the field.
pub fn add(cx: &mut Context, extra: &[Opt], settings: &mut Settings) {
    let Some(first) = extra.first() else {
        return;
    };
    let mut arguments = Vec::new();
    for entry in extra {
        let value = if names::is_keyword(&entry.name) {
            Err(entry.error("a Python keyword cannot name an argument"))
        } else if entry.is_bare() {
            Ok("True".to_owned())
        } else {
            entry.expr().and_then(|expr| literal::untyped(cx, expr))
        };
        arguments.extend(cx.ok(value).map(|value| format!("{}={value}", entry.name)));
    }
    let (site, code) = (cx.site(first.span()), leak_str(arguments.join(", ")));
    settings.imply(FieldOption::Kwargs, site, Value::Code(code));
}
