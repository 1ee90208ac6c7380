"""A scratch crate of imported structs, and the Django apps that it builds."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parents[3]
MODEL = re.compile(r"#\[derive\([^)]*\bDjangoModel\b[^)]*\)\]\n")
MANIFEST = """\
[package]
name = "{name}"
edition = "2024"
[package.metadata.modelmap]
pydantic = true
[dependencies]
modelmap = {{ path = {path}, features = {features} }}
{dependencies}
[build-dependencies]
modelmap = {{ path = {path}, features = ["build"] }}
[workspace]
[profile.dev]
debug = false
incremental = false
"""


def succeed(command, **options):
    done = subprocess.run(
        command, capture_output=True, encoding="utf-8", check=False, **options
    )
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\nfailed: {' '.join(map(str, command))}")
    return done


class Crate:
    def __init__(self, folder, modelmap, target):
        self.folder, self.modelmap = folder.resolve(), modelmap
        self.target = Path(target).resolve()
        self.name = re.sub(r"\W", "_", f"trip_{self.folder.name}")
        self.sources, self.dependencies, self.features = {}, {}, set()

    def write(self, path, text):
        """Leaves an equal file alone, so that Cargo has nothing to do."""
        path = self.folder / path
        path.parent.mkdir(parents=True, exist_ok=True)
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            path.write_text(text, encoding="utf-8")

    def build(self, imports):
        """Makes a module and an app of each import, and gives their summaries."""
        summaries = {app: self.add(app, given) for app, given in imports.items()}
        self.dependencies.setdefault("serde_json", '"1"')
        lines = (f"{name} = {value}" for name, value in self.dependencies.items())
        manifest = MANIFEST.format(
            name=self.name,
            path=json.dumps(str(REPOSITORY)),
            features=json.dumps(sorted(self.features)),
            dependencies="\n".join(lines),
        )
        self.write("Cargo.toml", manifest)
        self.write("build.rs", "fn main() { modelmap::build() }\n")
        self.write("src/lib.rs", "".join(f"pub mod {app};\n" for app in imports))
        if not (self.folder / "Cargo.lock").exists():
            shutil.copy(REPOSITORY / "Cargo.lock", self.folder)
        return summaries

    def add(self, app, arguments):
        command = [self.modelmap, "import", "pydantic", "--python", sys.executable]
        done = succeed([*command, "--verbose", *arguments])
        summary, _, printed = done.stderr.partition("[dependencies]\n")
        for name, value in re.findall(r"^([\w-]+) = (.*)$", printed, re.MULTILINE):
            if name == "modelmap":
                self.features.update(re.findall(r'"([a-z_]+)"', value))
            else:
                self.dependencies[name] = value
        label = rf'\g<0>#[django(app_label = "{app}")]\n'
        self.sources[app] = MODEL.sub(label, done.stdout)
        self.write(f"src/{app}.rs", self.sources[app])
        self.write(f"{app}.summary", done.stderr)
        return summary

    def struct(self, app, cls):
        words = re.findall(r"[^\W_]+", cls.__name__)
        name = "".join(word[0].upper() + word[1:] for word in words)
        if not re.search(rf"^pub struct {name}\b", self.sources[app], re.MULTILINE):
            sys.exit(f"the import of {app} has no struct for {cls.__name__}")
        return name

    def echo(self, jobs):
        """What serde writes after reading each text, or its error."""
        paths = {job[:2]: None for job in jobs}
        paths = {(app, cls): f"{app}::{self.struct(app, cls)}" for app, cls in paths}
        arms = "".join(
            f'"{it}" => echo::<{self.name}::{it}>,\n' for it in paths.values()
        )
        main = (HERE / "echo.rs").read_text().replace("// STRUCTS\n", arms)
        self.write("src/main.rs", main)
        environment = {**os.environ, "CARGO_TARGET_DIR": str(self.target)}
        environment.pop("MODELMAP_CHECK", None)
        cargo = os.environ.get("CARGO", "cargo")
        succeed([cargo, "build"], cwd=self.folder, env=environment)
        lines = "".join(f"{paths[app, cls]} {text}\n" for app, cls, text in jobs)
        answers = succeed([self.target / "debug" / self.name], input=lines).stdout
        return [json.loads(line) for line in answers.split("\n")[:-1]]

    def store(self, database, jobs):
        """What comes back of each text from a new database, or the error."""
        project = self.folder / "generated"
        stale = [*project.glob("*/migrations/0*.py"), *project.glob("db.sqlite3")]
        for path in [*stale, *project.glob("database-created")]:
            path.unlink()
        for path in project.glob("*/migrations/_record"):
            shutil.rmtree(path)
        environment = {
            **os.environ,
            "PYTHONPATH": os.pathsep.join(
                map(str, [project, REPOSITORY / "tests/python", *sys.path[1:]])
            ),
            "DJANGO_SETTINGS_MODULE": "harness.settings",
            "HARNESS_DATABASE": database,
            "HARNESS_APPS": "",
            "HARNESS_SILENCED": "",
        }
        sent = [(app, self.struct(app, cls), text) for app, cls, text in jobs]
        command = [sys.executable, HERE / "store.py"]
        done = succeed(command, input=json.dumps(sent), cwd=project, env=environment)
        return json.loads(done.stdout)
