//! Django compiles a pattern on first use, so one that Python refuses would fail only in a form.
//! This catches broken patterns, and the syntax that Rust's and Pydantic's patterns have but Python's lack.

use darling::Result;
use syn::LitStr;

use super::context::error;

pub fn check(pattern: &LitStr) -> Result<()> {
    match mistake(&pattern.value()) {
        Some(mistake) => {
            Err(error(pattern, format_args!("Python's `re` cannot use this pattern: {mistake}")))
        }
        None => Ok(()),
    }
}

fn mistake(pattern: &str) -> Option<&'static str> {
    // In verbose mode a comment may hold anything.
    let flags = pattern.strip_prefix("(?").and_then(|rest| rest.split_once(')')).map(|(flags, _)| flags);
    if flags.is_some_and(|flags| flags.contains('x') && flags.chars().all(|c| c.is_ascii_alphabetic())) {
        return None;
    }
    let (mut rest, mut depth, mut in_set, mut has_operand) = (pattern, 0_usize, false, false);
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match (c, in_set) {
            ('\\', _) => match rest.chars().next() {
                None => return Some("it ends in a backslash; remove it, or double it"),
                Some('z') => return Some("write `\\Z` for the end of the text"),
                Some('x' | 'u' | 'U') if rest[1..].starts_with('{') => {
                    return Some("write a code point as `\\u00e9`, without braces");
                }
                Some(letter) if letter.is_ascii_alphabetic() && !"abfnrtvxuUNdDsSwWABZ".contains(letter) => {
                    return Some(
                        "it has an escape that Python lacks, such as `\\p`; list the characters, or use `\\w`",
                    );
                }
                Some(escaped) => rest = &rest[escaped.len_utf8()..],
            },
            ('[', true) if rest.starts_with(':') && rest.contains(":]]") => {
                return Some("it has no classes such as `[:alpha:]`; list the characters");
            }
            (']', true) => in_set = false,
            (_, true) => {}
            ('[', _) => {
                rest = rest.strip_prefix('^').unwrap_or(rest);
                (rest, in_set) = (rest.strip_prefix(']').unwrap_or(rest), true);
            }
            ('(', _) if rest.starts_with("?<") && !rest[2..].starts_with(['=', '!']) => {
                return Some("write a named group as `(?P<name>...)`");
            }
            ('(', _) => (rest, depth) = (rest.strip_prefix('?').unwrap_or(rest), depth + 1),
            (')', _) if depth == 0 => return Some("a `)` closes nothing; write `\\)` for the character"),
            (')', _) => depth -= 1,
            ('*' | '+' | '?', _) if !has_operand => {
                return Some("a `*`, `+` or `?` has nothing to repeat; escape it for the character");
            }
            _ => {}
        }
        has_operand = !matches!(c, '(' | '|' | '^');
    }
    (in_set || depth > 0).then_some("a bracket does not close; close it, or escape it for the character")
}

#[cfg(test)]
mod tests {
    use super::mistake;

    #[test]
    fn pythons_own_syntax_passes() {
        for pattern in [r"^[-\w]+\Z", r"(?i)(?P<a>x)(?<!y)(?:z)*?", r"[]()[*]\(\\", r"[^]]+|\é", "(?x) a # ("]
        {
            assert_eq!(mistake(pattern), None, "{pattern}");
        }
    }

    #[test]
    fn what_python_refuses_is_a_mistake() {
        for pattern in
            ["(", "a)", "[a", "a\\", r"\p{L}", r"a\z", r"\x{e9}", "(?<a>x)", "[[:alpha:]]", "*a", "a|+"]
        {
            assert!(mistake(pattern).is_some(), "{pattern}");
        }
    }
}
