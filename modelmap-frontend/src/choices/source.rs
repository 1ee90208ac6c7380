//! The Python of a choices enum.

use super::Member;
use super::storage::Storage;
use super::values::{Stored, StoredType};
use crate::case;
use crate::context::Context;
use modelmap_core::registry::Kind;
use modelmap_core::{django, python};

/// Stands for the field's name in a mask's condition. No literal holds it unescaped.
const FIELD: &str = "\0";

pub struct Class<'a> {
    pub name: &'a str,
    pub doc: &'a str,
    pub stored_type: &'a StoredType,
    pub members: &'a [Member<'a>],
    pub values: &'a [Stored],
    pub storage: &'a Storage,
    pub empty_label: Option<String>,
    pub is_flags: bool,
}

impl Class<'_> {
    pub fn source(&self, cx: &Context) -> String {
        let bases = match self.stored_type {
            _ if self.is_flags => "models.Choices, enum.IntFlag",
            StoredType::Text => "models.TextChoices",
            StoredType::Integer(_) => "models.IntegerChoices",
            StoredType::Float => "float, models.Choices",
            StoredType::Decimal => "decimal.Decimal, models.Choices",
            StoredType::Date => "datetime.date, models.Choices",
            StoredType::Time => "datetime.time, models.Choices",
            StoredType::DateTime => "datetime.datetime, models.Choices",
            StoredType::Duration => "datetime.timedelta, models.Choices",
        };
        let mut source = django::statement(0, &format!("class {}({bases}):", self.name));
        let doc = python::docstring(self.doc);
        if !doc.is_empty() {
            source += &(doc + "\n");
        }
        for (member, value) in self.members.iter().zip(self.values) {
            let mut line = format!("{} = {}", member.name, value.arguments);
            // Outside ASCII, Python's title case has rules of its own.
            if cx.translate || member.label != case::title(&member.name) || !member.name.is_ascii() {
                line += &format!(", {}", cx.prose(&member.label));
            }
            source += &django::statement(4, &line);
        }
        if let Some(label) = &self.empty_label {
            source += "\n";
            source += &django::statement(4, &format!("__empty__ = {}", cx.prose(label)));
        }
        // Forms and database drivers call `str`, and only Django's own two classes then give the value.
        if !matches!(self.stored_type, StoredType::Text | StoredType::Integer(_)) {
            source += "\n";
            source += &django::statement(4, "def __str__(self):");
            source += &django::statement(8, "return str(self.value)");
        }
        source
    }

    /// A `Choices` class has no groups, so with groups the field lists the members itself.
    pub fn choices_argument(&self, cx: &Context) -> String {
        if self.members.iter().all(|member| member.group.is_none()) {
            return format!("{}.choices", self.name);
        }
        let pair = |member: &Member<'_>| format!("({0}.{1}.value, {0}.{1}.label)", self.name, member.name);
        let mut entries: Vec<_> =
            self.empty_label.iter().map(|_| format!("(None, {}.__empty__)", self.name)).collect();
        let mut written = Vec::new();
        for member in self.members {
            match &member.group {
                None => entries.push(pair(member)),
                Some(group) if !written.contains(&group) => {
                    let pairs: Vec<_> =
                        self.members.iter().filter(|other| other.group == member.group).map(pair).collect();
                    entries.push(format!("({}, [{}])", cx.prose(group), pairs.join(", ")));
                    written.push(group);
                }
                Some(_) => {}
            }
        }
        format!("[{}]", entries.join(", "))
    }

    pub fn allowed_values(&self) -> String {
        if self.storage.kind == Kind::WideInt {
            let values: Vec<_> =
                self.values.iter().map(|value| hex_bytes(&self.storage.bytes(value.integer()))).collect();
            format!("[{}]", values.join(", "))
        } else if self.empty_label.is_some() {
            // `values` would start with `None`, and `IN (NULL, ...)` refuses nothing.
            format!("list({})", self.name)
        } else {
            format!("{}.values", self.name)
        }
    }

    /// The condition that a value has no bits but the flags', cut where the field's name goes.
    pub fn mask_condition(&self) -> Vec<String> {
        let mask = self.storage.range.1;
        let condition = match self.storage.kind {
            _ if !self.is_flags => return Vec::new(),
            Kind::WideInt => self.bytewise_mask(mask),
            _ => format!("models.Q({FIELD}=models.F(\"{FIELD}\").bitand({mask}))"),
        };
        condition.split(FIELD).map(str::to_owned).collect()
    }

    /// No database has bit operators for binary values, but each can compare one byte.
    fn bytewise_mask(&self, mask: i128) -> String {
        let mut parts = vec![format!(
            "models.lookups.Exact(models.functions.Length(\"{FIELD}\"), {})",
            self.storage.length
        )];
        for (index, byte) in
            self.storage.bytes(mask).into_iter().enumerate().filter(|(_, byte)| *byte != 0xff)
        {
            let allowed: Vec<_> =
                (0..=byte).filter(|bits| bits & !byte == 0).map(|bits| hex_bytes(&[bits])).collect();
            let part = format!(
                "models.functions.Substr(\"{FIELD}\", {}, 1, output_field=models.BinaryField())",
                index + 1
            );
            parts.push(format!("models.lookups.In({part}, [{}])", allowed.join(", ")));
        }
        format!("models.Q({})", parts.join(", "))
    }
}

fn hex_bytes(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.iter().map(|byte| format!("\\x{byte:02x}")).collect::<String>())
}
