//! Unpacks a declaration. Each step mirrors one in `write.rs`, and hands on what is left.
//!
//! No struct here ends in `..`, so a part that is added to the schema cannot be left at a default.

use super::{Packed, extra, tag};
use crate::schema::{
    Databases, Field, FieldOption, Flatten, Identity, Line, ModelDecl, ModelKind, Setting, Site, Value,
};

#[derive(Clone, Copy)]
pub struct Reader {
    texts: &'static str,
    bytes: &'static [u8],
}

impl Reader {
    pub const fn new((texts, bytes, _): Packed) -> Self {
        Self { texts, bytes }
    }

    const fn text(&mut self) -> &'static str {
        let (text, rest) = self.texts.split_at(self.number() as usize);
        self.texts = rest;
        text
    }

    const fn number(&mut self) -> u64 {
        let [byte, rest @ ..] = self.bytes else { panic!("modelmap lost a number; please report this") };
        self.bytes = rest;
        match *byte {
            last @ ..0x80 => last as u64,
            more => (more ^ 0x80) as u64 | self.number() << 7,
        }
    }

    const fn hash(&mut self) -> u64 {
        let [a, b, c, d, e, f, g, h, rest @ ..] = self.bytes else {
            panic!("modelmap lost a hash; please report this")
        };
        self.bytes = rest;
        u64::from_le_bytes([*a, *b, *c, *d, *e, *f, *g, *h])
    }

    pub const fn identity(mut self) -> (Identity, u64, Self) {
        let identity = Identity {
            app: self.text(),
            name: self.text(),
            dotted: self.text(),
            lower: self.text(),
            table: self.text(),
            kind: ModelKind::ALL[self.number() as usize],
            label: self.hash(),
        };
        (identity, self.hash(), self)
    }

    /// The settings of all fields, one field after another.
    pub const fn settings<const N: usize>(mut self, values: &[Value]) -> ([Setting; N], Self) {
        let mut settings = [Setting { key: FieldOption::Null, site: 0, value: Value::None }; N];
        let (count, mut index, mut spelt_out) = (self.number() as usize, 0, 0);
        while index < count {
            settings[index] = Setting {
                key: FieldOption::ALL[self.number() as usize],
                site: self.number() as Site,
                value: match self.number() {
                    tag::FALSE => Value::Bool(false),
                    tag::TRUE => Value::Bool(true),
                    tag::INT => Value::Int(self.number() as i128),
                    tag::PROSE => Value::Prose(self.text()),
                    tag::CODE => Value::Code(self.text()),
                    tag::MODEL => Value::Model(self.number() as usize),
                    tag::SPELT_OUT.. => {
                        spelt_out += 1;
                        values[spelt_out - 1]
                    }
                },
            };
            index += 1;
        }
        (settings, self)
    }

    /// The fields, and how many there are.
    pub const fn fields<const N: usize>(
        mut self,
        mut settings: &'static [Setting],
    ) -> ([Field; N], usize, Self) {
        let mut fields = [Field::new("", 0, 0, 0); N];
        let (count, mut index) = (self.number() as usize, 0);
        while index < count {
            let (rust, ty, line, site) =
                (self.text(), self.number() as usize, Line(self.number() as u32), self.number() as Site);
            let (mut own, mut keys) = (&[] as &[Setting], 0);
            if let count @ 1.. = self.number() {
                (own, settings) = settings.split_at(count as usize);
                each!(setting in own => { keys |= setting.key.bit(); });
            }
            let extras = self.number();
            let (name, stem) =
                if extras & extra::NAMES != 0 { (self.text(), self.text()) } else { (rust, "") };
            let flatten = if extras & extra::ALWAYS_FLATTENED != 0 {
                Flatten::Always(self.number() as usize)
            } else if extras & extra::FLATTENED_IF_BASE != 0 {
                Flatten::IfBase(self.number() as usize)
            } else {
                Flatten::No
            };
            fields[index] = Field { rust, name, stem, ty, flatten, line, site, keys, settings: own };
            index += 1;
        }
        (fields, count, self)
    }

    pub const fn declaration(mut self, fields: &'static [Field], rest: &ModelDecl) -> ModelDecl {
        ModelDecl {
            rust: self.text(),
            package: self.text(),
            doc: self.text(),
            line: Line(self.number() as u32),
            site: self.number() as Site,
            managed: self.number() != 0,
            constrained: self.number() != 0,
            databases: Databases(self.number() as u8),
            may_clash: self.number() != 0,
            inherited: self.number(),
            fields,
            renamed_from: rest.renamed_from,
            beside: rest.beside,
            hand_written: rest.hand_written,
            wire: rest.wire,
            mixins: rest.mixins,
            extends: rest.extends,
            attributes: rest.attributes,
            indexes: rest.indexes,
            constraints: rest.constraints,
            display: rest.display,
            admin: rest.admin,
            imports: rest.imports,
            hiding: rest.hiding,
        }
    }
}
