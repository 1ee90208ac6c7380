//! Mutations that keep brackets and quotes whole, so that most inputs get past the parser.
//!
//! Rust and JSON are alike enough for one set: both are tokens, and lists of entries in brackets.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

struct Dice(DefaultHasher);

impl Dice {
    fn new(seed: u32) -> Self {
        let mut hasher = DefaultHasher::new();
        seed.hash(&mut hasher);
        Self(hasher)
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0.write_u8(0);
        self.0.finish() as usize % limit.max(1)
    }

    fn pick<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let mut items: Vec<_> = items.into_iter().collect();
        (!items.is_empty()).then(|| items.swap_remove(self.below(items.len())))
    }
}

/// An option, a field, an item of a list, or a whole item of a file.
struct Entry {
    range: Range<usize>,
    /// The bracket around it, and how many are around that.
    within: (u8, usize),
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | 0x80..)
}

fn tokens(text: &[u8]) -> Vec<Range<usize>> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(&first) = text.get(at) {
        let mut end = at + 1;
        if first == b'"' {
            while text.get(end).is_some_and(|&byte| byte != b'"') {
                end += 1 + usize::from(text[end] == b'\\');
            }
            end = text.len().min(end + 1);
        } else if is_word(first) {
            end += text[end..].iter().take_while(|&&byte| is_word(byte)).count();
        }
        found.extend((!first.is_ascii_whitespace()).then_some(at..end));
        at = end;
    }
    found
}

fn entries(text: &[u8]) -> Vec<Entry> {
    let (mut found, mut open) = (Vec::new(), vec![(b' ', 0)]);
    for token in tokens(text) {
        let (byte, depth) = (text[token.start], open.len() - 1);
        let (bracket, start) = open[depth];
        let entry = Entry { range: start..token.start, within: (bracket, depth) };
        match byte {
            b'(' | b'[' | b'{' => open.push((byte, token.end)),
            b',' if depth > 0 => {
                found.push(entry);
                open[depth].1 = token.end;
            }
            b')' | b']' | b'}' if depth > 0 => {
                found.push(entry);
                open.pop();
            }
            _ => {}
        }
        if open.len() == 1 && matches!(byte, b'}' | b';') {
            found.push(Entry { range: open[0].1..token.end, within: (b' ', 0) });
            open[0].1 = token.end;
        }
    }
    found
}

fn splice(text: &[u8], range: Range<usize>, parts: &[&[u8]]) -> Vec<u8> {
    [&text[..range.start], &parts.concat(), &text[range.end..]].concat()
}

/// What a token can stand in for: a string, a number, a type, a name or an operator.
fn class(token: &[u8]) -> u8 {
    match token {
        [b'"', ..] => 0,
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => 1,
        [b'A'..=b'Z', ..] => 2,
        [first, ..] if is_word(*first) => 3,
        _ => 4,
    }
}

/// The text with one change, or `None` where libFuzzer is to change bytes in its own way.
pub fn change(text: &[u8], words: &[&str], seed: u32) -> Option<Vec<u8>> {
    let (mut dice, tokens) = (Dice::new(seed), tokens(text));
    let token = dice.pick(tokens.iter().filter(|token| !b"#,()[]{}".contains(&text[token.start])))?.clone();
    let is_alike = |other: &&[u8]| class(other) == class(&text[token.clone()]);
    let mut words = words.iter().map(|word| word.as_bytes());
    let entry = dice.pick(entries(text)).map_or(token.clone(), |entry| entry.range);
    let (range, new) = match dice.below(10) {
        0 | 1 => (token.clone(), dice.pick(words.filter(is_alike))?.to_vec()),
        2 => (token.clone(), dice.pick(tokens.iter().map(|at| &text[at.clone()]).filter(is_alike))?.to_vec()),
        3 => (entry.start..entry.start, [dice.pick(words)?, b","].concat()),
        4 => (entry.start..entry.end + usize::from(text.get(entry.end) == Some(&b',')), Vec::new()),
        5 => {
            let value = text[entry.clone()].iter().position(|byte| b"=:".contains(byte));
            (entry.start + value.map_or(0, |at| at + 1)..entry.end, dice.pick(&mut words)?.to_vec())
        }
        // Within one string or number, where the bytes of a date or a decimal matter.
        6 | 7 => {
            let literal = dice.pick(tokens.iter().filter(|at| class(&text[(*at).clone()]) < 2))?.clone();
            let quotes = usize::from(text[literal.start] == b'"' && literal.len() > 1);
            let inside = literal.start + quotes..literal.end - quotes;
            let mut bytes = text[inside.clone()].to_vec();
            let limit = bytes.len() + 32;
            bytes.resize(limit, 0);
            let len = libfuzzer_sys::fuzzer_mutate(&mut bytes, inside.len().max(1), limit);
            (inside, bytes[..len].to_vec())
        }
        8 => (token.clone(), text[token].repeat(2 + dice.below(40))),
        _ => return None,
    };
    Some(splice(text, range, &[&new]))
}

/// The first text with an entry of the second, in brackets of the same kind and depth.
pub fn cross(first: &[u8], second: &[u8], seed: u32) -> Option<Vec<u8>> {
    let mut dice = Dice::new(seed);
    let Entry { range, within } = dice.pick(entries(first))?;
    let gift = &second[dice.pick(entries(second).into_iter().filter(|entry| entry.within == within))?.range];
    let separator: &[u8] = if within.1 == 0 { b"\n" } else { b"," };
    Some(match dice.below(3) {
        0 => splice(first, range, &[gift]),
        _ => splice(first, range.start..range.start, &[gift, separator]),
    })
}

/// Copies the text into libFuzzer's buffer if it fits, and gives its length.
pub fn store(text: Option<Vec<u8>>, buffer: &mut [u8]) -> Option<usize> {
    let text = text?;
    buffer.get_mut(..text.len())?.copy_from_slice(&text);
    Some(text.len())
}
