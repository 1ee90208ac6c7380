//! Breaks a long statement in a way that `ruff format` leaves alone.
//!
//! Ruff keeps brackets open when they end in a comma, so one item per line is always stable. Only
//! operators and plain parentheses, which have no such comma, must follow ruff's own measure.
//!
//! rustc limits the calls and loop turns of a constant, and inlines nothing, not even `len()`. So the
//! loops over bytes call nothing.

use super::width::width;
use crate::konst::slice;

pub const WIDTH: usize = 88;
const INDENT: usize = 4;

/// A buffer that drops what does not fit, and remembers that it did.
pub struct Output<'a> {
    pub bytes: &'a mut [u8],
    /// `bytes.len()`, which rustc's interpreter would count as a call.
    pub capacity: usize,
    pub has_overflowed: bool,
    pub len: usize,
    /// Where the current line starts.
    pub line: usize,
    /// Whether each byte of the statement at hand is one column.
    pub is_ascii: bool,
}

impl Output<'_> {
    pub const fn byte(&mut self, byte: u8) {
        if self.len == self.capacity {
            self.has_overflowed = true;
            return;
        }
        self.bytes[self.len] = byte;
        self.len += 1;
    }

    pub const fn push(&mut self, text: &[u8]) {
        let len = text.len();
        if self.len + len > self.capacity {
            self.has_overflowed = true;
        } else if len < 24 {
            // Under rustc's interpreter, a loop is the cheaper way for a few bytes.
            each!(byte in text => {
                self.bytes[self.len] = *byte;
                self.len += 1;
            });
        } else {
            self.bytes.split_at_mut(self.len).1.split_at_mut(len).0.copy_from_slice(text);
            self.len += len;
        }
    }

    pub const fn spaces(&mut self, count: usize) {
        let end = self.len + count;
        if end > self.capacity {
            self.has_overflowed = true;
            return;
        }
        while self.len < end {
            self.bytes[self.len] = b' ';
            self.len += 1;
        }
    }

    const fn newline(&mut self, indent: usize) {
        self.byte(b'\n');
        self.line = self.len;
        self.spaces(indent);
    }

    /// Whether `text`, and `trailing` more columns, fit on the current line.
    const fn fits(&self, text: &[u8], trailing: usize) -> bool {
        let bytes = self.len - self.line + text.len() + trailing;
        bytes <= WIDTH
            || (!self.is_ascii
                && width(slice(self.bytes, self.line, self.len), WIDTH) + width(text, WIDTH) + trailing
                    <= WIDTH)
    }
}

pub const fn is_word(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..)
}

/// The end of the string, word or single character at `at`.
pub const fn token_end(flat: &[u8], at: usize) -> usize {
    let len = flat.len();
    let (first, mut end) = (flat[at], at + 1);
    if matches!(first, b'"' | b'\'') {
        while end < len && flat[end] != first {
            end += if flat[end] == b'\\' { 2 } else { 1 };
        }
        return if end < len { end + 1 } else { len };
    }
    if is_word(first) {
        while end < len && matches!(flat[end], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..) {
            end += 1;
        }
    }
    end
}

/// The end of the token at `at`, where brackets and all within them count as one.
const fn unit_end(flat: &[u8], mut at: usize) -> usize {
    let len = flat.len();
    let mut depth = 0;
    loop {
        match flat[at] {
            b'(' | b'[' | b'{' => (depth, at) = (depth + 1, at + 1),
            b')' | b']' | b'}' => (depth, at) = (depth - 1, at + 1),
            b'"' | b'\'' => at = token_end(flat, at),
            _ => at += 1,
        }
        if depth <= 0 || at >= len {
            return at;
        }
    }
}

/// How loosely the operator that `rest` starts with binds. Zero if there is none.
const fn operator(rest: &[u8]) -> u8 {
    match rest {
        [b' ', b'f', b'o', b'r', b' ', ..] => GENERATOR,
        [b',', ..] => COMMA,
        [b' ', b'o', b'r', b' ', ..] => 7,
        [b' ', b'a', b'n', b'd', b' ', ..] => 6,
        [b' ', b'|', b' ', ..] => 5,
        [b' ', b'^', b' ', ..] => 4,
        [b' ', b'&', b' ', ..] => 3,
        [b' ', b'+' | b'-', b' ', ..] => 2,
        [b' ', b'*' | b'/' | b'%', b' ', ..] => 1,
        _ => 0,
    }
}

const COMMA: u8 = 8;
const GENERATOR: u8 = 9;

/// What stands outside all brackets.
#[derive(Clone, Copy)]
struct Outline {
    /// The loosest operator.
    looseness: u8,
    /// Where the first brackets with something in them open and close, or the end.
    open: usize,
    close: usize,
}

const fn outline(flat: &[u8]) -> Outline {
    let len = flat.len();
    let (mut found, mut at) = (Outline { looseness: 0, open: len, close: len }, 0);
    while at < len {
        match flat[at] {
            b' ' | b',' => {
                let here = operator(flat.split_at(at).1);
                found.looseness = if here > found.looseness { here } else { found.looseness };
                at += 1;
            }
            b'"' | b'\'' => at = token_end(flat, at),
            b'(' | b'[' | b'{' => {
                let close = unit_end(flat, at);
                if found.open == len && close > at + 2 {
                    (found.open, found.close) = (at, close);
                }
                at = close;
            }
            _ => at += 1,
        }
    }
    found
}

