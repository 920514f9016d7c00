use fastrand::Rng;

use super::sketch;
use crate::net::Net;

/// Parts that go round routes and hold each machine until the next is free, so that they often deadlock. It may
/// have weights, self-loops, a capacity, an inhibitor arc, a rule, uncontrollable steps, and no target.
pub fn random_cell(seed: u64) -> Net {
    let mut rng = Rng::with_seed(seed);
    let units: Vec<u32> = (0..rng.usize(2..=4)).map(|_| rng.u32(1..=2)).collect();
    let mut lines: Vec<String> = units.iter().zip(0..).map(|(units, machine)| format!("m{machine}={units}")).collect();
    let mut target = "target".to_owned();
    for route in 0..rng.usize(2..=3) {
        let (parts, mut machine, mut held) = (rng.u32(1..=2), rng.usize(..units.len()), String::new());
        let (mut from, steps) = (format!("idle{route}"), rng.usize(2..=3));
        lines.push(format!("{from}={parts}"));
        target += &format!(" {from}={parts}");
        for step in 0..=steps {
            machine = (machine + rng.usize(1..units.len())) % units.len();
            let (to, takes) = match step < steps {
                true => {
                    (format!("p{route}{step}"), format!("{}*m{machine}", 1 + rng.u32(..units[machine]) * rng.u32(..2)))
                }
                false => (format!("idle{route}"), String::new()),
            };
            let kind = if step > 0 && rng.u8(..8) == 0 { "~" } else { "" };
            let (input, output) = match rng.u8(..16) {
                0 if step == 0 && route > 0 => ("!p00", ""),
                1 => ("lamp", "lamp"),
                _ => ("", ""),
            };
            lines.push(format!("t{route}{step}{kind}: {from} {takes} {input} -> {to} {held} {output}"));
            (from, held) = (to, takes);
        }
    }
    lines.push("lamp=1".into());
    lines.extend((rng.u8(..5) == 0).then(|| "p10=0/1".into()));
    let rules = ["p00 + p11 <= 1", "not (p01 > 0 and p10 > 0)", "p00 + p10 != 2 or p01 == 1", "p01 <= p10"];
    lines.extend(rules.get(rng.usize(..10)).map(|rule| format!("rule {rule}")));
    lines.extend(rng.bool().then_some(target));
    sketch(&lines.join("\n"))
}
