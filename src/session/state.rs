use super::base::{Context, Control, Effect, PageMessage};
use super::feature::Feature;
use super::run::{PlaybackMessage, RunMessage, Runs};
use super::{
    branches, canvas, census, files, game, improve, library, look_ahead, mistakes, problems, review, simulation, space,
    structure, supervisor, teach, tradeoff, witness,
};
use crate::net::{BadInput, Net};

/// Builds the session and its one message type from the list of features.
macro_rules! features {
    ($($field:ident: $name:ident($state:ty, $message:ty),)*) => {
        #[derive(Default)]
        pub struct Session {
            pub cx: Context,
            pub runs: Runs,
            $(pub $field: $state,)*
        }

        // A message is passed on at once, and never stored.
        #[allow(clippy::large_enum_variant)]
        pub enum Message {
            Page(PageMessage),
            Run(RunMessage),
            Playback(PlaybackMessage),
            $($name($message),)*
        }

        features!(@from Page(PageMessage) Run(RunMessage) Playback(PlaybackMessage) $($name($message))*);

        impl Session {
            fn update(&mut self, message: Message) {
                let Self { cx, runs, .. } = self;
                match message {
                    Message::Page(message) => cx.update(message),
                    Message::Run(message) => runs.update(message, cx),
                    Message::Playback(message) => runs.playback.update(message, cx),
                    $(Message::$name(message) => self.$field.update(message, cx, runs),)*
                }
            }

            fn follow(&mut self) {
                self.cx.follow();
                self.runs.follow(&mut self.cx);
                $(self.$field.follow(&mut self.cx, &mut self.runs);)*
            }
        }
    };
    (@from $($name:ident($message:ty))*) => {
        $(impl From<$message> for Message {
            fn from(message: $message) -> Self {
                Self::$name(message)
            }
        })*
    };
}

features! {
    intake: Intake(files::Intake, files::IntakeMessage),
    export: Export(files::Export, files::ExportMessage),
    share: Share(files::Sharing, files::ShareMessage),
    teaching: Teach(teach::Teaching, teach::TeachMessage),
    mistakes: Mistake(mistakes::Mistakes, mistakes::MistakeMessage),
    problems: Problems(problems::Problems, problems::ProblemsMessage),
    game: Game(game::TokenGame, game::GameMessage),
    improvement: Improve(improve::Improvement, improve::ImproveMessage),
    front: Tradeoff(tradeoff::Front, tradeoff::TradeoffMessage),
    simulation: Simulation(simulation::Simulation, simulation::SimulationMessage),
    comparison: Compare(review::Comparison, review::CompareMessage),
    sweep: Sweep(review::Sweeping, review::SweepMessage),
    report: Report(review::Reporting, review::ReportMessage),
    branches: Branches(branches::SideBranches, branches::BranchesMessage),
    count: Census(census::MarkingCount, census::CensusMessage),
    inquiry: LookAhead(look_ahead::Inquiry, look_ahead::LookAheadMessage),
    space: Space(space::StateSpace, space::SpaceMessage),
    analysis: Analysis(structure::Analysis, structure::AnalysisMessage),
    witness: Witness(witness::WitnessPlayer, witness::WitnessMessage),
    supervising: Supervisor(supervisor::Supervising, supervisor::SupervisorMessage),
    canvas: Canvas(canvas::Canvas, canvas::CanvasMessage),
    keeper: Library(library::Keeper, library::LibraryMessage),
}

impl Session {
    pub fn send(&mut self, message: Message) -> Vec<Effect> {
        if !(message.computes_from_typed_values() && self.lead_to_mistake()) {
            self.update(message);
        }
        self.settle()
    }

    /// One undo step. Unlike a message it has an answer, since a form shows a refusal beside its field.
    pub fn edit(
        &mut self,
        change: &mut dyn FnMut(&mut Net) -> Result<(), BadInput>,
    ) -> (Result<(), BadInput>, Vec<Effect>) {
        (self.cx.workspace.with_editor(|editor| editor.try_edit(change)), self.settle())
    }

    /// A result from the old value would pass for one from what was typed.
    fn lead_to_mistake(&mut self) -> bool {
        let is_on_canvas = self.canvas.typing_error.is_some() && self.canvas.board.field().is_some();
        if is_on_canvas {
            self.cx.outbox.push(Effect::Focus(Control::Mistake));
        }
        is_on_canvas || self.mistakes.lead_to_first(&mut self.cx)
    }

    fn settle(&mut self) -> Vec<Effect> {
        // In the second round each feature sees what those listed after it did in the first.
        self.follow();
        self.follow();
        self.cx.outbox.take()
    }
}

impl Message {
    fn computes_from_typed_values(&self) -> bool {
        matches!(
            self,
            Self::Run(RunMessage::Start)
                | Self::Playback(PlaybackMessage::PlayRandomly)
                | Self::Improve(improve::ImproveMessage::Start)
                | Self::Simulation(simulation::SimulationMessage::Start)
                | Self::Sweep(review::SweepMessage::Start)
        )
    }

    /// Whether it comes many times a second, and moves no more than the playback or the canvas's view.
    pub fn is_motion(&self) -> bool {
        use canvas::CanvasMessage::{Look, Move, ScrollAtEdge};
        matches!(self, Self::Playback(PlaybackMessage::Frame(_)) | Self::Canvas(Move(_) | Look(_) | ScrollAtEdge(_)))
    }
}
