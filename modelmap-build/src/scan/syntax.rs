//! Reads the items of one file that can declare or name a type.
//!
//! Functions, impls and constants are stepped over as tokens. That is faster than parsing them, and
//! syntax newer than syn cannot stop the scan there.

use std::cell::Cell;

use modelmap_frontend::is_too_deep;
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, DeriveInput, Ident, LitStr, Token, Visibility};

use super::failure::{BEYOND, Failure};
use super::macros::{self, Call, Words};
use super::{Cfg, located_all};

/// How deep brackets and generic arguments may nest, which bounds syn's recursion.
const MAX_NESTING: usize = 1024;

/// An item that `cfg` has kept.
pub struct Item {
    pub visibility: Visibility,
    pub kind: Kind,
    /// Why rustc may drop or change it.
    pub gate: Option<String>,
}

pub enum Kind {
    Data(Box<DeriveInput>),
    Alias(Box<syn::ItemType>),
    Use(syn::ItemUse),
    ExternCrate(syn::ItemExternCrate),
    Module {
        name: Ident,
        path: Option<String>,
        body: Option<Vec<Item>>,
    },
    Include(LitStr),
    Call(Call),
    /// `compile_error!`, with its line.
    Refusal(usize),
    /// `macro_rules!`.
    Rules(Call),
    /// A function or an impl, with what it holds.
    Code(Words),
}

/// How one file is read.
#[derive(Clone, Copy)]
struct Reader<'a> {
    cfg: &'a Cfg,
    /// Whether its functions and impls may hold a derive, or map a type.
    has_suspect_code: bool,
    /// Whether the error is one of the scan's limits, which syn's error cannot carry.
    is_at_limit: &'a Cell<bool>,
}

/// The file's items, or `None` if its own `#![cfg]` is off.
pub fn parse(file: &str, text: &str, cfg: &Cfg) -> Result<Option<Vec<Item>>, Failure> {
    let is_at_limit = Cell::new(false);
    items(text, cfg, &is_at_limit).map_err(|error| {
        let message = located_all(file, error);
        if is_at_limit.get() { Failure::Unresolved(message) } else { Failure::Broken(message) }
    })
}

fn items(text: &str, cfg: &Cfg, is_at_limit: &Cell<bool>) -> syn::Result<Option<Vec<Item>>> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let text = match text.strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => rest.find('\n').map_or("", |end| &rest[end..]),
        _ => text,
    };
    let tokens: TokenStream =
        text.replace("\r\n", "\n").parse().map_err(|error: proc_macro2::LexError| {
            syn::Error::new(error.span(), "a bracket or a quote is not closed, or a character is not Rust")
        })?;
    let is_inner_derive = |(at, _): (usize, &str)| {
        let attribute = text[at..].split(']').next().unwrap_or_default();
        !text[..at].ends_with("\n#[") && attribute.contains("Django")
    };
    let has_suspect_code =
        text.contains("DjangoField for") || text.match_indices("derive(").any(is_inner_derive);
    let reader = Reader { cfg, has_suspect_code, is_at_limit };
    check_nesting(&tokens, reader)?;
    (|input: ParseStream| body(input, reader)).parse2(tokens)
}

/// Whether the text may declare a module in another file, or include one. It errs towards yes.
pub fn may_name_files(text: &str) -> bool {
    let declares = |(start, _): (usize, &str)| {
        let rest = &text[start + "mod".len()..];
        let after_name =
            rest.trim_start().trim_start_matches(|c: char| c.is_alphanumeric() || "_#".contains(c));
        rest.starts_with(char::is_whitespace) && after_name.trim_start().starts_with([';', '/'])
    };
    text.contains("include!") || text.match_indices("mod").any(declares)
}

