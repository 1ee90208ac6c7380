//! The value of each option that a field can have.

use darling::Result;
use syn::{Expr, LitStr};

use crate::attrs::{Opt, as_call, as_items, as_string, string};
use crate::context::{Context, error, leak, leak_slice, leak_str};
use crate::{Reading, code, expression, literal, names};
use modelmap_core::column::USER_MODEL;
use modelmap_core::python;
use modelmap_core::registry::{self, MAPPINGS, Syntax};
use modelmap_core::schema::{FieldOption, OnDelete, Role, Value};

const DELETE_RULES: [OnDelete; 9] = [
    OnDelete::Cascade,
    OnDelete::Protect,
    OnDelete::Restrict,
    OnDelete::SetNull,
    OnDelete::SetDefault,
    OnDelete::DoNothing,
    OnDelete::DbCascade,
    OnDelete::DbSetNull,
    OnDelete::DbSetDefault,
];

/// The classes that Django keeps only for old migrations, by the end of their path.
const REMOVED: &[(&str, &str, &str)] = &[
    (".IPAddressField", "E900", "use the type `IpAddr`"),
    (".CommaSeparatedIntegerField", "E901", "use a `String`, or a list"),
    (".NullBooleanField", "E903", "use the type `Option<bool>`"),
    (".postgres.fields.JSONField", "E904", "write `json`"),
    (".CICharField", "E905", "give `db_collation` a collation that ignores case"),
    (".CIEmailField", "E906", "give `db_collation` a collation that ignores case"),
    (".CITextField", "E907", "give `db_collation` a collation that ignores case"),
];

/// `throughs` collects the through models of the item.
pub fn read(
    cx: &mut Context,
    key: FieldOption,
    option: &Opt,
    throughs: &mut Vec<syn::Type>,
) -> Result<Value> {
    let row = key.row();
    if row.takes_python
        && let Some(code) = option.value().and_then(|expr| code::python(cx, expr))
    {
        return code.map(as_code);
    }
    let name = |name: &LitStr| Value::Name(leak_str(name.value()));
    match row.syntax {
        Syntax::Switch(_) => option.flag().map(Value::Bool),
        Syntax::Count(min, max, id) => {
            let id = if id.is_empty() { String::new() } else { format!(" (fields.{id})") };
            option.count(min, max, &id).map(|count| Value::Int(count as i128))
        }
        Syntax::Stored if option.is_bare() => Ok(Value::Bool(true)),
        Syntax::Stored => {
            literal::reject_nul(option.expr()?).and_then(|()| literal::value(cx, option.expr()?))
        }
        Syntax::Bound => literal::value(cx, option.expr()?),
        Syntax::Step => step(cx, option.expr()?),
        Syntax::ChoiceList => literal::choice_list(cx, option.expr()?),
        Syntax::DeleteRule => on_delete(cx, option),
        Syntax::Target => target(cx, option),
        Syntax::ThroughModel => through(option, throughs),
        Syntax::KeyPair => through_fields(option),
        Syntax::Class => class(cx, option),
        Syntax::Expression => expression::generated(cx, option.expr()?).map(Value::Template),
        Syntax::IpProtocol => {
            const PROTOCOLS: [&str; 3] = ["both", "IPv4", "IPv6"];
            let lower_case = option.one_of(&["both", "ipv4", "ipv6"]);
            lower_case.or_else(|_| option.one_of(&PROTOCOLS)).map(|index| Value::Name(PROTOCOLS[index]))
        }
        Syntax::ReverseName if matches!(option.value(), Some(Expr::Path(path)) if path.path.is_ident("None")) => {
            Ok(Value::None)
        }
        Syntax::ReverseName | Syntax::QueryName => {
            names::check_reverse_name(option.string()?, matches!(row.syntax, Syntax::ReverseName))?;
            option.string().map(name)
        }
        Syntax::TargetField => identifier(option.string()?).and(option.string()).map(name),
        Syntax::OwnField => mention(cx, option, Role::Any),
        Syntax::DateField => mention(cx, option, Role::Date),
        Syntax::SqlName => {
            names::check_sql_name(&option.string()?.value(), option.string()?)?;
            Ok(literal::text(&option.string()?.value()))
        }
        Syntax::Prose => literal::prose(cx, option.expr()?).map(|code| Value::Prose(leak_str(code))),
        Syntax::RelativePath if option.string()?.value().starts_with('/') => Err(error(
            option.string()?,
            format_args!(
                "`{}` is relative to the storage's root (fields.E202); remove the leading `/`",
                row.name
            ),
        )),
        Syntax::Text | Syntax::RelativePath => Ok(as_code(python::string(&option.string()?.value()))),
        Syntax::Comment => literal::comment(cx, option.expr()?).map(as_code),
        Syntax::Regex => {
            crate::pattern::check(option.string()?)?;
            Ok(as_code(python::string(&option.string()?.value())))
        }
        Syntax::Dotted => code::dotted(cx, option.string()?).map(as_code),
        Syntax::Callables => {
            let items = option.items()?.into_iter().map(|item| code::reference(cx, item).map(as_code));
            Ok(Value::List(leak_slice(items.collect::<Result<Vec<_>>>()?)))
        }
        Syntax::Messages => literal::dictionary(cx, option, literal::prose).map(as_code),
        Syntax::Filter => literal::dictionary(cx, option, literal::untyped).map(as_code),
        Syntax::Apart => Err(option.error(format_args!("`{}` cannot stand here; remove it", row.name))),
    }
}

fn as_code(python: String) -> Value {
    Value::Code(leak_str(python))
}

