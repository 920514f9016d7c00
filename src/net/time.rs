use std::fmt;
use std::ops::Sub;

use serde::{Deserialize, Serialize};

use super::limits;

/// A date or a delay in millionths of the time unit, so that sums are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Time(pub i64);

const TICKS_PER_UNIT: i64 = 1_000_000;

impl Time {
    pub const ZERO: Self = Self(0);

    /// Rounds to six decimals.
    pub fn from_f64(units: f64) -> Self {
        Self((units * TICKS_PER_UNIT as f64).round() as i64)
    }

    /// A delay as a user gave it. The error completes "The delay …".
    pub fn delay(units: f64) -> Result<Self, &'static str> {
        if units.is_nan() || units < 0.0 {
            Err("must be 0 or more")
        } else if units > f64::from(limits::DELAY) {
            Err("is over the limit of 1,000,000,000")
        } else {
            Ok(Self::from_f64(units))
        }
    }

    pub fn as_f64(self) -> f64 {
        self.0 as f64 / TICKS_PER_UNIT as f64
    }

    /// In units, if there is no fraction.
    pub fn as_whole(self) -> Option<i64> {
        (self.0 % TICKS_PER_UNIT == 0).then_some(self.0 / TICKS_PER_UNIT)
    }

    /// As a change, such as "+2" or "−0.5".
    pub fn signed(self) -> String {
        format!("{}{}", if self.0 < 0 { '−' } else { '+' }, Self(self.0.saturating_abs()))
    }

    pub fn checked_add(self, other: Self) -> Option<Self> {
        self.0.checked_add(other.0).map(Self)
    }
}

impl Sub for Time {
    type Output = Self;
    fn sub(self, earlier: Self) -> Self {
        Self(self.0 - earlier.0)
    }
}

/// Exact, with no trailing zeros: also a valid JSON number.
impl fmt::Display for Time {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let (ticks, unit) = (self.0.unsigned_abs(), TICKS_PER_UNIT.unsigned_abs());
        let text = format!("{sign}{}.{:06}", ticks / unit, ticks % unit);
        formatter.pad(text.trim_end_matches('0').trim_end_matches('.'))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_are_exact() {
        assert_eq!(Time::from_f64(0.1).checked_add(Time::from_f64(0.2)), Some(Time::from_f64(0.3)));
    }

    #[test]
    fn prints_without_trailing_zeros() {
        let printed = [0.0, 100.0, 2.5, -0.25, 999_999_999.999_999].map(|units| Time::from_f64(units).to_string());
        assert_eq!(printed, ["0", "100", "2.5", "-0.25", "999999999.999999"]);
    }
}
