//! How deep a syntax tree can get, told from its tokens. syn recurses to build one and to drop it.

use proc_macro2::{Spacing, TokenStream, TokenTree};

/// Whether more than `brackets` brackets nest, or more than `operators` operators on one path down.
pub fn is_too_deep(tokens: TokenStream, brackets: usize, operators: usize) -> bool {
    depth(tokens, brackets).is_none_or(|depth| depth > operators)
}

/// One entry of a list, as far as it has been read.
#[derive(Default)]
struct Entry {
    operators: usize,
    /// The depth of its deepest brackets, or the length of its longest path.
    within: usize,
    segments: usize,
    /// Within generic arguments and a closure's parameters, a comma ends no entry.
    angles: usize,
    has_closure: bool,
}

fn depth(tokens: TokenStream, brackets: usize) -> Option<usize> {
    let (mut deepest, mut entry) = (0, Entry::default());
    let (mut tokens, mut previous) = (tokens.into_iter().peekable(), None);
    while let Some(token) = tokens.next() {
        let follows_word = matches!(previous, Some(TokenTree::Ident(_)));
        let follows_operand = !matches!(previous, None | Some(TokenTree::Punct(_)));
        let is_joined =
            matches!(&previous, Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint);
        match &token {
            TokenTree::Group(group) => {
                entry.within = entry.within.max(depth(group.stream(), brackets.checked_sub(1)?)?);
                entry.operators += usize::from(follows_operand && !follows_word);
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                ',' if entry.angles == 0 && !entry.has_closure => entry = Entry::default(),
                ',' | '#' => {}
                ':' => {
                    entry.segments += usize::from(is_joined);
                    entry.within = entry.within.max(entry.segments);
                }
                symbol => {
                    let is_longer = matches!(tokens.peek(), Some(TokenTree::Punct(next)) if "<=".contains(next.as_char()));
                    match symbol {
                        '<' if !is_longer && !is_joined => entry.angles += 1,
                        '>' => entry.angles = entry.angles.saturating_sub(1),
                        '|' if !follows_operand && !is_joined => entry.has_closure = true,
                        _ => {}
                    }
                    (entry.operators, entry.segments) = (entry.operators + 1, 0);
                }
            },
            // Two words in a row are a keyword and its operand.
            _ => entry.operators += usize::from(follows_operand),
        }
        (deepest, previous) = (deepest.max(entry.operators + entry.within), Some(token));
    }
    Some(deepest)
}
