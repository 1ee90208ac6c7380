//! `import pydantic` and `import django --to pydantic`, with Pydantic, serde and Django as the judges.

use std::env::consts::EXE_SUFFIX;

use crate::support::{Scratch, assert_has, fixture, python, stdout, target_dir};

#[test]
fn models_reach_the_stated_django_fields_and_keep_their_json() {
    let project = Scratch::of("from_pydantic", "from_pydantic");
    let import = project.modelmap("import pydantic rows library --out src/lib.rs").exits(0);
    assert!(!import.err.contains("will refuse"), "{}", import.err);
    project.write("src/main.rs", &project.read("echo.rs")).build_imported(&import);

    stdout(python().arg("judge_models.py").current_dir(&project.dir));
    let echo = target_dir().join(format!("building/target/debug/from_pydantic{EXE_SUFFIX}"));
    stdout(python().arg("judge_json.py").arg(echo).current_dir(&project.dir));
}

#[test]
fn all_that_stays_behind_is_listed() {
    let import =
        Scratch::of("from_pydantic", "pydantic-summary").modelmap("import pydantic library").exits(0);
    let listed = [
        "Author: validator `no_digits`",
        "Author: computed field `initial`",
        "Author: method `greet`",
        "Author: class variable `shelf`",
        "Author: the setting `str_strip_whitespace`",
        "Author.pen_name: AfterValidator `title`",
        "Book.labels: the constraint `max_length` on a part of the value",
        "Session.key: the factory secrets.token_hex runs in Django, and not in Rust",
        "Session.key: the option `repr`",
        "Point: method `norm`",
    ];
    assert_has(&import.err, &listed);
    assert!(!import.err.contains("__"), "a made-up method is listed:\n{}", import.err);
}

#[test]
fn a_type_without_a_mapping_is_an_error_that_names_the_field() {
    let project = Scratch::new("pydantic-errors");
    let cases = [
        ("complex", "`complex` has no mapping"),
        ("list[Callable[[], int]]", "`Callable` has no mapping"),
        ("Literal[b'a']", "choices"),
        ("dict[tuple[int, int], str]", "key"),
        ("Annotated[int, Field(le=2**70)]", "64"),
    ];
    for (annotation, reason) in cases {
        let head = "from typing import *\nfrom pydantic import *\nclass Job(BaseModel):";
        project.write("jobs.py", &format!("{head}\n    odd: {annotation}\n"));
        project.modelmap("import pydantic jobs --out lib.rs").fails_with(&["jobs.Job.odd", reason]);
    }
    assert!(!project.dir.join("lib.rs").exists());
}

#[test]
fn a_default_outside_the_choices_is_serdes_alone() {
    let project = Scratch::new("pydantic-default");
    let head = "from typing import *\nfrom pydantic import *\nclass Job(BaseModel):";
    project.write("jobs.py", &format!("{head}\n    level: Literal[1, 2] = 0\n    rank: Literal[1, 2] = 2\n"));
    let import = project.modelmap("import pydantic jobs").exits(0);
    assert_has(&import.err, &["Job.level: Django gets no default"]);
    assert_has(&import.out, &["#[serde(default)] #[django(choices = [1, 2])] pub level", "default = 2"]);
    assert!(!import.err.contains("will refuse"), "{}", import.err);
}

#[test]
fn a_wrong_module_gives_one_line() {
    let project = Scratch::new("pydantic-modules");
    project.write("empty.py", "").write("broken.py", "1 / 0\n");
    project.modelmap("import pydantic absent").fails_with(&["cannot find the module `absent`"]);
    project.modelmap("import pydantic empty.py").fails_with(&["not a module's name"]);
    project.modelmap("import pydantic empty").fails_with(&["defines no Pydantic model"]);
    project.modelmap("import pydantic broken").fails_with(&["ZeroDivisionError", "broken.py:1"]);
}

#[test]
fn a_forward_reference_may_lead_to_another_named_module() {
    let project = Scratch::new("pydantic-forward");
    let model = |body: &str| format!("from pydantic import BaseModel\nclass {body}\n");
    project.write("posts.py", &model("Post(BaseModel):\n    author: 'Person | None'"));
    project.write("people.py", &model("Person(BaseModel):\n    name: str"));
    project.modelmap("import pydantic posts").fails_with(&["posts.Post", "`Person`", "name its module"]);
    let import = project.modelmap("import pydantic posts people").exits(0);
    assert_has(&import.out, &["pub author: Option<Person>"]);
}

#[test]
fn django_models_become_schemas_that_need_only_pydantic() {
    let project = Scratch::of("odd", "django-to-pydantic");
    let command = "import django --settings settings library --to pydantic --out schemas.py";
    let import = project.modelmap(command).exits(0);
    assert_has(&import.err, &["library.Book.stars: the validator library.support.not_odd"]);
    project.modelmap(&format!("{command} --check")).exits(0);

    stdout(python().arg(fixture("from_pydantic/judge_schemas.py")).current_dir(&project.dir));
    for task in ["format --diff", "check"] {
        let mut ruff = python();
        ruff.args(["-m", "ruff"]).args(task.split(' ')).args(["--isolated", "--no-cache", "schemas.py"]);
        stdout(ruff.current_dir(&project.dir));
    }
}
