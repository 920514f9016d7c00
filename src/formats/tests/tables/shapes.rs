//! One routing, written in every shape that can hold it.

use super::workbooks::{ods, xlsx};
use super::*;

type Cells = Vec<Vec<String>>;

/// Each job's quantity, due date and steps: a machine, a time and a set-up.
type Jobs = Vec<(u32, u32, Vec<(usize, f64, u32)>)>;

fn cells(header: &str, rows: impl Iterator<Item = String>) -> Cells {
    [header.to_owned()].into_iter().chain(rows).map(|row| row.split(';').map(str::to_owned).collect()).collect()
}

fn long(header: &str, jobs: &Jobs, time: &dyn Fn(f64) -> String) -> Cells {
    let rows = jobs.iter().zip(1..).flat_map(|((parts, due, steps), job)| {
        let row = move |((machine, t, setup), step): (&(usize, f64, u32), usize)| {
            format!("J{job};{step};M{machine};{};{setup};{parts};{due}", time(*t))
        };
        steps.iter().zip(1..).map(row)
    });
    cells(header, rows)
}

fn text(cells: &Cells, separator: &str) -> Vec<u8> {
    String::from_iter(cells.iter().map(|row| row.join(separator) + "\n")).into_bytes()
}

fn markdown(cells: &Cells) -> Vec<u8> {
    let mut lines = Vec::from_iter(cells.iter().map(|row| format!("| {} |\n", row.join(" | "))));
    lines[0] = format!("# Routing\n\nAs agreed, for now.\n\n{}", lines[0].replace("job", "**job**"));
    lines.insert(1, "|:--".repeat(cells[0].len()) + "|\n");
    (lines.concat() + "\nThanks\n").into_bytes()
}

fn random_jobs(random: &mut fastrand::Rng, machines: usize, is_flow: bool) -> Jobs {
    let job = |_| {
        let mut order = Vec::from_iter(1..=machines);
        if !is_flow {
            random.shuffle(&mut order);
        }
        let steps =
            Vec::from_iter(order.into_iter().map(|m| (m, f64::from(random.u32(1..400)) / 4.0, random.u32(..3))));
        (random.u32(1..4), random.u32(..99), steps)
    };
    (0..3).map(job).collect()
}

#[test]
fn every_shape_of_a_routing_gives_the_same_net() {
    for seed in 0..12 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let machines = random.usize(2..5);
        let mut jobs = random_jobs(random, machines, false);
        jobs[1].2.pop();
        let own = long("job;step;machine;time (min);setup;quantity;due", &jobs, &|time| time.to_string());
        let comma = |time: f64| time.to_string().replace('.', ",");
        let german = long("Artikel;Vorgang;Arbeitsplatz;Zeit (min);Rüstzeit;Menge;Termin", &jobs, &comma);
        let erp = "Item;Op No;Work Center;Run Time [min];Setup Time;Order Qty;Due Date";
        let seconds = long(erp, &jobs, &|time| format!("{} s", time * 60.0));
        let mut units = long("job;step;machine;time;setup;quantity;due", &jobs, &|time| time.to_string());
        units.insert(1, ["", "", "", "min", "min", "pcs", "min"].map(String::from).into());
        let mut columns = Vec::from_iter(0..own[0].len());
        random.shuffle(&mut columns);
        let shuffled: Cells = own.iter().map(|row| columns.iter().map(|&at| row[at].clone()).collect()).collect();
        let header = String::from_iter((1..=machines).map(|n| format!(";Machine {n};Time {n} (min);Setup {n}")));
        let rows = jobs.iter().zip(1..).map(|((parts, due, steps), job)| {
            let steps = steps.iter().map(|(machine, time, setup)| format!(";M{machine};{time};{setup}"));
            format!("J{job};{parts};{due}{}", String::from_iter(steps))
        });
        let pairs = cells(&format!("Job;Qty;Due{header}"), rows);
        let expected = open(text(&own, ",")).net;
        let mut shapes = vec![text(&german, ";")];
        for cells in [own, seconds, units, shuffled, pairs] {
            let sheets = [("Routing", cells.clone())];
            shapes.extend([text(&cells, "\t"), markdown(&cells), xlsx(&sheets, ""), ods(&sheets)]);
        }
        for (shape, bytes) in shapes.iter().enumerate() {
            let imported = open(bytes);
            assert_eq!((&imported.net, imported.warnings), (&expected, Vec::new()), "seed {seed}, shape {shape}");
        }
    }
}

#[test]
fn every_shape_of_a_flow_shop_gives_the_same_net() {
    for seed in 0..12 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let machines = random.usize(2..5);
        let jobs = random_jobs(random, machines, true);
        let lines = |each: &dyn Fn(usize, f64) -> String| {
            Vec::from_iter(
                jobs.iter().map(|job| String::from_iter(job.2.iter().map(|step| each(step.0, step.1))) + "\n"),
            )
        };
        let (times, order) = (lines(&|_, time| format!(" {time}")).concat(), lines(&|m, _| format!(" {m}")).concat());
        let classic = format!("3 {machines}\n{}", lines(&|machine, time| format!(" {machine} {time}")).concat());
        let by_machine =
            (0..machines).map(|m| String::from_iter(jobs.iter().map(|job| format!(" {}", job.2[m].1))) + "\n");
        let rows = lines(&|_, time| format!(",{time}")).into_iter().zip(1..).map(|(row, job)| format!("J{job}{row}"));
        let shapes = [
            format!("Job{}\n{}", String::from_iter((1..=machines).map(|m| format!(",M{m}"))), String::from_iter(rows)),
            format!("3 {machines}\n{times}{order}"),
            format!("Nb of jobs, Nb of Machines, Seed\n3 {machines} 1 2 0 0\nTimes\n{times}Machines\n{order}"),
            format!(
                "number of jobs, of machines :\n3 {machines} 1 0 0\nprocessing times :\n{}",
                String::from_iter(by_machine)
            ),
            format!("Shops.\n+++\ninstance one\n+++\nA shop\n{classic}+++ EOF +++\n"),
        ];
        shapes.iter().for_each(|shape| assert_eq!(open(shape).net, open(&classic).net, "{shape}"));
    }
}

#[test]
fn one_of_several_shops_is_picked_by_name_or_number() {
    let instance = |name: &str| Picks { instance: Some(name.into()), ..Picks::default() };
    let (two, taillard) = (fixture("../tables/two-shops.txt"), fixture("../tables/taillard.txt"));
    assert_notes(&open(&two), &["2 shops, and the first was read: “tiny”"]);
    let (cell, outline) = picked(&two, instance("2"));
    assert_eq!(
        (cell.unwrap().net.target.len(), outline.instances, outline.picked),
        (3, vec!["tiny".into(), "cell".into()], 1)
    );
    assert!(picked(&two, instance("big")).0.unwrap_err().to_string().contains("It has “tiny”, “cell”"));
    let second = picked(taillard.clone() + &taillard.replace(" 2 3 1", " 2 3 3"), instance("2"));
    assert!(second.0.unwrap_err().to_string().starts_with("Line 20: a job must visit each"));
    assert_refused(taillard.trim_end().strip_suffix('1').unwrap(), "take 18 numbers, but 17 follow");
}
