//! Seeded nets beyond the job shop, with their nodes in a shuffled order.

use fastrand::Rng;

use super::sketch;
use crate::net::Net;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// The last job begins with one part of the first and two of the second.
    Assembly,
    OpenShop,
    /// A machine moves straight from one set-up to another.
    Changeovers,
    /// Set-ups by way of a blank state, and two machines of the first kind.
    PooledSetups,
    Operators,
    /// A carrier takes parts between machines.
    Vehicles,
    /// It must also end where it began.
    RoundTrip,
    /// Activities with weights on two pools, and precedences at random.
    Activities,
    /// Release dates, transport times, and machines that cool down.
    Lags,
    /// An assembly whose parts keep one of too few pallets from step to step.
    Pallets,
}

impl Family {
    pub const ALL: [Self; 10] = [
        Self::Assembly,
        Self::OpenShop,
        Self::Changeovers,
        Self::PooledSetups,
        Self::Operators,
        Self::Vehicles,
        Self::RoundTrip,
        Self::Activities,
        Self::Lags,
        Self::Pallets,
    ];

    /// Each of the `jobs` visits each of the `machines` once.
    pub fn net(self, seed: u64, jobs: usize, machines: usize) -> Net {
        let mut sketcher = Sketcher { rng: Rng::with_seed(seed), lines: Vec::new() };
        match self {
            Self::Activities => sketcher.activities(jobs * machines),
            _ => {
                sketcher.resources(self, machines);
                (0..jobs).for_each(|job| sketcher.job(self, job, jobs, machines));
            }
        }
        let mut net = sketch(&sketcher.lines.join(";"));
        sketcher.rng.shuffle(&mut net.places);
        sketcher.rng.shuffle(&mut net.transitions);
        net
    }
}

struct Sketcher {
    rng: Rng,
    lines: Vec<String>,
}

impl Sketcher {
    fn timed(&mut self, from: &str, to: &str) {
        self.lines.push(format!("t{}@{}: {from} -> {to}", self.lines.len(), self.rng.u32(0..=7)));
    }

    fn start_and_finish(&mut self, from: &str, to: &str) {
        let busy = format!("busy{}", self.lines.len());
        self.lines.push(format!("start{busy}: {from} -> {busy}"));
        self.timed(&busy, to);
    }

    fn resources(&mut self, family: Family, machines: usize) {
        for machine in 0..machines {
            let [own, first, second] = ["", "_0", "_1"].map(|state| format!("m{machine}{state}"));
            match family {
                Family::Changeovers => {
                    self.lines.push(format!("{first}=1"));
                    self.timed(&first, &second);
                    self.timed(&second, &first);
                }
                Family::PooledSetups => {
                    self.lines.push(format!("{own}={}", if machine == 0 { 2 } else { 1 }));
                    for state in [first, second] {
                        self.start_and_finish(&own, &state);
                        self.lines.push(format!("clear{state}: {state} -> {own}"));
                    }
                }
                _ => self.lines.push(format!("{own}=1")),
            }
            if matches!(family, Family::Vehicles | Family::RoundTrip) {
                self.start_and_finish(&format!("at{machine}"), &format!("at{}", (machine + 1) % machines));
            }
        }
        self.lines.push("crew=2 pallets=2 at0=1".into());
        self.lines.extend((family == Family::RoundTrip).then(|| "target at0=1".into()));
    }

    fn job(&mut self, family: Family, job: usize, jobs: usize, machines: usize) {
        let mut route: Vec<usize> = (0..machines).collect();
        self.rng.shuffle(&mut route);
        let is_joined = matches!(family, Family::Assembly | Family::Pallets);
        let parts = if family == Family::Assembly && job == 1 && jobs > 2 { 2 } else { 1 };
        let mut part = format!("j{job}");
        if is_joined && job + 1 == jobs {
            let second = if family == Family::Assembly { "2*done1" } else { "done1" };
            part = if jobs > 2 { format!("done0 {second}") } else { "done0".into() };
        } else {
            self.lines.push(format!("{part}={parts}"));
        }
        for (step, &machine) in route.iter().enumerate() {
            let next = if step + 1 == machines { format!("done{job}") } else { format!("j{job}_{step}") };
            let (own, state) = (format!("m{machine}"), format!("m{machine}_{}", job % 2));
            let (mut takes, mut gives) = (own.clone(), own.clone());
            match family {
                Family::OpenShop => {
                    let (todo, done) = (format!("todo{job}_{step}"), format!("did{job}_{step}"));
                    self.lines.push(format!("{todo}=1; target {done}=1"));
                    self.start_and_finish(&format!("{todo} {part} {own}"), &format!("{done} {part} {own}"));
                    continue;
                }
                Family::Changeovers | Family::PooledSetups => (takes, gives) = (state.clone(), state),
                Family::Operators => {
                    takes = format!("{own} {}*crew", self.rng.u32(1..=2));
                    gives.clone_from(&takes);
                }
                Family::Vehicles | Family::RoundTrip if step > 0 => {
                    self.start_and_finish(&format!("{part} at{}", route[step - 1]), &format!("to{next} at{machine}"));
                    part = format!("to{next}");
                }
                Family::Lags => {
                    self.timed(&part, &format!("to{next}"));
                    part = format!("to{next}");
                    if self.rng.u8(..8) == 0 {
                        gives = format!("hot{next}");
                        self.timed(&gives, &own);
                    }
                }
                Family::Pallets if step == 0 => takes += " pallets",
                Family::Pallets if step + 1 == machines => gives += " pallets",
                _ => {}
            }
            self.start_and_finish(&format!("{part} {takes}"), &format!("{next} {gives}"));
            part = next;
        }
        if family != Family::OpenShop && (!is_joined || job + 1 == jobs || job > 1) {
            self.lines.push(format!("target done{job}=1"));
        }
    }

    fn activities(&mut self, count: usize) {
        self.lines.push("a=3 b=4".into());
        let pairs = (0..count).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        let arcs: Vec<(usize, usize)> = pairs.filter(|_| self.rng.usize(..count) == 0).collect();
        for own in 0..count {
            let places = |is_on: &dyn Fn(&&(usize, usize)) -> bool| -> String {
                arcs.iter().filter(is_on).map(|(earlier, later)| format!(" p{earlier}_{later}")).collect()
            };
            let pools = format!("{}*a {}*b", self.rng.u32(1..=2), self.rng.u32(1..=3));
            self.lines.push(format!("todo{own}=1; target done{own}=1"));
            let (before, after) = (places(&|arc| arc.1 == own), places(&|arc| arc.0 == own));
            self.start_and_finish(&format!("todo{own} {pools}{before}"), &format!("done{own} {pools}{after}"));
        }
    }
}
