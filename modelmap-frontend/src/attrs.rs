//! The entries of `#[django(...)]`, and doc comments.

use darling::ast::NestedMeta;
use darling::{Error, FromMeta, Result};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, Expr, ExprLit, Lit, LitStr, Meta};

use crate::context::{Context, error};
use crate::depth::is_too_deep;

/// Deeper brackets than this could overflow the parser's stack.
const MAX_NESTING: usize = 48;
/// The same holds for a chain of operators, which nests as deep as it is long.
const MAX_OPERATORS: usize = 400;

/// The ORMs' words for modelmap's options.
const ORM_WORDS: &[(&str, &str)] = &[
    ("table_name", "db_table"),
    ("table", "db_table"),
    ("column_name", "db_column"),
    ("column", "db_column"),
    ("ignore", "skip"),
    ("indexed", "db_index"),
    ("belongs_to", "foreign_key"),
];

/// `key`, `key = value` or `key(...)`.
pub struct Opt {
    pub key: syn::Ident,
    pub name: String,
    pub meta: Meta,
}

/// The entries of all `#[django(...)]` attributes, in order.
pub fn options(cx: &mut Context, attrs: &[Attribute]) -> Vec<Opt> {
    let mut options = Vec::new();
    if attrs.is_empty() {
        return options;
    }
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("django")) {
        match &attr.meta {
            Meta::List(list) if is_too_deep(list.tokens.clone(), MAX_NESTING, MAX_OPERATORS) => cx.fail(
                &list.path,
                format_args!(
                    "this nests more than {MAX_NESTING} brackets or {MAX_OPERATORS} operators; split it up"
                ),
            ),
            Meta::List(list) => options.extend(parse_list(cx, list.tokens.clone())),
            other => cx.fail(other.path(), "options go in parentheses: `#[django(key = value)]`"),
        }
    }
    if let Some(source) = cx.source.clone() {
        options.retain_mut(|option| {
            let constant = cx.ok(source.substitute(option));
            constant.map(|constant| cx.constants.extend(constant)).is_some()
        });
    }
    options
}

/// The entries of a derive's attributes, without a word on their mistakes.
pub fn entries(attrs: &[Attribute], derive: &str) -> Vec<Opt> {
    let lists =
        attrs.iter().filter(|attr| attr.path().is_ident(derive)).flat_map(|attr| attr.meta.require_list());
    let shallow = lists.filter(|list| !is_too_deep(list.tokens.clone(), MAX_NESTING, MAX_OPERATORS));
    shallow.flat_map(|list| parse_list(&mut Context::default(), list.tokens.clone())).collect()
}

fn parse_list(cx: &mut Context, tokens: TokenStream) -> Vec<Opt> {
    let items = cx.ok(NestedMeta::parse_meta_list(tokens).map_err(Error::from)).unwrap_or_default();
    items.into_iter().filter_map(|item| cx.ok(Opt::new(item))).collect()
}

/// Reports each key that is given twice, unless it is `repeatable`.
pub fn reject_duplicates(cx: &mut Context, options: &mut Vec<Opt>, repeatable: &[&str]) {
    let mut seen = Vec::new();
    options.retain(|option| {
        let name = option.name.clone();
        let is_new = repeatable.contains(&name.as_str()) || !seen.contains(&name);
        if !is_new {
            cx.fail(&option.key, format_args!("`{name}` is given twice; remove one"));
        }
        seen.push(name);
        is_new
    });
}

/// Looks through the invisible groups of `macro_rules!`, and through parentheses.
pub fn peel(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Group(group) => &group.expr,
            Expr::Paren(paren) => &paren.expr,
            _ => return expr,
        };
    }
}

pub fn as_string(expr: &Expr) -> Option<&LitStr> {
    match peel(expr) {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text),
        _ => None,
    }
}

pub fn string(expr: &Expr) -> Result<&LitStr> {
    as_string(expr).ok_or_else(|| error(expr, "expected a string in double quotes"))
}

/// The items of `[a, b]` or `(a, b)`.
pub fn as_items(expr: &Expr) -> Option<Vec<&Expr>> {
    match peel(expr) {
        Expr::Array(array) => Some(array.elems.iter().collect()),
        Expr::Tuple(tuple) => Some(tuple.elems.iter().collect()),
        _ => None,
    }
}

/// The arguments of a call to the function `name`.
pub fn as_call<'a>(expr: &'a Expr, name: &str) -> Option<Vec<&'a Expr>> {
    match peel(expr) {
        Expr::Call(call) if matches!(peel(&call.func), Expr::Path(path) if path.path.is_ident(name)) => {
            Some(call.args.iter().collect())
        }
        _ => None,
    }
}

/// "Did you mean ...?", if a known name is close.
pub fn suggestion(name: &str, known: &[&str]) -> Option<String> {
    let error = Error::unknown_field_with_alts(name, known).to_string();
    error.find("Did you mean").map(|at| error[at..].to_owned())
}

/// Takes the option `name` out of the list.
pub fn take(options: &mut Vec<Opt>, name: &str) -> Option<Opt> {
    let index = options.iter().position(|option| option.name == name)?;
    Some(options.remove(index))
}

/// Takes a flag out of the list, and gives it if it is on.
pub fn take_flag(cx: &mut Context, options: &mut Vec<Opt>, name: &str) -> Option<Opt> {
    take(options, name).filter(|option| cx.ok(option.flag()) == Some(true))
}

