//! The student classes markings as R, D or F.

use crate::analysis::Class;
use crate::service::{ExerciseJob, Question};
use crate::session::base::{Context, Control, Effect, Owner, Revision, Task};

pub struct Exercise {
    pub revision: Revision,
    pub questions: Vec<Question>,
    /// The question on show; past the last, the score is.
    pub position: usize,
    /// By question, whether the answer was right. `None` if it was only shown.
    pub marks: Vec<Option<bool>>,
    pub problems: Vec<String>,
    task: Task<ExerciseJob>,
}

impl Exercise {
    pub(super) fn begin(cx: &mut Context, seed: u64) -> Self {
        let (revision, task) = (cx.revision(), cx.start(ExerciseJob { net: cx.revision().to_net(), seed }));
        Self { revision, questions: Vec::new(), position: 0, marks: Vec::new(), problems: Vec::new(), task }
    }

    pub(super) fn follow(&mut self, cx: &mut Context) {
        match self.task.answer() {
            Some(Ok(questions)) => self.questions = questions,
            Some(Err(failure)) => self.problems = failure.0,
            None => return,
        }
        self.go_to(cx, 0);
    }

    pub(super) fn go_to(&mut self, cx: &mut Context, position: usize) {
        self.position = position;
        match self.questions.get(position) {
            Some(question) => cx.stage.show_marking(Owner::Lesson, &question.marking),
            None => cx.stage.leave(Owner::Lesson),
        }
        cx.outbox.push(Effect::Focus(Control::Exercise));
    }

    pub(super) fn mark(&mut self, cx: &mut Context, guess: Option<Class>) {
        if let Some(question) = self.questions.get(self.marks.len()) {
            self.marks.push(guess.map(|guess| guess.code() == question.class.code()));
        }
        cx.outbox.push(Effect::Focus(Control::ExerciseNext));
    }

    /// Shows the answer, or else the next marking. False if none is left.
    pub(super) fn forward(&mut self, cx: &mut Context) -> bool {
        match self.position {
            position if position >= self.questions.len() => return false,
            position if position == self.marks.len() => self.mark(cx, None),
            position => self.go_to(cx, position + 1),
        }
        true
    }

    /// Shows the marking before. False if there is none.
    pub(super) fn back(&mut self, cx: &mut Context) -> bool {
        self.position.checked_sub(1).map(|position| self.go_to(cx, position)).is_some()
    }
}
