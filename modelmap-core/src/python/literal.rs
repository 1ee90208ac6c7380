//! Text as Python literals, spelt as `ruff format` spells them.

use std::fmt::Write;

/// Characters that are invisible, or that editors and linters take for an attack.
fn needs_escape(c: char) -> bool {
    c.is_control()
        || (c.is_whitespace() && c != ' ')
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

fn escape(c: char, out: &mut String) {
    // Writing to a `String` cannot fail.
    let _ = match c {
        '\\' => out.write_str("\\\\"),
        '\n' => out.write_str("\\n"),
        '\r' => out.write_str("\\r"),
        '\t' => out.write_str("\\t"),
        c if !needs_escape(c) => out.write_char(c),
        c if (c as u32) < 0x100 => write!(out, "\\x{:02x}", c as u32),
        c => write!(out, "\\u{:04x}", c as u32),
    };
}

fn quoted(
    characters: impl Iterator<Item = char> + Clone,
    mut write: impl FnMut(char, &mut String),
) -> String {
    let count = |quote| characters.clone().filter(|&c| c == quote).count();
    let quote = if count('"') > count('\'') { '\'' } else { '"' };
    let mut out = String::from(quote);
    for c in characters {
        if c == quote {
            out.push('\\');
        }
        write(c, &mut out);
    }
    out.push(quote);
    out
}

pub fn string(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    push_string(&mut out, text);
    out
}

pub fn push_string(out: &mut String, text: &str) {
    let mut is_plain = true;
    each!(byte in text.as_bytes() => { is_plain &= matches!(byte, b' ' | b'!' | b'#'..=b'[' | b']'..=b'~'); });
    if is_plain {
        out.push('"');
        out.push_str(text);
        out.push('"');
    } else {
        out.push_str(&quoted(text.chars(), escape));
    }
}

pub fn bytes(data: &[u8]) -> String {
    let body = quoted(data.iter().map(|&byte| char::from(byte)), |c, out| match c {
        '\u{80}'.. => out.push_str(&format!("\\x{:02x}", c as u32)),
        _ => escape(c, out),
    });
    format!("b{body}")
}

/// A class's docstring with its line end, or `""` for no text. The lines have no common indentation.
pub fn docstring(text: &str) -> String {
    let mut body = String::new();
    let mut characters = text.trim().chars().peekable();
    let mut after_quote = true;
    while let Some(c) = characters.next() {
        match c {
            '\n' => {
                body.push_str(if characters.peek() == Some(&'\n') { "\n" } else { "\n    " });
            }
            // A quote at either end would join the delimiter, and a run of them would be one.
            '"' if after_quote || matches!(characters.peek(), None | Some('"')) => body.push_str("\\\""),
            _ => escape(c, &mut body),
        }
        after_quote = c == '"';
    }
    if body.is_empty() {
        String::new()
    } else if body.contains('\n') {
        format!("    \"\"\"\n    {body}\n    \"\"\"\n")
    } else {
        format!("    \"\"\"{body}\"\"\"\n")
    }
}
