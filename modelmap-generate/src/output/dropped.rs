//! Finds the models, fields and choices that one `models.py` has and the next lacks.
//!
//! It reads only the layout that modelmap writes, so it needs no Python parser.

use std::fmt;

use modelmap_core::schema::Model;

use super::renames;
use crate::{File, bases};

/// A part of the schema that one set of files has, and another lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    /// The app that had it.
    pub app: String,
    class: String,
    part: Part,
    /// Whether it is a table or a column that Django's migrations own.
    pub(super) has_data: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Model,
    Field(String),
    Choice(String),
}

impl Loss {
    /// Whether a whole model is gone.
    pub fn is_model(&self) -> bool {
        self.part == Part::Model
    }

    /// What `ours` have, and `others` lack.
    pub fn between(ours: &[File], others: &[File]) -> Vec<Self> {
        let ours = ours.iter().filter(|file| SCHEMAS.contains(&file.name));
        ours.flat_map(|file| of_app(file.app, &file.body, others, &[])).collect()
    }

    pub(super) fn advice(&self) -> String {
        let attribute = |old: &str| format!("`#[django(renamed_from = \"{old}\")]`");
        match &self.part {
            Part::Model => format!(
                "If it was renamed, give the struct {}, or {} if it moved to another app",
                attribute(&self.class),
                attribute(&format!("{}.{}", self.app, self.class))
            ),
            _ => format!("If it was renamed, give it {} with its old Rust name", attribute("...")),
        }
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.part {
            Part::Model => write!(f, "the model `{}`", self.class),
            Part::Field(name) => write!(f, "the field `{}.{name}`", self.class),
            Part::Choice(name) => write!(f, "the choice `{}.{name}`", self.class),
        }
    }
}

pub const MODELS: &str = "models.py";
/// An app has its classes in one of these.
pub const SCHEMAS: [&str; 2] = [MODELS, bases::MODULE];

#[derive(Default)]
struct Class<'a> {
    name: &'a str,
    bases: Vec<&'a str>,
    /// Those of a model, or the members of an enum.
    fields: Vec<&'a str>,
    is_abstract: bool,
    /// A proxy, or a model that Django does not manage.
    is_without_table: bool,
}

/// What `old`, the `models.py` of `app`, has and `files` lack, unless one of `models` is renamed from it.
pub fn of_app(app: &str, old: &str, files: &[File], models: &[&'static Model]) -> Vec<Loss> {
    let classes_of = |app: &str| {
        let file = files.iter().find(|file| file.app == app && SCHEMAS.contains(&file.name));
        classes(file.map_or("", |file| &file.body))
    };
    let (old, new) = (classes(old), classes_of(app));
    let mut losses = Vec::new();
    for before in &old {
        let mut lose = |part, has_data| {
            losses.push(Loss { app: app.to_owned(), class: before.name.to_owned(), part, has_data })
        };
        let namesake = new.iter().find(|class| class.name == before.name);
        if let Some(after) = namesake.filter(|_| before.is_enum()) {
            let lost = before.fields.iter().filter(|member| !after.fields.contains(member));
            lost.for_each(|member| lose(Part::Choice((*member).to_owned()), false));
        }
        if !before.is_model() {
            continue;
        }
        let is_same = |model: &&Model| model.identity().app == app && model.identity().name == before.name;
        let same = || models.iter().copied().find(is_same);
        let (kept, successor) = if let Some(after) = namesake.filter(|class| class.is_model()) {
            (after.all_fields(&new), None)
        } else if new.is_empty() && same().is_some() {
            // The whole app is now written to another folder.
            continue;
        } else if let Some(model) = renames::successor(models, app, before.name) {
            let file = classes_of(model.identity().app);
            // A model that has moved to another package is compared there.
            let Some(after) = file.iter().find(|class| class.name == model.identity().name) else { continue };
            (after.all_fields(&file), Some(model))
        } else {
            lose(Part::Model, !before.is_without_table);
            continue;
        };
        for field in before.all_fields(&old) {
            if !kept.contains(&field)
                && !successor.or_else(same).is_some_and(|model| renames::covers(model, field))
            {
                lose(Part::Field(field.to_owned()), !before.is_without_table);
            }
        }
    }
    losses
}

impl<'a> Class<'a> {
    fn is_enum(&self) -> bool {
        const BASES: [&str; 3] = ["models.Choices", "models.TextChoices", "models.IntegerChoices"];
        self.bases.iter().any(|base| BASES.contains(base))
    }

    fn is_model(&self) -> bool {
        let is_field = matches!(self.bases[..], ["CustomField", base] if base.starts_with("models."));
        !self.is_abstract && !self.is_enum() && !is_field
    }

    /// With those of its abstract bases, since a field that moves to one keeps its column.
    fn all_fields(&self, file: &[Self]) -> Vec<&'a str> {
        let mut fields = self.fields.clone();
        let mut bases = self.bases.clone();
        // A base stands before the classes that use it.
        for class in file.iter().rev().filter(|class| class.is_abstract) {
            if bases.contains(&class.name) {
                fields.extend(&class.fields);
                bases.extend(&class.bases);
            }
        }
        fields
    }
}

fn classes(source: &str) -> Vec<Class<'_>> {
    let mut classes: Vec<Class<'_>> = Vec::new();
    let (mut in_header, mut in_docstring) = (false, false);
    let mut in_function = false;
    for mut line in source.lines() {
        // A base class stands in a function.
        if line.starts_with(|c| c != ' ') {
            in_function = line.starts_with("def ");
        } else if in_function {
            line = line.strip_prefix("    ").unwrap_or(line);
        }
        if in_docstring || line.starts_with("    \"\"\"") {
            let quotes = line.replace("\\\\", "").replace("\\\"", "").matches("\"\"\"").count();
            in_docstring ^= quotes % 2 == 1;
            continue;
        }
        if let Some((name, bases)) = line.strip_prefix("class ").and_then(|rest| rest.split_once('(')) {
            classes.push(Class { name, ..Class::default() });
            (line, in_header) = (bases, true);
        }
        let Some(class) = classes.last_mut() else { continue };
        if in_header {
            class.bases.extend(line.split([',', ' ', ')', ':']).filter(|base| !base.is_empty()));
            in_header = !line.ends_with(':');
        } else {
            class.is_abstract |= line == "        abstract = True";
            class.is_without_table |= matches!(line, "        proxy = True" | "        managed = False");
            class.fields.extend(if class.is_enum() { member_name(line) } else { field_name(line) });
        }
    }
    classes
}

fn member_name(line: &str) -> Option<&str> {
    line.strip_prefix("    ")?.split_once(" = ").map(|(name, _)| name).filter(|name| !name.contains(' '))
}

fn field_name(line: &str) -> Option<&str> {
    const WITHOUT_DATA: [&str; 5] =
        ["Manager", "as_manager", "GenericForeignKey", "GenericRelation", "CompositePrimaryKey"];
    let (name, value) = line.strip_prefix("    ")?.split_once(" = ")?;
    let (callee, _) = value.split_once('(')?;
    (!name.contains(' ') && !WITHOUT_DATA.iter().any(|ending| callee.ends_with(ending))).then_some(name)
}
