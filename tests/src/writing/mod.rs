//! The rules by which files reach the disk.

#[cfg(unix)]
mod processes;

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{env, fs};

use modelmap::{DjangoChoices, DjangoModel, Export};
use modelmap_generate::File;
use modelmap_generate::output::Output;

use crate::support::{stdout, target_dir};

fn scratch(name: &str) -> PathBuf {
    let dir = target_dir().join("writing").join(name);
    if dir.exists() {
        fs::remove_dir_all(&dir).unwrap();
    }
    fs::create_dir_all(&dir).unwrap();
    dir
}

fn file(name: &'static str, body: &str) -> File {
    File { app: "shop", hand_written: None, package: "shop-rs", name, body: body.to_owned() }
}

fn models(body: &str) -> [File; 1] {
    [file("models.py", body)]
}

fn output(dir: &Path) -> Output<'_> {
    Output { dir, package: Some("shop-rs"), check_only: false, started: None }
}

/// A folder with one app written into it, and the path of its `models.py`.
fn written(name: &str) -> (PathBuf, PathBuf) {
    let dir = scratch(name);
    output(&dir).write(&models("old\n")).unwrap();
    let path = dir.join("shop/models.py");
    (dir, path)
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

fn date(path: &Path) -> SystemTime {
    fs::metadata(path).unwrap().modified().unwrap()
}

fn snapshot(dir: &Path) -> BTreeMap<PathBuf, (String, SystemTime)> {
    let mut files = BTreeMap::new();
    for path in fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            files.extend(snapshot(&path));
        } else {
            files.insert(path.clone(), (read(&path), date(&path)));
        }
    }
    files
}

#[track_caller]
fn assert_refused<T: Debug, E: Debug>(dir: &Path, write: impl FnOnce() -> Result<T, E>, words: &str) {
    let before = snapshot(dir);
    let error = format!("{:?}", write().unwrap_err());
    assert!(error.contains(words), "{error}");
    assert_eq!(snapshot(dir), before);
}

#[test]
fn a_second_write_touches_nothing_and_watches_every_file() {
    let (dir, path) = written("idle");
    let before = snapshot(&dir);
    let mut report = output(&dir).write(&models("old\n")).unwrap();
    report.watched.sort();
    assert_eq!(snapshot(&dir), before);
    assert_eq!(report.watched, before.into_keys().collect::<Vec<_>>());
    assert_eq!((report.watched.len(), report.warnings.len()), (4, 0));
    assert_eq!(read(path).lines().nth(2), Some("old"));
}

#[test]
fn the_scaffold_is_made_only_where_missing() {
    let (dir, _) = written("scaffold");
    let apps = dir.join("shop/apps.py");
    assert!(
        ["class ShopConfig(", "BigAutoField", "name = \"shop\""]
            .iter()
            .all(|part| read(&apps).contains(part))
    );
    fs::write(&apps, "mine").unwrap();
    fs::remove_dir_all(dir.join("shop/migrations")).unwrap();
    output(&dir).write(&models("new\n")).unwrap();
    assert_eq!(read(apps), "mine");
    assert_eq!(read(dir.join("shop/migrations/__init__.py")), "");
}

#[test]
fn an_app_that_migrates_without_a_config_gets_none() {
    let (dir, _) = written("no-config");
    fs::remove_file(dir.join("shop/apps.py")).unwrap();
    fs::write(dir.join("shop/migrations/0001_initial.py"), "").unwrap();
    output(&dir).write(&models("new\n")).unwrap();
    assert!(!dir.join("shop/apps.py").exists());
}

#[test]
fn a_hand_written_file_stops_every_change() {
    let (dir, path) = written("hand-written");
    fs::write(&path, "mine\n").unwrap();
    let files = [File { app: "blog", ..file("models.py", "") }, file("models.py", "new\n")];
    assert_refused(&dir, || output(&dir).write(&files), "models.py has no modelmap header");
}

#[test]
fn a_newer_format_another_crate_and_a_package_are_refused() {
    let (dir, path) = written("refused");
    let rival = [File { package: "rival", ..file("models.py", "") }];
    assert_refused(&dir, || output(&dir).write(&rival), "two crates claim one app");
    fs::write(&path, read(&path).replace("format=1", "format=2")).unwrap();
    assert_refused(&dir, || output(&dir).write(&models("new\n")), "newer modelmap");
    fs::create_dir(dir.join("shop/models")).unwrap();
    fs::write(dir.join("shop/models/__init__.py"), "").unwrap();
    assert_refused(&dir, || output(&dir).write(&models("new\n")), "would import the package");
}

