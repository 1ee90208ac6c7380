//! The fields of a model.

use super::dice::{Dice, Options};
use super::schema::Model;
use super::types::{Sort, Type};
use super::{expressions, words};
use crate::support::Database;

#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub ty: Type,
    pub optional: bool,
    pub options: Options,
}

impl Field {
    pub fn new(name: impl Into<String>, ty: Type) -> Self {
        Self { name: name.into(), ty, optional: false, options: Options::default() }
    }

    /// The name as an option quotes it.
    pub fn bare(&self) -> &str {
        self.name.trim_start_matches("r#")
    }

    pub fn is_column(&self) -> bool {
        !matches!(self.ty.sort, Sort::ToMany | Sort::Union)
    }

    pub fn source(&self, dice: &mut Dice) -> String {
        let ty = if self.optional { format!("Option<{}>", self.ty.rust) } else { self.ty.rust.clone() };
        format!("    {}{}pub {}: {ty},\n", words::doc(dice), self.options.attribute(), self.name)
    }
}

pub fn key(dice: &mut Dice) -> Field {
    let (rust, sort) = dice.pick(&[
        ("i64", Sort::Integer),
        ("i32", Sort::Integer),
        ("u16", Sort::Integer),
        ("u64", Sort::Integer),
        ("uuid::Uuid", Sort::Uuid),
        ("String", Sort::Text),
    ]);
    let mut field =
        Field::new("id", if dice.percent(10) { Type::random(dice) } else { Type::new(rust, sort) });
    field.optional = (field.ty.sort == Sort::Integer && dice.percent(40)) || dice.slips();
    if dice.percent(25) {
        field.name = dice.word("key number r#ref from").to_owned();
        field.options.add("primary_key");
    }
    if field.ty.sort == Sort::Text {
        field.options.add("max_length = 100");
    }
    if dice.percent(15) {
        field.ty.add_options(dice, &mut field.options);
        common_options(dice, &mut field);
    }
    field
}

pub fn plain(dice: &mut Dice, name: String, declared: &[Type], earlier: &[Field]) -> Field {
    let is_declared = !declared.is_empty() && dice.percent(35);
    let mut field = Field::new(name, if is_declared { dice.pick(declared) } else { Type::random(dice) });
    field.optional = dice.percent(30);
    if !is_declared || field.ty.sort == Sort::Choices || dice.percent(20) {
        field.ty.add_options(dice, &mut field.options);
    }
    let (ty, options) = (&field.ty, &mut field.options);
    let is_set = ["auto_now", "auto_now_add", "json"].iter().any(|key| options.has(key));
    if (dice.percent(25) && !is_set) || dice.slips() {
        let value = if field.optional && dice.percent(20) { "None".to_owned() } else { ty.value(dice) };
        options.add(format!("{} = {value}", dice.word("default default db_default")));
        if dice.percent(25) {
            options.add("db_default");
        }
    }
    if dice.percent(6)
        && !matches!(ty.sort, Sort::Choices | Sort::Flags | Sort::Bytes | Sort::List | Sort::Json)
    {
        let (first, second, label) = (ty.value(dice), ty.value(dice), words::text(dice));
        options.add(match dice.below(3) {
            0 => format!("choices = [{first}]"),
            1 => format!("choices = [({label}, [({first}, {label})])]"),
            _ => format!("choices = [({first}, {label}), ({second}, \"Other\")]"),
        });
        if dice.percent(40) {
            options.add("constrained");
        }
    }
    if dice.percent(10)
        && let Some(date) =
            dice.suitable(earlier, |field| matches!(field.ty.sort, Sort::Date | Sort::Timestamp))
    {
        options.add(format!("unique_for_{} = {:?}", dice.word("date month year"), date.bare()));
    }
    // With a default, Django would open that image to measure it.
    if options.has("image")
        && !options.has("default")
        && !options.has("db_default")
        && let Some(width) = dice.suitable(earlier, |field| field.ty.sort == Sort::Integer)
    {
        options.add(format!("width_field = {:?}", width.bare()));
    }
    common_options(dice, &mut field);
    field
}

pub fn generated(dice: &mut Dice, name: String, earlier: &[Field]) -> Option<Field> {
    let source = dice.suitable(earlier, |field| {
        field.is_column() && !field.options.has("generated") && field.ty.sort != Sort::ToOne
    })?;
    let (expression, ty) = if dice.percent(25) {
        (expressions::condition(dice, earlier, 1)?, Type::new("bool", Sort::Bool))
    } else {
        (
            expressions::term(dice, source, earlier, 2),
            if dice.slips() { Type::random(dice) } else { source.ty.clone() },
        )
    };
    let mut field = Field::new(name, ty);
    field.optional = earlier.iter().any(|field| field.optional) && !dice.slips();
    field.options.add(format!("generated = {expression}"));
    if (dice.database != Database::Postgres || dice.dares(30)) && dice.percent(30) {
        field.options.add("db_persist = false");
    }
    common_options(dice, &mut field);
    Some(field)
}

