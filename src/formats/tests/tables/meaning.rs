use super::*;
use crate::formats::ROUTING_TEMPLATE;
use crate::net::Rect;

const FITTER: usize = 2;

struct Way {
    machine: Option<usize>,
    time: u32,
    needs_fitter: bool,
}

struct Job {
    parts: usize,
    family: usize,
    release: u32,
    /// Whether its first step uses up all the parts of the first job.
    assembles: bool,
    steps: Vec<Vec<Way>>,
}

/// Two machines and a fitter, with every column at once.
struct Shop {
    jobs: Vec<Job>,
    counts: [usize; 3],
    /// By machine and family.
    setups: [[u32; 2]; 2],
    /// By the family before, on every machine.
    changes: [Option<u32>; 2],
}

#[derive(Clone)]
struct Progress {
    /// Each part's job, its next step, and when it is ready for that.
    parts: Vec<(usize, usize, u32)>,
    /// Each unit's resource, its last family, and when it is free.
    units: Vec<(usize, Option<usize>, u32)>,
}

impl Shop {
    fn random(random: &mut fastrand::Rng) -> Self {
        let mut jobs = Vec::new();
        for job in 0..2 {
            let (steps, parts) = (random.usize(1..3), if job == 0 { random.usize(1..3) } else { 1 });
            let mut step = || {
                let machines =
                    [&[Some(0)][..], &[Some(1)], &[Some(0)], &[Some(1), Some(0)], &[None]][random.usize(..5)];
                let way = |&machine| Way { machine, time: random.u32(1..6), needs_fitter: random.u8(..3) == 0 };
                machines.iter().map(way).collect()
            };
            let steps = (0..steps).map(|_| step()).collect();
            let (family, release) = (random.usize(..2), random.u32(..2) * 3);
            jobs.push(Job { parts, family, release, assembles: job == 1 && random.u8(..4) == 0, steps });
        }
        let scale = random.u32(..3);
        Self {
            jobs,
            counts: [random.usize(1..3), 1, random.usize(1..3)],
            setups: [(); 2].map(|()| [(); 2].map(|()| scale * random.u32(..3))),
            changes: [(); 2].map(|()| (random.u8(..3) == 0).then(|| random.u32(..8))),
        }
    }

    fn table(&self, rate: &str) -> String {
        let mut text = "job,step,machine,time,quantity,with,setup,family,after,release,rate,repair\n".to_owned();
        for (name, job) in self.jobs.iter().enumerate() {
            for (step, way) in
                job.steps.iter().enumerate().flat_map(|(step, ways)| ways.iter().map(move |way| (step, way)))
            {
                let Job { parts, family, release, .. } = job;
                let (machine, setup) =
                    way.machine.map_or(("-".into(), 0), |m| (format!("M{m}"), self.setups[m][*family]));
                let after =
                    if job.assembles && step == 0 { format!("{}*J0", self.jobs[0].parts) } else { String::new() };
                let (time, with) = (way.time, if way.needs_fitter { "Fitter" } else { "" });
                text += &format!(
                    "J{name},{step},{machine},{time},{parts},{with},{setup},F{family},{after},{release},{rate},1\n"
                );
            }
        }
        text += &format!("\nresource,count\nM0,{}\nFitter,{}\n\nfrom,to,setup\n", self.counts[0], self.counts[FITTER]);
        let change = |from: usize| Some(format!("F{from},F{},{}\n", 1 - from, self.changes[from]?));
        text + &String::from_iter((0..2).filter_map(change))
    }

    fn setup(&self, machine: usize, last: Option<usize>, family: usize) -> u32 {
        let change = |from: usize| self.changes[from].unwrap_or(self.setups[machine][family]);
        let visits = |job: &Job| job.steps.iter().flatten().any(|way| way.machine == Some(machine));
        let has_other = self.jobs.iter().any(|job| job.family != family && visits(job));
        match last {
            Some(last) => {
                if last == family {
                    0
                } else {
                    change(last)
                }
            }
            None if has_other => {
                self.setups[machine][family].min(self.setups[machine][1 - family] + change(1 - family))
            }
            None => self.setups[machine][family],
        }
    }

    /// Tries every order of the steps on every unit, with no net.
    fn optimum(&self) -> u32 {
        let parts = self.jobs.iter().enumerate().flat_map(|(index, job)| vec![(index, 0, job.release); job.parts]);
        let units = self.counts.iter().enumerate().flat_map(|(resource, &count)| vec![(resource, None, 0); count]);
        let mut best = u32::MAX;
        self.search(&Progress { parts: parts.collect(), units: units.collect() }, &mut best);
        best
    }

