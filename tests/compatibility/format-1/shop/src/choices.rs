use modelmap::DjangoChoices;
use serde::{Deserialize, Serialize};

/// Where an order stands.
#[derive(DjangoChoices, Serialize, Deserialize, Clone, Copy, Debug, PartialEq)]
#[django(rename_all = "snake_case", max_length = 16, empty_label = "(none)", gettext_lazy)]
pub enum Status {
    #[django(default)]
    Draft,
    #[django(label = "On its way", group = "Open")]
    InTransit,
    #[django(value = "done", rename = "FINISHED")]
    Delivered,
}

#[derive(DjangoChoices, Serialize, Deserialize, Clone, Copy, Debug, PartialEq)]
#[serde(rename_all = "kebab-case")]
#[django(rename = "GarmentSize")]
pub enum Size { ExtraSmall, #[serde(rename = "L")] Large }

#[derive(DjangoChoices, Serialize, Deserialize, Clone, Copy, Debug, PartialEq)]
#[repr(i16)]
pub enum Level { Off = -1, Low = 10, Mid }

#[enumflags2::bitflags]
#[derive(DjangoChoices, Serialize, Deserialize, Clone, Copy, Debug, PartialEq)]
#[django(flags)]
#[repr(u8)]
pub enum Access { Read = 1, Write = 2, Share = 8 }

#[derive(DjangoChoices)]
#[django(flags, boundary = "keep", bit_length = 20, coerce)]
pub enum Extra { Wrap = 1, Card = 4 }

#[derive(DjangoChoices)]
#[django(flags, boundary = "conform")]
pub enum Conforming { One = 1 }

#[derive(DjangoChoices)]
#[django(flags, boundary = "eject", strict = false)]
pub enum Ejecting { One = 1 }

#[derive(DjangoChoices)]
#[django(serde_repr)]
#[repr(u128)]
pub enum Huge { One = 1, Far = 1 << 100 }

#[derive(DjangoChoices)]
pub enum Rate { #[django(value = 0.5)] Half, #[django(value = 1.5)] Extra }

#[derive(DjangoChoices)]
#[django(value_type = "decimal", max_digits = 6, decimal_places = 2)]
pub enum Fee { #[django(value = "1.50")] Low, #[django(value = "120.25")] High }

#[derive(DjangoChoices)]
#[django(value_type = "date")]
pub enum Day { #[django(value = "2030-01-31")] Launch }

#[derive(DjangoChoices)]
#[django(value_type = "time")]
pub enum Hour { #[django(value = "09:30:00")] Open }

#[derive(DjangoChoices)]
#[django(value_type = "datetime")]
pub enum Moment { #[django(value = "2030-01-31T09:30:00Z")] Start }

#[derive(DjangoChoices)]
#[django(value_type = "duration")]
pub enum Term { #[django(value = "P7D")] Week }
