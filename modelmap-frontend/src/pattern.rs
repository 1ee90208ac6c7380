//! Django compiles a pattern on first use, so one that Python refuses would fail only in a form,
//! and Pydantic on import, which all of `schemas.py` would fail with. This reads Python's syntax. It leaves
//! to Python the names of groups and characters, the width of a look-behind, and verbose patterns.

use std::ops::RangeInclusive;

use syn::LitStr;

use super::context::error;

pub fn check(pattern: &LitStr) -> darling::Result<()> {
    match mistake(&pattern.value()) {
        Some(mistake) => {
            Err(error(pattern, format_args!("Python's `re` cannot use this pattern: {mistake}")))
        }
        None => Ok(()),
    }
}

type Mistake = &'static str;

const UNCLOSED: Mistake = "a bracket does not close; close it, or escape it for the character";

fn mistake(pattern: &str) -> Option<Mistake> {
    Reader { rest: pattern, groups: 0 }.pattern().err()
}

/// What a repetition would apply to.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    Start,
    Nothing,
    Operand,
    Repetition,
}

struct Reader<'a> {
    rest: &'a str,
    /// The capturing groups so far.
    groups: u32,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let next = characters.next();
        self.rest = characters.as_str();
        next
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Up to `limit` ASCII characters of one kind.
    fn take(&mut self, limit: usize, test: impl Fn(char) -> bool) -> &'a str {
        let len = self.rest.chars().take(limit).take_while(|&c| c.is_ascii() && test(c)).count();
        let taken;
        (taken, self.rest) = self.rest.split_at(len);
        taken
    }

    fn pattern(&mut self) -> Result<(), Mistake> {
        let (mut depth, mut last) = (0_usize, Last::Start);
        while let Some(c) = self.next() {
            last = match c {
                '\\' if self.take(1, |c| "AZbB".contains(c)).len() == 1 => Last::Nothing,
                '\\' => self.escape(false).map(|_| Last::Operand)?,
                '[' => self.set().map(|()| Last::Operand)?,
                '(' if self.eat("?#") => self.comment().map(|()| last)?,
                '(' if self.eat("?P=") => self.name(')').map(|()| Last::Operand)?,
                '(' => match self.group()? {
                    // In verbose mode a comment may hold anything.
                    flags if flags.split('-').next().is_some_and(|on| on.contains('x')) => return Ok(()),
                    flags if flags.ends_with(')') => match last {
                        Last::Start => Last::Start,
                        _ => return Err("flags such as `(?i)` go at the start; or write `(?i:...)`"),
                    },
                    _ => {
                        depth += 1;
                        Last::Nothing
                    }
                },
                ')' => {
                    depth =
                        depth.checked_sub(1).ok_or("a `)` closes nothing; write `\\)` for the character")?;
                    Last::Operand
                }
                '|' | '^' | '$' => Last::Nothing,
                '*' | '+' | '?' => self.repetition(last)?,
                '{' if self.counts()? => self.repetition(last)?,
                _ => Last::Operand,
            };
        }
        if depth > 0 { Err(UNCLOSED) } else { Ok(()) }
    }

    fn repetition(&mut self, last: Last) -> Result<Last, Mistake> {
        self.take(1, |c| "?+".contains(c));
        match last {
            Last::Operand => Ok(Last::Repetition),
            Last::Repetition => Err("it repeats a repetition; put the first in `(?:...)`"),
            _ => Err("a `*`, `+` or `?` has nothing to repeat; escape it for the character"),
        }
    }

    /// Reads the rest of `{2,5}`. Any other `{` is the character.
    fn counts(&mut self) -> Result<bool, Mistake> {
        let start = self.rest;
        let min = self.take(usize::MAX, |c| c.is_ascii_digit());
        let max = if self.eat(",") { self.take(usize::MAX, |c| c.is_ascii_digit()) } else { min };
        if start.starts_with('}') || !self.eat("}") {
            self.rest = start;
            return Ok(false);
        }
        let count = |digits: &str, default| match digits {
            "" => Ok(default),
            _ => {
                digits.parse().ok().filter(|count| *count < u32::MAX).ok_or("a count is too large; lower it")
            }
        };
        if count(min, 0)? > count(max, u32::MAX)? {
            return Err("the counts in `{...}` are in the wrong order; swap them");
        }
        Ok(true)
    }

    /// Reads what opens a group after its `(`, and gives any flags with the `:` or `)` after them.
    fn group(&mut self) -> Result<&'a str, Mistake> {
        if !self.eat("?") {
            self.groups += 1;
        } else if self.eat("P<") {
            self.groups += 1;
            self.name('>')?;
        } else if self.eat("(") {
            self.name(')')?;
        } else if ![":", "=", "!", "<=", "<!", ">"].iter().any(|kind| self.eat(kind)) {
            let start = self.rest;
            return match self.take(usize::MAX, |c| "aimsux-".contains(c)).len() {
                0 if self.eat("<") => Err("write a named group as `(?P<name>...)`"),
                len @ 1.. if self.eat(":") || self.eat(")") => Ok(&start[..=len]),
                _ => Err("it has no such group or flag after `(?`; write `(?:...)`, or escape the `?`"),
            };
        }
        Ok("")
    }

    fn name(&mut self, end: char) -> Result<(), Mistake> {
        self.rest = self.rest.split_once(end).ok_or(UNCLOSED)?.1;
        Ok(())
    }

    fn comment(&mut self) -> Result<(), Mistake> {
        loop {
            match self.next().ok_or(UNCLOSED)? {
                ')' => return Ok(()),
                '\\' => _ = self.next(),
                _ => {}
            }
        }
    }

    fn set(&mut self) -> Result<(), Mistake> {
        self.eat("^");
        loop {
            if self.rest.starts_with("[:") && self.rest.contains(":]]") {
                return Err("it has no classes such as `[:alpha:]`; list the characters");
            }
            let low = self.member()?;
            if !self.rest.starts_with("-]") && self.eat("-") {
                let range = low.zip(self.member()?);
                if range.is_none_or(|(low, high)| low.start() > high.end()) {
                    return Err(
                        "a range goes from a character to a later one; write `\\-` for the character",
                    );
                }
            }
            if self.eat("]") {
                return Ok(());
            }
        }
    }

    fn member(&mut self) -> Result<Option<RangeInclusive<u32>>, Mistake> {
        match self.next().ok_or(UNCLOSED)? {
            '\\' => self.escape(true),
            c => Ok(Some(c.into()..=c.into())),
        }
    }

    /// Reads what follows a backslash. For one character it gives the code points that it may be.
    fn escape(&mut self, in_set: bool) -> Result<Option<RangeInclusive<u32>>, Mistake> {
        let start = self.rest;
        let octal = self.take(3, |c| c.is_digit(8));
        if let Ok(code) = u32::from_str_radix(octal, 8)
            && (in_set || octal.len() == 3 || octal.starts_with('0'))
        {
            return if code > 0o377 { Err("an octal escape ends at `\\377`") } else { Ok(Some(code..=code)) };
        }
        self.rest = start;
        if let Ok(group) = self.take(2, |c| c.is_ascii_digit()).parse::<u32>() {
            let exists = !in_set && group <= self.groups;
            return exists
                .then_some(None)
                .ok_or("it refers to a group that is not there; correct the number");
        }
        let code = match self.next().ok_or("it ends in a backslash; remove it, or double it")? {
            'z' => return Err("write `\\Z` for the end of the text"),
            'd' | 'D' | 's' | 'S' | 'w' | 'W' => return Ok(None),
            'x' => self.code_point(2)?,
            'u' => self.code_point(4)?,
            'U' => self.code_point(8)?,
            'N' if self.eat("{") && self.rest.starts_with(char::is_alphabetic) => {
                return self.name('}').map(|()| Some(0..=char::MAX.into()));
            }
            c if !c.is_ascii_alphabetic() => c.into(),
            // These are the codes 7 to 13.
            c => "abtnvfr".find(c).map(|index| 7 + index as u32).ok_or(
                "it has an escape that Python lacks, such as `\\p`; list the characters, or use `\\w`",
            )?,
        };
        Ok(Some(code..=code))
    }

    fn code_point(&mut self, len: usize) -> Result<u32, Mistake> {
        let digits = self.take(len, |c| c.is_ascii_hexdigit());
        let code = u32::from_str_radix(digits, 16).ok();
        code.filter(|code| digits.len() == len && *code <= char::MAX.into())
            .ok_or("write a code point as `\\u00e9`, without braces")
    }
}

#[cfg(test)]
mod tests {
    use super::mistake;

    #[test]
    fn pythons_own_syntax_passes() {
        for pattern in [
            r"^[-\w]+\Z",
            r"(?i)(?P<a>x)(?<!y)(?:z)*?",
            r"[]()[*]\(\\",
            r"[^]]+|\é",
            "(?x) a # (",
            r"a(?i:)(b)\1{2,}+[\0-\x41\w-]{a}(?#*)",
        ] {
            assert_eq!(mistake(pattern), None, "{pattern}");
        }
    }

    #[test]
    fn what_python_refuses_is_a_mistake() {
        for pattern in [
            "(",
            "a)",
            "[a",
            "a\\",
            r"\p{L}",
            r"a\z",
            r"\x{e9}",
            "(?<a>x)",
            "[[:alpha:]]",
            "*a",
            "a|+",
            "a**",
            "$?",
            "{2}",
            "a{2,1}",
            "[z-a]",
            r"[\w-a]",
            r"\1",
            r"\u00",
            r"[\A]",
            "a(?i)",
            "(?U)",
        ] {
            assert!(mistake(pattern).is_some(), "{pattern}");
        }
    }
}
