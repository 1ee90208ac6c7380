//! `admin.py`: a `ModelAdmin` for each model of an app.
//!
//! [`defaults`] chooses what a model's pages show, [`tuning`] puts the user's options over that, and
//! [`inlines`] finds the rows that are edited on another model's page. What only the running site
//! can tell, such as whether a model that Python owns has an admin, is left to `_modelmap/admin.py`.

mod defaults;
mod inlines;
mod lookup;
mod rules;
mod secrets;
mod tuning;

use crate::index::{Index, lineage, place};
use crate::{File, beside, support};
use inlines::Inline;
use lookup::Site;
use modelmap_core::column::Columns;
use modelmap_core::hash::{HashMap, HashSet};
use modelmap_core::python::imports::{self, Import};
use modelmap_core::registry::Kind;
use modelmap_core::schema::{Extends, Model, PrimaryKey};
use modelmap_core::{django, python};

/// The names that the file's own imports define.
const IMPORTED: [&str; 6] = ["CompositeTable", "RealTable", "admin", "apps", "modelmap_admin", "models"];

/// The attributes of a class, in order, each with its Python.
type Attributes = Vec<(&'static str, String)>;

/// The admin of every app that the project writes, or every mistake in its options.
pub(crate) fn files(index: &Index) -> Result<Vec<File>, Vec<String>> {
    let site = Site::new(index);
    let (mut files, mut errors) = (Vec::new(), Vec::new());
    // An app with a hand-written `models.py` has a hand-written admin too, or none.
    for models in index.own_by_app().filter(|models| models[0].decl.hand_written.is_empty()) {
        let models: Vec<_> = models.iter().copied().filter(|model| !model.this.is_abstract()).collect();
        let Some(app) = models.first().map(|model| model.identity().app) else { continue };
        let mut module = Module::new(&site, app);
        for model in &models {
            let problems = module.add(model).err().unwrap_or_default();
            errors.extend(problems.iter().map(|problem| format!("{}: {problem}", place(model))));
        }
        files.extend(support::files(support::ADMIN, models[0]));
        files.push(File::beside(models[0], "admin.py", module.finish()));
    }
    if errors.is_empty() { Ok(files) } else { Err(errors) }
}

fn is_left_out(model: &Model) -> bool {
    model.decl.admin_option("admin").is_some() || !model.decl.hand_written.is_empty()
}

/// Why Django's admin cannot give each row of the model an address, if it cannot.
fn obstacle(model: &'static Model) -> Option<&'static str> {
    if is_composite(model) {
        // A table that Rust owns cannot take a plain `id`, so `CompositeTable` gives it pages.
        return (!beside::applies_to(model)).then_some("a composite primary key");
    }
    let key = Columns::all(model).iter().find(|column| column.is_primary_key())?;
    let stored = if key.is_to_one() { key.as_key()? } else { key };
    matches!(stored.kind(), Kind::Binary | Kind::Json | Kind::Array)
        .then_some("a primary key that no URL can hold")
}

fn is_composite(model: &'static Model) -> bool {
    matches!(model.this.primary_key(), PrimaryKey::Composite)
}

fn has_pages(model: &'static Model) -> bool {
    !is_left_out(model) && obstacle(model).is_none()
}

fn tuple(names: &[String]) -> String {
    bracketed(names.iter().map(|name| python::string(name)).collect())
}

fn bracketed(items: Vec<String>) -> String {
    format!("({}{})", items.join(", "), if items.len() == 1 { "," } else { "" })
}

/// One app's file, while it is written.
struct Module<'a> {
    site: &'a Site<'a>,
    app: &'static str,
    names: HashSet<String>,
    mixins: Vec<Import>,
    /// The inline classes so far, by their model's label and key.
    inlines: HashMap<(u64, String), String>,
    blocks: Vec<String>,
    /// Comments on the models that have no class.
    notes: String,
    /// The calls that declare each model's secrets.
    secrets: String,
}

impl<'a> Module<'a> {
    fn new(site: &'a Site<'a>, app: &'static str) -> Self {
        let names = IMPORTED.into_iter().map(str::to_owned).collect();
        Self {
            site,
            app,
            names,
            mixins: Vec::new(),
            inlines: HashMap::default(),
            blocks: Vec::new(),
            notes: String::new(),
            secrets: String::new(),
        }
    }

    fn add(&mut self, model: &'static Model) -> Result<(), Vec<String>> {
        let name = model.identity().name;
        // Other models' pages name its rows, so a model without pages has its secrets kept too.
        let secrets: Vec<_> = secrets::of(self.site, model).iter().map(|name| python::string(name)).collect();
        if !secrets.is_empty() {
            let call = format!("modelmap_admin.conceal(models.{name}, {})", secrets.join(", "));
            self.secrets += &django::statement(0, &call);
        }
        if is_left_out(model) {
            return Ok(());
        }
        if let Some(obstacle) = obstacle(model) {
            self.notes += &format!("# {name} has no pages of its own: it has {obstacle}.\n\n");
            return tuning::check_inline_only(self.site, model, obstacle);
        }
        let mut attributes = tuning::attributes(self.site, model)?;
        let inlines = inlines::of(self.site, model)?;
        let inlines: Vec<_> = inlines.iter().map(|inline| self.inline(inline)).collect();
        if !inlines.is_empty() {
            attributes.push(("inlines", bracketed(inlines)));
        }
        let is_user = |base: &&Model| matches!(base.decl.extends, Extends::Python(class) if class.rsplit('.').next() == Some("AbstractUser"));
        let base = if lineage(model).iter().any(is_user) { "UserAdmin" } else { "ModelAdmin" };
        let registry = if is_composite(model) { "CompositeTable" } else { "admin" };
        let register = django::statement(0, &format!("@{registry}.register(models.{name})"));
        self.class(&register, &format!("{name}Admin"), base, &attributes, model, true);
        Ok(())
    }

    /// Writes the inline's class unless the file has it, and gives its name.
    fn inline(&mut self, inline: &Inline) -> String {
        let (identity, key) = (inline.model.identity(), inline.key.name().concat());
        if let Some(name) = self.inlines.get(&(identity.label, key.clone())) {
            return name.clone();
        }
        let model = if identity.app == self.app {
            format!("models.{}", identity.name)
        } else {
            format!("apps.get_model({})", python::string(identity.dotted))
        };
        let mut attributes = vec![("model", model), ("fk_name", python::string(&key))];
        attributes.extend(tuning::inline_attributes(self.site, inline));
        let by_key: String = key.split('_').map(capitalized).collect();
        let name = format!("{}By{by_key}Inline", identity.name);
        let name =
            self.class("", &name, defaults::inline_class(inline.model), &attributes, inline.model, false);
        self.inlines.insert((identity.label, key), name.clone());
        name
    }

    fn class(
        &mut self,
        decorator: &str,
        name: &str,
        base: &str,
        attributes: &Attributes,
        model: &'static Model,
        is_page: bool,
    ) -> String {
        let mixins =
            model.decl.admin_option("mixins").filter(|_| is_page).map_or(&[][..], |option| option.names);
        let body: String = attributes
            .iter()
            .map(|(name, value)| django::statement(4, &format!("{name} = {value}")))
            .collect();
        let body = if body.is_empty() { "    pass\n".to_owned() } else { body };
        let (name, mut base) = (self.free_name(name), format!("modelmap_admin.{base}"));
        if beside::applies_to(model) {
            let table = if is_page && is_composite(model) { "CompositeTable" } else { "RealTable" };
            base = format!("{table}, {base}");
        }
        let header = |name: &str, bases: &[String]| {
            django::statement(0, &format!("class {name}({}):", bases.join(", ")))
        };
        if mixins.is_empty() {
            self.blocks.push(format!("{decorator}{}{body}", header(&name, &[base])));
        } else {
            // The attributes stand in a base class, so that a mixin can replace them.
            let generated = self.free_name(&format!("{name}Base"));
            self.blocks.push(header(&generated, &[base]) + &body);
            let bases: Vec<_> =
                mixins.iter().map(|mixin| self.import(mixin.path)).chain([generated]).collect();
            self.blocks.push(format!("{decorator}{}    pass\n", header(&name, &bases)));
        }
        name
    }

    fn import(&mut self, path: &str) -> String {
        let (module, name) = path.rsplit_once('.').unwrap_or_default();
        if let Some(known) =
            self.mixins.iter().find(|known| known.module == module && known.name.as_deref() == Some(name))
        {
            return known.binding().to_owned();
        }
        // The names that end like the file's classes are kept for those, since people import them.
        let is_like_ours = ["Admin", "AdminBase", "Inline"].iter().any(|ending| name.ends_with(ending));
        let binding = self.free_name(&format!("{name}{}", if is_like_ours { "Mixin" } else { "" }));
        self.mixins
            .push(Import { alias: (binding != name).then(|| binding.clone()), ..Import::from(module, name) });
        binding
    }

    fn free_name(&mut self, wanted: &str) -> String {
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while !self.names.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}{number}");
        }
        name
    }

    fn finish(mut self) -> String {
        let classes: String = self.blocks.iter().flat_map(|block| ["\n\n", block]).collect();
        let used: HashSet<_> = python::root_names(&classes).collect();
        let standard = [("django.apps", "apps"), ("django.contrib", "admin")];
        let standard = standard.iter().filter(|(_, name)| used.contains(name));
        self.mixins.extend(standard.map(|(module, name)| Import::from(module, name)));

        // Django takes some options as dictionaries, which ruff takes for shared state.
        let mut body = if classes.contains(" = {") { "# ruff: noqa: RUF012\n" } else { "" }.to_owned();
        if !self.mixins.is_empty() {
            body += &format!("\n{}", imports::render(&self.mixins));
        }
        let has_models = !classes.is_empty() || !self.secrets.is_empty();
        body += if has_models {
            "\nfrom . import modelmap_admin, models\n"
        } else {
            "\nfrom . import modelmap_admin\n"
        };
        for (module, name) in [("admin", "RealTable"), ("composite", "CompositeTable")] {
            if used.contains(name) {
                body += &format!("from ._modelmap.beside.{module} import {name}\n");
            }
        }
        if !self.secrets.is_empty() {
            body += &format!("\n{}", self.secrets);
        }
        body += &if classes.is_empty() { "\n".to_owned() } else { format!("{classes}\n\n") };
        body + &self.notes + "modelmap_admin.import_extra(__package__)\n"
    }
}

fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
