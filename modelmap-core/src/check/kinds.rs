//! The rules for the options of one kind of column.

use super::Verdict;
use crate::column::Column;
use crate::konst;
use crate::registry::{Limit, Mapping};
use crate::schema::{FieldOption, Value};

pub const fn text(column: &Column, mapping: &Mapping) -> Verdict {
    if mapping.is("CharField") && column.max_length(mapping).is_none() && column.custom_class().is_none() {
        fail!(
            column.site(FieldOption::Field),
            "a `CharField` needs `max_length` (fields.E120); add it, or remove `field`"
        );
    }
    if let (Limit::OneCharacter, Some(2..)) = (column.limit(), column.count(FieldOption::MaxLength)) {
        fail!(
            column.site(FieldOption::MaxLength),
            "a `char` holds one character; remove `max_length`, or use `String`"
        );
    }
    if matches!(column.flag(FieldOption::AllowFiles), Some(false)) && !column.is(FieldOption::AllowFolders) {
        fail!(
            column.site(FieldOption::AllowFiles),
            "a path must allow files or folders (fields.E140); add `allow_folders`"
        );
    }
    Ok(())
}

pub const fn precision(column: &Column) -> Verdict {
    let (digits, places) = column.precision();
    if places > digits && column.custom_class().is_none() {
        if column.has(FieldOption::DecimalPlaces) {
            fail!(
                column.site(FieldOption::DecimalPlaces),
                "`decimal_places` is more than `max_digits` (fields.E134); raise `max_digits`, which counts the places too"
            );
        }
        fail!(
            column.site(FieldOption::MaxDigits),
            "`max_digits` is less than the default number of places (fields.E134); give `decimal_places` too"
        );
    }
    Ok(())
}

pub const fn clock(column: &Column) -> Verdict {
    if column.is(FieldOption::AutoNow) as u8
        + column.is(FieldOption::AutoNowAdd) as u8
        + column.has(FieldOption::Default) as u8
        > 1
    {
        let key =
            if column.has(FieldOption::Default) { FieldOption::Default } else { FieldOption::AutoNowAdd };
        fail!(
            column.site(key),
            "`auto_now`, `auto_now_add` and `default` exclude each other (fields.E160); keep one"
        );
    }
    Ok(())
}

pub const fn address(column: &Column) -> Verdict {
    if column.is(FieldOption::Blank) && !column.nullable() {
        fail!(
            column.site(FieldOption::Blank),
            "a blank address is stored as NULL (fields.E150); make the type an `Option`"
        );
    }
    let of_type = if let Limit::Protocol(protocol) = column.limit() { protocol } else { "" };
    let protocol = match column.value(FieldOption::Protocol) {
        Some(Value::Name(given))
            if of_type.is_empty() || given.len() == 4 && given.as_bytes()[3] == of_type.as_bytes()[3] =>
        {
            given
        }
        Some(_) => fail!(
            column.site(FieldOption::Protocol),
            "this type holds only ",
            of_type,
            " addresses; remove `protocol`, or use `IpAddr`"
        ),
        None if of_type.is_empty() => "both",
        None => of_type,
    };
    if column.is(FieldOption::UnpackIpv4) && !konst::equal(protocol, "both") {
        fail!(
            column.site(FieldOption::UnpackIpv4),
            "`unpack_ipv4` needs a field for both protocols; use `IpAddr`, or remove it"
        );
    }
    Ok(())
}
