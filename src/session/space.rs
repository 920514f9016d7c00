//! The reachability graph and the boundary of control, explored while their tab is shown.

use super::base::{Context, Owner, Query, QueryStatus, Revision, Same, Tab, Task};
use super::feature::Feature;
use super::run::{Playback, Played, Runs};
use crate::analysis::Class;
use crate::analysis::space::{Focus, StateGraph, marked_places};
use crate::net::Node;
use crate::service::{BoundaryJob, ClassesJob, QUICK_LIMIT, StateGraphJob};
use crate::timed::{PlaceIx, TransitionIx};

/// The run to draw, the limit of markings, the part to show, and whether what monitors removed is left out.
type GraphKey = (Option<Same<Played>>, u32, Same<Focus>, bool);

#[derive(Default)]
pub struct StateSpace {
    /// `None` while the tab is not shown.
    pub revision: Option<Revision>,
    pub limit: u32,
    pub graph: Query<GraphKey, StateGraphJob>,
    pub boundary: Query<(u32, usize), BoundaryJob>,
    pub picked: Option<Same<Picked>>,
    pub hides_removed: bool,
    focus: Same<Focus>,
    /// For `BoundaryJob`.
    more_of: Vec<TransitionIx>,
    /// Markings beyond the explored ones show as unknown at once; a search from each may then settle its class.
    classing: Task<ClassesJob>,
}

/// The marking that was clicked, and a way to reach it.
pub struct Picked {
    pub marking: Vec<u32>,
    pub way: Vec<TransitionIx>,
    /// The firing on the boundary of control that it was picked for.
    pub crossing: Option<TransitionIx>,
}

pub enum SpaceMessage {
    /// A state of the graph.
    Pick(usize),
    /// Picks a state, and asks for more of the markings that follow it.
    Expand(usize),
    /// Picks the legal marking at the end of the way, and brings it into the graph.
    PickCrossing(Vec<TransitionIx>, TransitionIx),
    /// Gives the canvas back to the playback, or to the document.
    PutBack,
    ListMore(TransitionIx),
    SetLimit(u32),
    ShowRemoved(bool),
    CancelGraph,
    CancelBoundary,
    TryAgain,
}

impl Feature for StateSpace {
    type Message = SpaceMessage;

    fn update(&mut self, message: SpaceMessage, cx: &mut Context, runs: &mut Runs) {
        match message {
            SpaceMessage::Pick(state) => self.pick_state(cx, runs, state),
            SpaceMessage::Expand(state) => {
                self.pick_state(cx, runs, state);
                let mut focus = Focus::clone(&self.focus);
                focus.expanded.push(state);
                self.focus = Same::new(focus);
            }
            SpaceMessage::PickCrossing(way, crossing) => self.pick_crossing(cx, runs, way, crossing),
            SpaceMessage::PutBack => self.put_back(cx, runs),
            SpaceMessage::ListMore(transition) => self.more_of.push(transition),
            SpaceMessage::SetLimit(limit) => self.limit = limit,
            SpaceMessage::ShowRemoved(is_shown) => self.hides_removed = !is_shown,
            SpaceMessage::CancelGraph => self.graph.cancel(),
            SpaceMessage::CancelBoundary => self.boundary.cancel(),
            SpaceMessage::TryAgain => {
                self.graph.try_again();
                self.boundary.try_again();
            }
        }
    }

    fn follow(&mut self, cx: &mut Context, runs: &mut Runs) {
        let wanted = cx.is_shown(Tab::StateSpace).then(|| cx.revision());
        if self.revision != wanted {
            self.put_back(cx, runs);
            *self = Self { revision: wanted.clone(), limit: QUICK_LIMIT, ..Self::default() };
        }
        let Some(revision) = wanted else { return };
        if self.picked.as_ref().is_some_and(|picked| !picked.is_on_the_net(cx, &runs.playback)) {
            self.forget(cx);
        }
        let played = runs.playback.played(cx);
        let is_new = self.graph.follow(
            cx,
            (played.clone(), self.limit, self.focus.clone(), self.hides_removed),
            |(played, limit, focus, hides)| {
                let monitors =
                    revision.net.monitor_places().into_iter().filter(|_| !hides).map(|it| PlaceIx(it as u32));
                let focus = Focus { monitors: monitors.collect(), ..Focus::clone(focus) };
                let run = played.as_ref().map(|run| run.trajectory.sequence()).unwrap_or_default();
                StateGraphJob { net: revision.to_net(), limit: *limit, run, focus }
            },
        );
        let Some(graph) = self.graph.answer.clone() else { return };
        self.settle_classes(cx, &graph, is_new);
        if !revision.net.target.is_empty() {
            let more_of = &self.more_of;
            self.boundary.follow(cx, (self.limit, more_of.len()), |&(limit, _)| BoundaryJob {
                net: revision.to_net(),
                limit,
                more_of: more_of.clone(),
            });
        }
        if self.picked.is_none() && self.graph.status == QueryStatus::Idle {
            self.follow_playback(&graph, played.as_deref(), runs.playback.cursor.step);
        }
    }
}

