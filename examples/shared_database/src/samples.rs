//! Writes and reads a `Sample`, with a conversion wherever sqlx's type is not the column's.

use std::time::Duration;

use chrono::{DateTime, TimeDelta, Utc};
use enumflags2::BitFlags;
use shared_database::choices::Access;
use shared_database::models::{Point, Sample};
use sqlx::postgres::types::PgInterval;
use sqlx::types::Json;
use sqlx::{PgConnection, Row};

use crate::{Result, sql};

pub fn example() -> Result<Sample> {
    let moment: DateTime<Utc> = "2030-01-31T09:30:00.123456Z".parse()?;
    let time_moment = time::OffsetDateTime::from_unix_timestamp_nanos(1_896_082_200_123_456_000)?;
    Ok(Sample {
        id: "67e55044-10b1-426f-9247-bb680e5fe0c8".parse()?,
        flag: true,
        small: i16::MIN,
        medium: i32::MAX,
        large: i64::MIN,
        small_non_zero: (-1).try_into()?,
        medium_non_zero: 2.try_into()?,
        large_non_zero: 3.try_into()?,
        tiny: i8::MIN,
        unsigned: u32::MAX,
        single: 1.5,
        double: 0.1,
        text: "naïve 'text' 🦀".to_owned(),
        short_text: "A-1".into(),
        missing: None,
        blob: vec![0, 255],
        address: "2001:db8::1".parse()?,
        price: "19.99".parse()?,
        amount: "-123456789012345678.0123456789".parse()?,
        chrono_date: moment.date_naive(),
        chrono_time: moment.time(),
        chrono_moment: moment,
        chrono_naive: moment.naive_utc(),
        chrono_span: TimeDelta::minutes(-90),
        time_date: time_moment.date(),
        time_time: time_moment.time(),
        time_moment,
        time_naive: time::PlainDateTime::new(time_moment.date(), time_moment.time()),
        time_span: time::SignedDuration::hours(36),
        std_span: Duration::from_micros(1),
        document: serde_json::json!({"list": [1, null]}),
        point: Point { x: 1, y: -2 },
        numbers: vec![1, 2],
        access: Access::Read | Access::Share,
    })
}

pub async fn insert(database: &mut PgConnection, sample: &Sample) -> Result<()> {
    sqlx::query(sql::insert::<Sample>())
        .bind(sample.id)
        .bind(sample.flag)
        .bind(sample.small)
        .bind(sample.medium)
        .bind(sample.large)
        .bind(sample.small_non_zero)
        .bind(sample.medium_non_zero)
        .bind(sample.large_non_zero)
        .bind(i16::from(sample.tiny))
        .bind(i64::from(sample.unsigned))
        .bind(sample.single)
        .bind(sample.double)
        .bind(&sample.text)
        .bind(&sample.short_text)
        .bind(&sample.missing)
        .bind(&sample.blob)
        .bind(sample.address)
        .bind(sample.price)
        .bind(&sample.amount)
        .bind(sample.chrono_date)
        .bind(sample.chrono_time)
        .bind(sample.chrono_moment)
        .bind(sample.chrono_naive.and_utc())
        .bind(sample.chrono_span)
        .bind(sample.time_date)
        .bind(sample.time_time)
        .bind(sample.time_moment)
        .bind(sample.time_naive.assume_utc())
        .bind(sample.time_span)
        .bind(sample.std_span)
        .bind(&sample.document)
        .bind(Json(&sample.point))
        .bind(&sample.numbers)
        .bind(i16::from(sample.access.bits()))
        .execute(database)
        .await?;
    Ok(())
}

pub async fn read(database: &mut PgConnection) -> Result<Sample> {
    let row = sqlx::query(sql::select::<Sample>()).fetch_one(database).await?;
    let column = sql::column::<Sample>;
    // Django writes days and microseconds, and never months.
    let micros = |field| {
        let interval: PgInterval = row.try_get(column(field))?;
        Result::Ok(i64::from(interval.days) * 86_400_000_000 + interval.microseconds)
    };
    let time_naive: time::OffsetDateTime = row.try_get(column("time_naive"))?;
    let access = u8::try_from(row.try_get::<i16, _>(column("access"))?)?;
    Ok(Sample {
        id: row.try_get(column("id"))?,
        flag: row.try_get(column("flag"))?,
        small: row.try_get(column("small"))?,
        medium: row.try_get(column("medium"))?,
        large: row.try_get(column("large"))?,
        small_non_zero: row.try_get(column("small_non_zero"))?,
        medium_non_zero: row.try_get(column("medium_non_zero"))?,
        large_non_zero: row.try_get(column("large_non_zero"))?,
        tiny: row.try_get::<i16, _>(column("tiny"))?.try_into()?,
        unsigned: row.try_get::<i64, _>(column("unsigned"))?.try_into()?,
        single: row.try_get::<f64, _>(column("single"))? as f32,
        double: row.try_get(column("double"))?,
        text: row.try_get(column("text"))?,
        short_text: row.try_get(column("short_text"))?,
        missing: row.try_get(column("missing"))?,
        blob: row.try_get(column("blob"))?,
        address: row.try_get(column("address"))?,
        price: row.try_get(column("price"))?,
        amount: row.try_get(column("amount"))?,
        chrono_date: row.try_get(column("chrono_date"))?,
        chrono_time: row.try_get(column("chrono_time"))?,
        chrono_moment: row.try_get(column("chrono_moment"))?,
        chrono_naive: row.try_get::<DateTime<Utc>, _>(column("chrono_naive"))?.naive_utc(),
        chrono_span: TimeDelta::microseconds(micros("chrono_span")?),
        time_date: row.try_get(column("time_date"))?,
        time_time: row.try_get(column("time_time"))?,
        time_moment: row.try_get(column("time_moment"))?,
        time_naive: time::PlainDateTime::new(time_naive.date(), time_naive.time()),
        time_span: time::SignedDuration::microseconds(micros("time_span")?),
        std_span: Duration::from_micros(micros("std_span")?.try_into()?),
        document: row.try_get(column("document"))?,
        point: row.try_get::<Json<Point>, _>(column("point"))?.0,
        numbers: row.try_get(column("numbers"))?,
        access: BitFlags::from_bits(access).map_err(|_| "a bit is no flag")?,
    })
}
