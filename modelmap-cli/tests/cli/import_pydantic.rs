//! `import pydantic` and `import django --to pydantic`, with Pydantic, serde and Django as the judges.

use std::env::consts::EXE_SUFFIX;
use std::fs;

use crate::support::{Scratch, assert_has, fixture, python, repository, stdout, target_dir};

#[test]
fn models_reach_the_stated_django_fields_and_keep_their_json() {
    let project = Scratch::of("from_pydantic", "from_pydantic");
    let import =
        project.modelmap("import pydantic rows library spellings --verbose --out src/lib.rs").exits(0);
    assert!(!import.err.contains("will refuse"), "{}", import.err);
    let given_up = ["Unfit.word: `pattern`, which Django cannot take", "Django has `xmin_value`"];
    assert_has(&import.err, &given_up);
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

const HEAD: &str = "from datetime import *\nfrom typing import *\nfrom pydantic import *\n";

#[test]
fn all_types_without_a_mapping_are_reported_with_the_flag_that_gets_past_them() {
    let project = Scratch::new("pydantic-errors");
    let cases = [
        ("complex", "`complex` has no mapping"),
        ("list[Callable[[], int] | complex]", "--exclude Callable --exclude complex"),
        ("Literal[b'a']", "choices"),
        ("dict[tuple[int, int], str]", "key"),
        ("Annotated[int, Field(ge=2**70)]", "64"),
    ];
    let classes =
        cases.iter().zip(0..).map(|((odd, _), n)| format!("class Job{n}(BaseModel):\n    odd: {odd}\n"));
    let classes: String = classes.collect();
    project.write("jobs.py", &format!("{HEAD}{classes}class Queue(BaseModel):\n    next: Job4\n"));
    let import = project.modelmap("import pydantic jobs --out lib.rs").exits(2);
    assert_eq!(import.err.lines().count(), cases.len(), "{}", import.err);
    for ((line, (_, reason)), n) in import.err.lines().zip(cases).zip(0..) {
        assert_has(line, &[&format!("jobs.Job{n}.odd"), reason, &format!("--exclude Job{n}")]);
    }
    assert!(!project.dir.join("lib.rs").exists());

    let flags = "--exclude complex --exclude Callable --exclude Job2 --exclude jobs.Job3 --exclude jobs:Job4";
    let import = project.modelmap(&format!("import pydantic jobs {flags}")).exits(0);
    assert_has(&import.out, &["Job0 { pub odd: Value, }", "odd: Vec<Value>", "Queue { pub next: Value, }"]);
    assert_has(&import.err, &["Queue.next: the excluded `Job4` is kept as any JSON"]);
    assert!(!import.out.contains("Job2"), "{}", import.out);
    project.modelmap(&format!("import pydantic jobs {flags} --exclude Jab")).fails_with(&["--exclude Jab"]);
}

#[test]
fn one_class_of_hundreds_can_be_taken_and_the_summary_of_all_fits_a_screen() {
    let project = Scratch::new("pydantic-many");
    let class = |n: usize| {
        let holds = if n % 2 == 1 { format!("list[Kind{}]", n - 1) } else { "str".to_owned() };
        format!("class Kind{n}(BaseModel):\n    count: int\n    parts: {holds}\n    def shout(self): ...\n")
    };
    project.write("kinds.py", &(HEAD.to_owned() + &(0..400).map(class).collect::<String>()));
    let all = project.modelmap("import pydantic kinds").exits(0);
    assert_eq!(all.out.matches("pub struct").count(), 400);
    assert!(all.err.lines().count() <= 24 && all.err.lines().all(|line| line.len() <= 100), "{}", all.err);
    assert_has(&all.err, &["--nested json keeps both. Kind1.parts", "--int i64", "--verbose"]);
    let verbose = project.modelmap("import pydantic kinds --verbose").exits(0);
    assert_has(&verbose.err, &["Kind399.parts", "Kind399.count", "Kind399: method `shout`"]);

    let one = project.modelmap("import pydantic kinds:Kind7 --nested json --int i64").exits(0);
    assert_eq!(one.out.matches("pub struct").count(), 2);
    assert_has(
        &one.out,
        &["DjangoModel)] pub struct Kind7 { pub count: i64", "DjangoField)] pub struct Kind6"],
    );
    assert!(!one.err.contains("--nested") && !one.err.contains("--int"), "{}", one.err);
    project.modelmap("import pydantic kinds:Kynd7").fails_with(&["did you mean `Kind7`"]);
}

#[test]
fn each_field_that_loses_a_value_is_listed_under_its_cause() {
    let project = Scratch::new("pydantic-losses");
    let cases = [
        ("id: int | None = None", "replaced by a new one"),
        ("owner: Part", "share one row"),
        ("parts: list[Part]", "no order"),
        ("count: int", "beyond 32 bits"),
        ("free: Any", "beyond 64 bits"),
        ("moment: datetime", "without a zone"),
        ("clock: time", "with a zone"),
        ("amount: condecimal()", "more digits"),
        ("word: SecretStr", "mask"),
        ("ranks: OrderedDict[str, str]", "order of its keys"),
        ("hidden: str = Field(exclude=True)", "exclude=True"),
        ("shown: str = Field(serialization_alias='other')", "does not read the key"),
        ("deep: str = Field(validation_alias=AliasChoices('deep', AliasPath('a', 0)))", "AliasPath"),
        ("bent: Annotated[str, PlainSerializer(len)]", "serializer"),
        ("blob: bytes", "ser_json"),
        ("pick: Part | Other", "picks the union's member"),
        ("made: str = Field(default_factory=lambda: str(id(0)))", "no default"),
    ];
    let fields = cases.map(|(field, _)| format!("    {field}\n")).concat();
    let parts = "class Part(BaseModel):\n    id: str = Field(max_length=3)\nclass Other(BaseModel): ...\n";
    let kept = "    kept: AwareDatetime\n    small: conint(ge=0, le=9)\n    maybe: list[Part] | None\n";
    let whole = "class Whole(BaseModel, ser_json_bytes='hex'):\n";
    project.write("losing.py", &format!("{HEAD}{parts}{whole}{fields}{kept}"));
    let summary = project.modelmap("import pydantic losing --verbose").exits(0).err;
    let losses =
        summary.split_once("Documents that do not survive:\n").unwrap().1.split("\n\n").next().unwrap();
    let (mut cause, mut listed) = ("", Vec::new());
    for line in losses.lines() {
        match line.strip_prefix("    Whole.") {
            Some(field) => listed.push((field, cause)),
            None => cause = line,
        }
    }
    for (field, cause) in cases {
        let name = field.split(':').next().unwrap();
        assert!(listed.iter().any(|it| it.0 == name && it.1.contains(cause)), "{name}:\n{losses}");
    }
    assert!(!listed.iter().any(|(field, _)| ["kept", "small", "maybe"].contains(field)), "{losses}");
}

#[test]
fn a_file_of_the_first_release_keeps_its_tables_until_it_is_deleted() {
    let project = Scratch::new("pydantic-kept");
    let released = repository().join("tests/compatibility/format-1/imported/src/from_pydantic.rs");
    let fields = "    tags: list[Tag] | None\n    word: Literal['a'] | str\n";
    let source = format!("{HEAD}class Tag(BaseModel): ...\nclass Post(BaseModel, extra='allow'):\n{fields}");
    project.write("posts.py", &source).write("lib.rs", &fs::read_to_string(released).unwrap());
    let command = "import pydantic posts --out lib.rs";
    assert_has(&project.modelmap(command).exits(0).err, &["None comes back as []", "Post.model_extra"]);
    assert_has(&project.read("lib.rs"), &["pub tags: Vec<Tag>, pub word: PostWord, }"]);
    project.modelmap(&format!("{command} --check")).exits(0);

    project.write("lib.rs", "").modelmap(command).exits(0);
    assert_has(&project.read("lib.rs"), &["pub tags: Option<Vec<Tag>>, pub word: String,", "pub extra:"]);
    project.modelmap(&format!("{command} --check")).exits(0);
}

#[test]
#[ignore = "installs SQLModel from PyPI; `.ci/run` runs it"]
fn sqlmodel_keeps_its_tables() {
    let project = Scratch::of("sql_tables", "sql_tables");
    // Into the project's folder, since it would change what the other tests can import.
    let mut pip = python();
    pip.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile", "--no-deps"]);
    pip.arg("--requirement").arg(repository().join("tests/requirements/sqlmodel.txt"));
    stdout(pip.arg("--target").arg(&project.dir));
    project.build_imported(
        &project.modelmap("import pydantic harbour:Ship harbour:Licence --out src/lib.rs").exits(0),
    );
    stdout(python().arg("judge.py").current_dir(&project.dir));
}

#[test]
fn a_default_outside_the_choices_is_serdes_alone() {
    let project = Scratch::new("pydantic-default");
    project.write(
        "jobs.py",
        &format!("{HEAD}class Job(BaseModel):\n    level: Literal[1, 2] = 0\n    rank: Literal[1, 2] = 2\n"),
    );
    let import = project.modelmap("import pydantic jobs").exits(0);
    assert_has(&import.err, &["Job.level: Django gets no default"]);
    assert_has(&import.out, &["#[serde(default)] #[django(choices = [1, 2])] pub level", "default = 2"]);
    assert!(!import.err.contains("will refuse"), "{}", import.err);
}

#[test]
fn a_union_whose_members_all_hold_it_is_ranked_as_a_whole() {
    let project = Scratch::new("pydantic-expressions");
    let names: Vec<_> = (0..40).map(|index| format!("Step{index}")).collect();
    let classes: String =
        names.iter().map(|name| format!("class {name}(BaseModel):\n    next: 'Term'\n")).collect();
    // Pydantic takes a list for a set only in lax mode, so `Bag` loses each tie.
    let bag = "class Bag(BaseModel):\n    next: 'Term'\n    items: set[int]\n";
    project.write("terms.py", &format!("{HEAD}{bag}{classes}Term = Bag | {} | int\n", names.join(" | ")));
    let import = project.modelmap("import pydantic terms --nested json").exits(0);
    assert_has(&import.out, &["Integer(i64), Step0(Box<Step0>),", "Step39(Box<Step39>), Bag(Box<Bag>), }"]);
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
    project.write("both.py", "from people import *\nfrom posts import *\n__all__ = ['Person', 'Post']\n");
    assert_has(&project.modelmap("import pydantic both").exits(0).out, &["pub author: Option<Person>"]);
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
