//! The one way to tell whether a result still holds.

use std::cell::OnceCell;
use std::rc::{Rc, Weak};

use crate::net::{BadInput, Net};
use crate::timed::Model;

/// The net that a result was computed from. Two are equal if they are of the same opened net and behave alike, so a
/// result outlasts a change of the drawing, and an undo brings it back.
#[derive(Clone, Default)]
pub struct Revision {
    pub net: Rc<Net>,
    behaviour: Rc<Behaviour>,
}

#[derive(Default)]
struct Behaviour {
    net: Rc<Net>,
    model: OnceCell<Result<Rc<Model>, BadInput>>,
}

impl PartialEq for Revision {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.behaviour, &other.behaviour)
    }
}

impl Revision {
    /// Compiled when it is first needed.
    pub fn model(&self) -> Result<Rc<Model>, BadInput> {
        self.behaviour.model.get_or_init(|| Model::compile(&self.net).map(Rc::new)).clone()
    }

    /// A copy to send with a job.
    pub fn to_net(&self) -> Net {
        Net::clone(&self.net)
    }
}

/// The revisions of one opened net that something still refers to. Nets are compared here, once for each edit.
#[derive(Default)]
pub struct Revisions(Vec<Weak<Behaviour>>);

impl Revisions {
    pub fn of(&mut self, net: &Rc<Net>) -> Revision {
        self.0.retain(|known| known.strong_count() > 0);
        let known = self.0.iter().rev().filter_map(Weak::upgrade).find(|known| known.net.behaves_like(net));
        let behaviour = known.unwrap_or_else(|| {
            let fresh = Rc::new(Behaviour { net: net.clone(), model: OnceCell::new() });
            self.0.push(Rc::downgrade(&fresh));
            fresh
        });
        Revision { net: net.clone(), behaviour }
    }
}
