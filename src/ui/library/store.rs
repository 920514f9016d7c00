//! The state of storage, which lives beside the session.

use std::cell::RefCell;
use std::thread::LocalKey;

use crate::ui::link;

pub trait Kept: Sized + 'static {
    fn cell() -> &'static LocalKey<RefCell<Self>>;
}

pub fn read<T: Kept, R>(look: impl FnOnce(&T) -> R) -> R {
    T::cell().with_borrow(look)
}

pub fn update<T: Kept, R>(change: impl FnOnce(&mut T) -> R) -> R {
    let result = T::cell().with_borrow_mut(change);
    link::spread(Vec::new(), false);
    result
}
