//! Which policy is better. They met the same random numbers, so each run is compared with its twin.

use super::tally::{Mean, Share, Tally, Z, plus_or_minus, rounded};
use crate::net::words::percent;
use crate::net::{Net, Time};

/// How one policy did against another, in the runs that both have played.
struct Duel {
    /// The runs in which each missed the target.
    missed: [Share; 2],
    /// Whether the first misses it less often, beyond doubt.
    is_safer: bool,
    /// How much sooner the first ends where both reach it.
    lead: Option<Mean>,
    is_tie: bool,
}

/// By run number: nothing if it was not played, or else its makespan, if it has one.
type Results = Vec<Option<Option<Time>>>;

fn results(tally: &Tally) -> Results {
    let reached = tally.makespans.iter().map(|&(makespan, run)| (run, Some(makespan)));
    let mut results = Vec::new();
    for (run, result) in reached.chain(tally.missed.iter().map(|&run| (run, None))) {
        results.resize(results.len().max(run as usize + 1), None);
        results[run as usize] = Some(result);
    }
    results
}

impl Duel {
    fn new(first: &Results, second: &Results) -> Self {
        let pairs = first.iter().zip(second).filter_map(|(first, second)| first.zip(*second));
        let count = |counts: fn(bool, bool) -> bool| {
            pairs.clone().filter(|pair| counts(pair.0.is_none(), pair.1.is_none())).count() as u32
        };
        let share = |count: u32| Share { count, of: pairs.clone().count() as u32 };
        let (lost, won) = (f64::from(count(|a, b| a && !b)), f64::from(count(|a, b| b && !a)));
        Self {
            missed: [share(count(|a, _| a)), share(count(|_, b| b))],
            // McNemar's test, with the correction for continuity.
            is_safer: won - lost - 1.0 > Z * (won + lost).sqrt(),
            lead: Mean::of(pairs.clone().filter_map(|(first, second)| Some(second? - first?))),
            is_tie: pairs.clone().all(|(first, second)| first == second),
        }
    }

    fn clear_lead(&self) -> Option<Mean> {
        self.lead.filter(|lead| lead.value > lead.margin)
    }

    fn has_merit(&self) -> bool {
        self.is_safer || self.clear_lead().is_some()
    }

    fn failures(&self) -> String {
        let [own, other] = self.missed.map(|share| percent(share.value()));
        format!("misses the target less often ({own} against {other})")
    }
}

/// One sentence on policies with names such as "keeping the order". `None` unless two have runs.
pub fn verdict(net: &Net, policies: &[(&str, &Tally)]) -> Option<String> {
    let policies: Vec<_> = policies.iter().filter(|policy| policy.1.runs() > 0).collect();
    let (all, name) = (0..policies.len(), |policy: usize| policies[policy].0);
    let results: Vec<Results> = policies.iter().map(|policy| results(policy.1)).collect();
    let duels: Vec<Vec<Duel>> = results.iter().map(|a| results.iter().map(|b| Duel::new(a, b)).collect()).collect();
    let beats = |a: usize, b: usize| duels[a][b].has_merit() && !duels[b][a].has_merit();
    let (unbeaten, beaten): (Vec<usize>, Vec<usize>) = all.clone().partition(|&b| !all.clone().any(|a| beats(a, b)));
    let sooner = |lead: Mean| format!("{}{} sooner", net.show_time(rounded(lead.value)), plus_or_minus(lead.margin));
    let mut pairs = unbeaten.iter().flat_map(|&a| unbeaten.iter().map(move |&b| (a, b)));
    let trade_off = pairs.find_map(|(a, b)| Some((a, b, duels[b][a].clear_lead().filter(|_| duels[a][b].is_safer)?)));
    let sentence = match (trade_off, &unbeaten[..]) {
        (Some((safe, fast, lead)), _) => format!(
            "{} {}, but {} ends {} when both reach it",
            name(safe),
            duels[safe][fast].failures(),
            name(fast),
            sooner(lead)
        ),
        (None, &[best]) => {
            let distance =
                |&other: &usize| (duels[best][other].is_safer, duels[best][other].lead.map(|lead| lead.value));
            let next = beaten.iter().copied().filter(|&other| beats(best, other)).min_by_key(distance)?;
            let (duel, lead) = (&duels[best][next], duels[best][next].clear_lead());
            let merits = duel.is_safer.then(|| duel.failures()).into_iter();
            let merits: Vec<String> =
                merits.chain(lead.map(|lead| format!("ends {} on average", sooner(lead)))).collect();
            format!("{} is better than {}, the next best: it {}", name(best), name(next), merits.join(", and "))
        }
        (None, &[first, .., last]) => {
            let others: Vec<&str> = unbeaten[..unbeaten.len() - 1].iter().map(|&policy| name(policy)).collect();
            let names = format!("{} and {}", others.join(", "), name(last));
            match unbeaten.iter().all(|&other| duels[first][other].is_tie) {
                true if beaten.is_empty() => format!("{names} did the same in every run"),
                true => format!("{names} are best, and did the same in every run"),
                false => format!("these runs cannot tell which is better of {names}"),
            }
        }
        (None, []) if policies.is_empty() => return None,
        (None, []) => "these runs cannot tell which policy is better".into(),
    };
    let mut letters = sentence.chars();
    Some(format!("{}{}.", letters.next()?.to_ascii_uppercase(), letters.as_str()))
}
