//! Random values and options, dumped by modelmap and by Pydantic.

use std::fs;
use std::time::{Duration, SystemTime};

use modelmap::dump::{Selection, Tracked};
use serde_json::{Map, Value, json};

use super::models::Article;
use crate::support::{python, repository, stdout, target_dir};

const CASES: usize = 1000;
const SEED: u64 = 0x9e37_79b9_7f4a_7c15;
const FLAGS: [&str; 4] = ["by_alias", "exclude_none", "exclude_defaults", "exclude_unset"];
/// The fields that a copy may replace, by name and by key.
const UPDATED: [(&str, &str); 6] = [
    ("stage", "stage"),
    ("edit_count", "edit-count"),
    ("main_label", "mainLabel"),
    ("labels", "labels"),
    ("origin", "origin"),
    ("places", "places"),
];

struct Random(u64);

/// What a selection can name at some level.
#[derive(Clone, Copy)]
enum Level {
    Leaf,
    Fields(&'static [(&'static str, Level)]),
    Items(&'static Level),
    Article,
}

const POINT: Level = Level::Fields(&[("x", Level::Leaf), ("y", Level::Leaf), ("__all__", Level::Leaf)]);
const LABEL: Level = Level::Fields(&[
    ("id", Level::Leaf),
    ("name", Level::Leaf),
    ("secret", Level::Leaf),
    ("spots", Level::Items(&POINT)),
]);
const FIGURE: Level = Level::Fields(&[("kind", Level::Leaf), ("line_width", Level::Leaf), ("centre", POINT)]);
const ARTICLE: &[(&str, Level)] = &[
    ("id", Level::Leaf),
    ("head_line", Level::Leaf),
    ("stage", Level::Leaf),
    ("price", Level::Leaf),
    ("score", Level::Leaf),
    ("seen_on", Level::Leaf),
    ("edit_count", Level::Leaf),
    ("sent_at", Level::Leaf),
    ("main_label", LABEL),
    ("labels", Level::Items(&LABEL)),
    ("origin", POINT),
    ("places", Level::Fields(&[("a", POINT), ("b.c", POINT), ("__all__", POINT)])),
    ("corners", POINT),
    ("pair", Level::Fields(&[("0", Level::Leaf), ("-1", POINT)])),
    ("figures", Level::Items(&FIGURE)),
    ("extra", Level::Fields(&[("none", Level::Leaf), ("list", Level::Items(&Level::Leaf))])),
    ("parent", Level::Article),
];

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 11) as usize % limit
    }

    fn pick(&mut self, values: Value) -> Value {
        values[self.below(values.as_array().unwrap().len())].clone()
    }

    fn list(&mut self, most: usize, item: fn(&mut Self) -> Value) -> Value {
        (0..self.below(most + 1)).map(|_| item(self)).collect()
    }

    /// `required`, with some of `optional`.
    fn object(&mut self, mut required: Value, optional: Value) -> Value {
        for (key, value) in optional.as_object().unwrap() {
            if self.below(3) > 0 {
                required[key] = value.clone();
            }
        }
        required
    }

    fn point(&mut self) -> Value {
        let optional = json!({"X": self.below(3), "Y": self.pick(json!([null, 2, -7]))});
        self.object(json!({}), optional)
    }

    fn label(&mut self) -> Value {
        let key = ["text", "title"][self.below(2)];
        let required = json!({key: self.pick(json!(["a", "é\n\"", "😀"]))});
        let optional = json!({"id": self.pick(json!([null, i64::MAX])), "secret": "s", "spots": self.list(3, Self::point)});
        self.object(required, optional)
    }

    fn figure(&mut self) -> Value {
        let (circle, width) =
            (json!({"kind": "circle", "centre": self.point()}), self.pick(json!([null, 4])));
        let circle = self.object(circle, json!({"lineWidth": width}));
        self.pick(json!([{"kind": "dot"}, circle, circle]))
    }

    fn article(&mut self, depth: usize) -> Value {
        let (places, label, pair) =
            (json!({"a": self.point(), "b.c": self.point(), "d": null}), self.label(), self.point());
        let optional = json!({
            "stage": self.pick(json!(["draft", "inReview"])),
            "price": self.pick(json!([null, "1.50", "-12"])),
            "score": self.pick(json!([null, 0.1, 2.0, 0.30000000000000004])),
            "seen-on": self.pick(json!([null, "2028-02-29"])),
            "edit-count": 3 * self.below(3),
            "sentAt": self.pick(json!([null, "2030-01-31T09:30:00Z", "1969-12-31T23:59:59.123456Z"])),
            "mainLabel": self.pick(json!([null, label, label])),
            "labels": self.list(3, Self::label),
            "origin": self.point(),
            "places": self.object(json!({}), places),
            // One item, as the two languages order a set differently, and whole, as no keys are tracked there.
            "corners": self.pick(json!([[], [{"X": 1, "Y": null}], [{"X": 5, "Y": 2}]])),
            "pair": self.pick(json!([null, [1, pair]])),
            "figures": self.list(3, Self::figure),
            "extra": self.pick(json!([null, 5, {"list": [1, null, {"k": null}], "none": null}])),
            "parent": if depth < 2 && self.below(2) == 0 { self.article(depth + 1) } else { Value::Null },
        });
        self.object(json!({"id": uuid::Uuid::from_u128(self.0.into()), "headLine": "News"}), optional)
    }

    fn selection(&mut self, level: Level, depth: usize) -> Value {
        let keys = match level {
            Level::Fields(fields) => fields.to_vec(),
            Level::Article if depth < 2 => ARTICLE.to_vec(),
            // Two indexes may name one item. Pydantic then keeps the later entry, and modelmap both.
            Level::Items(item) => {
                vec![("__all__", *item), (["0", "1", "-1", "-2", "4"][self.below(5)], *item)]
            }
            _ => return json!(true),
        };
        let mut selection = Map::new();
        for (key, level) in keys {
            match self.below(8) {
                0 => selection.insert(key.to_owned(), json!(true)),
                1..=4 => selection.insert(key.to_owned(), self.selection(level, depth + 1)),
                _ => None,
            };
        }
        selection.into()
    }

    fn case(&mut self) -> Value {
        let mut options: Map<_, _> =
            FLAGS.iter().map(|flag| (flag.to_string(), json!(self.below(3) == 0))).collect();
        for option in ["include", "exclude"] {
            if self.below(2) == 0 {
                options.insert(option.to_owned(), self.selection(Level::Article, 0));
            }
        }
        let (input, other) = (self.article(0), self.article(1));
        let mut updates = Map::new();
        for (name, key) in UPDATED {
            if let Some(value) = other.get(key).filter(|_| self.below(8) == 0) {
                updates.insert(name.to_owned(), value.clone());
            }
        }
        json!({"input": input, "updates": updates, "options": options})
    }
}

