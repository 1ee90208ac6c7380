//! Dates, times, timestamps and durations. Django keeps microseconds, so finer parts are dropped.

use std::time::{Duration, SystemTime};

use modelmap_core::registry::Kind;

use super::convert;
use super::scalars::unfit;
use crate::row::problem::Converted;
use crate::row::value::storage::expected;
use crate::row::value::{Cell, calendar};

/// From a function to the microseconds, and one from them that gives `None` beyond the type's range.
macro_rules! clock {
    ($ty:ty, $kind:ident, |$value:ident| $store:expr, |$micros:ident| $load:expr $(,)?) => {
        convert!($ty, |$value| Cell::clock(Kind::$kind, i128::from($store)), |cell| match cell {
            Cell::Clock(Kind::$kind, $micros) => $load.ok_or_else(|| unfit(&cell, stringify!($ty))),
            other => Err(other.mismatch(expected(Kind::$kind))),
        });
    };
}

clock!(SystemTime, DateTime, |moment| calendar::since_epoch(*moment), |micros| {
    let distance = Duration::from_micros(micros.unsigned_abs());
    if micros < 0 { Self::UNIX_EPOCH.checked_sub(distance) } else { Self::UNIX_EPOCH.checked_add(distance) }
});

clock!(std::time::Duration, Duration, |length| length.as_micros().cast_signed(), |micros| {
    u64::try_from(micros).ok().map(Self::from_micros)
});

#[cfg(feature = "chrono")]
mod with_chrono {
    use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, TimeZone, Timelike, Utc};

    use super::*;
    use crate::row::convert::{Load, Store};
    use crate::row::problem::Problem;

    fn micros(moment: NaiveDateTime) -> Converted<i64> {
        if moment.nanosecond() >= 1_000_000_000 {
            return Err(Problem::new("Django cannot hold a leap second"));
        }
        Ok(moment.and_utc().timestamp_micros())
    }

    fn moment(micros: i64) -> Option<NaiveDateTime> {
        DateTime::from_timestamp_micros(micros).map(|moment| moment.naive_utc())
    }

    const EPOCH: NaiveDate = DateTime::UNIX_EPOCH.naive_utc().date();

    clock!(NaiveDateTime, DateTime, |moment| micros(*moment)?, |micros| moment(micros));
    clock!(NaiveDate, Date, |date| micros(date.and_time(NaiveTime::MIN))?, |micros| {
        moment(micros).map(|moment| moment.date())
    });
    clock!(NaiveTime, Time, |time| micros(EPOCH.and_time(*time))?, |micros| {
        moment(micros).map(|moment| moment.time())
    });
    clock!(TimeDelta, Duration, |length| length.num_microseconds().map_or(i128::MAX, i128::from), |micros| {
        Some(Self::microseconds(micros))
    });

    #[diagnostic::do_not_recommend]
    impl<W, Tz: TimeZone> Store<W> for DateTime<Tz> {
        fn store(&self) -> Converted<Cell<'_>> {
            Cell::clock(Kind::DateTime, micros(self.naive_utc())?.into())
        }
    }

    /// The zone is not stored, so it must be one that follows from UTC.
    #[diagnostic::do_not_recommend]
    impl<W, Tz: TimeZone> Load<W> for DateTime<Tz>
    where
        Self: From<DateTime<Utc>>,
    {
        fn load(cell: Cell<'_>) -> Converted<Self> {
            <NaiveDateTime as Load>::load(cell).map(|moment| moment.and_utc().into())
        }
    }
}

#[cfg(feature = "time")]
mod with_time {
    use time::{Date, OffsetDateTime, PlainDateTime, SignedDuration, Time, Timestamp, UtcDateTime};

    use super::*;

    fn micros(moment: OffsetDateTime) -> i64 {
        moment.unix_timestamp() * calendar::SECOND + i64::from(moment.microsecond())
    }

    fn moment(micros: i64) -> Option<OffsetDateTime> {
        OffsetDateTime::UNIX_EPOCH.checked_add(SignedDuration::microseconds(micros))
    }

    clock!(OffsetDateTime, DateTime, |moment| micros(*moment), |micros| moment(micros));
    clock!(UtcDateTime, DateTime, |moment| micros((*moment).into()), |micros| moment(micros).map(Self::from));
    clock!(PlainDateTime, DateTime, |moment| micros(moment.assume_utc()), |micros| {
        moment(micros).map(|moment| Self::new(moment.date(), moment.time()))
    });
    clock!(Timestamp, DateTime, |moment| moment.as_nanoseconds().div_euclid(1000), |micros| {
        Self::from_microseconds(micros.into()).ok()
    });
    clock!(Date, Date, |date| micros(date.midnight().assume_utc()), |micros| {
        moment(micros).map(OffsetDateTime::date)
    });
    clock!(Time, Time, |time| (*time - Time::MIDNIGHT).whole_microseconds(), |micros| {
        moment(micros).map(OffsetDateTime::time)
    });
    clock!(SignedDuration, Duration, |length| length.whole_microseconds(), |micros| {
        Some(Self::microseconds(micros))
    });
}

#[cfg(feature = "jiff")]
mod with_jiff {
    use jiff::civil::{self, Date, DateTime, Time};
    use jiff::tz::TimeZone;
    use jiff::{SignedDuration, Span, SpanRelativeTo, Timestamp, ZonedDateTime};

    use super::*;
    use crate::row::problem::Problem;

    const EPOCH: DateTime = civil::date(1970, 1, 1).at(0, 0, 0, 0);

    fn micros(moment: DateTime) -> i128 {
        moment.duration_since(EPOCH).as_nanos().div_euclid(1000)
    }

    fn moment(micros: i64) -> Option<DateTime> {
        EPOCH.checked_add(SignedDuration::from_micros(micros)).ok()
    }

    fn length(span: &Span) -> Converted<SignedDuration> {
        span.to_duration(SpanRelativeTo::days_are_24_hours())
            .map_err(|_| Problem::new("months and years have no fixed length; give the span in days"))
    }

    clock!(DateTime, DateTime, |moment| micros(*moment), |micros| moment(micros));
    clock!(Date, Date, |date| micros(date.at(0, 0, 0, 0)), |micros| moment(micros)
        .map(|moment| moment.date()));
    clock!(Time, Time, |time| time.duration_since(Time::midnight()).as_micros(), |micros| {
        moment(micros).map(|moment| moment.time())
    });
    clock!(Timestamp, DateTime, |moment| moment.as_nanosecond().div_euclid(1000), |micros| {
        Self::from_microsecond(micros).ok()
    });
    clock!(ZonedDateTime, DateTime, |moment| moment.timestamp().as_nanosecond().div_euclid(1000), |micros| {
        Timestamp::from_microsecond(micros).ok().map(|moment| Self::new(moment, TimeZone::UTC))
    });
    clock!(SignedDuration, Duration, |length| length.as_micros(), |micros| Some(Self::from_micros(micros)));
    clock!(Span, Duration, |span| length(span)?.as_micros(), |micros| {
        Self::try_from(SignedDuration::from_micros(micros)).ok()
    });
}
