//! An enum of each type of value, in Rust and in the database.

use modelmap::{DjangoChoices, DjangoModel};

use crate::support::{Project, models, on_every_database};

#[derive(DjangoChoices, Debug, PartialEq)]
#[django(rename_all = "snake_case")]
pub enum Status {
    #[django(default)]
    Draft,
    #[django(label = "Being read")]
    InReview,
}

#[derive(DjangoChoices, Debug, PartialEq)]
#[repr(i16)]
enum Level {
    #[django(default)]
    Off = -1,
    Low = 10,
    Mid,
}

#[derive(DjangoChoices)]
enum BeyondSmall {
    #[django(default)]
    Least = -32769,
    Zero = 0,
}

#[derive(DjangoChoices)]
#[repr(u64)]
enum Wide {
    Zero = 0,
    #[django(default)]
    Half = 1 << 63,
    Full = u64::MAX,
}

#[derive(DjangoChoices)]
enum SignedWide {
    #[django(value = -9_223_372_036_854_775_809, default)]
    Least,
    #[django(value = -1)]
    MinusOne,
    #[django(value = 255)]
    Byte,
}

#[derive(DjangoChoices, Debug, PartialEq)]
pub enum Rate {
    #[django(value = 0.1, default)]
    Low,
    #[django(value = -2, label = "Below zero")]
    Negative,
}

#[derive(DjangoChoices)]
#[django(value_type = "decimal")]
pub enum Price {
    #[django(value = "1.5", default)]
    Cheap,
    #[django(value = "120.25", label = "Very dear")]
    Dear,
}

#[derive(DjangoChoices)]
#[django(value_type = "date")]
pub enum Day {
    #[django(value = "2030-01-31", default)]
    Launch,
    #[django(value = "1999-12-31", label = "The eve")]
    Eve,
}

#[derive(DjangoChoices)]
#[django(value_type = "time")]
pub enum Hour {
    #[django(value = "09:30:00", default)]
    Open,
    #[django(value = "23:59:59.5", label = "Last orders")]
    Close,
}

#[derive(DjangoChoices)]
#[django(value_type = "datetime")]
pub enum Moment {
    #[django(value = "2030-01-31T09:30:00Z", default)]
    Start,
    #[django(value = "2030-02-01T00:00:00+02:00", label = "The end")]
    End,
}

#[derive(DjangoChoices)]
#[django(value_type = "duration")]
pub enum Span {
    #[django(value = "PT1H30M", default)]
    Match,
    #[django(value = "P7D", label = "One week")]
    Week,
}

#[derive(DjangoChoices)]
#[django(empty_label = "(unknown)")]
enum Medium {
    #[django(group = "Audio")]
    Vinyl,
    Other,
    #[django(group = "Audio", label = "CD")]
    Cd,
}

#[derive(DjangoChoices)]
enum Reserved {
    #[django(default)]
    None,
    Name,
    Label,
    Choices,
    True,
    _2D,
}

macro_rules! every_enum {
    ($name:ident $(, $option:ident)?) => {
        every_enum!(@ $name, #[django($($option)?)]);
    };
    (@ $name:ident, #[$options:meta]) => {
        #[derive(DjangoModel)]
        #[django(app_label = "kinds")]
        struct $name {
            #[$options] text: Status,
            #[$options] level: Level,
            #[$options] beyond_small: BeyondSmall,
            #[$options] #[django(db_default = Wide::Half)] wide: Wide,
            #[$options] signed_wide: SignedWide,
            #[$options] rate: Rate,
            #[$options] price: Price,
            #[$options] day: Day,
            #[$options] hour: Hour,
            #[$options] moment: Moment,
            #[$options] span: Span,
            #[$options] grouped: Option<Medium>,
            #[$options] reserved: Reserved,
        }
    };
}

every_enum!(Plain);
every_enum!(Coerced, coerce);

on_every_database!(members_are_stored_and_nothing_else, |database| {
    Project::new("enum-values", database).export(models![Plain, Coerced]).verify("enums/values.py");
});

#[test]
fn variants_convert_to_and_from_their_values() {
    assert_eq!(Level::CHOICES, [(-1_i16, "Off"), (10, "Low"), (11, "Mid")]);
    assert_eq!(Level::VARIANTS, [Level::Off, Level::Low, Level::Mid]);
    assert_eq!(Level::from_value(12).unwrap_err().to_string(), "12 is not a value of `Level`");
    assert_eq!((Status::InReview.value(), Status::InReview.label()), ("in_review", "Being read"));
    assert_eq!(Status::from_value(&String::from("draft")), Ok(Status::Draft));
    assert_eq!(Rate::from_value(-2.0), Ok(Rate::Negative));
    assert_eq!((Wide::Full.value(), SignedWide::Least.value()), (u64::MAX, i128::from(i64::MIN) - 1));
    assert_eq!((Price::Dear.value(), Span::Week.value()), ("120.25", "P7D"));
}

#[test]
fn a_text_value_is_what_rust_would_write() {
    #[derive(DjangoChoices, serde::Serialize)]
    #[serde(rename_all = "snake_case")]
    #[allow(clippy::upper_case_acronyms, reason = "serde splits an acronym into letters")]
    enum Format {
        CSV,
        Mp3File,
        #[serde(rename = "text")]
        Plain,
    }

    assert_eq!(
        Format::CHOICES.iter().map(|choice| choice.0).collect::<Vec<_>>(),
        ["c_s_v", "mp3_file", "text"]
    );
    for format in Format::VARIANTS {
        assert_eq!(serde_json::to_value(format).unwrap(), format.value());
    }
}
