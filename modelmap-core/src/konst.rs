//! Stand-ins for what a `const fn` cannot use: `for`, `?`, and string methods.

macro_rules! each {
    ($item:pat in $slice:expr => $body:block) => {{
        let mut rest: &[_] = $slice;
        while let [$item, tail @ ..] = rest {
            rest = tail;
            $body
        }
    }};
}

macro_rules! tri {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

pub const fn equal(left: &str, right: &str) -> bool {
    left.len() == right.len() && starts_with(left.as_bytes(), right.as_bytes())
}

pub const fn starts_with(mut text: &[u8], mut prefix: &[u8]) -> bool {
    while let ([a, text_rest @ ..], [b, prefix_rest @ ..]) = (text, prefix) {
        if *a != *b {
            return false;
        }
        (text, prefix) = (text_rest, prefix_rest);
    }
    prefix.is_empty()
}

/// Whether `text` is the concatenation of `parts`.
pub const fn spells(text: &str, parts: &[&str]) -> bool {
    let mut remaining = text.as_bytes();
    each!(part in parts => {
        if !starts_with(remaining, part.as_bytes()) {
            return false;
        }
        remaining = remaining.split_at(part.len()).1;
    });
    remaining.is_empty()
}

pub const fn total_len(parts: &[&str]) -> usize {
    let mut len = 0;
    each!(part in parts => { len += part.len(); });
    len
}

pub const fn slice(bytes: &[u8], start: usize, end: usize) -> &[u8] {
    bytes.split_at(end).0.split_at(start).1
}

/// The text of bytes that were assembled from whole strings.
pub const fn text(bytes: &[u8]) -> &str {
    match core::str::from_utf8(bytes) {
        Ok(text) => text,
        Err(_) => panic!("modelmap split a character; please report this"),
    }
}

/// Whether a `module_path!()` is within the crate of this name.
pub const fn is_in_crate(module: &str, name: &str) -> bool {
    starts_with(module.as_bytes(), name.as_bytes())
        && matches!(module.as_bytes().split_at(name.len()).1, [] | [b':', ..])
}