impl StateSpace {
    /// The picked marking's position in the graph.
    pub fn selected(&self) -> Option<usize> {
        self.picked.as_ref()?.state_in(self.graph.answer.as_ref()?)
    }

    fn settle_classes(&mut self, cx: &mut Context, graph: &StateGraph, is_new: bool) {
        if is_new {
            let unknown = graph.states.iter().filter(|state| state.class == Some(Class::Unknown));
            let markings: Vec<Vec<u32>> = unknown.map(|state| state.marking(cx.net())).collect();
            self.classing.cancel();
            if !markings.is_empty() {
                self.classing = cx.start(ClassesJob { net: cx.revision().to_net(), markings });
            }
        }
        if let Some(Ok(classes)) = self.classing.answer() {
            let mut better = graph.clone();
            let unknown = better.states.iter_mut().filter(|state| state.class == Some(Class::Unknown));
            unknown.zip(classes).for_each(|(state, class)| state.class = Some(class));
            self.graph.answer = Some(Same::new(better));
        }
    }

    /// Moves the neighbourhood on when the run is about to leave it.
    fn follow_playback(&mut self, graph: &StateGraph, played: Option<&Played>, step: usize) {
        let run = played.map_or(&[][..], |played| &played.trajectory.firings);
        let done = &run[..step.min(run.len())];
        if graph.run.iter().skip(done.len()).take(2).any(Option::is_none) {
            let centre: Vec<TransitionIx> = done.iter().map(|firing| firing.transition).collect();
            if self.focus.centre != centre {
                self.centre_on(centre);
            }
        }
    }

    fn centre_on(&mut self, centre: Vec<TransitionIx>) {
        let focus = Focus { centre, ..Focus::default() };
        if *self.focus != focus {
            self.focus = Same::new(focus);
        }
    }

    fn pick_state(&mut self, cx: &mut Context, runs: &mut Runs, index: usize) {
        let Some(graph) = self.graph.answer.clone() else { return };
        let Some(state) = graph.states.get(index) else { return };
        let picked = Picked { marking: state.marking(cx.net()), way: graph.way_to(index), crossing: None };
        self.show(cx, runs, picked, state.class);
    }

    fn pick_crossing(&mut self, cx: &mut Context, runs: &mut Runs, way: Vec<TransitionIx>, crossing: TransitionIx) {
        let Ok(model) = cx.revision().model() else { return };
        let mut marking = model.initial.clone();
        if way.iter().try_for_each(|&transition| model.fire(transition, &mut marking)).is_err() {
            return;
        }
        let class = Class::of_legal(&model, &marking);
        let picked = Picked { marking, way, crossing: Some(crossing) };
        let is_drawn = |graph: &Same<StateGraph>| picked.state_in(graph).is_some_and(|at| graph.states[at].hidden == 0);
        if !self.graph.answer.as_ref().is_some_and(is_drawn) {
            self.centre_on(picked.way.clone());
        }
        self.show(cx, runs, picked, Some(class));
    }

    fn show(&mut self, cx: &mut Context, runs: &mut Runs, picked: Picked, class: Option<Class>) {
        match class.filter(|_| runs.playback.played(cx).is_some()) {
            // The result panel then speaks of this marking too, and not of the one at the cursor.
            Some(class) => runs.playback.inspect(cx, picked.marking.clone(), class, "From the state space".into()),
            None => cx.stage.show_marking(Owner::StateSpace, &picked.marking),
        }
        cx.stage.light(picked.crossing.iter().map(|&transition| Node::from(transition)).collect());
        self.picked = Some(Same::new(picked));
    }

    fn put_back(&mut self, cx: &mut Context, runs: &mut Runs) {
        if self.forget(cx).is_some_and(|picked| picked.is_on_the_net(cx, &runs.playback)) {
            cx.stage.leave(Owner::StateSpace);
            runs.playback.stop_inspecting(cx);
        }
    }

    fn forget(&mut self, cx: &mut Context) -> Option<Same<Picked>> {
        let picked = self.picked.take()?;
        if picked.crossing.is_some() {
            cx.stage.light(Vec::new());
        }
        Some(picked)
    }
}

impl Picked {
    fn is_on_the_net(&self, cx: &Context, playback: &Playback) -> bool {
        cx.stage.is_held_by(Owner::StateSpace)
            || playback.inspected.as_ref().is_some_and(|shown| shown.marking == self.marking)
    }

    pub fn holds(&self, tokens: &[(PlaceIx, u32)]) -> bool {
        marked_places(&self.marking) == tokens
    }

    pub fn state_in(&self, graph: &StateGraph) -> Option<usize> {
        let tokens = marked_places(&self.marking);
        graph.states.iter().position(|state| state.tokens == tokens)
    }
}
