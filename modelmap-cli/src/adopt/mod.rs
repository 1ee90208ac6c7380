//! `modelmap adopt`. `python/modelmap_import/adopt` plans the edits and judges the result.
//!
//! An attempt makes all the changes. If modelmap or Django objects to a field or a class, the changes are
//! undone, and the next attempt leaves that one in Python.

mod build;
mod journal;
mod package;

use std::collections::BTreeMap;
use std::path::PathBuf;

use modelmap_frontend::bases::HandWritten;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::arguments::Adopt;
use crate::failure::{Failure, Result};
use crate::import::{self, verdict};
use crate::workspace::shown;
use crate::{output, python, rust};
use journal::{Interrupt, Journal};

/// A field is tried as Rust's, then as Python's, then without a type, and then left out of its struct.
const MAX_SETBACKS: usize = 3;

/// Why a model or a field cannot be as it was planned, by its label.
type Objections = BTreeMap<String, String>;

#[derive(Deserialize)]
struct Planned {
    file: rust::Module,
    /// The label of each `module::Item` and `module::Item::field`.
    labels: BTreeMap<String, String>,
    /// The apps that needed nothing.
    adopted: Vec<String>,
    /// The folder of each other app.
    folders: BTreeMap<String, PathBuf>,
    /// The folders in which the migration guard keeps its record.
    records: Vec<PathBuf>,
    edits: BTreeMap<PathBuf, Vec<u8>>,
    staying: Vec<String>,
    models: usize,
    fields: usize,
    /// What the models are like before the edits.
    facts: Value,
}

struct Adoption<'a> {
    arguments: &'a Adopt,
    interrupt: Interrupt,
    setbacks: BTreeMap<String, Vec<String>>,
}

pub fn run(arguments: &Adopt) -> Result<()> {
    let mut adoption = Adoption { arguments, interrupt: Interrupt::catch()?, setbacks: BTreeMap::new() };
    loop {
        let mut journal = Journal::default();
        let outcome = adoption.attempt(&mut journal);
        if outcome.as_ref().is_ok_and(BTreeMap::is_empty) {
            return Ok(());
        }
        let undone = journal.undo();
        match adoption.interrupt.check().and(outcome).and_then(|objections| adoption.learn(objections)) {
            Ok(()) => undone?,
            Err(Failure::Error(problem) | Failure::Stale(problem)) => {
                let state = undone.err().unwrap_or_else(|| "no file was changed".to_owned());
                return Err(format!("{problem}\n{state}").into());
            }
        }
    }
}

impl Adoption<'_> {
    /// Without objections, the adoption is complete.
    fn attempt(&self, journal: &mut Journal) -> Result<Objections> {
        let Adopt { out, manifest_path, .. } = self.arguments;
        let manifest_path = package::manifest(manifest_path.as_deref(), out)?;
        let mut planned: Planned = self.ask("plan", json!({ "setbacks": self.setbacks }))?;
        package::require_listed(&manifest_path, &planned.adopted)?;
        if planned.folders.is_empty() {
            eprintln!("Nothing to change: Rust already has the fields of {}.", planned.adopted.join(", "));
            return Ok(Objections::new());
        }
        output::require_replaceable(out)?;
        let objections = settle(&mut planned)?;
        if !objections.is_empty() {
            return Ok(objections);
        }

        let setup = package::set_up(&manifest_path, out, &planned, journal)?;
        for (path, bytes) in &planned.edits {
            journal.write(path, bytes)?;
        }
        build::export(&manifest_path, out, &planned, journal)?;
        let apps: Vec<_> = planned.folders.keys().collect();
        let objections: Objections =
            self.ask("judge", json!({ "apps": apps, "folders": planned.folders, "facts": planned.facts }))?;
        if !objections.is_empty() {
            return Ok(objections);
        }
        build::compile(&manifest_path, &self.interrupt)?;
        planned.records.iter().for_each(|folder| journal.note_folder(folder));
        self.ask::<()>("record", json!({ "apps": apps }))?;

        eprintln!("\nwrote {}", shown(out));
        planned.edits.keys().for_each(|path| eprintln!("edited {}", shown(path)));
        setup.report();
        import::list("These stay in Python:", &planned.staying);
        eprintln!(
            "\nRust now declares {} fields of {} classes. The models are as they were, and `check` and \
             `makemigrations --check` pass.\nTo change a table, edit {}, and run `cargo build` and `makemigrations`.",
            planned.fields,
            planned.models,
            shown(out),
        );
        Ok(objections)
    }

    fn ask<T: DeserializeOwned>(&self, step: &str, more: Value) -> Result<T> {
        let mut request = import::django::request(&self.arguments.settings, &self.arguments.apps);
        request["step"] = step.into();
        more.as_object().into_iter().flatten().for_each(|(key, value)| request[key] = value.clone());
        let answer = python::ask(self.arguments.python.as_deref(), "adopt", &request)?;
        self.interrupt.check().map(|()| answer)
    }

    fn learn(&mut self, objections: Objections) -> Result<()> {
        for (label, reason) in objections {
            let earlier = self.setbacks.entry(label.clone()).or_default();
            if earlier.len() == MAX_SETBACKS {
                return Err(format!("cannot adopt {label}: {reason}").into());
            }
            earlier.push(reason);
        }
        Ok(())
    }
}

/// Has modelmap's own checks judge the structs.
fn settle(planned: &mut Planned) -> Result<Objections> {
    let bases: Vec<_> =
        planned.folders.keys().map(|app| HandWritten { app: app.clone(), folder: app.clone() }).collect();
    let refusals = verdict::settle(&mut planned.file, None, &bases);
    let source = rust::print(&planned.file);
    let labelled = refusals.iter().map(|refusal| {
        let label = verdict::path_of(&source, refusal).and_then(|path| planned.labels.get(&path));
        let message = refusal.split_once(": ").map_or(&**refusal, |(_, message)| message);
        // The remedy is for those who write the struct themselves.
        let cause = message.split("; ").next().unwrap_or(message);
        let label = label.ok_or_else(|| format!("modelmap refuses the structs: {message}"))?;
        Ok((label.clone(), format!("modelmap refuses it ({cause})")))
    });
    labelled.collect()
}
