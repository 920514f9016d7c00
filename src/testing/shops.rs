//! Seeded shops, drawn as nets in each of the usual ways.

use fastrand::Rng;

use crate::net::{Arc, Net, Place, Time, Transition};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drawing {
    SelfLoops,
    StartAndFinish,
    /// A part keeps its machine until it has the next.
    NoBuffers,
}

impl Drawing {
    pub const ALL: [Self; 3] = [Self::SelfLoops, Self::StartAndFinish, Self::NoBuffers];
}

#[derive(Clone, Debug)]
pub struct Shop {
    /// By job and step, the choices of machine and time.
    pub jobs: Vec<Vec<Vec<(usize, u32)>>>,
    /// Parts by job.
    pub lots: Vec<u32>,
    /// Tokens by machine.
    pub units: Vec<u32>,
}

impl Shop {
    /// Each job has one part and visits each machine once.
    pub fn random(seed: u64, jobs: usize, machines: usize) -> Self {
        let mut rng = Rng::with_seed(seed);
        let job = |_| {
            let mut route: Vec<usize> = (0..machines).collect();
            rng.shuffle(&mut route);
            route.into_iter().map(|machine| vec![(machine, rng.u32(1..=9))]).collect()
        };
        Self { jobs: (0..jobs).map(job).collect(), lots: vec![1; jobs], units: vec![1; machines] }
    }

    /// Adds choices of machine, a second part and a second unit here and there.
    pub fn varied(mut self, seed: u64) -> Self {
        let mut rng = Rng::with_seed(!seed);
        for choices in self.jobs.iter_mut().flatten() {
            let machine = rng.usize(..self.units.len());
            if rng.u8(0..3) == 0 && machine != choices[0].0 {
                choices.push((machine, rng.u32(0..=9)));
            }
        }
        self.lots[0] += rng.u32(0..=1);
        self.units[0] += u32::from(rng.u8(0..3) == 0);
        self
    }

    /// Places, transitions and arcs come in a shuffled order.
    pub fn net(&self, drawing: Drawing) -> Net {
        let mut net = Net::default();
        for (machine, &tokens) in self.units.iter().enumerate() {
            net.places.push(Place { tokens, ..Place::new(format!("m{machine}")) });
        }
        for (job, (steps, &tokens)) in self.jobs.iter().zip(&self.lots).enumerate() {
            net.places.push(Place { tokens, ..Place::new(format!("j{job}")) });
            // Where the part may wait, with the machine that it still holds there.
            let mut waits = vec![vec![format!("j{job}")]];
            for (step, choices) in steps.iter().enumerate() {
                waits = draw_step(&mut net, drawing, &format!("j{job}_{step}"), choices, &waits);
            }
            let done = format!("j{job}_done");
            net.places.push(Place::new(&done));
            for wait in &waits {
                add(&mut net, 0, wait.iter().take(1), wait[1..].iter().chain([&done]));
            }
            net.target.insert(done, tokens);
        }
        let mut rng = Rng::with_seed(net.arcs.len() as u64);
        rng.shuffle(&mut net.places);
        rng.shuffle(&mut net.transitions);
        rng.shuffle(&mut net.arcs);
        net
    }
}

fn draw_step(
    net: &mut Net,
    drawing: Drawing,
    id: &str,
    choices: &[(usize, u32)],
    waits: &[Vec<String>],
) -> Vec<Vec<String>> {
    let (buffer, mut held) = (id.to_owned(), Vec::new());
    for &(machine, time) in choices {
        let (busy, over, machine) = (format!("{id}_on{machine}"), format!("{id}_off{machine}"), format!("m{machine}"));
        if drawing == Drawing::SelfLoops {
            add(net, time, [&waits[0][0], &machine], [&buffer, &machine]);
            continue;
        }
        net.places.push(Place::new(&busy));
        for wait in waits {
            if wait.get(1) == Some(&machine) {
                add(net, 0, [&wait[0]], [&busy]);
            } else {
                add(net, 0, [&wait[0], &machine], wait[1..].iter().chain([&busy]));
            }
        }
        if drawing == Drawing::StartAndFinish {
            add(net, time, [&busy], [&buffer, &machine]);
        } else {
            net.places.push(Place::new(&over));
            add(net, time, [&busy], [&over]);
            held.push(vec![over, machine]);
        }
    }
    if held.is_empty() {
        net.places.push(Place::new(&buffer));
        held.push(vec![buffer]);
    }
    held
}

fn add<'a>(
    net: &mut Net,
    time: u32,
    from: impl IntoIterator<Item = &'a String>,
    to: impl IntoIterator<Item = &'a String>,
) {
    let id = format!("t{}", net.transitions.len());
    net.arcs.extend(from.into_iter().map(|place| Arc::new(place, &id)));
    net.arcs.extend(to.into_iter().map(|place| Arc::new(&id, place)));
    net.transitions.push(Transition { delay: Time::from_f64(time.into()), ..Transition::new(id) });
}
