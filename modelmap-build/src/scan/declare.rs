//! Enters the items of a file into the tree, each under its name and with its visibility.

use std::rc::Rc;

use syn::{Generics, Ident, Visibility};

use super::failure::{BEYOND, Failure};
use super::files::Place;
use super::macros::Call;
use super::names::Import;
use super::syntax::{Item, Kind};
use super::tree::{Binding, Body, Def, Module, ModuleId, Scope, State, Tree, name_of};
use super::{MAX_DEPTH, located};

impl Tree<'_> {
    pub(super) fn declare_all(
        &mut self,
        module: ModuleId,
        place: &Place,
        items: Vec<Item>,
    ) -> Result<(), Failure> {
        for Item { visibility, kind, gate } in items {
            let scope = self.scope(module, &visibility);
            let (next_def, next_module) = (self.defs.len(), self.modules.len());
            match kind {
                Kind::Data(data) => {
                    let (name, generics) = (data.ident.clone(), data.generics.clone());
                    self.define(module, scope, place, &name, generics, Body::Data(Some(data)));
                }
                Kind::Alias(alias) => {
                    self.define(
                        module,
                        scope,
                        place,
                        &alias.ident,
                        alias.generics,
                        Body::Alias(alias.ty.into()),
                    );
                }
                Kind::Use(item) => {
                    let import =
                        Import::new(module, place.shown, item.use_token.span, item.leading_colon.is_some());
                    self.import(scope, import, &item.tree);
                }
                Kind::ExternCrate(item) => {
                    let old = name_of(&item.ident);
                    let new = item.rename.map_or_else(|| old.clone(), |(_, new)| name_of(&new));
                    if self.modules[module].parent.is_none() {
                        self.crates[self.modules[module].krate].extern_names.insert(new.clone(), old.clone());
                    }
                    let import = Import::of_crate(module, place.shown, item.ident.span(), old);
                    let import = self.resolver.add(import);
                    self.bind(module, new, scope, Binding::Import(import));
                }
                Kind::Module { name, path, body } => {
                    self.declare_module(module, scope, place, &name, path.as_deref(), body)?;
                }
                Kind::Include(file) => {
                    self.load(module, &place.included(&file, &self.packages.base)?, None)?;
                }
                Kind::Call(call) => {
                    self.suspect_code(&call.words, place.shown);
                    self.modules[module].calls.push(Rc::new(call));
                }
                Kind::Refusal(line) => self.clashes.push(format!("{}:{line}", place.shown)),
                Kind::Rules(Call { name, words }) => {
                    self.suspect_code(&words, place.shown);
                    self.macro_rules.entry(name).or_default().push(words);
                }
                Kind::Code(words) => self.suspect_code(&words, place.shown),
            }
            if gate.is_some() {
                self.defs[next_def..].iter_mut().for_each(|def| def.gate.clone_from(&gate));
                self.modules[next_module..].iter_mut().for_each(|module| module.gate.clone_from(&gate));
                self.doubts.absence = self.doubts.absence.take().or(gate);
            }
        }
        Ok(())
    }

    fn declare_module(
        &mut self,
        parent: ModuleId,
        scope: Scope,
        place: &Place,
        ident: &Ident,
        path: Option<&str>,
        body: Option<Vec<Item>>,
    ) -> Result<(), Failure> {
        if self.modules[parent].depth >= MAX_DEPTH {
            let message = format!("modules nest more than {MAX_DEPTH} deep here, {BEYOND}; flatten them");
            return Err(Failure::Unresolved(located(place.shown, ident.span(), message)));
        }
        let state = match body {
            Some(_) => State::Loaded,
            None => match place.module_file(ident, path, &self.packages.base) {
                Ok(place) => State::Unparsed(place, None),
                Err(error) => State::Broken(error),
            },
        };
        let full_path = format!("{}::{ident}", self.modules[parent].path);
        let module = self.add_module(self.modules[parent].krate, Some(parent), full_path, state);
        self.bind(parent, name_of(ident), scope, Binding::Module(module));
        body.map_or(Ok(()), |items| self.declare_all(module, &place.inline(ident, path), items))
    }

    fn define(
        &mut self,
        module: ModuleId,
        scope: Scope,
        place: &Place,
        name: &Ident,
        generics: Generics,
        body: Body,
    ) {
        self.bind(module, name_of(name), scope, Binding::Def(self.defs.len()));
        self.defs.push(Def {
            name: name_of(name),
            module,
            file: place.shown,
            real_file: place.real.clone(),
            column: name.span().start().column,
            generics: generics.into(),
            body,
            gate: None,
        });
    }

    fn import(&mut self, scope: Scope, mut import: Import, tree: &syn::UseTree) {
        let module = import.module;
        let (last, rename) = match tree {
            syn::UseTree::Path(path) => {
                import.path.push(name_of(&path.ident));
                return self.import(scope, import, &path.tree);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(scope, import.clone(), tree));
            }
            syn::UseTree::Glob(_) => {
                return self.modules[module].globs.push((scope, self.resolver.add(import)));
            }
            syn::UseTree::Name(name) => (&name.ident, None),
            syn::UseTree::Rename(rename) => (&rename.ident, Some(name_of(&rename.rename))),
        };
        if last != "self" || import.path.is_empty() {
            import.path.push(name_of(last));
        }
        let old = import.path.last().cloned().unwrap_or_default();
        if rename.as_deref() != Some("_") {
            self.renames.extend(rename.clone().map(|new| (old.clone(), new)));
            let import = self.resolver.add(import);
            self.bind(module, rename.unwrap_or(old), scope, Binding::Import(import));
        }
    }

    fn bind(&mut self, module: ModuleId, name: String, scope: Scope, binding: Binding) {
        self.declarers.entry(name.clone()).or_default().push(module);
        let Module { names, path, .. } = &mut self.modules[module];
        self.clashes.extend(names.contains_key(&name).then(|| format!("{path}::{name}")));
        let bindings = names.entry(name).or_default();
        // An import beside an item of the same name must be of a function or a macro, so it goes last.
        let index = if matches!(binding, Binding::Import(_)) { bindings.len() } else { 0 };
        bindings.insert(index, (scope, binding));
    }

    /// `pub(in path)` can only name an ancestor, so the length of the path tells which.
    fn scope(&self, module: ModuleId, visibility: &Visibility) -> Scope {
        let own = self.modules[module].depth;
        let depth = match visibility {
            Visibility::Public(_) => return None,
            Visibility::Inherited => own,
            Visibility::Restricted(within) => {
                let mut segments = within.path.segments.iter().map(|segment| &segment.ident).peekable();
                let is_relative = segments.peek().is_some_and(|first| *first == "self" || *first == "super");
                segments.fold(if is_relative { own } else { 0 }, |depth, name| match &*name.to_string() {
                    "crate" | "self" => depth,
                    "super" => depth.saturating_sub(1),
                    _ => depth + 1,
                })
            }
        };
        self.ancestors(module).find(|ancestor| self.modules[*ancestor].depth <= depth)
    }
}
