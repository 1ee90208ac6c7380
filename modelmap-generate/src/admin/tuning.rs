//! A class's attributes: the user's options, and a default for each one that is not given.

use super::inlines::Inline;
use super::lookup::Site;
use super::{Attributes, bracketed, defaults, rules, tuple};
use modelmap_core::column::{Column, Columns};
use modelmap_core::hash::HashMap;
use modelmap_core::order;
use modelmap_core::python;
use modelmap_core::schema::{AdminOption, FieldOption, Model};

/// The options that choose a relation's widget.
const WIDGETS: [&str; 4] = ["autocomplete_fields", "raw_id_fields", "filter_horizontal", "filter_vertical"];
/// The options that an inline takes from its model.
const FOR_INLINES: [&str; 4] = ["exclude", "readonly_fields", "raw_id_fields", "ordering"];

/// MariaDB joins 61 tables at most, and each relation may bring the tables of its parents.
const MAX_JOINS: usize = 24;

struct Tuning<'a> {
    site: &'a Site<'a>,
    model: &'static Model,
    /// The names in each given option, as Django spells them.
    given: HashMap<&'static str, Vec<String>>,
    problems: Vec<String>,
}

pub fn attributes(site: &Site<'_>, model: &'static Model) -> Result<Attributes, Vec<String>> {
    let mut tuning = Tuning::new(site, model);
    let shown = tuning.or("list_display", || defaults::list_display(model));
    let links = tuning.given.get("list_display_links").map(Vec::as_slice);
    let problems = rules::list_problems(&shown, links, tuning.names("list_editable"));
    tuning.problems.extend(problems);
    tuning.check_prepopulated();
    if !tuning.problems.is_empty() {
        return Err(tuning.problems);
    }
    let mut lists = vec![
        ("list_filter", tuning.or("list_filter", || defaults::list_filter(model))),
        ("list_select_related", tuning.joins(shown.iter().chain(tuning.names("list_select_related")))),
        ("search_fields", tuning.or("search_fields", || defaults::search_fields(site, model))),
    ];
    lists.insert(0, ("list_display", shown));
    lists.extend(tuning.form(None));
    let mut attributes = Tuning::written(lists);
    for option in model.decl.admin.iter().filter(|option| option.names_fields()) {
        if attributes.iter().all(|(key, _)| *key != option.key) {
            attributes.push((option.key, tuning.value(option)));
        }
    }
    Ok(attributes)
}

/// A mistake in the options of the inline's model is reported with that model, not here.
pub fn inline_attributes(site: &Site<'_>, inline: &Inline) -> Attributes {
    let mut tuning = Tuning::new(site, inline.model);
    tuning.given.retain(|key, _| FOR_INLINES.contains(key));
    let own_key = inline.key.name().concat();
    let mut excluded = tuning.names("exclude").to_vec();
    excluded.retain(|name| *name != own_key);
    let columns: Vec<_> = Columns::all(inline.model).iter().collect();
    excluded
        .extend(columns.iter().filter(|column| column.is_random_key()).map(|column| column.name().concat()));
    let excluded = order::distinct(excluded);
    let keys: Vec<_> =
        columns.iter().filter(|column| column.is_to_one()).map(|column| column.name().concat()).collect();
    let mut lists = vec![("list_select_related", tuning.joins(keys.iter().filter(|key| **key != own_key)))];
    lists.extend(tuning.form(Some(&own_key)));
    lists.extend(["raw_id_fields", "ordering"].map(|key| (key, tuning.names(key).to_vec())));
    lists.push(("exclude", excluded));
    Tuning::written(lists)
}

/// A model without pages takes only the options that its inline reads.
pub fn check_inline_only(site: &Site<'_>, model: &'static Model, obstacle: &str) -> Result<(), Vec<String>> {
    let mut problems = Tuning::new(site, model).problems;
    let unread = model.decl.admin.iter().filter(|option| !FOR_INLINES.contains(&option.key));
    problems.extend(unread.map(|option| {
        format!("`{}` has no effect, since a model with {obstacle} has no pages; remove it, or give the model a plain `id`", option.key)
    }));
    if problems.is_empty() { Ok(()) } else { Err(problems) }
}

impl<'a> Tuning<'a> {
    fn new(site: &'a Site<'a>, model: &'static Model) -> Self {
        let mut tuning = Self { site, model, given: HashMap::default(), problems: Vec::new() };
        for option in model.decl.admin.iter().filter(|option| option.names_fields() && option.code.is_empty())
        {
            let names = tuning.resolve(option);
            tuning.given.insert(option.key, names);
        }
        tuning
    }

    fn resolve(&mut self, option: &AdminOption) -> Vec<String> {
        let mut names = Vec::new();
        for name in option.names {
            let spelled = self.site.find(self.model, name.path).and_then(|found| {
                let spelled = format!("{}{}", name.prefix, found.path);
                let is_repeated = option.key != "prepopulated_fields" && names.contains(&spelled);
                let objection = rules::objection(self.site, self.model, option, &found);
                match objection.or(is_repeated.then_some("is named twice; remove one")) {
                    Some(objection) => Err(format!("`{}` {objection}", name.path)),
                    None => Ok(spelled),
                }
            });
            match spelled {
                Ok(spelled) => names.push(spelled),
                Err(problem) => self.problems.push(format!("in `{}`, {problem}", option.key)),
            }
        }
        names
    }

    fn names(&self, key: &str) -> &[String] {
        self.given.get(key).map_or(&[], Vec::as_slice)
    }

    fn or(&self, key: &str, default: impl FnOnce() -> Vec<String>) -> Vec<String> {
        self.given.get(key).cloned().unwrap_or_else(default)
    }

