//! The State space tab: the reachability graph, and beside it the boundary of control.

mod boundary;
mod gestures;
mod picked;
mod sheet;

use yew::prelude::*;

use super::link::{read, send, use_session, use_step};
use super::supervisor::offer;
use super::widgets::{checkbox, exploring, offer_to_go_on};
use crate::picture::states;
use crate::session::base::{QueryStatus, Same};
use crate::session::space::SpaceMessage;
use crate::session::supervisor::MonitorStatus;

#[function_component]
pub fn StateSpaceTab() -> Html {
    use_session();
    let step = use_step();
    read(|session| {
        let (space, Some(revision)) = (&session.space, &session.space.revision) else { return Html::default() };
        let (net, graph) = (Same(revision.net.clone()), space.graph.answer.as_ref());
        let card = space.picked.as_ref().filter(|picked| picked.crossing.is_none());
        html! {
            <div class="state-space">
                <div class="state-graph" data-testid="state-graph" aria-busy={(space.graph.status != QueryStatus::Idle).to_string()}>
                    if let Some(graph) = graph.cloned() { <sheet::Sheet net={net.clone()} {graph} {step} selected={space.selected()} /> }
                    {exploring(&space.graph, || send(SpaceMessage::CancelGraph), || send(SpaceMessage::TryAgain))}
                </div>
                if let Some(graph) = graph {
                    <div class="state-aside stack">
                        <div class="picked" aria-live="polite">{for card.map(|picked| picked::card(picked, revision, graph))}</div>
                        <div class="stack close">
                            <h3 data-testid="state-extent">{states::extent(graph)}</h3>
                            if !graph.is_whole() { <p class="hint">{"A blue + shows what follows."}</p> }
                            if graph.census.has_trouble() { <div class="row">{offer(session)}</div> }
                            if session.supervising.monitors != MonitorStatus::Absent {
                                {checkbox("Show what the supervisor removed", !space.hides_removed,
                                    Callback::from(|is_shown| send(SpaceMessage::ShowRemoved(is_shown))))}
                            }
                            if let Some(reason) = graph.census.explain_cut_off(&net) {
                                <p class="hint">{reason}</p>
                                {offer_to_go_on(space.limit, |limit| send(SpaceMessage::SetLimit(limit)))}
                            }
                        </div>
                        <boundary::BoundaryList />
                    </div>
                }
            </div>
        }
    })
}
