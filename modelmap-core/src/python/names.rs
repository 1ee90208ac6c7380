use crate::django::{is_word, token_end};

/// Sorted, since an unoptimised macro looks up every name.
const KEYWORDS: &[&str] = &[
    "False", "None", "True", "and", "as", "assert", "async", "await", "break", "class", "continue", "def",
    "del", "elif", "else", "except", "finally", "for", "from", "global", "if", "import", "in", "is",
    "lambda", "nonlocal", "not", "or", "pass", "raise", "return", "try", "while", "with", "yield",
];

pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.binary_search(&name).is_ok()
}

/// The names that Python source reads from its scope: not attributes, keyword arguments, the targets
/// of assignments, or anything in a string.
pub fn root_names(source: &str) -> impl Iterator<Item = &str> {
    let (bytes, mut at) = (source.as_bytes(), 0);
    std::iter::from_fn(move || {
        while at < bytes.len() {
            let start = at;
            at = if bytes[at..].starts_with(b"\"\"\"") {
                docstring_end(bytes, at)
            } else {
                token_end(bytes, at)
            };
            let before = &bytes[..start];
            if is_word(bytes[start])
                && !bytes[start].is_ascii_digit()
                && ![".", "def ", "class "].iter().any(|lead| before.ends_with(lead.as_bytes()))
                && !matches!(bytes[at..], [b'=', b' ' | b'!'..=b'<' | b'>'.., ..] | [b' ', b'=', b' ', ..])
            {
                return Some(&source[start..at]);
            }
        }
        None
    })
}

fn docstring_end(bytes: &[u8], start: usize) -> usize {
    let mut at = start + 3;
    while at < bytes.len() && !bytes[at..].starts_with(b"\"\"\"") {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    bytes.len().min(at + 3)
}

#[test]
fn the_lists_that_are_searched_are_sorted() {
    assert!(KEYWORDS.is_sorted() && crate::django::MODEL_ATTRIBUTES.is_sorted());
}