    fn search(&self, now: &Progress, best: &mut u32) {
        let is_done = |part: &(usize, usize, u32)| part.1 == self.jobs[part.0].steps.len();
        let end = now.parts.iter().map(|part| part.2).max().unwrap();
        if end >= *best {
            return;
        } else if now.parts.iter().all(is_done) {
            *best = end;
        }
        for (part, &(index, step, mut ready)) in now.parts.iter().enumerate().filter(|(_, part)| !is_done(part)) {
            let (job, components) = (&self.jobs[index], now.parts.iter().filter(|part| part.0 == 0));
            if job.assembles && !components.clone().all(is_done) {
                continue;
            } else if job.assembles {
                ready = components.fold(ready, |ready, component| ready.max(component.2));
            }
            let units = |resource: Option<usize>| match resource {
                Some(resource) => {
                    Vec::from_iter((0..now.units.len()).filter(|&u| now.units[u].0 == resource).map(Some))
                }
                None => vec![None],
            };
            for way in &job.steps[step] {
                let fitters = units(way.needs_fitter.then_some(FITTER));
                for (machine, &fitter) in
                    units(way.machine).into_iter().flat_map(|m| fitters.iter().map(move |f| (m, f)))
                {
                    let set_up = machine
                        .map(|unit| now.units[unit])
                        .map(|(m, last, free)| free + self.setup(m, last, job.family));
                    let end = ready.max(set_up.unwrap_or(0)).max(fitter.map_or(0, |unit| now.units[unit].2)) + way.time;
                    let mut next = now.clone();
                    next.parts[part] = (index, step + 1, end);
                    for unit in machine.into_iter().chain(fitter) {
                        next.units[unit] = (now.units[unit].0, Some(job.family), end);
                    }
                    self.search(&next, best);
                }
            }
        }
    }
}

#[test]
fn the_net_of_any_mixture_of_columns_has_the_optimum_of_its_shop() {
    for seed in 0..80 {
        let shop = Shop::random(&mut fastrand::Rng::with_seed(seed));
        let text = shop.table(if seed % 3 == 0 { "0.01" } else { "" });
        assert_eq!(optimum(&text, false), shop.optimum().to_string(), "{text}");
        let blocking: u32 = optimum(&text, true).parse().unwrap();
        let has_buffers = shop.jobs.iter().any(|job| job.steps.len() > 1);
        assert!(blocking == shop.optimum() || (has_buffers && blocking > shop.optimum()), "{text}");
    }
}

#[test]
fn a_part_of_a_lot_cannot_start_on_an_alternative_before_it_is_there() {
    assert_eq!(optimum(&table(",quantity", "A,1,Saw,3,2; A,2,M1,5,; A,2,M2,5,"), false), "11");
}

#[test]
fn without_buffers_a_part_keeps_its_machine_and_nothing_else() {
    let both = |more: &str, rows: &str| [false, true].map(|no_buffers| optimum(&table(more, rows), no_buffers));
    assert_eq!(both(",with", "A,1,M,1,Fitter; A,2,N,5,; B,1,N,5,; C,1,P,9,Fitter"), ["10", "10"]);
    assert_eq!(both(",setup", "A,1,M,1,; A,2,N,1,9; B,1,M,6,; B,2,P,3,"), ["10", "10"]);
    assert_eq!(both(",setup,quantity", "A,1,M,2,,3; A,2,N,1,6,"), ["9", "11"]);
    assert_eq!(both(",setup,quantity", "A,1,M,2,,3; A,2,-,0,,; A,3,N,1,6,"), ["9", "9"]);
    let anew = table(",setup,family", "A,1,M,1,2,red; A,2,M,1,2,blue");
    let refusal = read(anew.as_bytes(), &ReadOptions { no_buffers: true, ..ReadOptions::default() }).unwrap_err();
    assert!(refusal.to_string().contains("“No buffers” has no meaning here"));
    assert_eq!(optimum(&format!("{anew}\nresource,count\nM,2\n"), true), "4");
}

