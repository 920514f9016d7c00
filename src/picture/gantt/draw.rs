use super::bars::{Bar, BarKind};
use super::chart::{Chart, Due, Stretch};
use super::key::{CRITICAL, CUT_SHORT, GHOST, INSTANT, LATE, SETUP, waiting};
use super::rows::Row;
use super::scale::{LANE, Scale, TEXT_SIZE as SIZE};
use super::{due, key};
use crate::analysis::Class;
use crate::net::metrics::{bold_width, shorten, text_width};
use crate::net::{Net, Point, Rect};
use crate::picture::{Anchor, Ink, Paint, Picture, Shape, Text, axis, mark};

const ROW_GAP: f64 = 4.0;
const AXIS_HEIGHT: f64 = 18.0;
const HEAD_HEIGHT: f64 = AXIS_HEIGHT + LANE + ROW_GAP;
const TITLE: &str = "Gantt chart";
const EXPOSURE: &str = "Exposure";

/// A chart seen through a window in time.
pub struct Frame<'a> {
    pub chart: &'a Chart,
    pub net: &'a Net,
    pub width: f64,
    pub from: f64,
    pub to: f64,
    /// Whether the critical path is outlined.
    pub critical: bool,
    /// Other charts that are drawn on the same axis, so that the margins suit them all.
    pub beside: &'a [Chart],
}

