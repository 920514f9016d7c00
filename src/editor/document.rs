use std::rc::Rc;

use super::Selection;
use super::patch::Patch;
use crate::net::{BadInput, Net, validate};

/// The open net, its selection and its history. The net is always valid.
#[derive(Clone, Debug, Default)]
pub struct Editor {
    net: Rc<Net>,
    selection: Selection,
    revision: u64,
    past: Vec<Rc<Step>>,
    future: Vec<Rc<Step>>,
}

/// The way to a neighbouring version of the net.
#[derive(Debug)]
struct Step {
    patch: Patch,
    selection: Selection,
}

impl Editor {
    pub fn new(net: Net) -> Self {
        Self { net: Rc::new(net), ..Self::default() }
    }

    pub fn net(&self) -> &Rc<Net> {
        &self.net
    }

    /// Grows with every change of the net, undo and redo included.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// Takes a `Selection`, an `Element` or a `Node`.
    pub fn select(&mut self, selection: impl Into<Selection>) {
        self.selection = selection.into().elements().filter(|element| element.is_in(&self.net)).collect();
    }

    /// Changes the net as one undo step, or none if nothing changed. A change that leaves it invalid is refused.
    pub fn edit(&mut self, change: impl FnOnce(&mut Net)) -> Result<(), BadInput> {
        self.try_edit(|net| {
            change(net);
            Ok(())
        })
    }

    /// As `edit`, for a change that gives an answer or may refuse. After a refusal the net is as it was.
    pub fn try_edit<T>(&mut self, change: impl FnOnce(&mut Net) -> Result<T, BadInput>) -> Result<T, BadInput> {
        let mut net = Net::clone(&self.net);
        let answer = change(&mut net)?;
        self.commit(net)?;
        Ok(answer)
    }

    /// Every change goes through here.
    fn commit(&mut self, net: Net) -> Result<(), BadInput> {
        if net != *self.net {
            validate(&net)?;
            let selection = self.selection.carried_over(&self.net, &net);
            let back = self.go_to(net, selection);
            self.past.push(back);
            self.future.clear();
        }
        Ok(())
    }

    /// Returns the step that leads back.
    fn go_to(&mut self, net: Net, selection: Selection) -> Rc<Step> {
        let patch = Patch::between(&net, &self.net);
        self.net = Rc::new(net);
        self.revision += 1;
        Rc::new(Step { patch, selection: std::mem::replace(&mut self.selection, selection) })
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(step) = self.past.pop() {
            let back = self.go_to(step.patch.apply(&self.net), step.selection.clone());
            self.future.push(back);
        }
    }

    pub fn redo(&mut self) {
        if let Some(step) = self.future.pop() {
            let back = self.go_to(step.patch.apply(&self.net), step.selection.clone());
            self.past.push(back);
        }
    }

    /// Makes the last two undo steps one, as for a key that is held down.
    pub fn join_last_steps(&mut self) {
        if let [.., earlier, later] = &self.past[..] {
            let start = earlier.patch.apply(&later.patch.apply(&self.net));
            let joined = Step { patch: Patch::between(&self.net, &start), selection: earlier.selection.clone() };
            self.past.truncate(self.past.len() - 2);
            self.past.push(Rc::new(joined));
        }
    }
}
