use super::wrap::{self, Output};
use crate::konst;
use crate::schema::Field;

/// Collects Python one statement at a time. Each is written flat, and wrapped when it ends.
pub struct Writer<'a> {
    out: Output<'a>,
    scratch: &'a mut [u8],
    start: usize,
    indent: usize,
}

impl<'a> Writer<'a> {
    /// `scratch` is as long as `out`, and neither is empty.
    pub const fn new(out: &'a mut [u8], scratch: &'a mut [u8]) -> Self {
        let out = Output {
            capacity: out.len(),
            bytes: out,
            has_overflowed: false,
            len: 0,
            line: 0,
            is_ascii: true,
        };
        Self { out, scratch, start: 0, indent: 0 }
    }

    pub const fn written(&self) -> usize {
        self.out.len
    }

    /// The length of the text, or `None` if it did not fit and must be written again with more room.
    pub const fn finish(self) -> Option<usize> {
        if self.out.has_overflowed { None } else { Some(self.out.len) }
    }

    pub const fn push(&mut self, text: &str) {
        self.out.push(text.as_bytes());
    }

    /// An ASCII character.
    pub const fn byte(&mut self, byte: u8) {
        self.out.byte(byte);
    }

    pub const fn parts(&mut self, parts: &[&str]) {
        each!(part in parts => { self.out.push(part.as_bytes()); });
    }

    /// A string literal of text that needs no escaping.
    pub const fn quoted(&mut self, parts: &[&str]) {
        self.out.byte(b'"');
        self.parts(parts);
        self.out.byte(b'"');
    }

    pub const fn int(&mut self, number: i128) {
        self.fixed_point(number, 0);
    }

    /// `digits` × 10^-`places`.
    pub const fn fixed_point(&mut self, digits: i128, places: u32) {
        if digits < 0 {
            self.out.byte(b'-');
        }
        self.digits(digits.unsigned_abs(), places);
    }

    const fn digits(&mut self, number: u128, places: u32) {
        if number >= 10 || places > 0 {
            self.digits(number / 10, places.saturating_sub(1));
        }
        if places == 1 {
            self.out.byte(b'.');
        }
        self.out.byte(b'0' + (number % 10) as u8);
    }

    pub const fn hex(&mut self, number: u32) {
        let mut shift = 32;
        while shift > 0 {
            shift -= 4;
            self.out.byte(b"0123456789abcdef"[(number >> shift & 15) as usize]);
        }
    }

    /// Starts an item of the list or call that is open.
    pub const fn item(&mut self) {
        if !matches!(self.out.bytes[self.out.len - 1], b'(' | b'[' | b'{') {
            self.push(", ");
        }
    }

    /// Starts a keyword argument.
    pub const fn argument(&mut self, name: &str) {
        self.item();
        self.push(name);
        self.out.byte(b'=');
    }

    /// A blank line, unless one or a class's first line has just been written.
    pub const fn gap(&mut self) {
        if !matches!(konst::slice(self.out.bytes, 0, self.out.len), [.., b':' | b'\n', b'\n']) {
            self.out.byte(b'\n');
        }
    }

    pub const fn line(&mut self, indent: usize, parts: &[&str]) {
        self.begin(indent);
        self.parts(parts);
        self.end();
    }

    pub const fn begin(&mut self, indent: usize) {
        self.out.line = self.out.len;
        self.out.spaces(indent);
        (self.start, self.indent) = (self.out.len, indent);
    }

    pub const fn end(&mut self) {
        if !self.out.has_overflowed && self.out.len - self.out.line > wrap::WIDTH {
            let len = self.take_statement();
            wrap::statement(&mut self.out, konst::slice(self.scratch, 0, len), self.indent);
        }
        self.out.byte(b'\n');
    }

    /// In a class body a field hides any module-level name that it shares. This gives each such
    /// name in the open statement a trailing `_`, which no field can have; the file defines it.
    /// `suspects` are the positions of the only fields that can hide a name, if that is known.
    pub const fn avoid_hidden_names(&mut self, earlier: &[Field], suspects: Option<&[usize]>) {
        if self.out.has_overflowed {
            return;
        }
        let len = self.take_statement();
        let flat = konst::slice(self.scratch, 0, len);
        // This name is most of what would be asked about, so it is asked about once.
        let hides_models = hides(earlier, suspects, b"models");
        let (mut copied, mut at) = (0, 0);
        while at < len {
            let end = wrap::token_end(flat, at);
            // A keyword argument is no name, and neither is the prefix of a string.
            let is_no_name = end < len && matches!(flat[end], b'=' | b'"' | b'\'');
            if at > 0
                && flat[at - 1] != b'.'
                && !is_no_name
                && wrap::is_word(flat[at])
                && match konst::slice(flat, at, end) {
                    b"models" => hides_models,
                    name => hides(earlier, suspects, name),
                }
            {
                self.out.push(konst::slice(flat, copied, end));
                self.out.byte(b'_');
                copied = end;
            }
            at = end;
        }
        self.out.push(konst::slice(flat, copied, len));
    }

    /// Moves the open statement to the scratch space, and gives its length.
    const fn take_statement(&mut self) -> usize {
        let statement = konst::slice(self.out.bytes, self.start, self.out.len);
        let len = statement.len();
        self.scratch.split_at_mut(len).0.copy_from_slice(statement);
        self.out.len = self.start;
        len
    }
}

const fn hides(fields: &[Field], suspects: Option<&[usize]>, name: &[u8]) -> bool {
    let name = konst::text(name);
    match suspects {
        Some(positions) => each!(position in positions => {
            if *position < fields.len() && konst::equal(fields[*position].name, name) {
                return true;
            }
        }),
        None => each!(field in fields => {
            if konst::equal(field.name, name) {
                return true;
            }
        }),
    }
    false
}