const fn is_ascii(mut text: &[u8]) -> bool {
    let mut bits = 0;
    while let [a, b, c, d, e, f, g, h, rest @ ..] = text {
        (bits, text) = (bits | *a | *b | *c | *d | *e | *f | *g | *h, rest);
    }
    each!(byte in text => { bits |= *byte; });
    bits < 0x80
}

/// Whether the expression needs parentheses to be an operand.
pub fn has_operator(flat: &str) -> bool {
    outline(flat.as_bytes()).looseness > 0
}

/// Where the next operator that is at least this loose stands, or the end.
const fn next_operator(flat: &[u8], mut at: usize, looseness: u8) -> usize {
    let len = flat.len();
    while at < len {
        match flat[at] {
            b' ' | b',' if operator(flat.split_at(at).1) >= looseness => break,
            b'(' | b'[' | b'{' | b'"' | b'\'' => at = unit_end(flat, at),
            _ => at += 1,
        }
    }
    at
}

pub const fn statement(out: &mut Output<'_>, flat: &[u8], indent: usize) {
    out.is_ascii = is_ascii(flat);
    let name = token_end(flat, 0);
    let (head, value) = flat.split_at(match flat.split_at(name) {
        (_, [b' ', b'=', b' ', ..]) => name + 3,
        (b"return", _) => name + 1,
        _ => 0,
    });
    out.push(head);
    let whole @ Outline { looseness, open, .. } = outline(value);
    if head.is_empty() || out.fits(value, 0) {
        chain(out, value, whole, indent, 0);
    } else if looseness == 0 && open < value.len() {
        // If not even the opening bracket fits, ruff adds parentheses, provided that all fits in them.
        if out.fits(slice(value, 0, open), 1) || !fits_in_parentheses(out, value, indent) {
            chain(out, value, whole, indent, 0);
        }
    } else if looseness == 0 && (indent + INDENT + width(value, WIDTH) > WIDTH || !out.fits(b"(", 0)) {
        out.push(value);
    } else {
        out.byte(b'(');
        inside(out, value, indent, looseness == COMMA);
        out.byte(b')');
    }
}

/// Writes the value in parentheses, and takes it back if a line is still too long.
const fn fits_in_parentheses(out: &mut Output<'_>, value: &[u8], indent: usize) -> bool {
    let (len, line) = (out.len, out.line);
    out.byte(b'(');
    inside(out, value, indent, false);
    out.byte(b')');
    let (mut start, mut at) = (line, line);
    while at < out.len {
        if out.bytes[at] == b'\n' {
            if width(slice(out.bytes, start, at), WIDTH) > WIDTH {
                (out.len, out.line) = (len, line);
                return false;
            }
            start = at + 1;
        }
        at += 1;
    }
    true
}

const fn expression(out: &mut Output<'_>, flat: &[u8], indent: usize, trailing: usize) {
    if out.fits(flat, trailing) {
        return out.push(flat);
    }
    let whole @ Outline { looseness, .. } = outline(flat);
    if looseness == 0 || looseness >= COMMA {
        return chain(out, flat, whole, indent, trailing);
    }
    let mut at = 0;
    loop {
        let end = next_operator(flat, at, looseness);
        if end == flat.len() {
            return expression(out, slice(flat, at, end), indent, trailing);
        }
        expression(out, slice(flat, at, end), indent, 0);
        out.newline(indent);
        at = token_end(flat, end + 1) + 1;
        out.push(slice(flat, end + 1, at));
    }
}

/// Names, calls and subscripts in a row. Brackets open only if what follows would not fit.
const fn chain(out: &mut Output<'_>, flat: &[u8], whole: Outline, indent: usize, trailing: usize) {
    let Outline { mut open, mut close, .. } = whole;
    out.push(slice(flat, 0, open));
    while open < flat.len() {
        let rest = outline(flat.split_at(close).1);
        let next = close + rest.open;
        let reserve = if next == flat.len() { trailing } else { 1 };
        if out.fits(slice(flat, open, next), reserve) {
            out.push(slice(flat, open, next));
        } else {
            let content = slice(flat, open + 1, close - 1);
            let follows_value =
                open > 0 && (is_word(flat[open - 1]) || matches!(flat[open - 1], b')' | b']'));
            let after_first = content.split_at(next_operator(content, 0, COMMA)).1;
            let has_items = match (flat[open], follows_value, operator(after_first)) {
                (_, _, GENERATOR) => false,
                // The commas between a lambda's parameters make no tuple.
                (b'(', false, _) if matches!(content, [b'l', b'a', b'm', b'b', b'd', b'a', b' ', ..]) => {
                    false
                }
                (b'(', false, looseness) | (b'[', true, looseness) => looseness == COMMA,
                _ => true,
            };
            out.byte(flat[open]);
            inside(out, content, indent, has_items);
            out.push(slice(flat, close - 1, next));
        }
        (open, close) = (next, close + rest.close);
    }
}

/// The content of brackets on lines of its own: one expression, or one item per line.
const fn inside(out: &mut Output<'_>, content: &[u8], indent: usize, has_items: bool) {
    let mut at = 0;
    while at < content.len() {
        let end = if has_items { next_operator(content, at, COMMA) } else { content.len() };
        out.newline(indent + INDENT);
        expression(out, slice(content, at, end), indent + INDENT, has_items as usize);
        if has_items {
            out.byte(b',');
        }
        at = end + 1;
        while at < content.len() && content[at] == b' ' {
            at += 1;
        }
    }
    out.newline(indent);
}