pub fn identifier(name: &LitStr) -> Result<String> {
    Some(name.value())
        .filter(|name| names::is_identifier(name) || names::is_keyword(name))
        .ok_or_else(|| error(name, "expected the name of a field"))
}

fn mention(cx: &mut Context, option: &Opt, role: Role) -> Result<Value> {
    let name = option.string()?;
    Ok(Value::Mention(cx.mention(&identifier(name)?, role, name.span())))
}

fn step(cx: &mut Context, expr: &Expr) -> Result<Value> {
    let value = literal::value(cx, expr)?;
    match value.number() {
        Some(number) if number.digits <= 0 => Err(error(expr, "`multiple_of` must be above zero")),
        _ => Ok(value),
    }
}

fn on_delete(cx: &mut Context, option: &Opt) -> Result<Value> {
    let expr = option.expr()?;
    if let Some(code) = code::python(cx, expr) {
        return Ok(Value::OnDelete(OnDelete::Python, leak(Value::Code(leak_str(code?)))));
    }
    if let Some([replacement]) = as_call(expr, "set").as_deref() {
        return Ok(Value::OnDelete(OnDelete::Set, leak(literal::value(cx, replacement)?)));
    }
    if as_string(expr).is_some_and(|rule| rule.value() == "set") {
        return Err(error(
            expr,
            "`set` needs the key to set: write `on_delete = set(1)` or `set(python(\"...\"))`",
        ));
    }
    let words = DELETE_RULES.map(|rule| rule.name().to_lowercase());
    let index = option.one_of(&words.each_ref().map(String::as_str))?;
    Ok(Value::OnDelete(DELETE_RULES[index], &Value::None))
}

/// `"app.Model"` or `"settings.AUTH_USER_MODEL"`.
pub fn python_model(label: &LitStr) -> Result<Value> {
    let text = leak_str(label.value());
    match text.split_once('.') {
        Some((app, name))
            if text == USER_MODEL
                || (app != "settings" && names::is_identifier(app) && names::is_identifier(name)) =>
        {
            Ok(Value::PythonModel(text, leak_str(format!("{app}.{}", name.to_lowercase()))))
        }
        None if names::is_identifier(text) => Err(error(
            label,
            format_args!(
                "a string names a model that Python owns, with its app: \"auth.Group\" (fields.E300); \
                 for a struct, write `{text}` without quotes"
            ),
        )),
        _ => Err(error(
            label,
            "expected a type, or a label such as \"auth.Group\" or \"settings.AUTH_USER_MODEL\" (fields.E300)",
        )),
    }
}

fn target(cx: &mut Context, option: &Opt) -> Result<Value> {
    let ty = match option.value().map(as_string) {
        None if option.is_bare() => return Ok(Value::Bool(true)),
        Some(Some(label)) if label.value() == "self" => syn::parse_quote_spanned!(label.span()=> Self),
        Some(Some(label)) => return python_model(label),
        _ if option.flag().is_ok() => return option.flag().map(Value::Bool),
        _ => option.ty()?,
    };
    Ok(Value::Model(cx.type_ref(ty, Reading::Model)))
}

fn through(option: &Opt, throughs: &mut Vec<syn::Type>) -> Result<Value> {
    if let Some(label) = as_string(option.expr()?) {
        return python_model(label);
    }
    throughs.push(option.ty()?);
    Ok(Value::Through(throughs.len() - 1))
}

fn through_fields(option: &Opt) -> Result<Value> {
    let Some(&[from, to]) = as_items(option.expr()?).as_deref() else {
        return Err(option.error("name the through model's key to this model, then its key to the target (fields.E337): `through_fields = [\"a\", \"b\"]`"));
    };
    let (from, to) = (identifier(string(from)?)?, identifier(string(to)?)?);
    if from == to {
        return Err(option.error("`through_fields` names one key twice (fields.E339); name the two ends"));
    }
    Ok(Value::Names(leak_slice([leak_str(from), leak_str(to)])))
}

fn class(cx: &mut Context, option: &Opt) -> Result<Value> {
    let path = option.string()?;
    let text = path.value();
    let name = text.strip_prefix("models.").unwrap_or(&text);
    let is_djangos = text.starts_with("django.") || !name.contains('.');
    let removed = REMOVED.iter().find(|(class, ..)| is_djangos && format!(".{text}").ends_with(class));
    if let Some((_, id, remedy)) = removed {
        Err(error(path, format_args!("Django has removed this class (fields.{id}); {remedy}")))
    } else if let Some(name) =
        text.strip_prefix("django.db.models.").filter(|name| names::is_identifier(name))
    {
        Ok(Value::Code(leak_str(format!("models.{name}"))))
    } else if name.contains('.') {
        code::dotted(cx, path).map(|code| Value::Code(leak_str(code)))
    } else {
        builtin_class(name, path).map(Value::Name)
    }
}

/// One of Django's own field classes.
pub fn builtin_class(name: &str, at: &LitStr) -> Result<&'static str> {
    match registry::by_class(name) {
        Some(mapping) if mapping.class != "ArrayField" => Ok(mapping.class),
        Some(_) => Err(error(at, "write `array` instead of naming the class")),
        None => {
            let classes: Vec<_> = MAPPINGS.iter().map(|mapping| mapping.class).collect();
            let advice = crate::attrs::suggestion(name, &classes)
                .unwrap_or_else(|| "Give another package's class by its dotted path.".to_owned());
            Err(error(at, format_args!("Django has no field class `{name}`. {advice}")))
        }
    }
}
