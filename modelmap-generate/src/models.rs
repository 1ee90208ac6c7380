//! An app's `models.py`: its classes, in an order that Python can run, under their imports.

use crate::index::place;
use crate::{File, bases, beside, support};
use modelmap_core::column::Columns;
use modelmap_core::hash::{HashMap, HashSet};
use modelmap_core::python::imports::{self, Import, PACKAGE, SUPPORT};
use modelmap_core::registry::Kind;
use modelmap_core::schema::{FieldType, Model, Shape};
use modelmap_core::{django, order, python};

pub struct Class {
    pub name: &'static str,
    pub source: String,
    place: String,
}

/// What a file of classes is made of.
pub struct Module<'a> {
    /// The enums and field classes.
    pub types: &'a [&'a Class],
    /// The models, each after its bases.
    pub models: Vec<(&'static Model, &'a Class)>,
    pub imports: Vec<Import>,
    /// The names that a field hides inside its class, and that are used there with a trailing `_`.
    pub aliased: Vec<&'static str>,
}

#[derive(Default)]
struct Contents {
    /// Enums and field classes, by name. Each app has a copy of those that it uses.
    types: HashMap<&'static str, Class>,
    models: Vec<(&'static Model, Class)>,
    positions: HashMap<&'static str, usize>,
    /// The app's models that no class has yet asked for as a mixin.
    possible_mixins: HashMap<&'static str, &'static Model>,
    /// The imports that the user's Python and parents in other apps ask for, with who asks.
    imports: Vec<(Import, String)>,
    field_names: HashSet<&'static str>,
    errors: Vec<String>,
}

/// `models` are those of one app, in the order of their names.
pub fn files(models: &[&'static Model]) -> Result<Vec<File>, Vec<String>> {
    let app = models[0].identity().app;
    let by_name = models.iter().map(|model| (model.identity().name, *model)).collect();
    let mut contents = Contents { possible_mixins: by_name, ..Contents::default() };
    for model in models {
        contents.add_model(app, model);
    }
    let mut classes: Vec<_> = contents.types.values().collect();
    order::sort_by_key(&mut classes, |class| class.name);
    classes.extend(contents.models.iter().map(|(_, class)| class));
    order::sort_by(&mut contents.imports, |(a, _), (b, _)| a.cmp(b));
    contents.imports.dedup_by(|(a, _), (b, _)| a == b);
    let mut errors = contents.errors.clone();
    for (_, class) in &contents.models {
        errors.extend(contents.types.get(class.name).map(|other| same_name(class, other)));
    }
    let mut used: HashSet<_> = classes.iter().flat_map(|class| python::root_names(&class.source)).collect();
    let mut aliased: Vec<_> = contents
        .field_names
        .iter()
        .copied()
        .filter(|name| used.contains(format!("{name}_").as_str()))
        .collect();
    order::sort(&mut aliased);
    used.extend(&aliased);
    for class in classes.iter().filter(|class| imports::standard(class.name).is_some()) {
        used.remove(class.name);
        if let Some(user) = classes.iter().find(|user| needs_import(&user.source, class.name)) {
            errors.push(format!(
                "{}: the class at {} needs the `{}` that the file imports; give this one `#[django(rename = \"...\")]`",
                class.place, user.place, class.name
            ));
        }
    }
    let mut imports = resolve_imports(&contents.imports, &used, &classes, &mut errors);
    imports.push(Import::from(".", PACKAGE));
    if !errors.is_empty() {
        return Err(errors);
    }

    let needs_fields = imports.iter().any(|import| import.module == SUPPORT);
    let module = Module {
        types: &classes[..contents.types.len()],
        models: contents.models.iter().map(|(model, class)| (*model, class)).collect(),
        imports,
        aliased,
    };
    let mut files = if models[0].decl.hand_written.is_empty() {
        vec![File::beside(models[0], "models.py", models_py(&module))]
    } else {
        bases::files(models[0], &module)
    };
    files.extend(support::files(support::FIELDS, models[0]).filter(|_| needs_fields));
    Ok(files)
}

fn models_py(Module { types, models, imports, aliased }: &Module) -> String {
    let classes: Vec<_> = types.iter().chain(models.iter().map(|(_, class)| class)).collect();
    let mut body = String::new();
    if classes.iter().any(|class| has_mutable_attribute(&class.source)) {
        body += "# ruff: noqa: RUF012\n";
    }
    // `datetime.UTC`, which ruff prefers, is newer than the Python 3.10 that Django 5.2 runs on.
    if classes.iter().any(|class| class.source.contains("datetime.timezone.utc")) {
        body += "# ruff: noqa: UP017\n";
    }
    body += &format!("\n{}\n{PACKAGE}.guard_migrations()\n", imports::render(imports));
    let (after_classes, after_imports): (Vec<_>, Vec<_>) =
        aliased.iter().partition(|name| classes.iter().any(|class| class.name == **name));
    if !after_imports.is_empty() {
        body += "\n# Fields below hide these names inside their classes.\n";
        body.extend(after_imports.iter().map(|name| django::statement(0, &format!("{name}_ = {name}"))));
    }
    for class in &classes {
        body += &format!("\n\n{}", class.source);
        if after_classes.contains(&class.name) {
            body += &format!("\n\n{}", django::statement(0, &format!("{0}_ = {0}", class.name)));
        }
    }
    if models.iter().any(|(model, _)| beside::applies_to(model)) {
        body += &format!("\n\n{PACKAGE}.use_real_tables(globals())\n");
    }
    body
}

/// Lists in `Meta` are Django's way, but ruff takes them for shared state.
fn has_mutable_attribute(source: &str) -> bool {
    if !source.as_bytes().contains(&b'[') && !source.as_bytes().contains(&b'{') {
        return false;
    }
    let code = source.rsplit_once("\"\"\"\n").map_or(source, |(_, after_docstring)| after_docstring);
    code.lines()
        .filter_map(|line| line.trim_start().split_once(" = "))
        .any(|(name, value)| !name.contains(['"', '(', '=']) && value.starts_with(['[', '{']))
}

/// Whether the source uses a name as the renderer uses its imports: in a call, or as the base of a field class.
fn needs_import(source: &str, name: &str) -> bool {
    python::root_names(source).filter(|used| *used == name).any(|used| {
        let after = &source[used.as_ptr().addr() - source.as_ptr().addr() + name.len()..];
        after.starts_with('(') || after.trim_start_matches([',', ' ', '\n']).starts_with("models.")
    })
}

fn same_name(class: &Class, other: &Class) -> String {
    format!(
        "{}: this and the type at {} are both `{}` in one app; give one `#[django(rename = \"...\")]`",
        class.place, other.place, class.name
    )
}

fn resolve_imports(
    asked: &[(Import, String)],
    used: &HashSet<&str>,
    classes: &[&Class],
    errors: &mut Vec<String>,
) -> Vec<Import> {
    let mut imports: Vec<_> = used.iter().filter_map(|name| imports::standard(name)).collect();
    for (import, place) in asked.iter().filter(|(import, _)| used.contains(import.binding())) {
        let name = import.binding();
        let rival = imports
            .iter()
            .find(|other| other.binding() == name && !other.agrees_with(import))
            .map(|other| format!("`{other}`"));
        match rival.or_else(|| classes.iter().find(|class| class.name == name).map(|class| format!("the class at {}", class.place))) {
            Some(rival) => errors.push(format!(
                "{place}: `{import}` and {rival} both define `{name}`; write `python(\"a.b.Name\", imports = [\"import a.b\"])`, or `rename` the class",
            )),
            None if !imports.contains(import) => imports.push(import.clone()),
            None => {}
        }
    }
    imports
}

impl Contents {
    /// Adds the model after its bases. An abstract base is copied in; another app's parent is imported.
    fn add_model(&mut self, app: &str, model: &'static Model) {
        let identity = model.identity();
        let here = place(model);
        if let Some(other) = self.positions.get(identity.name).map(|position| &self.models[*position].1) {
            if other.place != here {
                self.errors.push(same_name(
                    &Class { name: identity.name, source: String::new(), place: here },
                    other,
                ));
            }
            return;
        }
        for mixin in model.decl.mixins {
            if let Some(parent) = self.possible_mixins.remove(mixin) {
                self.add_model(app, parent);
            }
        }
        for base in model.bases.iter().flatten() {
            if base.this.is_abstract() || base.identity().app == app {
                self.add_model(app, base);
            } else {
                let import = Import::from(&format!("{}.models", base.identity().app), base.identity().name);
                self.imports.push((import, here.clone()));
            }
        }
        for mut column in Columns::local(model).iter() {
            self.field_names.insert(column.field.name);
            while let (Kind::Array, Some(element)) = (column.kind(), column.element()) {
                self.add_type(column.ty, true);
                column = element;
            }
            self.add_type(column.ty, column.target().is_none());
        }
        // An option may name a variant although no field of this app holds the enum, as on a key.
        let source = django::class_source(model);
        self.add_named_enums(model, &source);
        self.add_imports(model.decl.imports, &here);
        self.positions.insert(identity.name, self.models.len());
        self.models.push((model, Class { name: identity.name, source, place: here }));
    }

    fn add_named_enums(&mut self, model: &'static Model, source: &str) {
        for ty in model.types {
            if matches!(ty.shape, Shape::Choices(choices, _) if !self.types.contains_key(choices.name) && python::root_names(source).any(|name| name == choices.name))
            {
                self.add_type(ty, true);
            }
        }
    }

    /// A key to another model takes nothing from its type but imports.
    fn add_type(&mut self, ty: &'static FieldType, with_classes: bool) {
        match ty.shape {
            Shape::Optional(inner) | Shape::Flags(inner, _) => self.add_type(inner, with_classes),
            Shape::Choices(choices, file) if with_classes => {
                self.add_class(choices.name, choices.source, format!("{file}:{}", choices.line.0))
            }
            Shape::Newtype(newtype) => {
                let place = format!("{}:{}", newtype.file, newtype.decl.line.0);
                self.add_imports(newtype.decl.imports, &place);
                if let Some(class) = newtype.decl.class.filter(|_| with_classes) {
                    self.add_class(class.name, class.source, place);
                }
                self.add_type(&newtype.types[newtype.decl.field.ty], with_classes);
            }
            _ => {}
        }
    }

    fn add_class(&mut self, name: &'static str, source: &str, place: String) {
        match self.types.get(name) {
            Some(other) if other.source != source => {
                self.errors.push(same_name(&Class { name, source: String::new(), place }, other))
            }
            Some(_) => {}
            None => drop(self.types.insert(name, Class { name, source: source.to_owned(), place })),
        }
    }

    fn add_imports(&mut self, statements: &[&str], place: &str) {
        for import in statements.iter().filter_map(|statement| Import::parse(statement)).flatten() {
            self.imports.push((import, place.to_owned()));
        }
    }
}
