//! The figures of a sweep, plotted against the value that was swept.

use super::axis::{Axes, Measures, TEXT_SIZE, with_unit};
use super::{Anchor, Ink, Paint, Picture, Shape, Text};
use crate::net::words::{decimal, percent};
use crate::net::{Point, Time};
use crate::schedule::closed_loop::rounded;
use crate::schedule::sweep::{Figures, Sweep};

const KEY_HEIGHT: f64 = 18.0;

struct Line {
    name: &'static str,
    /// For the values done so far.
    figures: Vec<Option<f64>>,
    ink: Ink,
    /// A bound is dashed, and has neither dots nor numbers.
    is_bound: bool,
}

/// The makespan, then the lateness where that is the objective, and the risk where there is any.
pub fn pictures(sweep: &Sweep, size: (f64, f64)) -> Vec<Picture> {
    let line = |name, ink, is_bound, figure: &dyn Fn(&Figures) -> Option<f64>| Line {
        name,
        figures: sweep.samples.iter().map(|sample| figure(sample.as_ref().ok()?)).collect(),
        ink,
        is_bound,
    };
    let time = |name, ink, figure: fn(&Figures) -> Option<Time>| {
        line(name, ink, ink == Ink::Muted, &|figures| figure(figures).map(Time::as_f64))
    };
    let makespan = vec![
        time("plan", Ink::Accent, |it| Some(it.makespan)),
        time("simulated mean", Ink::Dangerous, |it| it.simulated?.mean.map(rounded)),
        time("lower bound", Ink::Muted, |it| it.lower_bound),
    ];
    let mut plots = vec![plot(sweep, &with_unit("Makespan", &sweep.time_unit), makespan, decimal, size)];
    if sweep.found().any(|figures| figures.lateness_bound.is_some()) {
        let lines =
            vec![time("plan", Ink::Accent, |it| it.lateness), time("lower bound", Ink::Muted, |it| it.lateness_bound)];
        plots.push(plot(sweep, &with_unit("Worst lateness", &sweep.time_unit), lines, decimal, size));
    }
    if sweep.has_risk() {
        let (heading, score) = sweep.risk_score();
        plots.push(plot(sweep, heading, vec![line("", Ink::Dangerous, false, &|it| Some(score(it)))], percent, size));
    }
    plots
}

fn plot(sweep: &Sweep, heading: &str, mut lines: Vec<Line>, show: fn(f64) -> String, size: (f64, f64)) -> Picture {
    lines.retain(|line| line.figures.iter().any(Option::is_some));
    let all = || lines.iter().flat_map(|line| line.figures.iter().flatten().copied());
    let (floor, highest) = (all().fold(0.0, f64::min), all().fold(0.0, f64::max));
    let (across, up) =
        ((-0.5, sweep.values.len().max(1) as f64 - 0.5), (floor, if highest > floor { highest } else { 1.0 }));
    let (width, height) = (size.0.max(220.0), size.1.max(160.0));
    let mut axes =
        Axes::new(Measures { heading, caption: &sweep.name, across, up, show }, (width, height - KEY_HEIGHT));
    axes.name(&sweep.values.iter().enumerate().map(|(index, &value)| (index as f64, value)).collect::<Vec<_>>());
    for (index, _) in sweep.samples.iter().enumerate().filter(|(_, sample)| sample.is_err()) {
        let cross = Text::new(Point::new(axes.x(index as f64), axes.area.max.y - 10.0), "×", 18.0, Ink::Forbidden);
        let tooltip = format!("{}: no trajectory", sweep.values[index]);
        axes.shapes.push(Shape::group(Vec::new(), Some(tooltip), vec![cross.bold().into()]));
    }
    let mut numbers: Vec<Text> = Vec::new();
    for line in lines.iter().rev() {
        let spot = |index: usize| Some(Point::new(axes.x(index as f64), axes.y((*line.figures.get(index)?)?)));
        let links = (0..line.figures.len()).filter_map(|index| Some([spot(index)?, spot(index + 1)?]));
        let mut shapes: Vec<Shape> = links.map(|ends| Shape::line(&ends, line.paint())).collect();
        for (index, figure) in line.figures.iter().enumerate() {
            let Some((centre, words)) = spot(index).zip(figure.map(show)) else { continue };
            let tooltip = format!("{}: {} {words}", sweep.values[index], line.name);
            shapes.push(Shape::group(Vec::new(), Some(tooltip), vec![line.dot(centre)]));
            // Where two lines have numbers, the plan's go under it.
            let is_under =
                line.ink == Ink::Accent && lines.len() > 1 && !lines[1].is_bound && centre.y + 22.0 < axes.area.max.y;
            let at = centre + Point::new(0.0, if is_under { 13.0 } else { -13.0 });
            let number = Text::new(at, words, TEXT_SIZE, Ink::Text).with_halo().kept_between(axes.area.min.x, width);
            if !line.is_bound && numbers.iter().all(|other| !other.extent().grown(2.0).overlaps(number.extent())) {
                numbers.push(number);
            }
        }
        axes.shapes.push(Shape::group(vec![("data-line", line.name.into())], None, shapes));
    }
    axes.shapes.extend(numbers.into_iter().map(Shape::from));
    let mut picture = axes.picture(format!("{heading} against {}", sweep.name));
    picture.bounds.max.y += KEY_HEIGHT;
    let mut at = Point::new(6.0, height - KEY_HEIGHT / 2.0);
    for line in lines.iter().filter(|_| lines.len() > 1) {
        let name = Text::new(at + Point::new(20.0, 0.0), line.name, 11.0, Ink::Muted).anchored(Anchor::Start);
        let sample = Shape::line(&[at, at + Point::new(16.0, 0.0)], line.paint());
        picture.shapes.extend([sample, line.dot(at + Point::new(8.0, 0.0))]);
        at.x = name.extent().max.x + 8.0;
        picture.shapes.push(name.into());
    }
    picture
}

impl Line {
    fn paint(&self) -> Paint {
        Paint::stroke(self.ink, if self.is_bound { 1.5 } else { 2.0 }).dashed(self.is_bound)
    }

    /// Only the plan's are filled.
    fn dot(&self, centre: Point) -> Shape {
        let fill = if self.ink == Ink::Dangerous { Ink::Paper } else { self.ink };
        Shape::circle(centre, if self.is_bound { 1.0 } else { 3.5 }, Paint::fill(fill).outlined(self.ink, 1.5))
    }
}
