//! Texts that are hard to quote, to measure or to tell from code.

use crate::random_schemas::dice::Dice;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "\"", "'", "\"\"", "\"\"\"", "'''", "\\", "\\\\", "\\\"", "\\n", "\\N{EM DASH}", "\\u00", "\\x",
    " ", "  ", "\t", "\n", "\n\n", "\r", "\r\n", "\n    ", "\0", "\x01", "\x0b", "\x0c", "\x1a", "\x1b[0m", "\x1c", "\x7f",
    "\u{85}", "\u{a0}", "\u{ad}", "\u{2028}", "\u{2029}", "\u{3000}", "\u{feff}", "\u{fffd}", "\u{ffff}",
    "\u{200b}", "\u{200d}", "\u{200f}", "\u{202e}", "\u{2066}", "\u{61c}", "שלום", "لا",
    "é", "e\u{301}", "\u{20dd}", "ß", "İ", "ﬁ", "²", "ª", "€", "—", "क्षि", "น้ำ", "\u{1100}\u{1161}", "ｶﾞ", "Ａ", "日本語", "한",
    "𝒳", "😀", "⌚", "❤\u{fe0f}", "👩\u{200d}💻", "🇳🇿", "\u{e0041}", "\u{10ffff}",
    "%", "%%", "%s", "%(class)s", "{", "}", "{0}", "{{", "$", "?", "*", "+", "|", "^", "/", "..", ":", ";", "`", "<b>",
    "(", ")", "[", "]", ",", ", ", " = ", "=", " | ", " | None", " or ", " for ", "#", "# noqa", "# fmt: off", "--", "_(",
    "Field(", "models.", "uuid.UUID", "typing.Any", "import os", "class A:", "lambda ", ">>> x", "None",
    "a", "word", "Two words", "_", "0", "1.50", "2030-01-31", "PT1H",
];

pub fn text(dice: &mut Dice) -> String {
    let pieces = |dice: &mut Dice, count: usize| (0..count).map(|_| piece(dice)).collect::<String>();
    match dice.below(20) {
        0 => dice.pick(&["", "", " ", "\n", " \t "]).to_owned(),
        1..=4 => piece(dice),
        5 => piece(dice).repeat(dice.below(400)),
        // About as long as a line, where its width decides the layout.
        6..=11 => {
            let (count, piece) = (dice.below(20), piece(dice));
            "x".repeat(dice.below(80)) + &piece.repeat(count.min(60 / piece.len()))
        }
        _ => {
            let count = 2 + dice.below(8);
            pieces(dice, count)
        }
    }
}

fn piece(dice: &mut Dice) -> String {
    if dice.percent(8) {
        let limit = dice.pick(&[0x100, 0x3000, 0x1_0000, 0x2_0000]);
        char::from_u32(dice.below(limit) as u32).unwrap_or('x').to_string()
    } else {
        dice.pick(PIECES).to_owned()
    }
}