#[test]
fn every_edit_is_kept_even_when_the_file_goes() {
    let (dir, path) = written("edited");
    for (number, files) in [(1, &models("old\n")[..]), (2, &[])] {
        fs::write(&path, format!("{}edit {number}\n", read(&path))).unwrap();
        let warnings = output(&dir).write(files).unwrap().warnings;
        assert!(matches!(&warnings[..], [only] if only.contains(&format!("models.py.edited-{number}"))));
    }
    assert!(read(dir.join("shop/models.py.edited-1")).ends_with("\nold\nedit 1\n"));
    assert!(read(dir.join("shop/models.py.edited-2")).ends_with("\nold\nedit 2\n"));
    assert!(!path.exists());
}

#[test]
fn line_endings_and_a_byte_order_mark_are_no_edit() {
    let (dir, path) = written("crlf");
    let converted = format!("\u{feff}{}", read(&path).replace('\n', "\r\n"));
    fs::write(&path, &converted).unwrap();
    output(&dir).write(&models("old\n")).unwrap();
    assert_eq!(read(&path), converted);
    assert_eq!(output(&dir).write(&models("new\n")).unwrap().warnings, [""; 0]);
}

#[test]
fn only_the_packages_own_stale_files_are_removed() {
    let (dir, path) = written("stale");
    let blog = [File { app: "blog", package: "blog-rs", ..file("models.py", "") }];
    fs::write(dir.join("shop/views.py"), "mine").unwrap();
    Output { package: None, ..output(&dir) }.write(&blog).unwrap();
    assert!(path.exists());
    output(&dir).write(&[]).unwrap();
    assert!(!path.exists());
    assert!(["blog/models.py", "shop/views.py", "shop/apps.py"].iter().all(|kept| dir.join(kept).exists()));
}

#[test]
fn the_private_package_is_swept_at_any_depth() {
    let dir = scratch("deep");
    let names =
        ["models.py", "_modelmap/__init__.py", "_modelmap/guard/rows/look.py", "_modelmap/notes/old.py"];
    let files = names.map(|name| file(name, ""));
    output(&dir).write(&files).unwrap();
    fs::create_dir(dir.join("shop/_modelmap/guard/rows/__pycache__")).unwrap();
    fs::write(dir.join("shop/_modelmap/guard/rows/__pycache__/look.cpython-312.pyc"), "").unwrap();
    fs::write(dir.join("shop/_modelmap/notes/mine.py"), "mine").unwrap();
    output(&dir).write(&files[..2]).unwrap();
    assert!(!dir.join("shop/_modelmap/guard").exists() && !dir.join("shop/_modelmap/notes/old.py").exists());
    fs::remove_file(dir.join("shop/_modelmap/notes/mine.py")).unwrap();
    output(&dir).write(&files).unwrap();
    output(&dir).write(&files[..1]).unwrap();
    assert!(!dir.join("shop/_modelmap").exists());
}

#[test]
fn the_support_module_stays_while_a_migration_imports_it() {
    let (dir, _) = written("support");
    let (support, migration) =
        (dir.join("shop/modelmap_fields.py"), dir.join("shop/migrations/0001_initial.py"));
    output(&dir).write(&[file("models.py", ""), file("modelmap_fields.py", "")]).unwrap();
    fs::write(&migration, "shop.modelmap_fields").unwrap();
    assert!(output(&dir).write(&models("")).unwrap().watched.contains(&support));
    assert!(support.exists());
    fs::remove_file(migration).unwrap();
    output(&dir).write(&models("")).unwrap();
    assert!(!support.exists());
}

#[test]
fn a_check_reports_each_difference_and_changes_nothing() {
    let (dir, path) = written("check");
    let check = Output { check_only: true, ..output(&dir) };
    check.write(&models("old\n")).unwrap();
    assert_refused(&dir, || check.write(&models("new\n")), "is out of date");
    assert_refused(&dir, || check.write(&[]), "is no longer generated");
    fs::write(&path, read(&path) + "edit\n").unwrap();
    assert_refused(&dir, || check.write(&models("old\n")), "was edited by hand");
    fs::remove_file(path).unwrap();
    assert_refused(&dir, || check.write(&models("old\n")), "is missing");
}

