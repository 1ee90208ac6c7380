//! Keeps an export from dropping what its features hide. Unlike the build script it cannot read the
//! source with other features, so it can only write what is compiled, keep the files, or refuse.

use std::collections::HashSet;

use modelmap_core::order;
use modelmap_core::schema::Model;
use modelmap_generate::File;
use modelmap_generate::output::{Difference, Loss, Memory, Origin, Output, Problems};

/// The files that say what the data is.
const FROM_MODELS: [&str; 4] = ["models.py", "modelmap_bases.py", "schemas.py", "_modelmap/declared.py"];

/// A package as it is compiled into this program.
#[derive(Clone, Copy)]
pub struct Compiled {
    pub package: &'static str,
    /// Each feature's name, whether it is on, and whether the `features` setting has it.
    pub features: &'static [(&'static str, bool, Option<bool>)],
}

pub enum Verdict {
    Write(Vec<Memory>),
    /// With the warning that says why.
    Keep(String),
}

/// A way in which this program's features differ from those of the files.
struct Mismatch {
    /// The cause and the remedy.
    message: String,
    /// Whether the `features` setting decides, which allows no column that it does not give.
    is_strict: bool,
}

pub fn judge(
    packages: &[Compiled],
    output: &Output<'_>,
    files: &[File],
    models: &[&'static Model],
) -> Result<Verdict, Problems> {
    let origin = Origin { models, memories: &[] };
    let losses = output.losses(files, origin)?;
    let (mut memories, mut mismatches) = (Vec::new(), Vec::new());
    let elsewhere = order::distinct(files.iter().filter_map(|file| file.hand_written));
    for compiled in packages {
        let remembered = output.remembered(compiled.package, &elsewhere);
        mismatches.extend(compiled.mismatch(remembered.as_deref(), !losses.is_empty()));
        memories.push(compiled.memory(&remembered.unwrap_or_default()));
    }
    let losers = files.iter().filter(|file| losses.iter().any(|loss| loss.app == file.app));
    for package in order::distinct(losers.map(|file| file.package)) {
        let is_known = packages.iter().any(|compiled| compiled.package == package);
        if !is_known && output.remembered(package, &elsewhere).is_some_and(|features| !features.is_empty()) {
            let message = format!(
                "the files of `{package}` were written with features, which an export knows only of the models that it is given; add one of that package's with `model`"
            );
            mismatches.push(Mismatch { message, is_strict: false });
        }
    }
    let Some(Mismatch { message, .. }) = mismatches.first() else {
        return Ok(Verdict::Write(memories));
    };
    let mut differences = output.differences(files, origin)?;
    differences.retain(|it| FROM_MODELS.iter().any(|name| it.path.ends_with(name)));
    let is_strict = mismatches.iter().any(|mismatch| mismatch.is_strict);
    if differences.is_empty() || (!is_strict && losses.is_empty() && differences.iter().all(only_adds)) {
        return Ok(Verdict::Write(memories));
    }
    match losses.first() {
        Some(loss) if !differences.iter().any(|it| gains(it, output, files)) => Ok(Verdict::Keep(format!(
            "the files are left as they are, since they would lose {loss}: {message}"
        ))),
        _ => Err(vec![format!(
            "this program cannot bring {} up to date: {message}",
            differences[0].path.display()
        )]),
    }
}

impl Compiled {
    fn names(&self, keep: impl Fn(&str, bool, Option<bool>) -> bool) -> Vec<String> {
        let kept = self.features.iter().filter(|(name, is_on, is_named)| keep(name, *is_on, *is_named));
        kept.map(|(name, ..)| (*name).to_owned()).collect()
    }

    fn memory(&self, remembered: &[String]) -> Memory {
        let is_remembered = |name: &str| remembered.iter().any(|it| it == name);
        let features = self.names(|name, is_on, is_named| is_named.unwrap_or(is_on || is_remembered(name)));
        Memory {
            package: self.package.to_owned(),
            features: (!self.features.is_empty()).then_some(features),
            is_urgent: self.has_setting(),
        }
    }

    fn has_setting(&self) -> bool {
        self.features.iter().any(|(_, _, is_named)| is_named.is_some())
    }

    fn mismatch(&self, remembered: Option<&[String]>, is_losing: bool) -> Option<Mismatch> {
        const SETTING: &str = "`features` in `[package.metadata.modelmap]`";
        let (package, is_strict) = (self.package, self.has_setting());
        // `default` only turns other features on.
        let differing = |is_wanted: &dyn Fn(&str, bool, Option<bool>) -> bool| {
            let names = self.names(|name, on, named| name != "default" && on != is_wanted(name, on, named));
            (!names.is_empty()).then(|| names.join(","))
        };
        let message = if is_strict {
            differing(&|_, _, is_named| is_named == Some(true))?;
            let named = self.names(|_, _, is_named| is_named == Some(true)).join(",");
            format!(
                "`{package}` is not compiled with the features that {SETTING} names; run this with `--no-default-features --features \"{named}\"`"
            )
        } else if let Some(remembered) = remembered {
            let lacking = differing(&|name, is_on, _| is_on || remembered.iter().any(|it| it == name))?;
            format!(
                "the files were written with features that `{package}` now lacks; run this with `--features {lacking}`, or set {SETTING} to drop them"
            )
        } else {
            let off = differing(&|_, is_on, _| is_on || is_losing)?;
            format!(
                "the files do not say which features they were written with, and `{package}` lacks some ({off}); name those of the schema with {SETTING}"
            )
        };
        Some(Mismatch { message, is_strict })
    }
}

/// Whether every line below the header stays.
fn only_adds(difference: &Difference) -> bool {
    let kept: HashSet<_> = difference.new.lines().collect();
    difference.old.lines().skip(2).all(|line| kept.contains(line))
}

/// Whether the new `models.py` has a model, a field or a choice that the old one lacks.
fn gains(difference: &Difference, output: &Output<'_>, files: &[File]) -> bool {
    let new = files.iter().filter(|file| output.dir.join(file.folder()).join(file.name) == difference.path);
    new.cloned().any(|new| {
        let old = File { body: difference.old.clone(), ..new.clone() };
        !Loss::between(&[new], &[old]).is_empty()
    })
}
