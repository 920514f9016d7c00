//! What a sweep found, in figures and in words.

use serde::{Deserialize, Serialize};

use crate::analysis::Risk;
use crate::net::Time;
use crate::net::words::{grouped, percent};
use crate::schedule::closed_loop::rounded;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    /// Of the number that was swept.
    pub name: String,
    /// How each schedule was found, in words.
    pub method: String,
    pub time_unit: String,
    /// Says so if it ran on the split net.
    pub split: Option<String>,
    /// Says so if more machines break down no more often than one.
    pub shared_rates: Option<String>,
    pub warnings: Vec<String>,
    /// Rising.
    pub values: Vec<f64>,
    /// For the values done so far.
    pub samples: Vec<Result<Figures, Miss>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    pub makespan: Time,
    pub lower_bound: Option<Time>,
    /// The worst, in a net with due dates.
    pub lateness: Option<Time>,
    /// Where lateness was the objective.
    pub lateness_bound: Option<Time>,
    pub risk: Risk,
    pub simulated: Option<Simulated>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Simulated {
    pub runs: u32,
    pub reached: u32,
    /// Of the runs that reached the target.
    pub mean: Option<Time>,
    /// Half the width of its interval of 95 %.
    pub margin: Option<Time>,
}

/// Why a value has no trajectory.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Miss {
    Unreachable(String),
    Undecided(String),
    /// The net cannot have that value.
    Refused(String),
}

/// A heading, and what stands under it for a value.
type Column<'a> = (&'a str, &'a dyn Fn(&Figures) -> Option<String>);

impl Figures {
    /// For the objective, and only with a proof.
    pub fn is_optimal(&self) -> bool {
        self.lateness_bound.map_or(self.lower_bound == Some(self.makespan), |bound| self.lateness == Some(bound))
    }
}

impl Miss {
    pub fn explain(&self) -> String {
        match self {
            Self::Unreachable(why) => format!("Unreachable. {why}"),
            Self::Undecided(why) => format!("Undecided. {why}"),
            Self::Refused(why) => why.clone(),
        }
    }
}

impl Sweep {
    pub fn found(&self) -> impl Iterator<Item = &Figures> {
        self.samples.iter().flatten()
    }

    pub fn has_risk(&self) -> bool {
        self.found().any(|figures| figures.risk.belief > 0.0)
    }

    /// RP where every value has one, and else RB.
    pub fn risk_score(&self) -> (&'static str, fn(&Figures) -> f64) {
        match self.found().all(|figures| figures.risk.probability.is_some()) {
            true => ("Risk (RP)", |figures| figures.risk.score()),
            false => ("Risk (RB, for lack of rates)", |figures| figures.risk.belief),
        }
    }

    /// The method, the net that it ran on, and what is proven.
    pub fn remarks(&self) -> String {
        let proof = match self.found().next() {
            None => None,
            Some(_) if self.found().all(Figures::is_optimal) => Some("Each schedule is proven optimal."),
            Some(_) => Some("Better schedules may exist."),
        };
        let method = format!("{}.", self.method);
        [Some(&*method), proof, self.split.as_deref(), self.shared_rates.as_deref()]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The first value against the first that does best.
    pub fn conclusion(&self) -> Option<String> {
        let is_late = self.found().any(|figures| figures.lateness_bound.is_some());
        let figure = |it: &Figures| it.lateness.filter(|_| is_late).unwrap_or(it.makespan);
        let found =
            self.values.iter().zip(&self.samples).filter_map(|(value, it)| Some((value, figure(it.as_ref().ok()?))));
        let (first, last) = (found.clone().next()?, found.clone().next_back()?);
        let (best, name) = (found.min_by_key(|sample| sample.1)?, if is_late { "worst lateness" } else { "makespan" });
        let other = if best == first { last } else { best };
        let (was, is) = (first.1, self.show(other.1));
        let change = if was == other.1 { format!("stays at {is}") } else { format!("goes from {was} to {is}") };
        (other != first).then(|| format!("{}, from {} to {}: the {name} {change}.", self.name, first.0, other.0))
    }

    /// Headings, then a row for each value with a trajectory. A column with nothing to say is left out.
    pub fn table(&self) -> Vec<Vec<String>> {
        let (risk, score) = self.risk_score();
        let time = |time: Option<Time>| time.map(|time| self.show(time));
        let failed =
            |it: Simulated| format!("{} of {}", grouped((it.runs - it.reached).into()), grouped(it.runs.into()));
        let mean = |it: Simulated| match it.margin {
            Some(margin) => Some(format!("{} ± {}", rounded(it.mean?), self.show(rounded(margin)))),
            None => time(it.mean.map(rounded)),
        };
        let columns: [Column; 7] = [
            ("Makespan", &|it| time(Some(it.makespan))),
            ("Lower bound", &|it| time(it.lower_bound)),
            ("Worst lateness", &|it| time(it.lateness)),
            ("Its bound", &|it| time(it.lateness_bound)),
            (risk, &|it| self.has_risk().then(|| percent(score(it)))),
            ("Simulated mean", &|it| it.simulated.and_then(mean)),
            ("Runs unfinished", &|it| it.simulated.map(failed)),
        ];
        let columns: Vec<_> = columns.iter().filter(|(_, cell)| self.found().any(|it| cell(it).is_some())).collect();
        let headings = [self.name.clone()].into_iter().chain(columns.iter().map(|column| column.0.into())).collect();
        let rows = self.values.iter().zip(&self.samples).filter_map(|(value, sample)| {
            let figures = sample.as_ref().ok()?;
            let cells = columns.iter().map(|(_, cell)| cell(figures).unwrap_or("–".into()));
            Some([value.to_string()].into_iter().chain(cells).collect())
        });
        [headings].into_iter().chain(rows).collect()
    }

    /// A line for each value without a trajectory.
    pub fn misses(&self) -> Vec<String> {
        let samples = self.values.iter().zip(&self.samples);
        samples.filter_map(|(value, sample)| Some(format!("{value}: {}", sample.as_ref().err()?.explain()))).collect()
    }

    fn show(&self, time: Time) -> String {
        format!("{time} {}", self.time_unit).trim_end().to_owned()
    }
}