#[test]
fn files_are_dated_before_the_start_and_never_look_cached() {
    let dir = scratch("dates");
    let started = UNIX_EPOCH + Duration::from_millis(1_700_000_000_500);
    let output = Output { started: Some(started), ..output(&dir) };
    assert!(output.write(&models("old\n")).unwrap().watched.iter().all(|path| date(path) < started));
    let (path, cached) = (dir.join("shop/models.py"), dir.join("shop/__pycache__/models.cpython-312.pyc"));
    let first = date(&path);
    fs::create_dir(cached.parent().unwrap()).unwrap();
    fs::write(&cached, "").unwrap();
    output.write(&models("new\n")).unwrap();
    assert_eq!(date(&path), first - Duration::from_secs(1));
    assert!(!cached.exists());
}

#[test]
fn concurrent_writers_leave_one_whole_file() {
    let (dir, path) = written("concurrent");
    let bodies = ["a", "b", "c", "d"].map(|letter| letter.repeat(50_000));
    std::thread::scope(|scope| {
        for body in &bodies {
            let dir = &dir;
            scope.spawn(move || {
                (0..20).for_each(|_| assert_eq!(output(dir).write(&models(body)).unwrap().warnings, [""; 0]))
            });
        }
    });
    assert!(bodies.iter().any(|body| read(&path).ends_with(body)));
    assert_eq!(snapshot(&dir).len(), 4);
}

#[test]
fn a_folder_that_cannot_be_written_is_named() {
    let dir = scratch("blocked");
    // Permissions would not stop a test that runs as root.
    fs::write(dir.join("shop"), "a file").unwrap();
    assert_refused(&dir, || output(&dir).write(&models("")), "shop");
}

#[test]
fn dropped_models_and_fields_are_reported() {
    #[derive(DjangoChoices)]
    enum Status {
        Draft,
    }

    #[derive(DjangoModel)]
    #[django(app_label = "blog")]
    struct Tag {
        name: String,
    }

    /// Text that reads like code:
    ///
    /// price = total(items)
    #[derive(DjangoModel)]
    #[django(app_label = "blog", rename = "Post")]
    struct Before {
        title: String,
        status: Status,
        tags: Vec<Tag>,
    }

    #[derive(DjangoModel)]
    #[django(app_label = "blog", abstract)]
    struct Titled {
        title: String,
    }

    #[derive(DjangoModel)]
    #[django(app_label = "blog", rename = "Post")]
    struct After {
        #[django(flatten)]
        titled: Titled,
    }

    let (dir, next) = (scratch("dropped"), scratch("dropped-next"));
    Export::new(&dir).model::<Before>().write().unwrap();
    Export::new(&next).model::<After>().write().unwrap();
    assert!(read(dir.join("blog/models.py")).contains(Tag::DJANGO_SOURCE));
    let body = read(next.join("blog/models.py")).splitn(3, '\n').nth(2).unwrap().to_owned();
    let after =
        File { app: "blog", hand_written: None, package: env!("CARGO_PKG_NAME"), name: "models.py", body };
    let warnings = output(&dir).write(&[after]).unwrap().warnings;
    assert_eq!(warnings.len(), 3, "{warnings:?}");
    for loss in ["the model `Tag`", "the field `Post.status`", "the field `Post.tags`"] {
        assert!(warnings.iter().any(|warning| warning.contains(loss)), "{warnings:?}");
    }
}

#[test]
fn export_honours_modelmap_check() {
    #[derive(DjangoModel)]
    struct Note {
        text: String,
    }

    // Only `unsafe` can set a variable in this process, so the test runs itself again with it.
    if env::var_os("MODELMAP_CHECK").is_none() {
        let mut again = Command::new(env::current_exe().unwrap());
        again.args(["--exact", "writing::export_honours_modelmap_check"]).env("MODELMAP_CHECK", "1");
        return assert!(stdout(&mut again).contains(" 1 passed"));
    }
    let dir = scratch("export-check");
    assert_refused(&dir, || Export::new(&dir).model::<Note>().write(), "models.py is missing");
    let error = Export::new(&dir).model::<Note>().write().unwrap_err();
    assert_eq!(format!("{error:?}"), error.to_string());
}

#[test]
fn an_app_named_as_a_python_module_needs_its_own_config() {
    let dir = scratch("module-name");
    let files = [File { app: "types", ..file("models.py", "new\n") }];
    assert_refused(&dir, || output(&dir).write(&files), "Python already has a module `types`");
    fs::create_dir(dir.join("types")).unwrap();
    fs::write(dir.join("types/apps.py"), "").unwrap();
    output(&dir).write(&files).unwrap();
    assert!(read(dir.join("types/models.py")).ends_with("new\n"));
}