#[test]
fn components_are_made_just_as_often_as_they_are_needed() {
    let rows =
        |wheels: &str| format!("Cart,1,Bench,1,3,2 x Axle + Wheel; Axle,1,Bench,1,,Wheel*2; Wheel,1,Lathe,1,{wheels},");
    let cart = |wheels: &str| table(",quantity,after", &rows(wheels));
    assert_eq!(
        routes(cart("")),
        "3 × Cart: Bench (1) using 2 × Axle + Wheel; 6 × Axle: Bench (1) using 2 × Wheel; 15 × Wheel: Lathe (1)"
    );
    assert_eq!(format!("{:?}", open(cart("17")).net.target), r#"{"Axle_done": 0, "Cart_done": 3, "Wheel_done": 2}"#);
    assert_refused(cart("14"), "Line 4: “Wheel” has too few parts: 14, where other jobs use up 15");
    assert_refused(table(",after", "Cart,1,M,1,Weel; Wheel,1,M,1,"), "Line 2: “after” names “Weel”");
    assert_refused(table(",after", "A,1,M,1,B; B,1,M,1,C; C,1,M,1,B"), "Line 3: “after” goes round in a circle");
    assert_refused(table(",after", "A,1,M,1,A"), "circle");
    let orders = table(",order,after", "Pin,1,M,1,7,; Pin,1,M,1,8,; Hub,1,M,1,8,3*Pin");
    assert_eq!(routes(orders), "7 Pin: M (1); 3 × 8 Pin: M (1); 8 Hub: M (1) using 3 × 8 Pin");
}

#[test]
fn set_ups_by_pair_override_the_column_on_their_machine() {
    let booth = table(",setup", "A,1,M,1,1; B,1,M,1,1; A,2,N,1,; B,2,N,1,");
    assert_eq!(optimum(&booth, false), "5");
    assert_eq!(optimum(&format!("{booth}\nfrom,to,setup,machine\nA,B,4,M\nB,A,3,M\n"), false), "7");
    assert_eq!(optimum(&format!("{booth}\nfrom,to,setup,machine\nA,B,9,\nB,A,9,\nA,B,0,M\nA,B,2,N\n"), false), "6");
    assert_notes(&open(format!("{booth}\nfrom,to,setup\nA,C,4\n")), &["no effect. Check the spelling: “C”"]);
    assert_notes(&open(table(",setup", "A,1,M,1,1; A,2,M,1,2")), &["the larger counts: line 3"]);
    assert_eq!(optimum(&table(",setup", "A,1,M,1,1; A,2,M,1,2"), false), "4");
}

#[test]
fn set_ups_by_family_cost_nodes_in_proportion_to_the_steps() {
    let nodes = |jobs: usize| {
        let rows = Vec::from_iter((0..jobs).map(|job| format!("J{job},1,M,1,2"))).join("; ");
        net(&table(",setup", &rows), false).nodes().count() - 1
    };
    assert_eq!(nodes(200), 10 * nodes(20));
}

#[test]
fn each_machine_of_a_pool_can_fail() {
    let net = net(&(table(",quantity,MTBF,MTTR", "A,1,M,1,2,50,3") + "\nresource,count\nM,2\n"), false);
    let failures = Vec::from_iter(net.transitions.iter().filter_map(|one| Some((one.rate?, one.per_token))));
    assert_eq!(failures, [(0.02, true)]);
}

#[test]
fn no_nodes_overlap() {
    let shops =
        (0..30).map(|seed| Shop::random(&mut fastrand::Rng::with_seed(seed)).table(["", "0.1"][seed as usize % 2]));
    for text in shops.chain([ROUTING_TEMPLATE.into(), fixture("routing.csv")]) {
        for net in [false, true].map(|no_buffers| net(&text, no_buffers)) {
            let copies = net.places.iter().flat_map(|place| place.copies.clone());
            let spots = net.nodes().map(|node| net.position(node).unwrap()).chain(copies);
            let boxes = Vec::from_iter(spots.map(|spot| Rect::centred(spot, 70.0, 70.0)));
            assert!(boxes.iter().all(|one| boxes.iter().filter(|other| one.overlaps(**other)).count() == 1), "{text}");
        }
    }
}

#[test]
fn the_template_shows_every_kind_of_column_and_opens_without_a_doubt() {
    let imported = open(ROUTING_TEMPLATE);
    let summary = "3 jobs, 8 parts, 6 machines, 1 other resource, set-ups on 3 machines, 1 assembly step, \
        1 step that can fail, 1 release date, 1 due date";
    assert_eq!((imported.routing.unwrap().summary.as_str(), imported.warnings), (summary, Vec::new()));
}
