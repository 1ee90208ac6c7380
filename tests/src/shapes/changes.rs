//! Stored values on their way from one version of a type to the next.

use std::collections::{BTreeMap as Map, BTreeSet as Set};

use enumflags2::BitFlags;
use modelmap::{DjangoChoices, DjangoField, DjangoModel};
use modelmap_core::column::Columns;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::{json_shape, judge};

macro_rules! items {
    ($derive:ident: $($item:item)*) => {
        $(#[derive($derive, Deserialize, PartialEq, Eq, PartialOrd, Ord)] $item)*
    };
}

macro_rules! numbered {
    ($($name:ident { $($(#[$meta:meta])* $variant:ident),* })*) => {$(
        #[derive(DjangoChoices, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
        #[serde(try_from = "i16")]
        #[repr(i16)]
        enum $name { $($(#[$meta])* $variant),* }

        impl TryFrom<i16> for $name {
            type Error = i16;

            fn try_from(number: i16) -> Result<Self, i16> {
                [$(Self::$variant),*].into_iter().nth(number as usize).ok_or(number)
            }
        }
    )*};
}

macro_rules! flags {
    ($($name:ident $variants:tt)*) => {$(
        #[enumflags2::bitflags]
        #[derive(DjangoChoices, Clone, Copy)]
        #[django(flags)]
        #[repr(u8)]
        enum $name $variants
    )*};
}

numbered! {
    Rank { Admin, Editor }
    RankWithOwner { Owner, Admin, Editor }
    RankReplaced { Admin, Guest }
}

flags! {
    Right { Read = 1, Write = 2 }
    RightMoved { Run = 1, Read = 2, #[django(renamed_from = "Write")] Change = 4 }
    RightLess { Read = 1 }
}

items! { DjangoChoices:
    enum Role { Admin, Editor }
    enum RoleMore { Owner, Admin, Editor }
    enum RoleLess { Admin }
    enum RoleOther { Admin, #[serde(other)] Unknown }
    #[serde(rename_all = "lowercase")]
    enum RoleLower { Admin, Editor }
    #[serde(tag = "is")]
    enum RoleTagged { Admin, Editor }
    enum RoleRenamed { Admin, #[django(renamed_from = "Editor")] Writer }
    enum RoleSpeltAlike { Admin, #[serde(rename = "Editor")] Writer }
    enum RoleMerged { #[serde(alias = "Editor")] Admin }
    enum RoleSwapped { #[django(renamed_from = "Editor")] Admin, #[django(renamed_from = "Admin")] Editor }
    enum RoleSwappedMore { #[django(renamed_from = "Editor")] Admin, #[django(renamed_from = "Admin")] Editor, Guest }
}

items! { DjangoField:
    struct Place { city: String, zip: Option<u16> }
    struct PlaceMore { city: String, zip: Option<u32>, floor: Option<u8>, #[serde(default)] tags: Vec<String> }
    struct PlaceRequired { city: String, zip: Option<u16>, tags: Vec<String> }
    struct PlaceLess { city: String }
    #[serde(deny_unknown_fields)]
    struct PlaceClosed { city: String }
    struct PlaceRenamed { city: String, code: Option<u16> }
    struct PlaceAliased { city: String, #[serde(alias = "zip")] code: Option<u16> }
    struct PlaceRespelt { city: String, #[serde(rename = "ZIP")] zip: Option<u16> }
    struct PlaceNested { #[serde(flatten)] inner: PlaceLess, zip: Option<u16> }
    struct Names { first: String, last: String }
    struct NamesSwapped { #[serde(rename = "last")] first: String, #[serde(rename = "first")] last: String }
    struct Sparse { #[serde(skip_serializing_if = "Option::is_none")] n: Option<u8>, m: u8 }
    struct SparseFilled { #[serde(default = "five")] n: Option<u8>, m: u8 }
    struct Seconds { #[serde(with = "chrono::serde::ts_seconds")] at: chrono::DateTime<chrono::Utc>, n: u8 }
    struct Millis { #[serde(with = "chrono::serde::ts_milliseconds")] at: chrono::DateTime<chrono::Utc>, n: u8 }
    struct Team { role: Role, under: Vec<Team> }
    struct TeamLower { role: RoleLower, under: Vec<TeamLower> }
    struct Open { id: u8, #[serde(flatten)] rest: Map<String, Role> }
    struct OpenLower { id: u8, #[serde(flatten)] rest: Map<String, RoleLower> }
    struct Located { id: u8, #[serde(flatten)] place: Option<Place> }
    struct LocatedRequired { id: u8, #[serde(flatten)] place: Option<PlaceRequired> }
    #[serde(tag = "t")]
    enum Event { Hired { role: Role }, Left }
    #[serde(tag = "t")]
    enum EventMore { Moved(Place), Hired { role: RoleMore }, Left }
    #[serde(tag = "t")]
    enum EventLower { Hired { role: RoleLower }, Left }
    #[serde(tag = "t", rename_all = "lowercase")]
    enum EventRespelt { Hired { role: Role }, Left }
    #[serde(untagged)]
    enum Amount { Small(u8), Big(u32), Text(String) }
    #[serde(untagged)]
    enum AmountMore { Flag(bool), Small(u8), Big(u64), Text(String), List(Vec<u8>) }
    #[serde(untagged)]
    enum AmountWider { Small(u16), Big(u32), Text(String) }
    #[serde(untagged)]
    enum AmountReordered { Big(u32), Small(u8), Text(String) }
    #[serde(untagged)]
    enum RankOrText { Text(String), Rank(RankWithOwner) }
}

fn five() -> Option<u8> {
    Some(5)
}

/// Each row is a stored value, and then what it becomes or, after `!`, a part of the refusal.
fn change<Old, New>(verdict: &str, rows: Value) -> Value
where
    Old: DjangoField + DeserializeOwned,
    New: DjangoField + DeserializeOwned,
{
    let name = std::any::type_name::<(Old, New)>();
    for row in rows.as_array().unwrap() {
        assert!(serde_json::from_str::<Old>(&row[0].to_string()).is_ok(), "{name}: {row}");
        let kept = row.get(1).unwrap_or(&row[0]);
        let is_refusal = kept.as_str().is_some_and(|text| text.starts_with('!'));
        assert!(is_refusal || serde_json::from_str::<New>(&kept.to_string()).is_ok(), "{name}: {row}");
    }
    json!({"name": name, "old": json_shape::<Old>(), "new": json_shape::<New>(), "verdict": verdict, "rows": rows})
}

macro_rules! changes {
    ($($verdict:ident $old:ty => $new:ty: $($row:tt),*;)*) => {
        vec![$(change::<$old, $new>(stringify!($verdict), json!([$($row),*]))),*]
    };
}

#[test]
fn a_change_keeps_each_meaning_or_is_refused() {
    let changes = changes! {
        reads Place => PlaceMore: [{"city": "A", "zip": 1}];
        reads Place => PlaceLess: [{"city": "A", "zip": 1}];
        reads Place => PlaceAliased: [{"city": "A", "zip": 1}];
        reads Place => Option<Place>: [{"city": "A"}];
        reads Place => Value: [{"city": "A"}];
        reads Vec<u8> => Vec<i16>: [[255]];
        reads Vec<f32> => Vec<f64>: [[0.1]];
        reads Set<char> => Vec<String>: [["a"]];
        reads Vec<Role> => Vec<RoleMore>: [["Editor"]];
        reads Vec<Role> => Vec<RoleSpeltAlike>: [["Editor"]];
        reads Vec<Role> => Vec<RoleMerged>: [["Editor"]];
        reads Vec<RoleSwapped> => Vec<RoleSwappedMore>: [["Editor"]];
        reads Event => EventMore: [{"t": "Hired", "role": "Admin"}];
        reads Amount => AmountMore: [1], [300], ["a"];

        looks Place => PlaceRequired: [{"city": "A"}, "!#[serde(default)]"];
        looks PlaceMore => PlaceRequired: [{"city": "A", "tags": []}], [{"city": "A"}, "!#[serde(default)]"];
        looks Place => PlaceClosed: [{"city": "A"}], [{"city": "A", "zip": 1}, "!no field for \"zip\""];
        looks Place => PlaceRenamed: [{"city": "A", "zip": null}], [{"city": "A", "zip": 0}, "!#[serde(alias = \"zip\")]"];
        looks Place => PlaceRespelt: [{"city": "A", "zip": 1}, "!#[serde(alias = \"zip\")]` on zip"];
        looks PlaceAliased => PlaceRenamed: [{"city": "A", "code": 1}], [{"city": "A", "zip": 1}, "!alias"];
        looks Place => PlaceNested: [{"city": "A", "zip": 1}];
        looks Names => NamesSwapped: [{"first": "A", "last": "A"}], [{"first": "A", "last": ""}, "!`last` would read"];
        looks Sparse => SparseFilled: [{"n": 1, "m": 1}], [{"m": 1}, "!default changes"];
        looks Located => LocatedRequired: [{"id": 1}], [{"id": 1, "city": "A"}, "!#[serde(default)]"];
        looks Value => Place: [{"city": "A"}], [{"city": "A", "more": 1}, "!at more"], [5, "!an object"];
        looks Map<String, String> => Names: [{"first": "A", "last": "B"}], [{"first": "A", "last": "B", "x": "C"}, "!at x"];
        looks Names => Map<String, String>: [{"first": "A", "last": "B"}];
        looks Vec<Place> => Vec<PlaceRenamed>: [[{"city": "A"}, {"city": "B", "zip": 1}], "!at [1].zip"];
        looks Vec<u16> => Vec<u8>: [[255]], [[1, 256], "!at [1]: expected an integer from 0 to 255"];
        looks Vec<f64> => Vec<f32>: [[0.1, 0.5, 3]], [[0.123456789], "!round"], [[1e300], "!3.4e38"];
        looks Vec<u64> => Vec<f64>: [[5]], [[9_007_199_254_740_993_u64], "!round"];
        looks Vec<u8> => Set<u8>: [[2, 1]], [[1, 1], "!repeated"];
        looks Vec<Option<u8>> => Vec<u8>: [[1]], [[null], "!at [0]"];
        looks Vec<u8> => (u8, u8): [[1, 2]], [[1], "!2 items"];
        looks Vec<String> => Vec<RoleOther>: [["Admin", "Unknown"]], [["Boss"], "!read as `Unknown`"];
        looks Vec<Role> => Vec<String>: [["Admin"]];
        looks Vec<u8> => [u8; 2]: [[1, 2]], [[1], "!2 items"];
        looks Seconds => Millis: [{"at": 5, "n": 1}, "!Unix seconds would be read as Unix milliseconds"];
        looks time::Date => time::SignedDuration: [[2020, 5], "!a date would be read as a duration"];
        looks Vec<bigdecimal::BigDecimal> => Vec<rust_decimal::Decimal>: [["1.5"]], [["0.12345678901234567890123456789"], "!28 digits"];
        looks Map<String, u8> => Map<std::net::IpAddr, u8>: [{"::1": 1}], [{"::1": 1, "::0:1": 2}, "!two keys"];
        looks Vec<Role> => Vec<RoleLess>: [["Admin"]], [["Editor"], "!renamed_from = \"Editor\""];
        looks Vec<Role> => Vec<RoleOther>: [["Admin"]], [["Editor"], "!`Editor` is gone"];
        looks Vec<Rank> => Vec<RankReplaced>: [[0]], [[1], "!renamed_from"];
        looks BitFlags<Right> => BitFlags<RightLess>: [1], [3, "!the flag `Write` is gone"];
        looks Event => EventRespelt: [{"t": "Left"}, "!#[serde(alias = \"Left\")]"];
        looks Amount => AmountWider: [1], [70000], [300, "!`Big` would be read as `Small`"];
        looks Amount => AmountReordered: [300], [1, "!`Small` would be read as `Big`"];
        looks Vec<String> => Vec<Amount>: [["a"]];
        looks Vec<Amount> => Vec<u32>: [[1, 300]], [["a"], "!an integer"];

        rewrites Vec<Role> => Vec<RoleLower>: [["Editor", "Admin"], ["editor", "admin"]];
        rewrites Vec<Role> => Vec<RoleRenamed>: [["Editor", "Admin"], ["Writer", "Admin"]];
        rewrites Vec<Role> => Vec<RoleTagged>: [["Editor"], [{"is": "Editor"}]];
        rewrites Vec<Role> => Vec<Rank>: [["Editor"], [1]];
        rewrites Vec<Rank> => Vec<RankOrText>: [[1], [2]];
        rewrites Vec<RankOrText> => Vec<Rank>: [[2], [1]], [["a"], "!expected one of 0, 1"];
        rewrites Map<Role, Role> => Map<RoleSwapped, Role>: [{"Admin": "Admin", "Editor": "Editor"}, {"Editor": "Admin", "Admin": "Editor"}];
        rewrites Map<Rank, Option<Rank>> => Map<RankWithOwner, Option<RankWithOwner>>: [{"0": 1, "1": null}, {"1": 2, "2": null}];
        rewrites (u8, BitFlags<Right>) => (u8, BitFlags<RightMoved>): [[3, 3], [3, 6]], [[1, 0]];
        rewrites Team => TeamLower: [
            {"role": "Admin", "under": [{"role": "Editor", "under": []}]},
            {"role": "admin", "under": [{"role": "editor", "under": []}]}
        ];
        rewrites Open => OpenLower: [{"id": 1, "a": "Admin"}, {"id": 1, "a": "admin"}];
        rewrites Event => EventLower: [{"t": "Hired", "role": "Admin"}, {"t": "Hired", "role": "admin"}], [{"t": "Left"}];
    };
    let columns = Columns::all(Limits::AS_WHOLE).iter();
    let columns: Map<_, _> =
        columns.map(|one| (one.field.name, modelmap_generate::shape::of(&one, &[]).to_string())).collect();
    assert_eq!(judge("changes", &json!({"changes": changes, "columns": columns})).trim(), "judged");
}

#[derive(DjangoChoices)]
#[django(value_type = "decimal")]
enum Rate {
    #[django(value = "0.50")]
    Half,
}

#[derive(DjangoModel)]
struct Limits {
    small: std::num::NonZeroU8,
    single: Option<f32>,
    letter: char,
    link: url::Url,
    #[django(max_digits = 40, decimal_places = 4)]
    price: rust_decimal::Decimal,
    address: std::net::Ipv4Addr,
    wait: std::time::Duration,
    at: jiff::Timestamp,
    #[django(array)]
    ranks: Vec<Rank>,
    #[django(array)]
    later_ranks: Vec<RankWithOwner>,
    rate: Rate,
    rights: BitFlags<Right>,
}
