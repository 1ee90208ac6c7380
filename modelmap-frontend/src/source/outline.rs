//! The names that one file declares.
//!
//! Tokens do not outlive one call of a macro, so an outline holds text.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::ext::IdentExt;

use super::Table;
use crate::depth::is_too_deep;

/// Nothing deeper or longer than this is parsed, since syn recurses.
const MAX_NESTING: usize = 48;
const MAX_OPERATORS: usize = 400;

/// Those of SeaORM's expanded format. Keeping every body would copy most of each file.
const ASKED_FUNCTIONS: &[&str] = &["table_name", "schema_name", "auto_increment", "def"];

/// A line and a column.
type Position = (usize, usize);

pub struct Outline {
    pub path: PathBuf,
    text: String,
    /// The file's own comes first.
    pub scopes: Vec<Scope>,
}

#[derive(Default)]
pub struct Scope {
    pub parent: Option<usize>,
    pub name: String,
    /// Whether it sees the names around it, as an `impl` or a function does.
    pub is_block: bool,
    pub entries: Vec<(String, Entry)>,
    pub globs: Vec<Vec<String>>,
}

#[derive(Clone)]
pub enum Entry {
    /// An inline module, or an `impl` of the type.
    Scope(usize),
    File(PathBuf),
    Use(Vec<String>),
    Constant(String),
    /// The body of a function.
    Function(String),
    Data {
        at: Position,
        text: String,
        derives: Vec<String>,
    },
    Table(Table),
}

pub fn of(file: &Path) -> Option<Arc<Outline>> {
    static KNOWN: Mutex<Vec<Arc<Outline>>> = Mutex::new(Vec::new());
    let path = file.canonicalize().ok()?;
    let text = std::fs::read_to_string(&path).ok()?;
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    known.retain(|outline| outline.path != path || outline.text == text);
    if !known.iter().any(|outline| outline.path == path) {
        let tokens = with_positions(text.trim_start_matches('\u{feff}')).parse().ok()?;
        let mut outline = Outline { path: path.clone(), text, scopes: vec![Scope::default()] };
        let folder = path.parent()?;
        let owns_folder = ["mod.rs", "lib.rs", "main.rs"].iter().any(|name| path.ends_with(name));
        // Any other file may be a module or the root of a test, an example or a binary.
        let folders = [(!owns_folder).then(|| path.with_extension("")), Some(folder.to_owned())];
        outline.read(tokens, 0, &folders.into_iter().flatten().collect::<Vec<_>>(), 0);
        known.push(Arc::new(outline));
    }
    known.iter().find(|outline| outline.path == path).cloned()
}

/// Writes its line and column after each `struct` and `enum`. Text that a macro lexes has no spans.
fn with_positions(text: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || "_#".contains(c);
    let mut out = String::with_capacity(text.len());
    for (index, line) in text.lines().enumerate() {
        let mut column = 0;
        for piece in line.split_inclusive(|c| !is_word(c)) {
            out += piece;
            if piece == "struct " || piece == "enum " {
                out += &format!("{} {column} ", index + 1);
            }
            column += piece.chars().count();
        }
        out.push('\n');
    }
    out
}

impl Outline {
    /// The struct or enum whose name stands at `at`.
    pub fn locate(&self, name: &str, at: Position) -> Option<(usize, &Entry)> {
        let entries = self.scopes.iter().enumerate().flat_map(|(index, scope)| {
            scope.entries.iter().filter(|(other, _)| other == name).map(move |(_, entry)| (index, entry))
        });
        let in_line = entries.filter_map(|(scope, entry)| match entry {
            Entry::Data { at: (line, column), .. } if *line == at.0 && *column <= at.1 => {
                Some((*column, (scope, entry)))
            }
            _ => None,
        });
        in_line.max_by_key(|(column, _)| *column).map(|(_, found)| found)
    }

    /// The scope that declares `file` as a module, and the module's name.
    pub fn mount_of(&self, file: &Path) -> Option<(usize, String)> {
        self.scopes.iter().enumerate().find_map(|(index, scope)| {
            let mut entries = scope.entries.iter();
            let (name, _) = entries.find(|(_, entry)| matches!(entry, Entry::File(it) if it == file))?;
            Some((index, name.clone()))
        })
    }

