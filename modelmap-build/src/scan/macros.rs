//! What a macro may do, as far as its tokens tell. The scan expands none.

use std::rc::Rc;

use modelmap_core::hash::{HashMap, HashSet};
use proc_macro2::{TokenStream, TokenTree};
use syn::Attribute;

use super::package::PackageId;
use super::tree::{State, Tree};

/// Macros that declare no type but those that are spelt out in the call.
const TRANSPARENT: &[&str] = &[
    "allow_tables_to_appear_in_same_query",
    "bitflags",
    "cfg_if",
    "const_assert",
    "joinable",
    "lazy_static",
    "table",
    "thread_local",
];
/// The standard macros that give an expression or a statement.
const EXPRESSIONS: &str = "assert assert_eq assert_ne cfg compile_error concat debug_assert env eprintln format format_args \
    matches panic println stringify todo unimplemented unreachable vec write writeln";
/// Attributes that leave an item's derives and fields as the scan reads them.
const INERT: &str = "allow automatically_derived bitflags cfg clippy compact_model db_enum DbValueStyle deny deprecated derive diagnostic diesel \
    DieselType django doc ExistingTypePath expect forbid macro_use model must_use no_implicit_prelude non_exhaustive \
    path PgType repr rustfmt sea_orm serde serde_as skip_serializing_none sqlx warn";

/// A macro in the place of an item.
pub struct Call {
    pub name: String,
    pub words: Words,
}

/// What the macros of one module may declare in it, each with a macro that may.
#[derive(Default)]
pub struct Made {
    pub names: HashMap<String, Rc<Call>>,
    pub anything: Option<Rc<Call>>,
}

/// A summary of some tokens.
#[derive(Default)]
pub struct Words {
    all: HashSet<String>,
    /// Those that follow `struct`, `type` and their like.
    declared: HashSet<String>,
    /// Whether such a keyword gets its name from elsewhere, as in `struct $name`.
    declares_any: bool,
    /// Whether they may declare a name that they do not spell.
    is_open: bool,
    /// Whether one of modelmap's derives is applied in them.
    pub derives: bool,
    /// Whether they implement `DjangoField`.
    pub implements: bool,
}

impl Call {
    /// One of which nothing is known but the name.
    pub fn opaque(name: &str) -> Rc<Self> {
        Rc::new(Self { name: name.to_owned(), words: Words { is_open: true, ..Words::default() } })
    }
}

impl Words {
    pub fn of(tokens: TokenStream) -> Self {
        let (mut words, mut pending) = (Self::default(), vec![(tokens, false)]);
        while let Some((tokens, is_derive_list)) = pending.pop() {
            let mut last = String::new();
            let mut tokens = tokens.into_iter().peekable();
            while let Some(token) = tokens.next() {
                let previous = std::mem::take(&mut last);
                let is_name = matches!(&*previous, "struct" | "enum" | "union" | "type" | "mod");
                match token {
                    TokenTree::Ident(ident) => {
                        last = super::tree::name_of(&ident);
                        words.declared.extend(is_name.then(|| last.clone()));
                        words.is_open |= last == "use";
                        words.derives |= is_derive_list && last.starts_with("Django");
                        words.implements |= previous == "DjangoField" && last == "for";
                        words.all.insert(last.clone());
                        words.declares_any |=
                            tokens.peek().is_none() && matches!(&*last, "struct" | "enum" | "type");
                    }
                    TokenTree::Punct(punct) => {
                        let is_call = punct.as_char() == '!'
                            && !matches!(&*previous, "" | "if" | "while" | "return")
                            && matches!(tokens.peek(), Some(TokenTree::Group(_)));
                        words.is_open |= is_call && !is_listed(EXPRESSIONS, &previous);
                        words.declares_any |= is_name;
                    }
                    TokenTree::Group(group) => pending.push((group.stream(), previous == "derive")),
                    TokenTree::Literal(_) => {}
                }
            }
        }
        words
    }
}

fn is_listed(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|word| word == name)
}

/// The first attribute that may be a macro, and that gets the item before its last derive does.
pub fn rewriting_attribute(attributes: &[Attribute]) -> Option<String> {
    let end = attributes.iter().rposition(|attribute| attribute.path().is_ident("derive"));
    attributes[..end.unwrap_or(attributes.len())].iter().find_map(|attribute| {
        let names: Vec<_> = attribute.path().segments.iter().map(|part| part.ident.to_string()).collect();
        let is_inert = match &names[..] {
            // SeaORM's is known by its package, since many a macro is named `model`.
            [only] => only != "model" && is_listed(INERT, only),
            [first, .., last] => is_listed(INERT, first) || (last != "model" && is_listed(INERT, last)),
            [] => true,
        };
        (!is_inert).then(|| names.join("::"))
    })
}

/// The names of the macros that a proc-macro crate with this source offers.
pub fn offered_by(source: &str) -> Vec<String> {
    let name = |rest: &str| {
        let rest = rest.strip_prefix("_derive(").or_else(|| Some(rest.split_once("fn ")?.1))?;
        rest.trim_start().split(|c: char| !is_word(c)).next().map(str::to_owned)
    };
    source.split("#[proc_macro").skip(1).filter_map(name).collect()
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl Tree<'_> {
    /// The names that a call may declare, or `None` if it may declare any.
    pub fn names_of(&mut self, call: &Call) -> Option<Vec<String>> {
        if !self.macro_rules.contains_key(&call.name) && !TRANSPARENT.contains(&&*call.name) {
            let opening = format!("macro_rules! {}", call.name);
            for module in 0..self.modules.len() {
                if matches!(&self.modules[module].state, State::Unparsed(_, Some(text)) if text.contains(&opening))
                {
                    // A file that cannot be parsed leaves the macro unknown.
                    self.enter(module).ok();
                }
            }
        }
        let rules = match self.macro_rules.get(&call.name) {
            Some(rules) => &rules[..],
            None if TRANSPARENT.contains(&&*call.name) || is_listed(EXPRESSIONS, &call.name) => &[],
            None => return None,
        };
        let parts = || rules.iter().chain([&call.words]);
        let passed = call.words.all.iter().filter(|_| parts().any(|words| words.declares_any));
        let names = parts().flat_map(|words| &words.declared).chain(passed);
        (!parts().any(|words| words.is_open)).then(|| names.cloned().collect())
    }

    /// The package's own proc macros that the text names, since those may do anything. With
    /// `is_unparsed`, also each macro that begins a line.
    pub fn calls_in_text(&self, package: PackageId, text: &str, is_unparsed: bool) -> Vec<Rc<Call>> {
        let is_named = |name: &&String| {
            text.match_indices(name.as_str()).any(|(at, _)| {
                !text[..at].ends_with(is_word) && !text[at + name.len()..].starts_with(is_word)
            })
        };
        let mut calls: Vec<_> =
            self.packages.proc_macros_of(package).filter(is_named).map(|name| Call::opaque(name)).collect();
        for (at, _) in text.match_indices('!').filter(|_| is_unparsed) {
            let before = text[..at].trim_end_matches(|c| is_word(c) || c == ':');
            let name = text[before.len()..at].rsplit(':').next().unwrap_or_default();
            if (before.is_empty() || before.ends_with('\n')) && !matches!(name, "" | "macro_rules") {
                calls.push(Rc::new(Call { name: name.to_owned(), words: Words::default() }));
            }
        }
        calls
    }
}
