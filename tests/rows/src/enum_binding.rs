//! `#[django(sqlx)]` on an enum, against PostgreSQL's own reading of their values.

use std::fmt::Debug;

use modelmap::DjangoChoices;
use sqlx::postgres::PgHasArrayType;
use sqlx::{AssertSqlSafe, Decode, Encode, PgConnection, Postgres, Row, Type};

use crate::choices::*;
use crate::support::{Outcome, run};

/// `literals` are the variants in SQL, and then a value that is none of them.
async fn agrees<E>(database: &mut PgConnection, column: &str, literals: &[&str]) -> Outcome
where
    E: DjangoChoices + Copy + Debug + PartialEq + Send + Sync + Unpin + PgHasArrayType + Type<Postgres>,
    E: for<'a> Encode<'a, Postgres> + for<'a> Decode<'a, Postgres>,
{
    let (stranger, literals) = literals.split_last().unwrap();
    assert_eq!(literals.len(), E::VARIANTS.len());
    for (variant, literal) in E::VARIANTS.iter().zip(literals) {
        let value = format!("'{literal}'::{column}");
        let query = format!("SELECT {value}, $1 = {value} AND pg_typeof($1) = pg_typeof({value}), $2");
        let query = sqlx::query_as(AssertSqlSafe(query)).bind(variant).bind(E::VARIANTS);
        let row: (E, bool, Vec<E>) = query.fetch_one(&mut *database).await?;
        assert_eq!(row, (*variant, true, E::VARIANTS.to_vec()), "{value}");
        let as_text =
            sqlx::raw_sql(AssertSqlSafe(format!("SELECT {value}"))).fetch_one(&mut *database).await?;
        assert_eq!(as_text.try_get::<E, _>(0)?, *variant);
    }
    let query = sqlx::query_scalar::<_, E>(AssertSqlSafe(format!("SELECT '{stranger}'::{column}")));
    let error = query.fetch_one(database).await.unwrap_err().to_string();
    assert!(error.contains("is not a value of"), "{error}");
    Ok(())
}

#[test]
fn each_variant_has_the_type_and_value_of_its_column_and_other_values_are_errors() {
    run::<Postgres>(async |lab| {
        let database = &mut *lab.pool.acquire().await?;
        agrees::<Status>(database, "text", &["draft", "in_review", "Draft"]).await?;
        agrees::<Priority>(database, "smallint", &["1", "200", "257"]).await?;
        agrees::<Altitude>(database, "integer", &["-40000", "29000", "0"]).await?;
        agrees::<Quota>(database, "bigint", &["1", "2", "3"]).await?;
        agrees::<Access>(database, "smallint", &["1", "2", "8", "3"]).await?;
        let wide = [r"\xfa9438a1d29cf00000", r"\x056bc75e2d63100000", r"\x00056bc75e2d63100000"];
        agrees::<Horizon>(database, "bytea", &wide).await?;
        agrees::<Zoom>(database, "float8", &["0.1", "2.5", "NaN"]).await?;
        agrees::<Fee>(database, "numeric", &["-0.000050", "0.00", "10000.5", "0.00005"]).await?;
        agrees::<Edition>(database, "date", &["1999-12-31", "2030-01-31", "infinity"]).await?;
        agrees::<Shift>(database, "time", &["09:30", "21:00:00.5", "21:00"]).await?;
        let moments = ["1969-07-16 13:32Z", "2030-01-31 10:30+01", "2030-01-31 10:30Z"];
        agrees::<Launch>(database, "timestamptz", &moments).await?;
        agrees::<Delay>(database, "interval", &["-90 minutes", "36 hours", "1 month 36 hours"]).await
    });
}
