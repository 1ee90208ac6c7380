//! Writes a schema's files, once rustc has settled what the scan could not.

use std::fs;
use std::rc::Rc;

use modelmap_core::hash;
use modelmap_generate::File;
use modelmap_generate::output::{Loss, Origin, Output, Problems, Report};

use crate::schema::{Reading, Schema};
use crate::trial::{Trial, Verdict};

impl Schema {
    /// Writes the files. `built` is the reading with the build's own features, whose audit must pass too.
    pub fn write(
        &self,
        built: &Rc<Reading>,
        output: &Output<'_>,
        trial: &Trial<'_>,
    ) -> Result<Report, Problems> {
        let (files, models) = (self.files()?, self.reading.models());
        let origin = Origin { models: &models, memories: std::slice::from_ref(&self.memory) };
        let mut warnings = self.warnings.clone();
        let other = Some(&self.reading).filter(|reading| !Rc::ptr_eq(reading, built));
        for reading in std::iter::once(built).chain(other).filter(|it| it.outcome.project.is_ok()) {
            warnings.extend(confirm(reading, Rc::ptr_eq(reading, built), files, origin, output, trial)?);
        }
        let mut report = output.write_from(files, origin)?;
        report.warnings.splice(..0, warnings);
        Ok(report)
    }

    pub fn files(&self) -> Result<&[File], Problems> {
        self.reading.files.as_deref().map_err(Clone::clone)
    }
}

/// Runs a trial if a doubt matters to this write. Gives a warning if the trial could not tell.
fn confirm(
    reading: &Reading,
    is_built: bool,
    files: &[File],
    origin: Origin<'_>,
    output: &Output<'_>,
    trial: &Trial<'_>,
) -> Result<Option<String>, Problems> {
    let outcome = &reading.outcome;
    let (doubts, receipt) =
        (&outcome.doubts, trial.target_dir.join(format!("{}.confirmed", trial.manifest.name)));
    let subject = format!("{:016x}\n", subject(reading));
    let confirmed = || fs::read_to_string(&receipt).unwrap_or_default();
    // While the files stay as they are, the build's own audit finds every mistake but a missing model.
    let mut doubt = doubts.presence.as_ref().filter(|_| !confirmed().contains(&subject));
    if doubt.is_none() && !output.check_only {
        if doubts.reading.is_some() && !output.differences(files, origin)?.is_empty() {
            doubt = doubts.reading.as_ref();
        } else if doubts.absence.is_some() && output.losses(files, origin)?.iter().any(Loss::is_model) {
            doubt = doubts.absence.as_ref();
        }
    }
    let Some(doubt) = doubt else {
        return Ok(None);
    };
    match trial.run(&outcome.audit, &reading.features, outcome.workspace.is_some()) {
        Verdict::Confirmed => {
            const REMEMBERED_TRIALS: usize = 16;
            let earlier = confirmed();
            let kept: String = earlier.split_inclusive('\n').take(REMEMBERED_TRIALS).collect();
            // Without it, the cost is one more trial.
            fs::write(&receipt, subject + &kept).ok();
            Ok(None)
        }
        // The schema's features need not be enough to compile with.
        Verdict::Unmapped(_) if !is_built => Ok(None),
        Verdict::Refuted(errors) | Verdict::Unmapped(errors) => {
            Err(vec![format!("no file was written: {doubt}, and rustc does not agree with the scan"), errors])
        }
        Verdict::Unknown(reason) => {
            Ok(Some(format!("{doubt}, and rustc could not be asked about it: {reason}")))
        }
    }
}

/// All that a trial's verdict rests on. This program stands for the build script, which may set a `cfg`.
fn subject(reading: &Reading) -> u64 {
    let program = std::env::current_exe().and_then(|path| path.metadata()?.modified()).ok();
    let outcome = &reading.outcome;
    hash::parts(&[
        &outcome.audit.to_string(),
        &format!("{:?}", (&outcome.doubts, &reading.features, program)),
    ])
}
