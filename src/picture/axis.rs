//! Round numbers for the axes of charts.

/// At most about `count` values from `low` to `high`, a round step (1, 2 or 5 times a power of ten) apart.
pub fn ticks(low: f64, high: f64, count: usize) -> Vec<f64> {
    let rough = (high - low) / count.max(1) as f64;
    if !rough.is_normal() || rough < 0.0 {
        return vec![low];
    }
    let power = 10f64.powf(rough.log10().floor());
    let factor = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough * 0.999).unwrap_or(10.0);
    let step = factor * power;
    // Dividing by a whole number gives 0.3 where multiplying gives 0.30000000000000004.
    let value = |index: i64| index as f64 * factor * power.max(1.0) / power.recip().round().max(1.0);
    ((low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64).map(value).collect()
}

#[cfg(test)]
mod tests {
    use super::ticks;

    #[test]
    fn ticks_are_round_and_within_the_range() {
        assert_eq!(ticks(0.0, 0.3, 3), [0.0, 0.1, 0.2, 0.3]);
        assert_eq!(ticks(130.0, 1000.0, 5), [200.0, 400.0, 600.0, 800.0, 1000.0]);
        assert_eq!(ticks(4.0, 4.0, 5), [4.0]);
    }
}
