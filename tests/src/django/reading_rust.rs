//! The meaning of a type decides, never its spelling; and other derives' attributes are respected.

use std::marker::PhantomData;

use modelmap::{ChoiceValue, DjangoChoices, DjangoField, DjangoModel};
use modelmap_frontend::{self as frontend, Derive, Item, Package};
use serde::Serialize;

use crate::support::{Database, Project, models};

type Maybe<T> = Option<T>;
type Count = u16;

#[derive(DjangoField)]
struct Url {
    host: String,
    port: u16,
}

#[derive(DjangoField)]
struct Decimal(i32);

/// Derives nothing, to show that `Id<T>` puts no bound on `T`.
struct Marker;

#[derive(DjangoField)]
struct Id<T>(i64, PhantomData<T>);

#[cfg_attr(test, derive(DjangoModel))]
#[cfg_attr(test, django(db_table = "spelt"))]
struct Spelt {
    id: Id<Marker>,
    nick: Maybe<String>,
    age: std::option::Option<i32>,
    count: Count,
    home: Url,
    score: Decimal,
    #[cfg(any(unix, windows))]
    present: bool,
    #[cfg(not(any(unix, windows)))]
    absent: bool,
}

#[derive(DjangoModel)]
struct Pointer {
    #[django(foreign_key = Spelt)]
    spelt_id: Id<Marker>,
}

#[derive(DjangoChoices, Serialize)]
#[serde(rename_all = "snake_case")]
#[allow(clippy::upper_case_acronyms, reason = "serde splits an acronym into letters")]
enum Format {
    CSV,
    Mp3File,
}

#[derive(DjangoChoices, Serialize)]
#[serde(rename_all = "camelCase")]
#[django(rename_all = "snake_case")]
enum State {
    InReview,
}

#[derive(DjangoChoices)]
#[repr(i16)]
enum Level {
    Off = -1,
    Low = 10,
    Mid,
}

#[derive(DjangoModel, Serialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Serialized {
    #[serde(skip_serializing_if = "Option::is_none", rename = "zip")]
    postcode: Option<String>,
    file_format: Format,
    state: State,
    #[serde(skip)]
    level: Level,
}

macro_rules! large_enum {
    ($($variant:ident)*) => {
        #[derive(DjangoChoices)]
        enum Country { $($variant),* }
    };
}

large_enum! {
    Aa Ab Ac Ad Ae Af Ag Ah Ai Aj Ak Al Am An Ao Ap Aq Ar As At Au Av Aw Ax Ay
    Ba Bb Bc Bd Be Bf Bg Bh Bi Bj Bk Bl Bm Bn Bo Bp Bq Br Bs Bt Bu Bv Bw Bx By
    Ca Cb Cc Cd Ce Cf Cg Ch Ci Cj Ck Cl Cm Cn Co Cp Cq Cr Cs Ct Cu Cv Cw Cx Cy
    Da Db Dc Dd De Df Dg Dh Di Dj Dk Dl Dm Dn Do Dp Dq Dr Ds Dt Du Dv Dw Dx Dy
    Ea Eb Ec Ed Ee Ef Eg Eh Ei Ej Ek El Em En Eo Ep Eq Er Es Et Eu Ev Ew Ex Ey
    Fa Fb Fc Fd Fe Ff Fg Fh Fi Fj Fk Fl Fm Fn Fo Fp Fq Fr Fs Ft Fu Fv Fw Fx Fy
    Ga Gb Gc Gd Ge Gf Gg Gh Gi Gj Gk Gl Gm Gn Go Gp Gq Gr Gs Gt Gu Gv Gw Gx Gy
    Ha Hb Hc Hd He Hf Hg Hh Hi Hj Hk Hl Hm Hn Ho Hp Hq Hr Hs Ht Hu Hv Hw Hx Hy
    Ia Ib Ic Id Ie If Ig Ih Ii Ij Ik Il Im In Io Ip Iq Ir Is It Iu Iv Iw Ix Iy
    Ja Jb Jc Jd Je Jf Jg Jh Ji Jj Jk Jl Jm Jn Jo Jp Jq Jr Js Jt Ju Jv Jw Jx Jy
}

#[derive(DjangoModel)]
struct Passport {
    country: Country,
}

#[test]
fn django_sees_what_rustc_sees() {
    Project::new("reading-rust", Database::Sqlite)
        .export(models![Pointer, Serialized, Passport])
        .verify("models/reading_rust.py");
    assert!(Country::DJANGO_SOURCE.contains("JY = \"Jy\""));
}

#[test]
fn the_column_holds_serdes_value_unless_told_otherwise() {
    let json = serde_json::json!([Format::CSV, Format::Mp3File, State::InReview]);
    assert_eq!(json, serde_json::json!(["c_s_v", "mp3_file", "inReview"]));
    assert!(Format::DJANGO_SOURCE.contains("\"c_s_v\"") && State::DJANGO_SOURCE.contains("\"in_review\""));
}

/// rustc knows `#[sqlx]` only beside sqlx's derive, so this goes straight to the front end.
#[test]
fn sqlxs_rename_beats_serdes() {
    let input = syn::parse_quote! {
        #[serde(rename_all = "camelCase")]
        #[sqlx(type_name = "text", rename_all = "snake_case")]
        enum State {
            InReview,
            #[sqlx(rename = "done")]
            #[serde(rename = "finished")]
            Closed,
        }
    };
    let parsed =
        frontend::parse(Derive::Choices, &input, Package { name: "app", app: "app", ..Package::default() })
            .unwrap();
    let Item::Choices(choices) = parsed.item else { panic!("an enum is read as choices") };
    let values: Vec<_> = choices.decl.pairs.iter().map(|(value, _)| *value).collect();
    assert_eq!(values, [ChoiceValue::Text("in_review"), ChoiceValue::Text("done")]);
}