    fn django_name(&self, name: &str) -> String {
        Columns::find(self.model, name).map_or_else(|| name.to_owned(), |column| column.name().concat())
    }

    fn laid_out(&self) -> Option<&Vec<String>> {
        self.given.get("fields").or(self.given.get("fieldsets"))
    }

    fn check_prepopulated(&mut self) {
        let names =
            self.model.decl.admin_option("prepopulated_fields").map_or(&[][..], |option| option.names);
        for name in names {
            if Columns::find(self.model, name.group)
                .is_some_and(|target| !rules::can_be_prepopulated(&target))
            {
                self.problems.push(format!(
                    "in `prepopulated_fields`, `{}` is not text to edit (admin.E028); name a slug",
                    name.group
                ));
            }
            for name in [name.group, name.path].map(|name| self.django_name(name)) {
                let is_hidden =
                    ["exclude", "readonly_fields"].iter().any(|key| self.names(key).contains(&name));
                if is_hidden || self.laid_out().is_some_and(|names| !names.contains(&name)) {
                    self.problems
                        .push(format!("in `prepopulated_fields`, `{name}` is not in the form; put it there"));
                }
            }
        }
    }

    /// The relations that these columns and the row's own text follow.
    fn joins<'n>(&self, shown: impl Iterator<Item = &'n String>) -> Vec<String> {
        let paths = shown.map(String::as_str).chain(["__str__"]);
        let mut joins: Vec<_> = paths.flat_map(|path| self.site.joins(self.model, path)).collect();
        // Where there are too many, the nearest are kept.
        let depth = |path: &String| path.matches("__").count();
        order::sort_by(&mut joins, |a, b| (depth(a), a).cmp(&(depth(b), b)));
        joins.dedup();
        let mut tables = 0;
        joins.retain(|path| {
            tables += depth(path) + 1;
            tables <= MAX_JOINS
        });
        joins
    }

    /// The attributes that shape a form. An inline's has no widget for the key to its page.
    fn form(&self, own_key: Option<&str>) -> Vec<(&'static str, Vec<String>)> {
        let mut readonly = defaults::readonly_fields(self.model);
        readonly.retain(|name| !self.names("exclude").contains(name) && Some(name.as_str()) != own_key);
        // Django refuses a layout with a name that is neither in the form nor read-only.
        let is_fixed = |name: &&String| match Columns::find(self.model, name) {
            Some(column) => !defaults::is_editable(&column),
            None => !self.model.is_open() && self.model.decl.admin_option("mixins").is_none(),
        };
        let fixed = self.laid_out().into_iter().flatten().filter(is_fixed);
        // The options of an inline's model may name methods of a class that the inline does not have.
        let is_known = |name: &&String| own_key.is_none() || Columns::find(self.model, name).is_some();
        for name in self.names("readonly_fields").iter().filter(is_known).chain(fixed) {
            if !readonly.contains(name) && Some(name.as_str()) != own_key {
                readonly.push(name.clone());
            }
        }
        let is_open = |column: &Column| {
            let name = column.name().concat();
            let has_widget = WIDGETS.iter().any(|key| self.names(key).contains(&name));
            defaults::is_chosen(column)
                && !has_widget
                && Some(name.as_str()) != own_key
                && !column.has(FieldOption::Choices)
        };
        let (mut certain, mut possible) = (Vec::new(), Vec::new());
        for column in Columns::all(self.model).iter().filter(is_open) {
            // Whether another app has an admin is for the running site to say.
            let is_near =
                |target: &&Model| own_key.is_none() && target.identity().app == self.model.identity().app;
            match self.site.target(self.model, &column).filter(is_near) {
                Some(target) if rules::can_be_searched(self.site, target) => {
                    certain.push(column.name().concat())
                }
                _ => possible.push(column.name().concat()),
            }
        }
        let is_given = self.given.contains_key("autocomplete_fields");
        vec![
            ("autocomplete_fields", self.or("autocomplete_fields", || certain)),
            ("autocomplete_if_registered", if is_given { Vec::new() } else { possible }),
            ("readonly_fields", readonly),
        ]
    }

    /// The lists that are not empty.
    fn written(lists: Vec<(&'static str, Vec<String>)>) -> Attributes {
        let filled = lists.iter().filter(|(_, names)| !names.is_empty());
        filled.map(|(key, names)| (*key, tuple(names))).collect()
    }

    fn value(&self, option: &AdminOption) -> String {
        let names = self.names(option.key);
        let mut groups: Vec<(&str, Vec<String>)> = Vec::new();
        for (name, spelled) in option.names.iter().zip(names) {
            match groups.last_mut() {
                Some((group, members)) if *group == name.group => members.push(spelled.clone()),
                _ => groups.push((name.group, vec![spelled.clone()])),
            }
        }
        let fieldset = |(title, fields): &(&str, Vec<String>)| {
            let title = if title.is_empty() { "None".to_owned() } else { python::string(title) };
            format!("({title}, {{\"fields\": {}}})", tuple(fields))
        };
        match option.key {
            _ if !option.code.is_empty() => option.code.to_owned(),
            "date_hierarchy" => python::string(&names.concat()),
            "fieldsets" => bracketed(groups.iter().map(fieldset).collect()),
            "prepopulated_fields" => {
                dictionary(groups.iter().map(|(target, sources)| (self.django_name(target), tuple(sources))))
            }
            _ => tuple(names),
        }
    }
}

fn dictionary(entries: impl Iterator<Item = (String, String)>) -> String {
    let entries: Vec<_> =
        entries.map(|(name, value)| format!("{}: {value}", python::string(&name))).collect();
    format!("{{{}}}", entries.join(", "))
}
