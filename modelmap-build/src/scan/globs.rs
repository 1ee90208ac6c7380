//! Names that come through `use path::*`.
//!
//! A crate whose root re-exports a thousand modules, each with `use crate::*`, must not be searched
//! once for each name. So what a glob reaches is worked out once, and is then met with the index of
//! the modules that declare the name.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use modelmap_core::hash::{HashMap, HashSet};

use super::failure::Failure;
use super::foreign::{self, ForeignPath};
use super::names::{Resolution, Target};
use super::tree::{Module, ModuleId, Scope, Tree};

/// By the module, and the scope that holds everyone who looks into it.
pub type Reaches = HashMap<(ModuleId, Scope), Rc<Reach>>;

/// All that a glob of one module brings.
#[derive(Default)]
pub struct Reach {
    /// Each module with its rank, nearest first, and the scope that its names must be visible in.
    modules: HashMap<ModuleId, (usize, Scope)>,
    foreign: Vec<ForeignPath>,
    /// Those of the modules in which a macro may declare more.
    with_macros: Vec<ModuleId>,
    /// The names that those have been searched for.
    suspected: RefCell<HashSet<String>>,
    found: RefCell<HashMap<String, Option<Target>>>,
}

impl Tree<'_> {
    /// What the module's globs bring under this name from source that the scan reads.
    pub fn globbed(&mut self, module: ModuleId, name: &str) -> Resolution {
        self.suspect_macros(module, name);
        if self.modules[module].globs.is_empty() {
            return Ok(None);
        }
        let reaches = self.reaches_of(module)?;
        for reach in &reaches {
            if !reach.with_macros.is_empty() && reach.suspected.borrow_mut().insert(name.to_owned()) {
                reach.with_macros.iter().for_each(|module| self.suspect_macros(*module, name));
            }
            if let Some(target) = self.find_in(reach, name)? {
                return Ok(Some(target));
            }
        }
        reaches.iter().for_each(|reach| self.suspect_globs(&reach.foreign, name));
        Ok(None)
    }

    fn find_in(&mut self, reach: &Reach, name: &str) -> Resolution {
        let Some(declarers) = self.declarers.get(name) else {
            return Ok(None);
        };
        if let Some(target) = reach.found.borrow().get(name) {
            return Ok(target.clone());
        }
        let mut ranked: Vec<_> = if declarers.len() < reach.modules.len() {
            declarers.iter().filter_map(|module| Some((*reach.modules.get(module)?, *module))).collect()
        } else {
            reach.modules.iter().map(|(module, entry)| (*entry, *module)).collect()
        };
        modelmap_core::order::sort(&mut ranked);
        let doubts = self.resolver.doubts;
        let found = ranked
            .into_iter()
            .find_map(|((_, viewers), module)| self.declared(module, name, viewers).transpose());
        let target = found.transpose()?;
        if self.resolver.doubts == doubts {
            reach.found.borrow_mut().insert(name.to_owned(), target.clone());
        }
        Ok(target)
    }

    /// The paths that the name would have in each foreign module that the module's globs reach.
    pub fn foreign_member(&mut self, module: ModuleId, name: &str) -> Resolution {
        let reaches = self.reaches_of(module)?;
        let paths: Vec<_> =
            reaches.iter().flat_map(|it| &it.foreign).map(|path| foreign::join(path, name)).collect();
        Ok((!paths.is_empty()).then_some(Target::Globbed(paths)))
    }

    /// One reach for each of a few globs, which sibling modules then share; one in all for many.
    fn reaches_of(&mut self, module: ModuleId) -> Result<Vec<Rc<Reach>>, Failure> {
        const FEW: usize = 8;
        if self.modules[module].globs.len() > FEW {
            return Ok(vec![self.reach(module, Some(module))?]);
        }
        let mut reaches = Vec::new();
        for (_, import) in self.modules[module].globs.clone() {
            match self.imported(import)? {
                Some(Target::Module(source)) => {
                    reaches.push(self.reach(source, self.widen(Some(module), source))?)
                }
                Some(Target::Foreign(path)) => {
                    reaches.push(Rc::new(Reach { foreign: vec![path], ..Reach::default() }))
                }
                _ => {}
            }
        }
        Ok(reaches)
    }

    fn reach(&mut self, start: ModuleId, viewers: Scope) -> Result<Rc<Reach>, Failure> {
        if let Some(reach) = self.resolver.reaches.get(&(start, viewers)) {
            return Ok(reach.clone());
        }
        let (mut reach, doubts) = (Reach::default(), self.resolver.doubts);
        let mut queue = VecDeque::from([(start, viewers)]);
        while let Some((module, viewers)) = queue.pop_front() {
            // A second way to a module counts only if it shows more of it.
            let rank = match reach.modules.get(&module) {
                Some(&(_, earlier)) if self.covers(viewers, earlier) => continue,
                Some(&(rank, _)) => rank,
                None => reach.modules.len(),
            };
            reach.modules.insert(module, (rank, viewers));
            self.enter(module)?;
            let Module { calls, made, .. } = &self.modules[module];
            if !calls.is_empty() || !made.names.is_empty() || made.anything.is_some() {
                reach.with_macros.push(module);
            }
            for (scope, import) in self.modules[module].globs.clone() {
                if !self.covers(scope, viewers) {
                    continue;
                }
                match self.imported(import)? {
                    Some(Target::Module(source)) => queue.push_back((source, self.widen(viewers, source))),
                    Some(Target::Foreign(path)) if !reach.foreign.contains(&path) => reach.foreign.push(path),
                    _ => {}
                }
            }
        }
        let reach = Rc::new(reach);
        if self.resolver.doubts == doubts {
            self.resolver.reaches.insert((start, viewers), reach.clone());
        }
        Ok(reach)
    }

    /// The narrowest scope that holds both. A name passes along a chain of globs only if every
    /// module on the chain can see it.
    fn widen(&self, scope: Scope, module: ModuleId) -> Scope {
        self.ancestors(module).find(|ancestor| self.covers(Some(*ancestor), scope))
    }
}
