//! The six verdicts, and beside them the witness that plays.

use yew::prelude::*;

use crate::analysis::properties::{Quality, Ruling, Verdict};
use crate::session::Session;
use crate::session::base::Tab;
use crate::session::structure::AnalysisMessage;
use crate::session::witness::WitnessMessage;
use crate::ui::link::send;
use crate::ui::supervisor::offer;
use crate::ui::widgets::{exploring, offer_to_go_on};
use crate::ui::witness;

pub fn view(session: &Session) -> Html {
    let (verdicts, limit) = (&session.analysis.verdicts, session.analysis.limit);
    let open = verdicts.answer.as_ref().filter(|it| it.all.iter().any(|verdict| verdict.ruling == Ruling::Unknown));
    html! {
        <>
            <div class="analysis-list stack close">
                {exploring(verdicts, || send(AnalysisMessage::Cancel), || send(AnalysisMessage::TryAgain))}
                if let Some(verdicts) = &verdicts.answer {
                    <table class="verdicts"><tbody>{for verdicts.all.iter().map(|it| row(it, session))}</tbody></table>
                }
                if let Some(reason) = open.and_then(|verdicts| verdicts.cut_off.as_ref()) {
                    <p class="row hint">{reason}{offer_to_go_on(limit, |limit| send(AnalysisMessage::SetLimit(limit)))}</p>
                }
            </div>
            if let Some(card) = witness::card(session, Tab::Analysis) { <div class="state-aside">{card}</div> }
        </>
    }
}

fn row(Verdict { quality, ruling, sentence }: &Verdict, session: &Session) -> Html {
    let (tone, sign) = match ruling {
        Ruling::Yes => ("yes", "✓ "),
        Ruling::No(_) => ("no", "× "),
        Ruling::Unknown | Ruling::NotAsked => ("open", ""),
    };
    let play = ruling.counterexample().cloned().map(|witness| {
        let (title, label) = (quality.denial(), if witness.firings.is_empty() { "Show" } else { "Play" });
        html! {
            <button type="button" aria-label={format!("{label}: {title}")}
                onclick={move |_| send(WitnessMessage::Play(Tab::Analysis, title, witness.clone()))}>{label}</button>
        }
    });
    html! {
        <tr data-verdict={quality.title()} data-ruling={ruling.word()}>
            <th scope="row" title={format!("It means that {}.", quality.meaning())}>{quality.title()}</th>
            <td class={tone}><span aria-hidden="true">{sign}</span>{ruling.word()}</td>
            <td>{for play}</td>
            <td>
                {sentence}
                if *quality == Quality::DeadlockFree && ruling.holds() == Some(false) { {" "}{offer(session)} }
            </td>
        </tr>
    }
}
