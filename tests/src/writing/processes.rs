//! Writers in other processes: several at once, one that dies, and one without permission.
//!
//! Each test starts this binary again, and there only writes what [`JOB`] says.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{self, Command, Stdio};
use std::{env, thread};

use super::{Output, models, output, read, scratch, snapshot, written};

/// The letters to fill `models.py` with, one after the other, then `:` and the folder.
const JOB: &str = "MODELMAP_TEST_WRITER";
const NOBODY: u32 = 65534;

fn body(letter: char) -> String {
    letter.to_string().repeat(200_000)
}

/// In a child this writes and exits.
fn do_any_job() {
    let Ok(job) = env::var(JOB) else { return };
    let (letters, dir) = job.split_once(':').unwrap();
    for letter in letters.chars() {
        match output(Path::new(dir)).write(&models(&body(letter))) {
            Ok(report) => assert_eq!(report.warnings, [""; 0]),
            Err(error) => {
                eprint!("{}", error.join("\n"));
                process::exit(1);
            }
        }
    }
    process::exit(0);
}

/// Completes a command that starts this binary.
fn writer(mut command: Command, letters: &str, dir: &Path) -> Command {
    command.args(["--exact", thread::current().name().unwrap(), "--nocapture"]);
    command.env(JOB, format!("{letters}:{}", dir.display())).stdout(Stdio::null());
    command
}

/// A writer whose files cannot pass a few kilobytes. Unless `setup` ignores the signal, that kills it.
fn limited_writer(setup: &str, dir: &Path) -> process::Output {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{setup} ulimit -c 0; ulimit -f 8; exec \"$@\""), "sh"]);
    shell.arg(env::current_exe().unwrap());
    writer(shell, "a", dir).output().unwrap()
}

#[test]
fn a_reader_sees_only_whole_files_while_several_processes_write() {
    do_any_job();
    let dir = scratch("processes");
    let path = dir.join("shop/models.py");
    let whole = ['a', 'b', 'c'].map(|letter| {
        output(&dir).write(&models(&body(letter))).unwrap();
        read(&path)
    });
    // The writers then race for the scaffold too.
    fs::remove_dir_all(dir.join("shop")).unwrap();
    let start =
        |letters: &str| writer(Command::new(env::current_exe().unwrap()), &letters.repeat(10), &dir).spawn();
    let mut writers = ["ab", "bc", "ca"].map(|letters| start(letters).unwrap());
    let mut has_appeared = false;
    while writers.iter_mut().any(|writer| writer.try_wait().unwrap().is_none()) {
        match fs::read_to_string(&path) {
            Ok(text) => {
                assert!(whole.contains(&text), "a reader saw {} bytes", text.len());
                has_appeared = true;
            }
            Err(error) => assert!(!has_appeared, "the file went away: {error}"),
        }
        thread::yield_now();
    }
    assert!(writers.iter_mut().all(|writer| writer.wait().unwrap().success()));
    assert!(whole.contains(&read(&path)));
    assert_eq!(snapshot(&dir).len(), 4);
}

#[test]
fn a_killed_writer_leaves_the_old_file_and_the_next_clears_up() {
    do_any_job();
    let (dir, _) = written("killed");
    fs::write(dir.join("shop/models.py.modelmap-mine.tmp"), "mine").unwrap();
    let before = snapshot(&dir);
    assert!(limited_writer("", &dir).status.signal().is_some());

    let mut left = snapshot(&dir);
    assert!(before.iter().all(|(path, file)| left.remove(path).as_ref() == Some(file)));
    let [(draft, (text, _))] = &Vec::from_iter(left)[..] else { panic!("expected one draft") };
    assert!(text.ends_with('a') && text.len() < body('a').len(), "it died in the middle of the file");
    assert_ne!(draft.extension().unwrap(), "py");

    Output { check_only: true, ..output(&dir) }.write(&models("old\n")).unwrap();
    assert!(draft.exists(), "a check changes nothing");
    assert_eq!(output(&dir).write(&models("old\n")).unwrap().warnings, [""; 0]);
    assert_eq!(snapshot(&dir), before);
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_file_and_no_draft() {
    do_any_job();
    let (dir, path) = written("full");
    let before = snapshot(&dir);
    let error = String::from_utf8(limited_writer("trap '' XFSZ;", &dir).stderr).unwrap();
    assert!(error.starts_with(&format!("cannot write {}: File too large", path.display())), "{error}");
    assert_eq!(snapshot(&dir), before);
}

#[test]
fn a_read_only_folder_is_an_error_only_if_something_must_change() {
    do_any_job();
    // Another user may have no way into the checkout.
    let dir = Path::new("/tmp").join(format!("modelmap-read-only-{}", process::id()));
    output(&dir).write(&models(&body('a'))).unwrap();
    let (app, before) = (dir.join("shop"), snapshot(&dir));
    let allow = |path: &Path, mode| fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
    before.keys().for_each(|file| allow(file, 0o644));
    [&dir, &app.join("migrations")].into_iter().for_each(|folder| allow(folder, 0o755));
    allow(&app, 0o555);

    // Permissions do not stop root.
    let is_root = fs::metadata(&dir).unwrap().uid() == 0;
    let [same, changed] = ["a", "b"].map(|letter| {
        let is_linux = cfg!(target_os = "linux");
        let mut command =
            Command::new(if is_linux { "/proc/self/exe".into() } else { env::current_exe().unwrap() });
        if is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        writer(command, letter, &dir).output().unwrap()
    });
    let after = snapshot(&dir);
    allow(&app, 0o755);
    fs::remove_dir_all(&dir).unwrap();

    assert!(same.status.success(), "{same:?}");
    let error = String::from_utf8(changed.stderr).unwrap();
    assert!(
        error.starts_with(&format!("cannot write {}/models.py: Permission denied", app.display())),
        "{error}"
    );
    assert_eq!((changed.status.code(), after), (Some(1), before));
}
