//! Finds a package's models in its source, without compiling it.
//!
//! The front end, the checks and the renderers are the derive's. The scan's own work is what rustc
//! does for the derive: `tree` and `declare` load modules, `names` resolves paths, `types` expands aliases,
//! `lower` gives each type its meaning, and `models` puts the models together. `doubts` and
//! `macros` note where rustc may see more.

mod cfg;
mod data;
mod declare;
mod derives;
mod doubts;
mod failure;
mod features;
mod files;
mod foreign;
mod globs;
mod lower;
mod macros;
mod models;
mod names;
mod package;
mod syntax;
mod targets;
mod tree;
mod types;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use modelmap_core::audit::Audit;
use modelmap_core::order;
use modelmap_frontend::bases::HandWritten;
use modelmap_generate::Project;

pub use cfg::Cfg;
use cfg::Question;
pub use doubts::Doubts;
pub use features::Questions;
use lower::Lowering;
use package::Packages;
use tree::Tree;

/// How deep modules, types, aliases, imports and base classes may nest. It is rustc's default too.
const MAX_DEPTH: usize = 128;

/// syn recurses, and its frames are large when it is built unoptimised, as it is for a build script.
const STACK_BYTES: usize = 256 << 20;

/// The configuration that a package is read in.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The target's `cfg` options, without features.
    pub cfg: Cfg,
    /// The package's features. What they imply is on too; `default` is on only if it is listed.
    pub features: Vec<String>,
}

/// What a scan concluded.
pub struct Outcome {
    /// The models, or every reason why they cannot be told, each with its file and line.
    pub project: Result<Project, Vec<String>>,
    /// The conclusion in the form that the derive checks.
    pub audit: Audit,
    /// The files that the conclusion depends on. One is missing only if the scan failed for lack of it.
    pub inputs: BTreeSet<PathBuf>,
    /// Advice that does not stop a build.
    pub warnings: Vec<String>,
    /// Where rustc may see more than the scan did.
    pub doubts: Doubts,
    /// The features that the conclusion depends on.
    pub questions: Questions,
    /// The signs that the features exclude each other, which the source may also show without them.
    pub clashes: Vec<String>,
    /// The folder of the workspace, if the package may be built together with other members.
    pub workspace: Option<PathBuf>,
}

/// Scans the package in `dir`. It fails only if the package's manifest cannot be read.
pub fn package(dir: &Path, options: &Options) -> Result<Outcome, String> {
    on_large_stack(|| {
        let mut packages = Packages::load(dir, &options.cfg)?;
        let plain = packages.list.clone();
        features::resolve(&mut packages.list, &options.features);
        let mut first = read(&packages, &options.cfg);
        first.questions.packages = plain;
        // Cargo unifies features over the whole build, which no one manifest shows.
        if first.project.is_err() && features::enable_all_of_dependencies(&mut packages) {
            let mut second = read(&packages, &options.cfg);
            if second.project.is_ok() {
                second.inputs.extend(first.inputs.into_iter().filter(|path| path.exists()));
                second.doubts.reading =
                    Some("a type needs a feature that only another package turns on".into());
                first.questions.asked.append(&mut second.questions.asked);
                return Ok(Outcome { questions: first.questions, ..second });
            }
        }
        Ok(first)
    })?
}

/// Scans a crate of one file, named `app`. The error has every message, one to a line.
pub fn source(app: &str, source: &str) -> Result<Project, String> {
    source_with_bases(app, source, &[])
}

/// [`source`], in a package with this `bases` key.
pub fn source_with_bases(app: &str, source: &str, bases: &[HandWritten]) -> Result<Project, String> {
    on_large_stack(|| {
        let (mut packages, cfg) = (Packages::lone(app), Cfg::default());
        packages.list[package::ROOT].bases = bases.to_vec();
        let mut tree = Tree::new(&packages, &cfg);
        tree.add_source(app, source);
        let found = Lowering::new(&mut tree).models();
        found.map(|found| found.project).map_err(|errors| errors.join("\n"))
    })?
}

fn read(packages: &Packages, cfg: &Cfg) -> Outcome {
    let mut tree = Tree::new(packages, cfg);
    let root = packages.root();
    let bins: Vec<_> = root.bins.iter().filter(|bin| bin.is_built_with(&root.features)).collect();
    tree.library(package::ROOT);
    for bin in &bins {
        tree.add_crate(package::ROOT, bin);
    }
    let mut audit = Audit {
        crates: root.lib.iter().chain(bins.iter().copied()).map(|target| target.crate_name()).collect(),
        bins: bins.iter().map(|bin| bin.name.clone()).collect(),
        failure: None,
        unread: None,
        models: Vec::new(),
    };
    let mut warnings = Vec::new();
    if packages.has_workspace_settings {
        let advice = "move its keys to `[package.metadata.modelmap]` in each package";
        warnings.push(format!("`[workspace.metadata.modelmap]` has no effect; {advice}"));
    }
    let project = match Lowering::new(&mut tree).models() {
        Ok(found) => {
            audit.models = found.seen;
            warnings.extend(unwritten_apps(packages, &found.project));
            Ok(found.project)
        }
        Err(errors) => {
            (audit.unread, audit.failure) = match tree.unread.take() {
                Some((model, reason)) => (Some(model), Some(reason)),
                None => (None, errors.first().cloned()),
            };
            Err(errors)
        }
    };
    if project.is_ok() {
        tree.suspect_hidden_models();
    }
    let Tree { mut inputs, mut doubts, clashes, crates, .. } = tree;
    inputs.extend(packages.manifests.iter().cloned());
    let required = root.bins.iter().flat_map(|bin| &bin.required_features);
    let mut asked: Vec<_> = required.map(|feature| (package::ROOT, feature.clone())).collect();
    for krate in &crates {
        for question in krate.cfg.questions().drain(..) {
            match question {
                Question::Feature(name) => asked.push((krate.package, name)),
                Question::Unknown(reason) => drop(doubts.reading.get_or_insert(reason)),
            }
        }
    }
    let workspace = packages.is_in_workspace.then(|| packages.base.clone());
    let questions = Questions { asked: order::distinct(asked), ..Questions::default() };
    Outcome { project, audit, inputs, warnings, doubts, questions, clashes, workspace }
}

/// Each package writes its own app, so a relation into one that writes nothing would dangle.
fn unwritten_apps(packages: &Packages, project: &Project) -> Vec<String> {
    let idle = packages.list.iter().filter(|package| !package.has_build_script);
    idle.filter_map(|package| {
        let model = project.context.iter().find(|model| model.decl.package == package.name)?;
        Some(format!(
            "a model refers to `{}`, but the package `{}` has no build script to write that app; \
             give it a build.rs that calls `modelmap::build()`",
            model.identity().dotted,
            package.name,
        ))
    })
    .collect()
}

/// A thread of its own also frees proc-macro2's copy of the source when the scan ends.
fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| format!("cannot start a thread for the scan: {error}"))?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// A message with its place.
fn located(file: &str, span: proc_macro2::Span, message: impl std::fmt::Display) -> String {
    format!("{file}:{}: {message}", span.start().line)
}

/// Each of the messages in `error`, one to a line.
fn located_all(file: &str, error: syn::Error) -> String {
    error.into_iter().map(|error| located(file, error.span(), error)).collect::<Vec<_>>().join("\n")
}
