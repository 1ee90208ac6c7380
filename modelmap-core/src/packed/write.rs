//! Packs a declaration, in the order in which `read.rs` takes it apart.

use super::{extra, tag};
use crate::hash;
use crate::schema::{Field, Flatten, Identity, ModelDecl, Setting, Value};

/// The constants of [`Declared`](super::Declared) that do not name a type.
#[derive(Default)]
pub struct Packing {
    pub texts: String,
    pub bytes: Vec<u8>,
    pub values: Vec<Value>,
    pub setting_count: usize,
}

/// Packs all but the file, and the parts that `Reader::declaration` takes from `Declared::REST`.
pub fn pack(identity: &Identity, decl: &ModelDecl) -> Packing {
    let mut out = Packing::default();
    out.identity(identity);
    out.setting_count = decl.fields.iter().map(|field| field.settings.len()).sum();
    out.number(out.setting_count as u64);
    for field in decl.fields {
        field.settings.iter().for_each(|setting| out.setting(setting));
    }
    out.number(decl.fields.len() as u64);
    decl.fields.iter().for_each(|field| out.field(field));
    out.declaration(decl);
    out
}

// The patterns have no `..`, so a part that is added to the schema cannot be left out here.
impl Packing {
    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    fn numbers(&mut self, numbers: &[u64]) {
        each!(number in numbers => { self.number(*number); });
    }

    fn texts(&mut self, texts: &[&str]) {
        each!(text in texts => {
            self.number(text.len() as u64);
            self.texts.push_str(text);
        });
    }

    fn identity(&mut self, identity: &Identity) {
        let Identity { app, name, dotted, lower, table, kind, label } = *identity;
        self.texts(&[app, name, dotted, lower, table]);
        self.number(kind as u64);
        self.bytes.extend_from_slice(&label.to_le_bytes());
        self.bytes.extend_from_slice(&hash::of(identity).to_le_bytes());
    }

    fn setting(&mut self, &Setting { key, site, value }: &Setting) {
        self.numbers(&[key as u64, site.into()]);
        match value {
            Value::Bool(flag) => self.number(if flag { tag::TRUE } else { tag::FALSE }),
            Value::Int(number) if u64::try_from(number).is_ok() => self.numbers(&[tag::INT, number as u64]),
            Value::Model(slot) => self.numbers(&[tag::MODEL, slot as u64]),
            Value::Prose(text) | Value::Code(text) => {
                self.number(if matches!(value, Value::Prose(_)) { tag::PROSE } else { tag::CODE });
                self.texts(&[text]);
            }
            _ => {
                self.number(tag::SPELT_OUT);
                self.values.push(value);
            }
        }
    }

    fn field(&mut self, field: &Field) {
        let Field { rust, name, stem, ty, flatten, line, site, keys: _, settings } = *field;
        let has_names = name != rust || !stem.is_empty();
        let (flattened, base) = match flatten {
            Flatten::No => (0, None),
            Flatten::Always(base) => (extra::ALWAYS_FLATTENED, Some(base)),
            Flatten::IfBase(base) => (extra::FLATTENED_IF_BASE, Some(base)),
        };
        let extras = flattened | if has_names { extra::NAMES } else { 0 };
        self.texts(&[rust]);
        self.numbers(&[ty as u64, line.0.into(), site.into(), settings.len() as u64, extras]);
        if has_names {
            self.texts(&[name, stem]);
        }
        if let Some(base) = base {
            self.number(base as u64);
        }
    }

    fn declaration(&mut self, decl: &ModelDecl) {
        // The derive spells out the parts that are left unnamed here, as `Declared::REST`.
        let ModelDecl {
            rust,
            package,
            line,
            site,
            doc,
            managed,
            constrained,
            databases,
            may_clash,
            inherited,
            fields: _,
            renamed_from: _,
            beside: _,
            hand_written: _,
            wire: _,
            mixins: _,
            extends: _,
            attributes: _,
            indexes: _,
            constraints: _,
            display: _,
            admin: _,
            imports: _,
            hiding: _,
        } = *decl;
        self.texts(&[rust, package, doc]);
        self.numbers(&[
            line.0.into(),
            site.into(),
            managed.into(),
            constrained.into(),
            databases.0.into(),
            may_clash.into(),
            inherited,
        ]);
    }
}
