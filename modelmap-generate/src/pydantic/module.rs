//! The definitions of one `schemas.py`: which there are, their names and their order.

use std::collections::VecDeque;

use super::VOCABULARY;
use super::class::{self, Class};
use modelmap_core::hash::{HashMap, HashSet};
use modelmap_core::order;
use modelmap_core::python;
use modelmap_core::schema::{Data, Model, ModelRef, Union};

enum Pending {
    Model(&'static Model),
    Data(&'static Data, Option<&'static Union>),
}

pub struct Module {
    known: HashMap<u64, &'static Model>,
    /// The Python name of each Rust item, by a text that identifies it.
    names: HashMap<String, String>,
    taken: HashSet<String>,
    pending: VecDeque<(String, Pending)>,
    /// Assignments, each after those that it uses.
    pub aliases: Vec<String>,
    /// What each alias stands for, without other aliases.
    meanings: HashMap<String, String>,
    classes: Vec<(String, String)>,
}

impl Module {
    pub fn of(models: &[&'static Model], known: &[&'static Model]) -> Self {
        let mut module = Self {
            known: known.iter().map(|model| (model.identity().label, *model)).collect(),
            names: HashMap::default(),
            taken: VOCABULARY.iter().flat_map(|name| [(*name).to_owned(), format!("{name}_")]).collect(),
            pending: VecDeque::new(),
            aliases: Vec::new(),
            meanings: HashMap::default(),
            classes: Vec::new(),
        };
        // The app's own models come first, so that they keep their names.
        for model in models {
            module.model_name(model);
        }
        while let Some((name, pending)) = module.pending.pop_front() {
            match pending {
                Pending::Model(model) => module.model_class(name, model),
                Pending::Data(data, union) => module.data_class(name, data, union),
            }
        }
        module
    }

    pub fn model(&self, target: &ModelRef) -> Option<&'static Model> {
        target.load.map(|load| load()).or_else(|| self.known.get(&target.identity.label).copied())
    }

    pub fn model_name(&mut self, model: &'static Model) -> String {
        let identity = model.identity();
        self.class_name(identity.dotted.to_owned(), identity.name, Pending::Model(model))
    }

    pub fn data_name(&mut self, data: &'static Data, union: Option<&'static Union>) -> String {
        let key = format!("{}:{} {}", data.file, data.decl.line.0, modelmap_core::hash::of(data.decl));
        self.class_name(key, data.decl.name, Pending::Data(data, union))
    }

    fn class_name(&mut self, key: String, wanted: &str, pending: Pending) -> String {
        if let Some(name) = self.names.get(&key) {
            return name.clone();
        }
        let name = self.fresh(wanted);
        self.names.insert(key, name.clone());
        self.pending.push_back((name.clone(), pending));
        name
    }

    /// `wanted`, with a number if another definition has that name.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        for number in 2.. {
            if !python::is_keyword(&name) && self.taken.insert(name.clone()) {
                break;
            }
            name = format!("{wanted}{number}");
        }
        name
    }

    /// A name for the type. One that holds a class stays as it is, since aliases come before classes.
    pub fn alias(&mut self, wanted: &str, annotation: String) -> String {
        let is_class = |name| {
            self.taken.contains(name) && !VOCABULARY.contains(&name) && !self.meanings.contains_key(name)
        };
        if class::used_names(&annotation).any(is_class) {
            return annotation;
        }
        let key = format!("{wanted} = {annotation}");
        if let Some(name) = self.names.get(&key) {
            return name.clone();
        }
        let name = self.fresh(wanted);
        self.aliases.push(class::alias(&name, &annotation));
        self.meanings.insert(name.clone(), self.meaning(&annotation));
        self.names.insert(key, name.clone());
        name
    }

    /// The annotation with each alias written out.
    pub fn meaning(&self, annotation: &str) -> String {
        let mut text = annotation.to_owned();
        for (end, name) in class::placed_names(annotation).into_iter().rev() {
            if let Some(meaning) = self.meanings.get(name) {
                text.replace_range(end - name.len()..end, meaning);
            }
        }
        text
    }

    pub fn add(&mut self, class: Class) {
        self.classes.push((class.name.clone(), class.source()));
    }

    /// Each class after those that it uses, and whether a cycle makes that impossible for some.
    pub fn ordered_classes(&self) -> (Vec<&str>, bool) {
        let sources: HashMap<_, _> =
            self.classes.iter().map(|(name, source)| (name.as_str(), source.as_str())).collect();
        let mut stack: Vec<_> = sources.keys().map(|name| (*name, false)).collect();
        order::sort_by(&mut stack, |a, b| b.cmp(a));
        let (mut ordered, mut is_written, mut has_cycle) = (Vec::new(), HashMap::default(), false);
        while let Some((name, is_ready)) = stack.pop() {
            match is_written.get(name) {
                _ if is_ready => {
                    ordered.push(name);
                    is_written.insert(name, true);
                }
                Some(is_written) => has_cycle |= !is_written,
                None => {
                    is_written.insert(name, false);
                    stack.push((name, true));
                    let used = class::used_names(sources[name]).filter(|used| sources.contains_key(used));
                    stack.extend(used.map(|used| (used, false)).rev());
                }
            }
        }
        if has_cycle {
            // Named before its definition, a class such as `Warning` would be taken for Python's own.
            order::sort_by_key(&mut ordered, |name| {
                !["Error", "Exception", "Warning"].iter().any(|end| name.ends_with(end))
            });
        }
        (ordered.into_iter().map(|name| sources[name]).collect(), has_cycle)
    }
}
