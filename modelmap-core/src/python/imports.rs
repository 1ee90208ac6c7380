//! The imports of a generated file: only those that it uses, in the order that isort gives them.

use std::fmt;

use crate::order;

/// The module with modelmap's Python support code, within an app.
pub const SUPPORT: &str = ".modelmap_fields";

/// The private package with the rest of that code.
pub const PACKAGE: &str = "_modelmap";

const STANDARD_LIBRARY: &[&str] = &["copy", "datetime", "decimal", "enum", "functools", "math", "uuid"];

/// The names that the renderer writes, by module.
const NAMED: &[(&str, &[&str])] = &[
    ("django.conf", &["settings"]),
    ("django.contrib.contenttypes.fields", &["GenericForeignKey", "GenericRelation"]),
    ("django.contrib.postgres.fields", &["ArrayField"]),
    (
        "django.core.validators",
        &[
            "MaxLengthValidator",
            "MaxValueValidator",
            "MinLengthValidator",
            "MinValueValidator",
            "RegexValidator",
            "StepValueValidator",
        ],
    ),
    ("django.db", &["models"]),
    ("django_enum", &["EnumField"]),
    (SUPPORT, &["CustomField", "choices_field", "flags_field"]),
];

/// `import module` or `from module import name`, perhaps `as alias`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Import {
    pub module: String,
    pub name: Option<String>,
    pub alias: Option<String>,
}

/// The import that gives the renderer's own name its meaning.
pub fn standard(name: &str) -> Option<Import> {
    if name == "_" {
        return Some(Import {
            alias: Some("_".to_owned()),
            ..Import::from("django.utils.translation", "gettext_lazy")
        });
    }
    if STANDARD_LIBRARY.contains(&name) {
        return Some(Import { module: name.to_owned(), name: None, alias: None });
    }
    NAMED.iter().find(|(_, names)| names.contains(&name)).map(|(module, _)| Import::from(module, name))
}

impl Import {
    pub fn from(module: &str, name: &str) -> Self {
        Self { module: module.to_owned(), name: Some(name.to_owned()), alias: None }
    }

    /// One import for each name in a statement.
    pub fn parse(statement: &str) -> Option<Vec<Self>> {
        let (module, names) = match statement.trim().strip_prefix("from ") {
            Some(rest) => rest.split_once(" import ").map(|(module, names)| (Some(module.trim()), names))?,
            None => (None, statement.trim().strip_prefix("import ")?),
        };
        let one = |item: &str| {
            let (name, alias) = match item.split_whitespace().collect::<Vec<_>>()[..] {
                [name] => (name, None),
                [name, "as", alias] => (name, (alias != name).then(|| alias.to_owned())),
                _ => return None,
            };
            Some(Self {
                module: module.unwrap_or(name).to_owned(),
                name: module.map(|_| name.to_owned()),
                alias,
            })
        };
        names.split(',').map(one).collect()
    }

    /// The name that the import defines.
    pub fn binding(&self) -> &str {
        self.alias.as_deref().or(self.name.as_deref()).unwrap_or_else(|| self.root())
    }

    /// Whether both can stand in one file, although they define one name.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self == other || [self, other].iter().all(|import| import.name.is_none() && import.alias.is_none())
    }

    fn root(&self) -> &str {
        self.module.split('.').next().unwrap_or_default()
    }

    /// isort's section, as far as it can be told without looking at the project.
    fn section(&self) -> Section {
        match self.root() {
            "" => Section::Relative,
            "django" | "django_enum" => Section::Django,
            root if STANDARD_LIBRARY.contains(&root) => Section::StandardLibrary,
            _ => Section::Unknown,
        }
    }

    fn item(&self) -> String {
        let name = self.name.as_ref().unwrap_or(&self.module);
        self.alias.as_ref().map_or_else(|| name.clone(), |alias| format!("{name} as {alias}"))
    }
}

impl fmt::Display for Import {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            Some(_) => write!(f, "from {} import {}", self.module, self.item()),
            None => write!(f, "import {}", self.item()),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    StandardLibrary,
    Django,
    Unknown,
    Relative,
}

/// The import block, with a line end after each line.
pub fn render(imports: &[Import]) -> String {
    // isort puts `import a` first, and gives each renamed name a statement of its own.
    let statement_of = |import: &&Import| {
        let (module, renamed) = (import.module.clone(), import.alias.as_ref().map(|_| import.item()));
        (import.section(), import.name.is_some(), module.to_lowercase(), module, renamed)
    };
    let mut sorted: Vec<_> = imports.iter().collect();
    order::sort_by_key(&mut sorted, statement_of);
    let (mut block, mut last_section) = (String::new(), None);
    for imports in sorted.chunk_by_mut(|a, b| statement_of(a) == statement_of(b)) {
        let section = imports[0].section();
        if last_section.replace(section).is_some_and(|last| last != section) {
            block.push('\n');
        }
        block += &statement(imports);
    }
    // Where the user's own imports belong depends on the project around the file.
    let is_certain = imports.iter().all(|import| match import.section() {
        Section::Unknown => false,
        Section::Relative => import.module == SUPPORT || import.binding() == PACKAGE,
        _ => {
            import.alias.is_none()
                || imports.iter().filter(|other| other.module == import.module).count() == 1
        }
    });
    if is_certain { block } else { format!("# isort: skip_file\n{block}") }
}

fn statement(imports: &mut [&Import]) -> String {
    // Constants, then classes, then the rest.
    let rank = |name: &str| {
        (
            !(name.len() > 1 && name == name.to_uppercase()),
            !name.starts_with(char::is_uppercase),
            name.to_lowercase(),
        )
    };
    order::sort_by_key(imports, |import| rank(&import.item()));
    let (first, items) = (imports[0], imports.iter().map(|import| import.item()).collect::<Vec<_>>());
    let line = format!("from {} import {}", first.module, items.join(", "));
    if first.name.is_none() {
        format!("{first}\n")
    } else if line.len() <= 88 {
        line + "\n"
    } else {
        format!("from {} import (\n    {},\n)\n", first.module, items.join(",\n    "))
    }
}
