//! Finds the items that have one of modelmap's derives, under whatever name it is imported.

use modelmap_core::hash::HashMap;
use modelmap_frontend::Derive;
use syn::Token;
use syn::punctuated::Punctuated;

use super::failure::Failure;
use super::names::Target;
use super::package::ROOT;
use super::syntax;
use super::tree::{Body, DefId, State, Tree, name_of};

/// The other names that imports give to the derives.
pub type Aliases = HashMap<String, Derive>;

impl Tree<'_> {
    /// Parses each file of the root package that may hold a derive or lead to one that does.
    pub fn load_candidates(&mut self, failures: &mut Vec<Failure>) -> Aliases {
        let mut aliases = Aliases::default();
        loop {
            let mut module = 0;
            while module < self.modules.len() {
                let is_candidate = |text: &str| {
                    text.contains("Django")
                        || syntax::may_name_files(text)
                        || aliases.keys().any(|alias| text.contains(alias))
                };
                // A root may rename the crates that every module uses, and is entered in any case.
                let is_root = self.modules[module].parent.is_none();
                if self.crate_of(module).package == ROOT
                    && (is_root || self.unparsed_text(module).is_none_or(is_candidate))
                {
                    // The error stays in the module's state, and is collected below.
                    self.enter(module).ok();
                }
                module += 1;
            }
            if !self.learn_aliases(&mut aliases) {
                break;
            }
        }
        failures.extend(self.modules.iter().filter_map(|module| match &module.state {
            State::Broken(error) => Some(error.clone()),
            _ => None,
        }));
        aliases
    }

    /// Tells whether it found a new one.
    fn learn_aliases(&self, aliases: &mut Aliases) -> bool {
        let before = aliases.len();
        for (old, new) in &self.renames {
            if let Some(derive) = Derive::named(old).or_else(|| aliases.get(old).copied()) {
                aliases.insert(new.clone(), derive);
            }
        }
        aliases.len() > before
    }

    /// Resolving every derive of every struct would parse the whole crate, so unless `thorough` is
    /// set only those that are spelt like one of modelmap's are looked at.
    pub fn derive_of(
        &mut self,
        id: DefId,
        aliases: &Aliases,
        thorough: bool,
    ) -> Result<Option<Derive>, Failure> {
        let Body::Data(Some(input)) = &self.defs[id].body else {
            return Ok(None);
        };
        let lists = input
            .attrs
            .iter()
            .filter(|attribute| attribute.path().segments.last().is_some_and(|last| last.ident == "derive"));
        let parse = Punctuated::<syn::Path, Token![,]>::parse_terminated;
        let paths: Vec<_> = lists.filter_map(|list| list.parse_args_with(parse).ok()).flatten().collect();
        let last =
            |path: &syn::Path| path.segments.last().map(|last| name_of(&last.ident)).unwrap_or_default();
        if let Some((path, derive)) = paths.iter().find_map(|path| Some((path, Derive::named(&last(path))?)))
        {
            self.suspect_derive(id, path, derive);
            return Ok(Some(derive));
        }
        for path in &paths {
            let alias = aliases.get(&last(path)).copied();
            if alias.is_some() || thorough {
                // Each derive has a trait of its name, so its imports are in the type namespace too.
                let derive = match self.resolve_path(self.defs[id].module, path)? {
                    Some(Target::Foreign(path)) => path.last().and_then(|name| Derive::named(name)),
                    Some(Target::Def(_)) => alias,
                    _ => None,
                };
                if let Some(derive) = derive {
                    self.suspect_derive(id, path, derive);
                    return Ok(Some(derive));
                }
            }
        }
        Ok(None)
    }
}