fn body(input: ParseStream, reader: Reader<'_>) -> syn::Result<Option<Vec<Item>>> {
    let cfg = reader.cfg;
    let start = cfg.questions().len();
    check_attributes(input, reader)?;
    if !cfg.keeps(&mut Attribute::parse_inner(input)?)? {
        input.parse::<TokenStream>()?;
        return Ok(None);
    }
    let (mut items, inner_gate) = (Vec::new(), cfg.doubt_since(start));
    while !input.is_empty() {
        check_attributes(input, reader)?;
        let mut attributes = Attribute::parse_outer(input)?;
        let visibility = input.parse()?;
        let start = cfg.questions().len();
        let is_kept = cfg.keeps(&mut attributes)?;
        if begins_with_keyword(input) && !input.peek2(Token![crate]) {
            // No model depends on whether a function is there.
            cfg.questions().truncate(start);
        }
        if !is_kept {
            skip(input)?;
            continue;
        }
        let mut gate = cfg.doubt_since(start).or_else(|| inner_gate.clone());
        let rewriter = macros::rewriting_attribute(&attributes);
        let Some(kind) = item(input, attributes, reader)? else { continue };
        if let (Some(name), Kind::Data(_) | Kind::Alias(_) | Kind::Module { .. }) = (rewriter, &kind) {
            gate = Some(format!("the attribute `{name}` may change its item"));
        }
        items.push(Item { visibility, kind, gate });
    }
    Ok(Some(items))
}

fn item(input: ParseStream, attributes: Vec<Attribute>, reader: Reader<'_>) -> syn::Result<Option<Kind>> {
    let is_union = input.peek(Token![union]) && input.peek2(Ident);
    let is_data = input.peek(Token![struct]) || input.peek(Token![enum]) || is_union;
    if is_data || input.peek(Token![type]) || input.peek(Token![use]) {
        check_item(input, reader)?;
    }
    Ok(if is_data {
        let mut data = DeriveInput { attrs: attributes, ..input.parse()? };
        reader.cfg.strip(&mut data)?;
        Some(Kind::Data(Box::new(data)))
    } else if input.peek(Token![type]) {
        Some(Kind::Alias(input.parse()?))
    } else if input.peek(Token![use]) {
        Some(Kind::Use(input.parse()?))
    } else if input.peek(Token![extern]) && input.peek2(Token![crate]) {
        Some(Kind::ExternCrate(input.parse()?))
    } else if input.peek(Token![mod]) {
        module(input, &attributes, reader)?
    } else if let Some(derive) = attributes.iter().find(|attribute| attribute.path().is_ident("derive")) {
        // Stepping over a misspelt `struct` would drop its model from the output.
        return Err(syn::Error::new_spanned(derive, "expected a struct or an enum after `derive`"));
    } else if begins_with_keyword(input) {
        let start = input.cursor();
        skip(input)?;
        let tokens = std::iter::successors(start.token_tree(), |(_, rest)| {
            rest.token_tree().filter(|_| *rest != input.cursor())
        });
        reader.has_suspect_code.then(|| Kind::Code(Words::of(tokens.map(|(token, _)| token).collect())))
    } else {
        let call: syn::ItemMacro = input.parse()?;
        let name = call.mac.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
        let file = |input: ParseStream| Ok((input.parse()?, input.parse::<Option<Token![,]>>()?));
        let included = (name == "include").then(|| call.mac.parse_body_with(file).ok()).flatten();
        let words = Words::of(call.mac.tokens);
        Some(match (included, call.ident) {
            (Some((file, _)), _) => Kind::Include(file),
            (None, Some(defined)) => Kind::Rules(Call { name: defined.to_string(), words }),
            (None, None) if name == "compile_error" => Kind::Refusal(call.mac.bang_token.span.start().line),
            (None, None) => Kind::Call(Call { name, words }),
        })
    })
}

fn begins_with_keyword(input: ParseStream) -> bool {
    const KEYWORDS: &[&str] =
        &["fn", "impl", "trait", "const", "static", "async", "unsafe", "extern", "auto", "macro"];
    input.cursor().ident().is_some_and(|(word, _)| KEYWORDS.iter().any(|keyword| word == keyword))
}

fn module(input: ParseStream, attributes: &[Attribute], reader: Reader<'_>) -> syn::Result<Option<Kind>> {
    input.parse::<Token![mod]>()?;
    let name = input.parse()?;
    let path = attributes.iter().find_map(|attribute| match &attribute.meta {
        syn::Meta::NameValue(pair) if pair.path.is_ident("path") => match &pair.value {
            syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(path), .. }) => Some(path.value()),
            _ => None,
        },
        _ => None,
    });
    if input.parse::<Option<Token![;]>>()?.is_some() {
        return Ok(Some(Kind::Module { name, path, body: None }));
    }
    let content;
    syn::braced!(content in input);
    Ok(body(&content, reader)?.map(|items| Kind::Module { name, path, body: Some(items) }))
}

