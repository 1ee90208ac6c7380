use crate::django::{is_word, token_end};

#[rustfmt::skip]
pub fn is_keyword(name: &str) -> bool {
    // Every name comes through here, and a match on bytes is quick even when it is not optimised.
    matches!(
        name.as_bytes(),
        b"False" | b"None" | b"True" | b"and" | b"as" | b"assert" | b"async" | b"await" | b"break"
        | b"class" | b"continue" | b"def" | b"del" | b"elif" | b"else" | b"except" | b"finally" | b"for"
        | b"from" | b"global" | b"if" | b"import" | b"in" | b"is" | b"lambda" | b"nonlocal" | b"not" | b"or"
        | b"pass" | b"raise" | b"return" | b"try" | b"while" | b"with" | b"yield"
    )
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
fn the_list_that_is_searched_is_sorted() {
    assert!(crate::django::MODEL_ATTRIBUTES.is_sorted());
}
