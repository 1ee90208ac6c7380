//! Chooses the features that the files are made with, which need not be those of the build.
//!
//! The `features` setting decides. Without it, the build adds its features to those that the files
//! remember, as far as that loses nothing.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use modelmap_core::order;
use modelmap_core::schema::Model;
use modelmap_frontend::manifest::Manifest;
use modelmap_generate::output::{Loss, Memory, Origin, Output, Problems};
use modelmap_generate::{File, Project};

use crate::scan::{self, Cfg, Options, Outcome};

const SETTING: &str = "`features` in `[package.metadata.modelmap]`";

/// The package as it is with one set of features, and with every set that the source cannot tell from it.
pub struct Reading {
    pub features: Vec<String>,
    pub outcome: Outcome,
    /// The files, or the mistakes that the scan or the rules across models found.
    pub files: Result<Vec<File>, Problems>,
}

/// Reads one package, no more often than it must.
pub struct Reader<'a> {
    dir: &'a Path,
    manifest: &'a Manifest,
    cfg: Cfg,
    readings: Vec<Rc<Reading>>,
}

/// What the files are made from.
pub struct Schema {
    pub reading: Rc<Reading>,
    pub memory: Memory,
    pub warnings: Vec<String>,
}

/// A set of features under consideration.
#[derive(Clone)]
struct Candidate {
    features: Vec<String>,
    reading: Rc<Reading>,
    /// What the files on disk would lose.
    losses: Vec<Loss>,
}

impl Reading {
    /// The package's models and those that they refer to.
    pub fn models(&self) -> Vec<&'static Model> {
        let projects = self.outcome.project.iter();
        projects.flat_map(|project| project.models.iter().chain(&project.context)).copied().collect()
    }
}

impl<'a> Reader<'a> {
    pub fn new(dir: &'a Path, manifest: &'a Manifest, cfg: Cfg) -> Self {
        Self { dir, manifest, cfg, readings: Vec::new() }
    }

    pub fn read(&mut self, features: &[String]) -> Result<Rc<Reading>, Problems> {
        let features = self.manifest.implied_features(features);
        if let Some(known) = self.readings.iter().find(|known| is_alike(known, &features)) {
            return Ok(known.clone());
        }
        let options = Options { cfg: self.cfg.clone(), features };
        let mut outcome = scan::package(self.dir, &options).map_err(|error| vec![error])?;
        outcome.project = outcome.project.map(|project| Project { extras: self.manifest.extras, ..project });
        let files = outcome.project.as_ref().map_err(Clone::clone).and_then(Project::render);
        let reading = Rc::new(Reading { features: options.features, outcome, files });
        self.readings.push(reading.clone());
        Ok(reading)
    }

    /// The files that the readings depend on. A missing one counts only if the first failed for lack of it.
    pub fn inputs(&self) -> BTreeSet<PathBuf> {
        let mut inputs = BTreeSet::new();
        for (index, reading) in self.readings.iter().enumerate() {
            inputs.extend(reading.outcome.inputs.iter().filter(|path| index == 0 || path.exists()).cloned());
        }
        inputs
    }

    /// `own` are the build's features, and `remembered` those of the files in `output`.
    pub fn schema(
        &mut self,
        own: &[String],
        remembered: &[String],
        output: &Output<'_>,
    ) -> Result<Schema, Problems> {
        let manifest = self.manifest;
        let (own, remembered) = (manifest.implied_features(own), manifest.implied_features(remembered));
        let built = self.read(&own)?;
        let features = match &manifest.features {
            Some(named) => manifest.implied_features(named),
            None if built.outcome.questions.is_empty() => union(&remembered, &own),
            None => Search { reader: self, output, built: &built }.run(&own, &remembered)?,
        };
        let reading = self.read(&features)?;
        let (list, is_named) = (features.join(", "), manifest.features.is_some());
        let source = if is_named { format!("{SETTING} gives") } else { "the files remember".to_owned() };
        let mut warnings = reading.outcome.warnings.clone();
        warnings.extend(reading.outcome.project.iter().flat_map(Project::warnings));
        let lacks_own = own.iter().any(|name| !features.contains(name));
        match (&reading.files, &built.files) {
            _ if Rc::ptr_eq(&reading, &built) => {}
            (Err(problems), _) => {
                let advice = format!(
                    "that is with the features that {source}, [{list}]; correct it, or name others with {SETTING}"
                );
                return Err([problems, &[advice][..]].concat());
            }
            (Ok(files), Ok(compiled)) => {
                let missing =
                    Loss::between(compiled, files).first().map(|it| format!("lacks {it} of this build"));
                let is_left_out = files != compiled && lacks_own;
                let state = missing.or_else(|| is_left_out.then(|| "differs from this build".to_owned()));
                warnings.extend(state.map(|state| {
                    format!(
                        "the schema {state}, since it is made with the features that {source}, [{list}]; name those that you want with {SETTING}"
                    )
                }));
            }
            // The search left a feature out because of these mistakes.
            (Ok(_), Err(problems)) if lacks_own && !is_named => return Err(problems.clone()),
            (Ok(_), Err(_)) => {}
        }
        let memory = Memory {
            package: manifest.name.clone(),
            is_urgent: is_named || !reading.outcome.questions.agree(&features, &remembered),
            features: (!manifest.declared_features().is_empty()).then_some(features),
        };
        Ok(Schema { reading, memory, warnings })
    }
}