fn selection(pydantic: &Value) -> Selection {
    pydantic.as_object().unwrap().iter().fold(Selection::new(), |built, (key, parts)| match parts {
        Value::Bool(_) => built.with(key),
        _ => built.within(key, selection(parts)),
    })
}

fn pydantic(arguments: &[&str]) -> String {
    stdout(python().arg(repository().join("tests/python/dump/mirror.py")).args(arguments))
}

#[test]
fn dumps_equal_those_of_pydantic() {
    let mut random = Random(SEED);
    let cases: Vec<_> = (0..CASES).map(|_| random.case()).collect();
    let file = target_dir().join(format!("dump-cases-{}.json", std::process::id()));
    fs::write(&file, serde_json::to_string(&cases).unwrap()).unwrap();
    let answers = pydantic(&["dumps", file.to_str().unwrap()]);
    fs::remove_file(file).unwrap();
    assert_eq!(answers.lines().count(), CASES);

    for (case, answer) in cases.iter().zip(answers.lines()) {
        let mut article: Tracked<Article> = serde_json::from_value(case["input"].clone()).unwrap();
        if case["updates"] != json!({}) {
            article = article.tracked_copy_with(&case["updates"]).unwrap();
        }
        let mut dump = article.dump().indent(2);
        for (option, value) in case["options"].as_object().unwrap() {
            dump = match option.as_str() {
                _ if value == false => dump,
                "include" => dump.include(selection(value)),
                "exclude" => dump.exclude(selection(value)),
                "by_alias" => dump.by_alias(),
                "exclude_none" => dump.exclude_none(),
                "exclude_defaults" => dump.exclude_defaults(),
                _ => dump.exclude_unset(),
            };
        }
        let (value, text): (Value, String) = serde_json::from_str(answer).unwrap();
        assert_eq!(dump.to_value().unwrap(), value, "{case}");
        assert_eq!(dump.to_json().unwrap(), text, "{case}");
    }
}

#[test]
fn the_documented_differences_are_real() {
    let time = |text: &str| text.parse::<chrono::NaiveTime>().unwrap();
    let ours = [
        serde_json::to_string(&time("09:30:00.5")),
        serde_json::to_string(&time("09:30:00.000001001")),
        serde_json::to_string(&Duration::from_secs(90)),
        serde_json::to_string(&chrono::TimeDelta::seconds(90)),
        serde_json::to_string(&SystemTime::UNIX_EPOCH),
        serde_json::to_string(&time::Date::from_ordinal_date(2030, 31).unwrap()),
        serde_json::to_string(&b"hi".to_vec()),
        serde_json::to_string(&rust_decimal::Decimal::new(1, 7)),
    ];
    let page = include_str!("../../../docs/dump.md");
    let table = page.lines().skip_while(|line| !line.starts_with("| Value |")).skip(2);
    let rows: Vec<_> = table.take_while(|line| line.starts_with('|')).collect();
    let theirs = pydantic(&["spellings"]);
    assert_eq!((rows.len(), theirs.lines().count()), (ours.len(), ours.len()));
    for ((row, ours), theirs) in rows.iter().zip(ours).zip(theirs.lines()) {
        let cells = format!("| `{}` | `{theirs}` |", ours.unwrap());
        assert!(row.ends_with(&cells), "{row} should end with {cells}");
    }
}
