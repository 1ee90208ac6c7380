//! The options of a model.

use super::dice::{Dice, Options};
use super::fields::{self, Field};
use super::schema::Model;
use super::types::Sort;
use super::{expressions, words};
use crate::support::Database;

/// `visible` are the fields with the parent's, and `local` those in the model's own table.
pub fn add_options(dice: &mut Dice, model: &mut Model, visible: &[Field], local: &[Field]) {
    let has_table = !(model.is_abstract || model.options.has("proxy")) || dice.slips();
    for _ in 0..dice.below(5) {
        let option = match dice.below(18) {
            0 | 1 if !model.options.has("order_with_respect_to") || dice.slips() => {
                ordering(dice, visible).map(|order| format!("ordering = [{order}]"))
            }
            2 => ordering(dice, visible).map(|order| format!("get_latest_by = {order}")),
            3 | 4 => dice
                .suitable(visible, |field| field.ty.sort != Sort::ToMany)
                .map(|field| format!("display = {:?}", field.bare())),
            5 => Some(format!(
                "{} = {}",
                // The `databases` key leaves out a model without a table, and Django's warnings do not.
                match dice.word("verbose_name verbose_name_plural db_table_comment") {
                    "db_table_comment" if dice.tests_limits && model.options.has("proxy") => "verbose_name",
                    key => key,
                },
                words::text(dice)
            )),
            6 if has_table => Some(format!("db_table = {}", words::sql_name(dice))),
            7 => columns(dice, local, "").map(|names| format!("unique_together = [{names}]")),
            8 if !model.options.has("ordering") || dice.slips() => dice
                .suitable(local, |field| field.ty.sort == Sort::ToOne)
                .map(|field| format!("order_with_respect_to = {:?}", field.bare())),
            9 => {
                let own = format!(
                    "{}_{}",
                    if dice.slips() { "view" } else { "publish" },
                    model.name.to_lowercase()
                );
                Some(format!("permissions = [({own:?}, {})]", words::text(dice)))
            }
            10 => {
                let prefix = if has_table { "" } else { "%(class)s_" };
                Some(format!("default_related_name = \"{prefix}{}\"", fields::reverse_name(dice)))
            }
            // A key to an unmanaged model needs its table to exist, except in SQLite.
            11 if dice.database == Database::Sqlite && !dice.tests_limits && dice.percent(25) => {
                Some("managed = false".to_owned())
            }
            11 => Some(
                dice.pick(&["select_on_save", "default_permissions = [\"view\"]", "gettext_lazy"]).to_owned(),
            ),
            12 => {
                let name = if dice.percent(50) { "objects".to_owned() } else { fields::reverse_name(dice) };
                if dice.percent(30) {
                    let chosen = if dice.slips() { "missing" } else { &name };
                    model.options.add(format!("{}_manager_name = {chosen:?}", dice.word("base default")));
                }
                Some(format!("managers({name} = \"django.db.models.Manager\")"))
            }
            13 if dice.percent(20) => Some(format!("rename = {:?}", words::model_name(dice))),
            _ => None,
        };
        option.into_iter().for_each(|option| model.options.add(option));
    }
    let usable = if dice.slips() { visible } else { local };
    for _ in 0..dice.below(3) {
        entry(dice, usable, model.is_abstract).into_iter().for_each(|entry| model.options.repeat(entry));
    }
}

fn ordering(dice: &mut Dice, fields: &[Field]) -> Option<String> {
    let field = dice.suitable(fields, Field::is_column)?;
    let path = match field.ty.sort {
        _ if dice.slips() => format!("__{}", words::field_name(dice)),
        Sort::ToOne if dice.percent(30) => "__pk".to_owned(),
        Sort::Date | Sort::Timestamp if dice.percent(30) => "__year".to_owned(),
        _ => String::new(),
    };
    let name = if dice.percent(10) { dice.word("pk pk id") } else { field.bare() };
    Some(format!("\"{}{name}{path}\"", dice.pick(&["", "-"])))
}

fn columns(dice: &mut Dice, fields: &[Field], sign: &str) -> Option<String> {
    let first = dice.suitable(fields, Field::is_column)?;
    let second = dice
        .suitable(fields, |field| field.is_column() && field.name != first.name)
        .filter(|_| dice.percent(60));
    let second = second.map(|field| format!(", {:?}", field.bare())).unwrap_or_default();
    Some(format!("[\"{sign}{}\"{second}]", first.bare()))
}

fn entry(dice: &mut Dice, fields: &[Field], is_abstract: bool) -> Option<String> {
    let (kind, mut options) = (dice.word("index unique check check"), Options::default());
    if kind == "check" || dice.percent(40) {
        let name = words::sql_name(dice);
        let suffix = if is_abstract && !dice.slips() { "_%(class)s" } else { "" };
        options.add(format!("name = {}{suffix}\"", &name[..name.len() - 1]));
    }
    // MariaDB has neither a condition nor an expression in an index, and each would hide the rest of a schema.
    let chance = if dice.database == Database::MariaDb { 4 } else { 25 };
    if kind == "check" || dice.percent(chance) {
        options.add(format!("condition = {}", expressions::condition(dice, fields, 3)?));
    }
    if kind != "check" && dice.percent(chance) {
        let field = dice.suitable(fields, Field::is_column)?;
        options.add(format!("expressions = [{}]", expressions::term(dice, field, fields, 2)));
    } else if kind != "check" {
        let sign = if kind == "index" && dice.percent(30) { "-" } else { "" };
        options.add(format!("fields = {}", columns(dice, fields, sign)?));
    }
    match dice.below(14) {
        0 if kind != "check" => options.add(format!("include = {}", columns(dice, fields, "")?)),
        1 if kind == "unique"
            && (!(options.has("condition") || options.has("expressions")) || dice.slips()) =>
        {
            options.add("deferrable = \"deferred\"")
        }
        2 if kind == "unique" => options.add("nulls_distinct = false"),
        3 if kind != "index" => options.add(format!("violation_error_message = {}", words::text(dice))),
        _ => {}
    }
    Some(format!("{kind}({})", options.list()))
}