impl Frame<'_> {
    pub fn scale(&self) -> Scale {
        let charts = || self.beside.iter().chain([self.chart]);
        let names = charts().flat_map(|chart| &chart.rows).map(Row::heading).chain([EXPOSURE.into()]);
        let left = names.map(|name| text_width(&name, SIZE)).fold(0.0, f64::max).min(self.width * 0.2) + 20.0;
        let is_named = self.width > 600.0 && charts().any(|chart| chart.bottleneck.is_some());
        let margin = bold_width(if is_named { "100 % bottleneck" } else { "100 %" }, SIZE) + 20.0;
        Scale { left, right: (self.width - margin).max(left + 1.0), from: self.from, to: self.to }
    }

    /// Head, rows and key in one picture.
    pub fn whole(&self) -> Picture {
        let (head, mut whole) = (self.head(), self.body());
        whole.shapes.extend(head.shapes);
        whole.bounds = whole.bounds.union(head.bounds).grown(6.0);
        whole
    }

    /// The time axis and the strip of exposure, which stay in view while the rows scroll.
    pub fn head(&self) -> Picture {
        let scale = self.scale();
        let mut shapes = vec![row_name(EXPOSURE, AXIS_HEIGHT + LANE / 2.0, scale, Ink::Muted).into()];
        let label = |x: f64, text: String| Text::new(Point::new(x, AXIS_HEIGHT / 2.0), text, 11.0, Ink::Muted);
        shapes.extend(self.ticks(scale).map(|date| label(scale.x(date), date.to_string()).into()));
        shapes.push(
            row_name(&self.net.time_unit, AXIS_HEIGHT / 2.0, Scale { left: scale.left - 8.0, ..scale }, Ink::Muted)
                .into(),
        );
        shapes.extend(self.chart.stretches.iter().filter_map(|stretch| self.stretch(stretch, scale)));
        if self.chart.rows.iter().any(|row| row.utilisation.is_some()) {
            shapes.push(margin_note("Busy".into(), AXIS_HEIGHT + LANE / 2.0, scale, Ink::Muted).into());
        }
        Picture { title: "Time axis and exposure".into(), bounds: Rect::new(0.0, 0.0, self.width, HEAD_HEIGHT), shapes }
            .proofread()
    }

    pub fn body(&self) -> Picture {
        let scale = self.scale();
        let first = HEAD_HEIGHT + if self.chart.events.is_empty() { 0.0 } else { 16.0 };
        let height = |row: &Row| row.lanes as f64 * LANE + ROW_GAP;
        let (mut dues, lanes) = due::draw(self.chart, self.net, scale, first, self.width);
        let due_height = if self.chart.dues.is_empty() { 0.0 } else { lanes as f64 * LANE + ROW_GAP };
        let bottom = first + due_height + self.chart.rows.iter().map(height).sum::<f64>();
        let upright = |x: f64, paint: Paint| Shape::line(&[Point::new(x, HEAD_HEIGHT), Point::new(x, bottom)], paint);
        let mut shapes: Vec<Shape> =
            self.ticks(scale).map(|date| upright(scale.x(date), Paint::stroke(Ink::Grid, 1.0))).collect();
        let mut top = first + due_height;
        if due_height > 0.0 {
            shapes.push(row_name("Due", (first + top) / 2.0, scale, Ink::Muted).into());
            shapes.push(self.rule(top - ROW_GAP / 2.0));
            shapes.append(&mut dues);
        }
        for (index, row) in self.chart.rows.iter().enumerate() {
            shapes.push(self.row(index, row, top, scale));
            top += height(row);
        }
        let mut taken_until = f64::MIN;
        for (_, event) in
            self.chart.events.iter().filter(|(_, event)| (self.from..=self.to).contains(&event.at.as_f64()))
        {
            let (x, name) = (scale.x(event.at.as_f64()), self.net.transitions[event.transition].name());
            let mut parts = vec![upright(x, Paint::stroke(Ink::Forbidden, 2.0).dashed(true))];
            let words = shorten(name, SIZE, self.width / 2.0);
            let label = Text::new(Point::new(x + 5.0, HEAD_HEIGHT + 7.0), words, SIZE, Ink::Forbidden);
            let label = label.anchored(Anchor::Start).bold().with_halo().kept_between(0.0, self.width);
            if label.extent().min.x > taken_until {
                taken_until = label.extent().max.x + 5.0;
                parts.push(label.into());
            }
            let tooltip = format!("{name} happened at {}", self.net.show_time(event.at));
            shapes.push(Shape::group(vec![("data-event", name.into())], Some(tooltip), parts));
        }
        let key_height =
            key::draw(self.chart, self.critical, Point::new(scale.left, bottom + 10.0), self.width, &mut shapes);
        let bounds = Rect::new(0.0, HEAD_HEIGHT, self.width, bottom - HEAD_HEIGHT + key_height);
        Picture { title: TITLE.into(), bounds, shapes }
    }

    fn ticks(&self, scale: Scale) -> impl Iterator<Item = f64> {
        axis::ticks(self.from, self.to, ((scale.right - scale.left) / 70.0) as usize).into_iter()
    }

    fn stretch(&self, stretch: &Stretch, scale: Scale) -> Option<Shape> {
        let rect = scale.clip(stretch.start, stretch.end, AXIS_HEIGHT)?;
        let names: Vec<&str> = stretch.threats.iter().map(|t| self.net.transitions[*t].name()).collect();
        let letter = if stretch.class == Class::Unknown { "?" } else { stretch.class.code() };
        let words =
            if names.is_empty() { letter.to_owned() } else { format!("{letter} · {} can fire", names.join(", ")) };
        let (strong, soft) = mark::inks(stretch.class);
        let mut shapes = vec![Shape::rect(rect, 3.0, Paint::fill(soft).outlined(strong, 1.0))];
        shapes.extend(label_in(rect, if rect.width() < 50.0 { letter } else { &words }, strong));
        let tooltip = format!("{words}, from {} to {}", stretch.start, self.net.show_time(stretch.end));
        Some(Shape::group(vec![("data-exposure", letter.into())], Some(tooltip), shapes))
    }

    fn rule(&self, y: f64) -> Shape {
        Shape::line(&[Point::new(8.0, y), Point::new(self.width - 8.0, y)], Paint::stroke(Ink::Grid, 0.6))
    }

    fn row(&self, index: usize, row: &Row, top: f64, scale: Scale) -> Shape {
        let middle = top + row.lanes as f64 * LANE / 2.0;
        let mut shapes = vec![
            self.rule(top + row.lanes as f64 * LANE + ROW_GAP / 2.0),
            Shape::group(
                Vec::new(),
                Some(row.name.clone()),
                vec![row_name(&row.heading(), middle, scale, Ink::Text).into()],
            ),
        ];
        if let Some(share) = row.utilisation {
            let figure = format!("{:.0} %", share * 100.0);
            shapes.push(Shape::from(match self.chart.bottleneck == Some(index) {
                true if self.width - scale.right > 100.0 => {
                    margin_note(figure + " bottleneck", middle, scale, Ink::Text).bold()
                }
                true => margin_note(figure, middle, scale, Ink::Text).bold(),
                false => margin_note(figure, middle, scale, Ink::Muted),
            }));
        }
        // Bars that fall on the same pixels as the one before add nothing, and a run can have a million.
        let mut last_drawn = vec![None; row.lanes];
        let (instants, long): (Vec<&Bar>, _) = row.bars.iter().partition(|bar| bar.start == bar.end);
        for bar in long.into_iter().chain(instants) {
            let pixels = Some([bar.start, bar.end].map(|date| (scale.x(date.as_f64()) * 4.0) as i64));
            if std::mem::replace(&mut last_drawn[bar.lane], pixels) != pixels {
                let jobs = &self.chart.jobs;
                let series = if jobs.names.len() > 1 { jobs.of[bar.transition] } else { index };
                shapes.extend(self.bar(bar, &row.name, Ink::Series(series), top + bar.lane as f64 * LANE, scale));
            }
        }
        Shape::group(vec![("data-row", row.name.clone())], None, shapes)
    }

    fn bar(&self, bar: &Bar, row: &str, ink: Ink, top: f64, scale: Scale) -> Option<Shape> {
        let whole = scale.clip(bar.start, bar.end, top)?;
        let is_setup = self.chart.is_setup[bar.transition];
        let ink = if is_setup { Ink::Grid } else { ink };
        let name = self.net.transitions[bar.transition].name();
        let span = format!("{name}: {} to {}", bar.start, self.net.show_time(bar.worked));
        let solid = scale.clip(bar.start, bar.worked, top).filter(|_| bar.start < bar.worked);
        let (attribute, paint, tooltip) = match bar.kind {
            BarKind::Ghost => (("data-ghost", name.into()), GHOST, format!("Old plan. {span}")),
            BarKind::CutShort => (("data-cut", name.into()), CUT_SHORT, format!("Cut short. {span}")),
            BarKind::Fired { step, critical } => {
                let fired = self.net.show_time(bar.end);
                let mut tooltip = match (bar.start < bar.worked, bar.worked < bar.end) {
                    (true, true) => format!("{span}, then waits and fires at {fired}"),
                    (true, false) => span,
                    (false, true) => format!("{name}: waits from {} and fires at {fired}", bar.start),
                    (false, false) => format!("{name}: fires at {fired}"),
                };
                tooltip += if critical { ". On the critical path." } else { "" };
                let is_met = |due: &&Due| due.met_by.is_some_and(|(position, _)| position == step);
                let (edge, width) = match self.chart.dues.iter().filter(is_met).find(|due| due.completion.is_late()) {
                    Some(due) => {
                        let late = self.net.show_time(due.completion.lateness());
                        tooltip = format!("{}. {} is {late} late.", tooltip.trim_end_matches('.'), due.name);
                        LATE
                    }
                    None if critical && self.critical => CRITICAL,
                    None => (Ink::Paper, 1.0),
                };
                let paint = Paint::fill(ink).outlined(edge, width.min(whole.width() / 5.0));
                (("data-firing", step.to_string()), paint, tooltip)
            }
        };
        let mut shapes = Vec::new();
        if bar.start == bar.end {
            shapes.push(Shape::circle(Point::new(whole.min.x, top + 2.0), 2.5, INSTANT));
        } else if bar.worked < bar.end && bar.kind != BarKind::Ghost {
            shapes.extend(scale.clip(bar.worked, bar.end, top).map(|rect| Shape::rect(rect, 2.0, waiting(ink))));
        }
        if let Some(solid) = solid.filter(|_| is_setup && matches!(bar.kind, BarKind::Fired { .. })) {
            // Slimmer and square, so that it differs from work without colour too.
            let slim = Rect::new(solid.min.x, solid.min.y + 3.0, solid.width(), solid.height() - 6.0);
            let stroke = paint.stroke.filter(|edge| edge.0 != Ink::Paper).or(SETUP.stroke);
            let mut parts = vec![Shape::rect(slim, 0.0, Paint { stroke, ..SETUP })];
            parts.extend(
                label_in(solid, "set-up", Ink::Text).filter(|_| solid.width() > text_width("set-up", SIZE) + 8.0),
            );
            shapes.push(Shape::group(vec![("data-setup", name.into())], None, parts));
        } else if let Some(solid) = solid {
            shapes.push(Shape::rect(solid, 3.0, paint));
            // In the row of M3, "J1 on M3" needs only "J1".
            let short = name.strip_suffix(row).and_then(|start| start.strip_suffix(" on ")).unwrap_or(name);
            shapes.extend(label_in(solid, short, if bar.kind == BarKind::Ghost { Ink::Muted } else { Ink::Text }));
        }
        if matches!(bar.kind, BarKind::Fired { step, .. } if self.chart.moved.contains(&step)) {
            shapes.extend(key::moved(solid.unwrap_or(whole)));
            let attributes = vec![attribute, ("data-moved", name.into())];
            return Some(Shape::group(attributes, Some(format!("Moved by the controller. {tooltip}")), shapes));
        }
        Some(Shape::group(vec![attribute], Some(tooltip), shapes))
    }
}

fn row_name(name: &str, y: f64, scale: Scale, ink: Ink) -> Text {
    Text::new(Point::new(scale.left - 10.0, y), shorten(name, SIZE, scale.left - 18.0), SIZE, ink).anchored(Anchor::End)
}

fn margin_note(words: String, y: f64, scale: Scale, ink: Ink) -> Text {
    Text::new(Point::new(scale.right + 12.0, y), words, SIZE, ink).anchored(Anchor::Start)
}

/// Nothing where not even the start of the words would fit.
fn label_in(rect: Rect, words: &str, ink: Ink) -> Option<Shape> {
    let room = rect.width() - 8.0;
    let at = Point::new(rect.min.x + 5.0, rect.centre().y);
    (room >= text_width(words, SIZE).min(36.0))
        .then(|| Text::new(at, shorten(words, SIZE, room), SIZE, ink).anchored(Anchor::Start).into())
}