fn is_alike(reading: &Reading, features: &[String]) -> bool {
    reading.features == features || reading.outcome.questions.agree(&reading.features, features)
}

fn union(some: &[String], more: &[String]) -> Vec<String> {
    order::distinct(some.iter().chain(more).cloned())
}

struct Search<'a, 'r> {
    reader: &'a mut Reader<'r>,
    output: &'a Output<'a>,
    /// The reading with the build's own features.
    built: &'a Reading,
}

impl Search<'_, '_> {
    fn run(&mut self, own: &[String], remembered: &[String]) -> Result<Vec<String>, Problems> {
        let wanted = self.candidate(&union(remembered, own))?;
        if let Some(wanted) = wanted.as_ref().filter(|it| it.losses.is_empty() && self.is_sound(it, None)) {
            return Ok(wanted.features.clone());
        }
        let Some(start) = self.candidate(remembered)?.or(wanted) else {
            return Ok(union(remembered, own));
        };
        let mut best = self.restore(start, own)?;
        // With `cfg(not(...))`, or with features that exclude each other, more features can mean less.
        for more in std::iter::once(own).chain(own.chunks(1)) {
            let next = self.candidate(&union(&best.features, more))?;
            best = next.filter(|next| self.is_no_worse(next, &best)).unwrap_or(best);
        }
        Ok(best.features)
    }

    /// Adds the features that bring back what the files would lose. Older files do not name theirs,
    /// and a feature may have a new name.
    fn restore(&mut self, mut best: Candidate, own: &[String]) -> Result<Candidate, Problems> {
        let declared: Vec<_> =
            self.reader.manifest.declared_features().into_iter().map(str::to_owned).collect();
        // Those that turn on the fewest others come first.
        let mut singles = declared.clone();
        order::sort_by_key(&mut singles, |name| self.reader.manifest.implied_features([name]).len());
        let mut additions: Vec<_> = std::iter::once(own).chain(singles.chunks(1)).collect();
        additions.push(&declared);
        let mut next = 0;
        while let Some(more) = additions.get(next).filter(|_| !best.losses.is_empty()) {
            next += 1;
            let found = self.candidate(&union(&best.features, more))?;
            let Some(mut found) =
                found.filter(|it| it.losses.len() < best.losses.len() && self.is_no_worse(it, &best))
            else {
                continue;
            };
            // No more are taken than the lost parts need.
            for spare in singles.iter().rev().filter(|name| !best.features.contains(name)) {
                let fewer: Vec<_> = found.features.iter().filter(|name| *name != spare).cloned().collect();
                found = self.candidate(&fewer)?.filter(|it| self.is_no_worse(it, &found)).unwrap_or(found);
            }
            (best, next) = (found, 0);
        }
        Ok(best)
    }

    /// `None` if these features give no files.
    fn candidate(&mut self, features: &[String]) -> Result<Option<Candidate>, Problems> {
        let features = self.reader.manifest.implied_features(features);
        let reading = self.reader.read(&features)?;
        let Ok(files) = &reading.files else {
            return Ok(None);
        };
        // The write reports a file that is in the way.
        let losses = self
            .output
            .losses(files, Origin { models: &reading.models(), memories: &[] })
            .unwrap_or_default();
        Ok(Some(Candidate { features, reading, losses }))
    }

    fn is_no_worse(&self, next: &Candidate, last: &Candidate) -> bool {
        next.losses.iter().all(|loss| last.losses.contains(loss)) && self.is_sound(next, Some(last))
    }

    /// Whether the features can be on together: they bring no clash that was not there without them.
    fn is_sound(&self, next: &Candidate, last: Option<&Candidate>) -> bool {
        let known = [Some(self.built), last.map(|last| &*last.reading)];
        let is_known = |clash| known.iter().flatten().any(|reading| reading.outcome.clashes.contains(clash));
        next.reading.outcome.clashes.iter().all(is_known)
    }
}