impl Opt {
    fn new(item: NestedMeta) -> Result<Self> {
        let meta = match item {
            NestedMeta::Meta(meta) => meta,
            // A type such as `Author<'static>` is not an expression.
            NestedMeta::NameValueInvalidExpr(entry) => match syn::parse2::<syn::Type>(entry.value.clone()) {
                Ok(_) => Meta::NameValue(syn::MetaNameValue {
                    path: entry.path,
                    eq_token: entry.eq_token,
                    value: Expr::Verbatim(entry.value),
                }),
                Err(_) => {
                    return Err(error(
                        &entry.path,
                        format_args!("this option's value is not a Rust expression: {}", entry.error),
                    ));
                }
            },
            NestedMeta::Lit(literal) => {
                return Err(error(&literal, "a value needs its key: write `key = value`"));
            }
        };
        let key = meta
            .path()
            .get_ident()
            .ok_or_else(|| error(meta.path(), "a key is one word, such as `max_length`"))?
            .clone();
        Ok(Self { name: key.unraw().to_string(), key, meta })
    }

    pub fn span(&self) -> Span {
        self.key.span()
    }

    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        error(&self.key, message)
    }

    pub fn unknown(&self, known: &[&str]) -> Error {
        let meant = ORM_WORDS.iter().find(|(word, ours)| *word == self.name && known.contains(ours));
        let advice = suggestion(meant.map_or(&self.name, |(_, ours)| ours), known)
            .unwrap_or_else(|| "The attribute reference lists the options.".to_owned());
        self.error(format_args!("unknown option `{}` here. {advice}", self.name))
    }

    pub fn is_bare(&self) -> bool {
        matches!(self.meta, Meta::Path(_))
    }

    /// The value after `=`, if there is one.
    pub fn value(&self) -> Option<&Expr> {
        match &self.meta {
            Meta::NameValue(entry) => Some(peel(&entry.value)),
            _ => None,
        }
    }

    pub fn expr(&self) -> Result<&Expr> {
        self.value()
            .ok_or_else(|| self.error(format_args!("`{0}` needs a value: write `{0} = ...`", self.name)))
    }

    pub fn flag(&self) -> Result<bool> {
        match self.value() {
            Some(Expr::Lit(ExprLit { lit: Lit::Bool(flag), .. })) => Ok(flag.value),
            None if self.is_bare() => Ok(true),
            _ => Err(self.error(format_args!("`{0}` is a switch: write `{0}` or `{0} = false`", self.name))),
        }
    }

    pub fn string(&self) -> Result<&LitStr> {
        string(self.expr()?)
    }

    /// A string or a bare word that is one of `words`, as its position.
    pub fn one_of(&self, words: &[&str]) -> Result<usize> {
        let expr = self.expr()?;
        let word = as_string(expr).map_or_else(|| expr.to_token_stream().to_string(), LitStr::value);
        words.iter().position(|known| *known == word).ok_or_else(|| {
            let list = words.iter().map(|word| format!("\"{word}\"")).collect::<Vec<_>>().join(", ");
            error(expr, format_args!("`{}` cannot be \"{word}\"; write one of {list}", self.name))
        })
    }

    pub fn count(&self, min: usize, max: usize, id: &str) -> Result<usize> {
        let expr = self.expr()?;
        match (expr, usize::from_expr(expr)) {
            (Expr::Lit(ExprLit { lit: Lit::Int(_), .. }), Ok(count)) if (min..=max).contains(&count) => {
                Ok(count)
            }
            _ => Err(error(expr, format_args!("`{}` must be an integer from {min} to {max}{id}", self.name))),
        }
    }

    pub fn items(&self) -> Result<Vec<&Expr>> {
        let expr = self.expr()?;
        as_items(expr)
            .ok_or_else(|| error(expr, format_args!("`{0}` is a list: write `{0} = [...]`", self.name)))
    }

    pub fn ty(&self) -> Result<syn::Type> {
        let expr = self.expr()?;
        syn::parse2(expr.to_token_stream())
            .map_err(|_| error(expr, format_args!("`{}` takes the name of a type", self.name)))
    }

    pub fn path(&self) -> Result<syn::Path> {
        syn::Path::from_expr(self.expr()?)
    }

    /// The entries of `key(...)`.
    pub fn nested(&self, cx: &mut Context) -> Result<Vec<Opt>> {
        let Meta::List(list) = &self.meta else {
            return Err(self.error(format_args!("write `{}(name = value, ...)`", self.name)));
        };
        let mut options = parse_list(cx, list.tokens.clone());
        reject_duplicates(cx, &mut options, &[]);
        Ok(options)
    }
}

/// The doc comment, without the indentation that its lines share.
pub fn doc(attrs: &[Attribute]) -> String {
    let mut lines = Vec::new();
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("doc")) {
        if let Meta::NameValue(entry) = &attr.meta
            && let Some(text) = as_string(&entry.value)
        {
            let text = text.value();
            let has_stars = text.contains('\n')
                && text
                    .lines()
                    .skip(1)
                    .all(|line| line.trim().is_empty() || line.trim_start().starts_with('*'));
            lines.extend(text.split('\n').enumerate().map(|(index, line)| {
                let line = if has_stars && index > 0 {
                    line.trim_start().strip_prefix('*').unwrap_or("")
                } else {
                    line
                };
                line.trim_end().to_owned()
            }));
        }
    }
    if lines.is_empty() {
        return String::new();
    }
    let margin = |line: &String| line.len() - line.trim_start_matches(' ').len();
    let shared = lines.iter().filter(|line| !line.is_empty()).map(margin).min().unwrap_or(0);
    lines.iter().map(|line| line.get(shared..).unwrap_or("")).collect::<Vec<_>>().join("\n").trim().to_owned()
}

/// A doc comment as running text: only its paragraph breaks are kept.
pub fn unwrapped(doc: &str) -> String {
    let join = |paragraph: &str| paragraph.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    doc.split("\n\n").map(join).collect::<Vec<_>>().join("\n\n")
}
