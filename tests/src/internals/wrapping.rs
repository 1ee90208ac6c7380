//! Random statements are wrapped as ruff would leave them, and mean what they did on one line.

use modelmap_core::django::statement;

use crate::random_schemas::dice::Dice;
use crate::support::{Database, Project, assert_ruff_leaves};

fn word(dice: &mut Dice) -> String {
    let longest = dice.pick(&[3, 12, 40]);
    "w".repeat(1 + dice.below(longest))
}

fn items(dice: &mut Dice, mut item: impl FnMut(&mut Dice, usize) -> String) -> String {
    (0..dice.below(5)).map(|index| item(dice, index)).collect::<Vec<_>>().join(", ")
}

fn call(dice: &mut Dice, depth: usize) -> String {
    let positional = dice.below(3);
    let arguments = items(dice, |dice, index| {
        let key = if index < positional { String::new() } else { format!("{}{index}=", word(dice)) };
        key + &value(dice, depth)
    });
    format!("{}.{}({arguments})", word(dice), word(dice))
}

fn value(dice: &mut Dice, depth: usize) -> String {
    let Some(depth) = depth.checked_sub(1) else {
        return word(dice);
    };
    match dice.below(9) {
        0 => word(dice),
        1 => dice.below(1_000_000).to_string(),
        2 => format!(
            "\"{}\"",
            dice.pick(&["a", ", ", "(", "] | ", "é", "日本", "\\\\"]).repeat(dice.below(30))
        ),
        3 => format!("[{}]", items(dice, |dice, _| value(dice, depth))),
        4 => format!("({}, {})", value(dice, depth), value(dice, depth)),
        5 => format!("{{{}}}", items(dice, |dice, index| format!("\"k{index}\": {}", call(dice, depth)))),
        6 => format!("{} {} {}", call(dice, depth), dice.pick(&["|", "&", "+", "*"]), call(dice, depth)),
        7 => format!("({} | {}) & ~{}", call(dice, depth), call(dice, depth), call(dice, depth)),
        _ => call(dice, depth),
    }
}

#[test]
fn ruff_leaves_the_lines_and_python_reads_the_same() {
    let (mut flat, mut wrapped) = (String::from("class Row:\n"), String::from("class Row:\n"));
    for seed in 0..1000 {
        let dice = &mut Dice::new(seed, Database::Sqlite, false);
        let depth = dice.below(4);
        let line = format!("{} = {}", word(dice), call(dice, depth));
        flat += &format!("    {line}\n");
        wrapped += &statement(4, &line);
    }
    assert!(wrapped.lines().count() > 5 * flat.lines().count());
    let project = Project::new("wrapping", Database::Sqlite);
    project.write("flat.py", &flat).write("wrapped.py", &wrapped).run("internals/wrapping.py");
    assert_ruff_leaves(project.dir(), "wrapped.py");
}

#[test]
fn a_line_is_wrapped_only_past_88_columns() {
    for (letter, columns) in [("x", 1), ("é", 1), ("日", 2)] {
        let line = |width: usize| {
            format!("a = f(\"{}{}\")", letter.repeat(30), "x".repeat(width - 13 - 30 * columns))
        };
        assert_eq!(statement(4, &line(88)).lines().count(), 1);
        assert_eq!(statement(4, &line(89)).lines().count(), 3);
    }
}
