//! Finds the models and fields that one `models.py` has and the next lacks.
//!
//! It reads only the layout that modelmap writes, so it needs no Python parser.

#[derive(Default)]
struct Class<'a> {
    name: &'a str,
    bases: Vec<&'a str>,
    fields: Vec<&'a str>,
    is_abstract: bool,
}

/// Each loss in words, such as "the field `Post.title`".
pub fn between(old: &str, new: &str) -> Vec<String> {
    let (old, new) = (classes(old), classes(new));
    let mut losses = Vec::new();
    for before in old.iter().filter(|class| class.is_table()) {
        let Some(after) = new.iter().find(|class| class.name == before.name && class.is_table()) else {
            losses.push(format!("the model `{}`", before.name));
            continue;
        };
        let kept = after.all_fields(&new);
        let lost = before.all_fields(&old).into_iter().filter(|field| !kept.contains(field));
        losses.extend(lost.map(|field| format!("the field `{}.{field}`", before.name)));
    }
    losses
}

impl<'a> Class<'a> {
    fn is_table(&self) -> bool {
        const OTHER_BASES: [&str; 4] =
            ["models.Choices", "models.TextChoices", "models.IntegerChoices", "CustomField"];
        !self.is_abstract && !self.bases.iter().any(|base| OTHER_BASES.contains(base))
    }

    /// With those of its abstract bases, since a field that moves to one keeps its column.
    fn all_fields(&self, file: &[Self]) -> Vec<&'a str> {
        let mut fields = self.fields.clone();
        let mut bases = self.bases.clone();
        // A base stands before the classes that use it.
        for class in file.iter().rev().filter(|class| class.is_abstract) {
            if bases.contains(&class.name) {
                fields.extend(&class.fields);
                bases.extend(&class.bases);
            }
        }
        fields
    }
}

fn classes(source: &str) -> Vec<Class<'_>> {
    let mut classes: Vec<Class<'_>> = Vec::new();
    let (mut in_header, mut in_docstring) = (false, false);
    for mut line in source.lines() {
        if in_docstring || line.starts_with("    \"\"\"") {
            let quotes = line.replace("\\\\", "").replace("\\\"", "").matches("\"\"\"").count();
            in_docstring ^= quotes % 2 == 1;
            continue;
        }
        if let Some((name, bases)) = line.strip_prefix("class ").and_then(|rest| rest.split_once('(')) {
            classes.push(Class { name, ..Class::default() });
            (line, in_header) = (bases, true);
        }
        let Some(class) = classes.last_mut() else { continue };
        if in_header {
            class.bases.extend(line.split([',', ' ', ')', ':']).filter(|base| !base.is_empty()));
            in_header = !line.ends_with(':');
        } else {
            class.is_abstract |= line == "        abstract = True";
            class.fields.extend(field_name(line));
        }
    }
    classes
}

fn field_name(line: &str) -> Option<&str> {
    const WITHOUT_DATA: [&str; 5] =
        ["Manager", "as_manager", "GenericForeignKey", "GenericRelation", "CompositePrimaryKey"];
    let (name, value) = line.strip_prefix("    ")?.split_once(" = ")?;
    let (callee, _) = value.split_once('(')?;
    (!name.contains(' ') && !WITHOUT_DATA.iter().any(|ending| callee.ends_with(ending))).then_some(name)
}
