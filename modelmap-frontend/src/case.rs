//! Changing the case of names, the way that serde, sqlx and Python each do it.

pub const RULES: &[&str] = &[
    "lowercase",
    "UPPERCASE",
    "PascalCase",
    "camelCase",
    "snake_case",
    "SCREAMING_SNAKE_CASE",
    "kebab-case",
    "SCREAMING-KEBAB-CASE",
];

/// serde's rule for a variant. Every capital starts a word, so `CSV` becomes `c_s_v`.
pub fn serde_variant(rule: &str, name: &str) -> String {
    let separated = |separator| {
        let mut out = String::new();
        for (index, c) in name.char_indices() {
            if index > 0 && c.is_uppercase() {
                out.push(separator);
            }
            out.push(c);
        }
        out
    };
    match rule {
        "lowercase" => name.to_ascii_lowercase(),
        "UPPERCASE" => name.to_ascii_uppercase(),
        "camelCase" => {
            name.chars().take(1).map(|c| c.to_ascii_lowercase()).chain(name.chars().skip(1)).collect()
        }
        "snake_case" => separated('_').to_ascii_lowercase(),
        "SCREAMING_SNAKE_CASE" => separated('_').to_ascii_uppercase(),
        "kebab-case" => separated('-').replace('_', "-").to_ascii_lowercase(),
        "SCREAMING-KEBAB-CASE" => separated('-').replace('_', "-").to_ascii_uppercase(),
        _ => name.to_owned(),
    }
}

/// serde's rule for a field, which it takes to be in snake case.
pub fn serde_field(rule: &str, name: &str) -> String {
    let pascal =
        || name.split('_').map(|word| first_letter(word, char::to_ascii_uppercase)).collect::<String>();
    match rule {
        "UPPERCASE" | "SCREAMING_SNAKE_CASE" => name.to_ascii_uppercase(),
        "PascalCase" => pascal(),
        "camelCase" => first_letter(&pascal(), char::to_ascii_lowercase),
        "kebab-case" => name.replace('_', "-"),
        "SCREAMING-KEBAB-CASE" => name.replace('_', "-").to_ascii_uppercase(),
        _ => name.to_owned(),
    }
}

fn first_letter(word: &str, change: fn(&char) -> char) -> String {
    word.chars().take(1).map(|c| change(&c)).chain(word.chars().skip(1)).collect()
}

/// sqlx's rule for a variant. A run of capitals is one word, so `CSV` becomes `csv`.
pub fn sqlx_variant(rule: &str, name: &str) -> String {
    let words = words(name);
    let capitalized = |word: &String| {
        let mut characters = word.chars();
        characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect::<String>()
    };
    match rule {
        "lowercase" => name.to_lowercase(),
        "UPPERCASE" => name.to_uppercase(),
        "PascalCase" => words.iter().map(capitalized).collect(),
        "camelCase" => words.iter().take(1).cloned().chain(words.iter().skip(1).map(capitalized)).collect(),
        "snake_case" => words.join("_"),
        "SCREAMING_SNAKE_CASE" => words.join("_").to_uppercase(),
        "kebab-case" => words.join("-"),
        _ => name.to_owned(),
    }
}

pub fn snake(name: &str) -> String {
    words(name).join("_")
}

/// The words of a name, in lower case. A digit belongs to the word before it.
fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for part in name.split('_').filter(|part| !part.is_empty()) {
        let characters: Vec<char> = part.chars().collect();
        let mut word = String::new();
        let mut last_cased = None;
        for (index, &c) in characters.iter().enumerate() {
            let ends_acronym = characters.get(index + 1).is_some_and(|next| next.is_lowercase());
            if c.is_uppercase() && last_cased.is_some_and(|last: char| last.is_lowercase() || ends_acronym) {
                words.push(std::mem::take(&mut word));
            }
            if c.is_uppercase() || c.is_lowercase() {
                last_cased = Some(c);
            }
            word.extend(c.to_lowercase());
        }
        words.push(word);
    }
    words
}

/// The label that Django gives a member: Python's `str.title`, with spaces for underscores.
pub fn title(member: &str) -> String {
    let (mut out, mut in_word) = (String::new(), false);
    for c in member.replace('_', " ").chars() {
        if in_word {
            out.extend(c.to_lowercase());
        } else {
            out.extend(c.to_uppercase());
        }
        in_word = c.is_uppercase() || c.is_lowercase();
    }
    out
}
