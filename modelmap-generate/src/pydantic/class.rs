//! One class as text: the names of its attributes, and a layout that `ruff format` keeps.

use super::{IMPORTS, VOCABULARY};
use modelmap_core::schema::WireFlags;
use modelmap_core::{django, python};

const WIDTH: usize = 88;

/// The attributes of Pydantic's `BaseModel` and of modelmap's base classes.
const RESERVED: &str = "construct copy dict from_django from_django_many from_orm json model_computed_fields \
    model_config model_construct model_copy model_dump model_dump_json model_extra model_fields \
    model_fields_set model_json_schema model_parametrized_name model_post_init model_rebuild model_validate \
    model_validate_json model_validate_strings mro parse_file parse_obj parse_raw register save schema \
    schema_json to_django update_forward_refs validate";

#[derive(Default)]
pub struct Class {
    pub name: String,
    pub base: &'static str,
    /// The docstring, indented and with its line end.
    pub doc: String,
    pub denies_unknown: bool,
    /// Assignments to the class's own variables.
    pub settings: Vec<String>,
    pub attributes: Vec<Attribute>,
}

pub struct Attribute {
    /// The name in Rust, and once it is in a class, in Python.
    pub name: String,
    pub annotation: String,
    /// The key that serde writes, then those that it reads if they are others.
    pub keys: Option<(&'static str, &'static [&'static str])>,
    pub default: Option<Default>,
    /// The other arguments of `Field`.
    pub arguments: Vec<String>,
    pub flags: WireFlags,
}

pub enum Default {
    Value(String),
    Factory(&'static str),
}

impl Attribute {
    pub fn new(name: &str, annotation: String) -> Self {
        let (name, flags) = (name.to_owned(), WireFlags::NONE);
        Self { name, annotation, keys: None, default: None, arguments: Vec::new(), flags }
    }

    /// The attribute for a tag. Its key is any text, of which Python may refuse or respell all but ASCII.
    pub fn tag(key: &'static str, annotation: String, default: Option<Default>) -> Self {
        let name = if key.is_ascii() { key } else { "tag" };
        Self { keys: Some((key, &[])), default, ..Self::new(name, annotation) }
    }

    fn has_key(&self, key: &str) -> bool {
        self.keys.is_some_and(|(written, reads)| written == key || reads.contains(&key))
    }

    fn is_skipped(&self) -> bool {
        self.flags.has(WireFlags::SKIP_SERIALIZING) && self.flags.has(WireFlags::SKIP_DESERIALIZING)
    }

    /// The text after `=`, if there is any.
    fn value(&self) -> Option<String> {
        let mut arguments = match self.keys {
            // Python respells some names, such as `µs`, and a key must stay as it is.
            Some((written, [])) if written != self.name || !written.is_ascii() => {
                vec![format!("alias={}", python::string(written))]
            }
            Some((written, reads @ [_, ..])) => {
                // What serde writes is accepted even where serde itself reads another key.
                let keys = reads.iter().chain(Some(&written).filter(|key| !reads.contains(key)));
                let keys: Vec<_> = keys.map(|key| python::string(key)).collect();
                vec![
                    format!("validation_alias=pydantic.AliasChoices({})", keys.join(", ")),
                    format!("serialization_alias={}", python::string(written)),
                ]
            }
            _ => Vec::new(),
        };
        arguments.extend(self.arguments.iter().cloned());
        match &self.default {
            Some(Default::Value(value)) if arguments.is_empty() => return Some(value.clone()),
            Some(Default::Value(value)) => arguments.insert(0, format!("default={value}")),
            Some(Default::Factory(factory)) => arguments.insert(0, format!("default_factory={factory}")),
            None => {}
        }
        (!arguments.is_empty()).then(|| format!("pydantic.Field({})", arguments.join(", ")))
    }
}

impl Class {
    pub fn new(name: String, base: &'static str) -> Self {
        Self { name, base, ..Self::default() }
    }

    pub fn root(name: String, root: Attribute) -> Self {
        Self { attributes: vec![root], ..Self::new(name, "mm.Root") }
    }

    /// Adds the attribute under a name that Python and Pydantic allow, and gives that name.
    pub fn push(&mut self, mut attribute: Attribute) -> String {
        let plain = |c: char| if c.is_alphanumeric() { c } else { '_' };
        let mut name: String = attribute.name.chars().map(plain).collect();
        // Pydantic takes a leading `_` for private, and a capital could hide a class.
        if !name.starts_with(|c: char| c.is_alphabetic() && !c.is_uppercase()) {
            name = format!("field_{}", name.trim_start_matches('_'));
        }
        while python::is_keyword(&name)
            || RESERVED.split(' ').any(|reserved| reserved == name)
            || name.strip_suffix('_').is_some_and(|stem| VOCABULARY.contains(&stem))
            || self.attributes.iter().any(|other| other.name == name)
            // A flattened field passes through its name, which must not be the key of another.
            || (attribute.flags.has(WireFlags::FLATTEN) && self.attributes.iter().any(|other| other.has_key(&name)))
        {
            name += "_field";
        }
        attribute.name.clone_from(&name);
        self.attributes.push(attribute);
        name
    }

    pub fn source(&self) -> String {
        let flattened = self.names_where(|attribute| attribute.flags.has(WireFlags::FLATTEN));
        let skipped = self.names_where(Attribute::is_skipped);
        let reshaping = WireFlags::FLATTEN.and(WireFlags::EXCLUDE).and(WireFlags::SKIP_SERIALIZING);
        let is_reshaped = self.attributes.iter().any(|attribute| attribute.flags.has(reshaping));
        let bases = match self.base {
            "mm.Model" if is_reshaped => "mm.Model, mm.Reshaped",
            "mm.Schema" if is_reshaped => "mm.Reshaped",
            base => base,
        };
        let mut settings = self.settings.clone();
        settings.extend(flattened.map(|names| format!("__flatten__ = {names}")));
        settings.extend(skipped.map(|names| format!("__skip__ = {names}")));
        if self.denies_unknown {
            settings.push("model_config = pydantic.ConfigDict(extra=\"forbid\")".to_owned());
        }
        let settings = settings.iter().map(|setting| django::statement(4, &self.unhidden(setting)));
        let attributes = self.attributes.iter().map(|attribute| self.line(attribute));
        let mut parts = vec![self.doc.clone(), settings.collect(), attributes.collect()];
        parts.retain(|part| !part.is_empty());
        let body = if parts.is_empty() { "    pass\n".to_owned() } else { parts.join("\n") };
        django::statement(0, &format!("class {}({bases}):", self.name)) + &body
    }

    /// A tuple of names, unless it would be empty.
    fn names_where(&self, test: impl Fn(&Attribute) -> bool) -> Option<String> {
        let chosen = self.attributes.iter().filter(|attribute| test(attribute));
        match &chosen.map(|attribute| python::string(&attribute.name)).collect::<Vec<_>>()[..] {
            [] => None,
            [only] => Some(format!("({only},)")),
            names => Some(format!("({})", names.join(", "))),
        }
    }

    fn line(&self, attribute: &Attribute) -> String {
        let head = format!("{}: {}", attribute.name, self.unhidden(&attribute.annotation));
        let value = attribute.value().map(|value| self.unhidden(&value));
        let flat = value.as_ref().map_or_else(|| head.clone(), |value| format!("{head} = {value}"));
        // A default that is a string may hold the same word.
        let call = value.as_ref().filter(|value| !value.starts_with(['"', '\'']));
        let opening = call.and_then(|call| call.find("Field(")).map(|at| at + "Field(".len());
        let first_line = opening.map_or(flat.len(), |opening| head.len() + " = ".len() + opening);
        if 4 + django::width(&flat.as_bytes()[..first_line], WIDTH) <= WIDTH {
            return django::statement(4, &flat);
        }
        // How ruff splits an annotation depends on the value, so it is told to leave this one alone.
        let annotation = &head[attribute.name.len() + 2..];
        let wrapped = django::statement(8, &format!("[{annotation}]"));
        let lines: Vec<_> = wrapped.lines().collect();
        let annotation = match &lines[..] {
            [_, inner @ .., _] => inner.iter().map(|line| &line[4..]).collect::<Vec<_>>().join("\n"),
            _ => format!("        {annotation}"),
        };
        let annotation = annotation.strip_suffix(',').unwrap_or(&annotation);
        let close = value.map_or_else(|| "_".to_owned(), |value| format!("_ = {value}"));
        let close = django::statement(4, &close).replacen('_', ")", 1);
        format!("    {}: (\n{annotation}\n{}  # fmt: skip\n", attribute.name, close.trim_end())
    }

    /// The code with another way to each name that one of the class's fields hides.
    fn unhidden(&self, code: &str) -> String {
        let is_hidden = |name: &str| self.attributes.iter().any(|attribute| attribute.name == name);
        let (mut out, mut done) = (String::new(), 0);
        for (end, name) in placed_names(code) {
            if !VOCABULARY.contains(&name) || !is_hidden(name) {
                continue;
            }
            out += &code[done..end - name.len()];
            out += &if IMPORTS.iter().copied().flatten().any(|(module, _)| *module == name) {
                format!("{name}_")
            } else {
                format!("{}.{name}", self.unhidden("builtins"))
            };
            done = end;
        }
        out + &code[done..]
    }
}

/// The names that the code reads, each with the offset of its end. A field's own name is not one.
pub fn placed_names(code: &str) -> Vec<(usize, &str)> {
    // The last name of an annotation stands before `=` without being assigned to.
    let masked = code.replace(" = ", " + ");
    let places = python::root_names(&masked).map(|name| {
        let start = name.as_ptr().addr() - masked.as_ptr().addr();
        (start + name.len(), &code[start..start + name.len()])
    });
    places.filter(|(end, _)| !code[*end..].starts_with(':')).collect()
}

pub fn used_names(code: &str) -> impl DoubleEndedIterator<Item = &str> {
    placed_names(code).into_iter().map(|(_, name)| name)
}

pub fn alias(name: &str, annotation: &str) -> String {
    django::statement(0, &format!("{name} = {annotation}"))
}