/// Steps over one item, which ends with `;` or with braces outside its generics.
fn skip(input: ParseStream) -> syn::Result<()> {
    let is_constant = input.peek(Token![const]) && input.peek3(Token![:]);
    let needs_semicolon =
        is_constant || input.peek(Token![static]) || input.peek(Token![use]) || input.peek(Token![type]);
    input.step(|cursor| {
        let (mut rest, mut angles, mut previous, mut is_first) = (*cursor, 0_usize, ' ', true);
        while let Some((token, next)) = rest.token_tree() {
            match &token {
                TokenTree::Punct(punct) => match punct.as_char() {
                    ';' => return Ok(((), next)),
                    '<' => angles += 1,
                    '>' if previous != '-' => angles = angles.saturating_sub(1),
                    _ => {}
                },
                TokenTree::Group(group)
                    if group.delimiter() == Delimiter::Brace && angles == 0 && !needs_semicolon =>
                {
                    return Ok(((), next));
                }
                // An unfinished item must not swallow the model after it.
                TokenTree::Ident(word)
                    if !is_first && (word == "struct" || word == "enum" || word == "mod") =>
                {
                    break;
                }
                _ => {}
            }
            previous = if let TokenTree::Punct(punct) = token { punct.as_char() } else { ' ' };
            (rest, is_first) = (next, false);
        }
        Err(cursor.error("this item does not end; expected `;` or a body"))
    })
}

/// Counts brackets, generic arguments and prefix operators, the ways in which syntax nests.
fn check_nesting(tokens: &TokenStream, reader: Reader<'_>) -> syn::Result<()> {
    let mut groups = vec![(tokens.clone().into_iter(), 0)];
    while let Some((tokens, outer)) = groups.pop() {
        let (mut angles, mut operators) = (0_usize, 0);
        for token in tokens {
            match &token {
                TokenTree::Punct(punct) => {
                    operators += 1;
                    match punct.as_char() {
                        '<' if punct.spacing() == Spacing::Alone && operators == 1 => angles += 1,
                        '>' => (angles, operators) = (angles.saturating_sub(1), 0),
                        // What is still open here was a comparison.
                        ';' | '=' | '|' => angles = 0,
                        _ => {}
                    }
                }
                TokenTree::Group(group) => {
                    groups.push((group.stream().into_iter(), outer + angles + operators + 1));
                    angles = if group.delimiter() == Delimiter::Brace { 0 } else { angles };
                    operators = 0;
                }
                _ => operators = 0,
            }
            if outer + angles + operators > MAX_NESTING {
                return Err(too_deep(token.span(), reader));
            }
        }
    }
    Ok(())
}

fn check_attributes(input: ParseStream, reader: Reader<'_>) -> syn::Result<()> {
    check_chains(input, reader, |token| !matches!(token, TokenTree::Ident(_)))
}

fn check_item(input: ParseStream, reader: Reader<'_>) -> syn::Result<()> {
    let mut has_ended = false;
    check_chains(input, reader, |token| {
        let is_last = match token {
            TokenTree::Punct(punct) => punct.as_char() == ';',
            TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
            _ => false,
        };
        !std::mem::replace(&mut has_ended, is_last)
    })
}

/// A chain of operators nests too, but only in the tokens that syn is about to parse.
fn check_chains(
    input: ParseStream,
    reader: Reader<'_>,
    is_parsed: impl FnMut(&TokenTree) -> bool,
) -> syn::Result<()> {
    let tokens = std::iter::successors(input.cursor().token_tree(), |(_, rest)| rest.token_tree());
    let tokens = tokens.map(|(token, _)| token).take_while(is_parsed).collect();
    if is_too_deep(tokens, MAX_NESTING, MAX_NESTING) { Err(too_deep(input.span(), reader)) } else { Ok(()) }
}

fn too_deep(span: Span, reader: Reader<'_>) -> syn::Error {
    reader.is_at_limit.set(true);
    syn::Error::new(span, format!("this nests more than {MAX_NESTING} levels deep, {BEYOND}; flatten it"))
}
