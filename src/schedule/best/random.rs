//! Random draws that come out the same on every platform.

use fastrand::Rng;

/// Brings a random few to the front. `Rng::shuffle` differs between 32 and 64 bits.
pub fn draw<T>(items: &mut [T], count: usize, rng: &mut Rng) {
    for front in 0..count {
        items.swap(front, rng.u32(front as u32..items.len() as u32) as usize);
    }
}

/// Close to an exponential draw with mean 1, with no logarithm, whose last digit differs between platforms.
pub fn draw_loss(rng: &mut Rng) -> f64 {
    (4.0 / (1.0 - rng.f64()).sqrt().sqrt() - 4.0).min(8.0)
}