    /// `folders` are those in which the files of the scope's modules may be.
    fn read(&mut self, tokens: TokenStream, scope: usize, folders: &[PathBuf], depth: usize) {
        let tokens: Vec<_> = if depth < MAX_NESTING { tokens.into_iter().collect() } else { Vec::new() };
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            let head = head_len(rest);
            let needs_semicolon = match &rest[head..] {
                [first, _, colon, ..] if is_word(first, "const") => is_punct(colon, ':'),
                [first, ..] => is_word(first, "use"),
                [] => false,
            };
            let is_last = |token| is_punct(token, ';') || (!needs_semicolon && braces(token).is_some());
            let end = rest[head..].iter().position(is_last).map_or(rest.len(), |last| head + last + 1);
            self.item(&rest[..head], &rest[head..end], scope, folders, depth);
            rest = &rest[end..];
        }
    }

    fn item(
        &mut self,
        head: &[TokenTree],
        item: &[TokenTree],
        scope: usize,
        folders: &[PathBuf],
        depth: usize,
    ) {
        let word = |index: usize| match item.get(index) {
            Some(TokenTree::Ident(word)) => word.unraw().to_string(),
            _ => String::new(),
        };
        let body = item.last().and_then(braces);
        let entry = match (word(0).as_str(), body) {
            ("use", _) => return self.imports(&item[1..], scope),
            ("mod", None) => {
                self.module_file(head, &word(1), scope, folders).map(|it| (word(1), Entry::File(it)))
            }
            ("mod", Some(body)) => {
                let folders: Vec<_> = folders.iter().map(|folder| folder.join(word(1))).collect();
                let inner = self.add_scope(Scope { parent: Some(scope), name: word(1), ..Scope::default() });
                self.read(body.stream(), inner, &folders, depth + 1);
                Some((word(1), Entry::Scope(inner)))
            }
            ("const", None) => {
                let value = item.iter().position(|token| is_punct(token, '='));
                let value = value.and_then(|equals| text_of(item.get(equals + 1..item.len() - 1)?));
                value.map(|value| (word(1), Entry::Constant(value)))
            }
            ("struct" | "enum", _) => data(head, item).map(|entry| (word(3), entry)),
            _ => match (Table::called_in(item), body) {
                (Some((name, table)), _) => Some((name, Entry::Table(table))),
                (None, Some(body)) => {
                    let inner =
                        self.add_scope(Scope { parent: Some(scope), is_block: true, ..Scope::default() });
                    self.read(body.stream(), inner, folders, depth + 1);
                    match word(0).as_str() {
                        "impl" => implementer(item).map(|name| (name, Entry::Scope(inner))),
                        "fn" if ASKED_FUNCTIONS.contains(&&*word(1)) => {
                            text_of(&item[item.len() - 1..]).map(|body| (word(1), Entry::Function(body)))
                        }
                        _ => None,
                    }
                }
                (None, None) => None,
            },
        };
        self.scopes[scope].entries.extend(entry);
    }

    fn add_scope(&mut self, scope: Scope) -> usize {
        self.scopes.push(scope);
        self.scopes.len() - 1
    }

    fn module_file(
        &self,
        head: &[TokenTree],
        name: &str,
        scope: usize,
        folders: &[PathBuf],
    ) -> Option<PathBuf> {
        let given = string_attribute(head, "path");
        // At the top of a file, `path` starts from the file's own folder.
        let skipped = if given.is_some() && scope == 0 { folders.len() - 1 } else { 0 };
        let names = given.map_or_else(|| vec![format!("{name}.rs"), format!("{name}/mod.rs")], |it| vec![it]);
        let mut files = folders[skipped..].iter().flat_map(|dir| names.iter().map(|name| dir.join(name)));
        files.find_map(|file| file.canonicalize().ok())
    }

    fn imports(&mut self, tokens: &[TokenTree], scope: usize) {
        let start = tokens.iter().position(|token| !is_punct(token, ':')).unwrap_or(0);
        let tree = tokens.get(start..tokens.len().saturating_sub(1)).and_then(text_of);
        if let Some(tree) = tree.and_then(|tree| syn::parse_str(&tree).ok()) {
            self.scopes[scope].import(Vec::new(), &tree);
        }
    }
}

