//! Reads a file in which git has left conflict markers.

/// The shortest marker. A repository may ask for longer ones.
const MARKER_LENGTH: usize = 7;

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Shared,
    Ours,
    /// What both sides started from, in the `diff3` styles.
    Base,
    Theirs,
}

/// The text as each of the two sides would have it, or `None` if it has no complete conflict.
pub fn sides(text: &str) -> Option<[String; 2]> {
    let (mut ours, mut theirs) = (String::new(), String::new());
    let (mut section, mut length) = (Section::Shared, 0);
    for line in text.split_inclusive('\n') {
        match (section, marker(line)) {
            (Section::Shared, Some(('<', opening))) => (section, length) = (Section::Ours, opening),
            // A conflict within the base has markers of another length.
            (Section::Ours, Some(('|', found))) if found == length => section = Section::Base,
            (Section::Ours | Section::Base, Some(('=', found))) if found == length => {
                section = Section::Theirs
            }
            (Section::Theirs, Some(('>', found))) if found == length => section = Section::Shared,
            (Section::Shared, _) => [&mut ours, &mut theirs].into_iter().for_each(|side| *side += line),
            (Section::Ours, _) => ours += line,
            (Section::Base, _) => {}
            (Section::Theirs, _) => theirs += line,
        }
    }
    (length > 0 && section == Section::Shared).then_some([ours, theirs])
}

fn marker(line: &str) -> Option<(char, usize)> {
    let sign = line.chars().next().filter(|sign| "<|=>".contains(*sign))?;
    let label = line.trim_start_matches(sign);
    let length = line.len() - label.len();
    (length >= MARKER_LENGTH && label.chars().next().is_none_or(char::is_whitespace))
        .then_some((sign, length))
}

/// Whether `new` says all that `side` does: each line is still there, or has grown, as a list of
/// imports does. A merge breaks the checksum, so only this shows that a side has no text of a person's.
pub fn is_within(side: &str, new: &str) -> bool {
    let kept: std::collections::HashSet<_> = new.lines().collect();
    let has_grown = |line: &str| {
        new.lines().any(|longer| {
            let mut rest = words(longer);
            words(line).next() == words(longer).next() && words(line).all(|word| rest.any(|it| it == word))
        })
    };
    side.lines().all(|line| line.trim().is_empty() || kept.contains(line) || has_grown(line))
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', ',', '(', ')', '[', ']']).filter(|word| !word.is_empty())
}
