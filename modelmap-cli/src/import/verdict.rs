//! Has modelmap judge imported Rust, and rewords what it refuses.

use std::collections::BTreeSet;

use modelmap_build::scan;
use modelmap_frontend::bases::HandWritten;

use crate::rust::{self, Member, Module};

/// Moves each refused struct or field on to its next fallback, and gives the objections that remain.
///
/// `app` is the package's default app, and `bases` its key of that name.
pub fn settle(file: &mut Module, app: Option<&str>, bases: &[HandWritten]) -> Vec<String> {
    loop {
        // The empty line stands for the stamp, so that the line numbers are the file's.
        let source = format!("\n{}", rust::print(file));
        // Only the build script checks the rules across models, so those leave a file that compiles.
        let (objections, compiles) = match scan::source_with_bases(app.unwrap_or("imported"), &source, bases)
        {
            Ok(project) => (project.render().err().unwrap_or_default(), true),
            Err(errors) => (errors.lines().map(str::to_owned).collect(), false),
        };
        let declarations = declaration_lines(&source);
        let refused = objections.iter().filter_map(|objection| line_of(objection));
        // Attributes stand before what they belong to.
        let refused = refused.map(|line| declarations.partition_point(|declared| *declared < line)).collect();
        if !fall_back(file, &refused, compiles, &mut 0) {
            return objections;
        }
    }
}

/// The notes of the fallbacks that were taken: all of them, or the first few.
pub fn concessions(file: &Module, is_verbose: bool) -> Vec<String> {
    const SHOWN: usize = 4;
    let items = [file].into_iter().chain(&file.modules).flat_map(|module| &module.items);
    let notes = items.flat_map(|item| &item.members).map(|member| &member.note);
    let mut notes: Vec<_> = notes.filter(|note| !note.is_empty()).cloned().collect();
    if !is_verbose && notes.len() > SHOWN + 1 {
        let rest = notes.drain(SHOWN..).count();
        notes.push(format!("and {rest} more such fields, each with a comment in the file"));
    }
    notes
}

/// Whether the derives accept the file.
pub fn compiles(file: &Module) -> bool {
    scan::source("imported", &rust::print(file)).is_ok()
}

/// What an objection to the printed `source` is about, as `module::Item` or `module::Item::field`.
pub fn path_of(source: &str, objection: &str) -> Option<String> {
    let (line, mut path) = (line_of(objection)?, Vec::new());
    // The first line is the stamp's.
    for (text, number) in source.lines().zip(2..) {
        let Some(declared) = text.trim_start().strip_prefix("pub ") else { continue };
        let (depth, name) = match declared.split([' ', ':', '(']).collect::<Vec<_>>()[..] {
            ["mod", name, ..] => (0, name),
            ["struct" | "enum", name, ..] => (1, name),
            ref words => (2, words[0]),
        };
        path.truncate(depth);
        path.push(name);
        if number >= line && depth > 0 {
            return Some(path.join("::"));
        }
    }
    None
}

fn line_of(objection: &str) -> Option<usize> {
    objection.split(':').nth(1)?.parse().ok()
}

/// The lines of the items and of the structs' fields, in the order that [`fall_back`] counts them.
fn declaration_lines(source: &str) -> Vec<usize> {
    let declares = |line: &str| line.starts_with("pub ") && !line.starts_with("pub mod ");
    source
        .lines()
        .zip(1..)
        .filter(|(line, _)| declares(line.trim_start()))
        .map(|(_, number)| number)
        .collect()
}

/// Tells whether anything changed.
fn fall_back(module: &mut Module, refused: &BTreeSet<usize>, compiles: bool, count: &mut usize) -> bool {
    let mut has_changed = false;
    let mut is_next_refused = || {
        *count += 1;
        refused.contains(&(*count - 1))
    };
    for item in &mut module.items {
        if is_next_refused()
            && let Some(next) = next(&mut item.fallbacks, || item.last_resort.take_if(|_| !compiles))
        {
            item.attributes = next;
            has_changed = true;
        }
        for member in item.members.iter_mut().filter(|_| !item.is_enum) {
            let last_resort = || member.last_resort.take_if(|_| !compiles).map(|form| *form);
            if is_next_refused()
                && let Some(next) = next(&mut member.fallbacks, last_resort)
            {
                let Member { fallbacks, last_resort, .. } = std::mem::take(member);
                *member = Member { fallbacks, last_resort, ..next };
                has_changed = true;
            }
        }
    }
    module
        .modules
        .iter_mut()
        .fold(has_changed, |changed, inner| fall_back(inner, refused, compiles, count) | changed)
}

fn next<T>(fallbacks: &mut Vec<T>, last_resort: impl FnOnce() -> Option<T>) -> Option<T> {
    if fallbacks.is_empty() { last_resort() } else { Some(fallbacks.remove(0)) }
}