impl Scope {
    fn import(&mut self, mut path: Vec<String>, tree: &syn::UseTree) {
        let (last, rename) = match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.unraw().to_string());
                return self.import(path, &step.tree);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|it| self.import(path.clone(), it));
            }
            syn::UseTree::Glob(_) => return self.globs.push(path),
            syn::UseTree::Name(name) => (&name.ident, None),
            syn::UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.unraw().to_string())),
        };
        path.extend((last != "self").then(|| last.unraw().to_string()));
        self.entries.extend(rename.or_else(|| path.last().cloned()).map(|name| (name, Entry::Use(path))));
    }
}

pub fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub fn is_word(token: &TokenTree, wanted: &str) -> bool {
    matches!(token, TokenTree::Ident(word) if word == wanted)
}

pub fn group(token: &TokenTree, delimiter: Delimiter) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

fn braces(token: &TokenTree) -> Option<&Group> {
    group(token, Delimiter::Brace)
}

/// How many tokens the attributes and the visibility take.
pub fn head_len(tokens: &[TokenTree]) -> usize {
    let mut length = 0;
    loop {
        length += match &tokens[length..] {
            [hash, bang, _, ..] if is_punct(hash, '#') && is_punct(bang, '!') => 3,
            [hash, _, ..] if is_punct(hash, '#') => 2,
            [word, within, ..] if is_word(word, "pub") => {
                1 + usize::from(group(within, Delimiter::Parenthesis).is_some())
            }
            _ => return length,
        };
    }
}

/// The literal of `#[name = ...]`.
pub fn attribute(head: &[TokenTree], name: &str) -> Option<syn::Lit> {
    head.iter().filter_map(|token| group(token, Delimiter::Bracket)).find_map(|attribute| {
        match &attribute.stream().into_iter().collect::<Vec<_>>()[..] {
            [key, _, TokenTree::Literal(value)] if is_word(key, name) => Some(syn::Lit::new(value.clone())),
            _ => None,
        }
    })
}

pub fn string_attribute(head: &[TokenTree], name: &str) -> Option<String> {
    if let syn::Lit::Str(text) = attribute(head, name)? { Some(text.value()) } else { None }
}

fn text_of(tokens: &[TokenTree]) -> Option<String> {
    let tokens: TokenStream = tokens.iter().cloned().collect();
    (!is_too_deep(tokens.clone(), MAX_NESTING, MAX_OPERATORS)).then(|| tokens.to_string())
}

fn data(head: &[TokenTree], item: &[TokenTree]) -> Option<Entry> {
    let [keyword, line, column, rest @ ..] = item else { return None };
    let at = (line.to_string().parse().ok()?, column.to_string().parse().ok()?);
    // The inner attributes of the scope stand before its first item.
    let head = &head[head.iter().rposition(|token| is_punct(token, '!')).map_or(0, |bang| bang + 2)..];
    let text = text_of(&[head, std::slice::from_ref(keyword), rest].concat())?;
    let mut derives = Vec::new();
    add_derives(head, &mut derives);
    Some(Entry::Data { at, text, derives })
}

fn add_derives(tokens: &[TokenTree], derives: &mut Vec<String>) {
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Group(inner) = token else { continue };
        if index > 0 && is_word(&tokens[index - 1], "derive") {
            let list: String = inner.stream().to_string().split_whitespace().collect();
            derives.extend(list.split(',').map(|path| path.trim_start_matches(':').to_owned()));
        } else {
            add_derives(&inner.stream().into_iter().collect::<Vec<_>>(), derives);
        }
    }
}

/// The last name before the body that is no generic argument.
fn implementer(item: &[TokenTree]) -> Option<String> {
    let (mut angles, mut name) = (0_usize, None);
    for token in item.iter().take_while(|token| !is_word(token, "where")) {
        match token {
            TokenTree::Ident(word) if angles == 0 => name = Some(word.unraw().to_string()),
            _ if is_punct(token, '<') => angles += 1,
            _ if is_punct(token, '>') => angles = angles.saturating_sub(1),
            _ => {}
        }
    }
    name
}