/// A relation of `owner` to one of `models`, or to a model of Django's.
pub fn relation(
    dice: &mut Dice,
    name: String,
    owner: &Model,
    models: &[Model],
    in_database: bool,
) -> Option<Field> {
    let target = dice
        .suitable(models, |model| model.key.is_some() && (!model.is_abstract || model.name == owner.name))?;
    let kind = dice.word(if in_database {
        "foreign_key one_to_one"
    } else {
        "foreign_key foreign_key one_to_one many_to_many"
    });
    let is_many = kind == "many_to_many";
    let mut field = Field::new(
        name,
        Type::new(format!("Box<{}>", target.name), if is_many { Sort::ToMany } else { Sort::ToOne }),
    );
    let mut key = target.key.clone().unwrap_or_else(|| Type::new("i64", Sort::Integer));
    let options = &mut field.options;
    let is_foreign = dice.percent(12);
    if !is_many
        && !is_foreign
        && dice.percent(50)
        && let Some(unique) = dice.suitable(&target.fields, |field| field.options.has("unique"))
    {
        options.add(format!("to_field = {:?}", unique.bare()));
        key = unique.ty.clone();
    }
    if is_foreign || dice.percent(40) {
        let label = if is_foreign {
            dice.word(r#""auth.Group" "settings.AUTH_USER_MODEL" "auth.Permission""#)
        } else {
            &target.name
        };
        key = if is_foreign { Type::new("i32", Sort::Integer) } else { key };
        options.add(format!("{kind} = {label}"));
        field.ty.rust = if dice.slips() { Type::random(dice).rust } else { key.rust.clone() };
        field.name += if !is_many && dice.percent(70) { "_id" } else { "" };
    } else if kind == "one_to_one" {
        options.add(kind);
    }
    if is_many {
        field.ty.rust =
            format!("Vec<{}>", field.ty.rust.replace(&format!("Box<{}>", target.name), &target.name));
        match dice.below(8) {
            0 => options.add(format!("db_table = {}", words::sql_name(dice))),
            1..6 => options.add(format!("symmetrical = {}", dice.slips())),
            _ => {}
        }
    } else {
        field.optional = dice.percent(40);
        delete_rule(dice, &mut field, &key, in_database);
    }
    // modelmap does not know which names are free on Django's own models.
    if is_foreign && dice.tests_limits {
        field.options.add("related_name = \"+\"");
    } else {
        reverse_options(dice, &mut field.options, owner.is_abstract);
    }
    common_options(dice, &mut field);
    Some(field)
}

fn delete_rule(dice: &mut Dice, field: &mut Field, key: &Type, in_database: bool) {
    let in_database = dice.has_database_deletes && in_database != dice.slips();
    if !in_database && dice.percent(50) {
        return;
    }
    let rule = match dice.below(6) {
        0 if field.optional || dice.slips() => "set_null",
        1 => "set_default",
        2 if !in_database => return field.options.add(format!("on_delete = set({})", key.value(dice))),
        3 if !in_database => dice.word("protect restrict"),
        4 => return field.options.add("on_delete = \"do_nothing\""),
        _ => "cascade",
    };
    let prefix = if in_database { "db_" } else { "" };
    field.options.add(format!("on_delete = \"{prefix}{rule}\""));
    if rule == "set_default" && !dice.slips() {
        field.options.add(format!("{prefix}default = {}", key.value(dice)));
    }
}

pub fn reverse_options(dice: &mut Dice, options: &mut Options, is_abstract: bool) {
    let prefix =
        if is_abstract && !dice.slips() { dice.word("%(class)s_ %(app_label)s_%(class)s_") } else { "" };
    match dice.below(12) {
        0 => options.add("related_name = \"+\""),
        1 => options.add(format!("related_name = \"{prefix}{}+\"", dice.word("a b"))),
        2..5 => options.add(format!("related_name = \"{prefix}{}\"", reverse_name(dice))),
        _ => {}
    }
    if dice.percent(10) {
        options.add(format!("related_query_name = \"{prefix}{}\"", reverse_name(dice)));
    }
    if dice.percent(8) {
        options.add(dice.pick(&[
            "db_constraint = false",
            "limit_choices_to(pk__gt = 0)",
            "db_index = false",
        ]));
    }
}

pub fn reverse_name(dice: &mut Dice) -> String {
    if dice.percent(30) {
        words::field_name(dice).replace("r#", "")
    } else {
        format!("back{}", dice.below(9))
    }
}

pub fn common_options(dice: &mut Dice, field: &mut Field) {
    let is_column = field.is_column() || dice.slips();
    let may_be_unique = (is_column && field.ty.sort != Sort::ToOne) || dice.slips();
    for _ in 0..dice.below(3) {
        let option = match dice.below(16) {
            0 => format!("verbose_name = {}", words::text(dice)),
            1 => format!("help_text = {}", words::text(dice)),
            2 => format!("error_messages(blank = {})", words::text(dice)),
            3 if is_column => format!("db_comment = {}", words::text(dice)),
            4 if is_column => format!("db_column = {}", words::sql_name(dice)),
            5 | 6 if may_be_unique => "unique".to_owned(),
            7 if is_column => "db_index".to_owned(),
            8 => dice
                .pick(&["blank", "blank = false", "editable = false", "serialize = false", "gettext_lazy"])
                .to_owned(),
            9 if is_column => "validators = [\"django.core.validators.validate_slug\"]".to_owned(),
            10 if dice.percent(30) => format!("rename = {:?}", words::field_name(dice).replace("r#", "")),
            _ if dice.slips() => {
                dice.word("null primary_key auto_created parent_link db_persist skip flatten").to_owned()
            }
            _ => continue,
        };
        field.options.add(option);
    }
}
