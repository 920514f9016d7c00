//! One value per type for the whole page, which components and other stores can follow.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use yew::prelude::*;

struct Store {
    value: RefCell<Box<dyn Any>>,
    followers: RefCell<Vec<Weak<dyn Fn()>>>,
    /// Set from a change until its followers have been told.
    changed: Cell<bool>,
}

thread_local! {
    static STORES: RefCell<Vec<(TypeId, Rc<Store>)>> = RefCell::default();
}

fn store<T: Default + 'static>() -> Rc<Store> {
    find_or_make(TypeId::of::<T>(), || Box::new(T::default()))
}

fn find_or_make(kind: TypeId, make: fn() -> Box<dyn Any>) -> Rc<Store> {
    let known = STORES.with_borrow(|stores| stores.iter().find(|entry| entry.0 == kind).map(|entry| entry.1.clone()));
    known.unwrap_or_else(|| {
        let store = Rc::new(Store { value: make().into(), followers: RefCell::default(), changed: false.into() });
        STORES.with_borrow_mut(|stores| stores.push((kind, store.clone())));
        store
    })
}

/// `look` must not update the same store.
pub fn read<T: Default + 'static, R>(look: impl FnOnce(&T) -> R) -> R {
    look(store::<T>().value.borrow().downcast_ref().expect("a store holds the type that names it"))
}

/// `change` must not touch the same store. Followers hear of it once the current event has been handled.
pub fn update<T: Default + 'static, R>(change: impl FnOnce(&mut T) -> R) -> R {
    let store = store::<T>();
    let result = change(store.value.borrow_mut().downcast_mut().expect("a store holds the type that names it"));
    announce(store);
    result
}

fn announce(store: Rc<Store>) {
    if store.changed.replace(true) {
        return;
    }
    wasm_bindgen_futures::spawn_local(async move {
        store.changed.set(false);
        store.followers.borrow_mut().retain(|follower| follower.strong_count() > 0);
        let followers = store.followers.borrow().clone();
        followers.iter().filter_map(Weak::upgrade).for_each(|follower| follower());
    });
}

/// Calls `react` after changes, for as long as the handle lives.
#[must_use]
pub fn follow<T: Default + 'static>(react: Rc<dyn Fn()>) -> Rc<dyn Fn()> {
    store::<T>().followers.borrow_mut().push(Rc::downgrade(&react));
    react
}

/// Calls `react` after changes, for as long as the page lives.
pub fn watch<T: Default + 'static>(react: fn()) {
    std::mem::forget(follow::<T>(Rc::new(react)));
}

/// Renders the component again after any change. Get at the value with `read`.
#[hook]
pub fn use_store<T: Default + 'static>() {
    use_follower(follow::<T>, Rc::new(|| true));
}

/// A part of a store. The component renders again only when that part differs.
#[hook]
pub fn use_part<T: Default + 'static, P: Clone + PartialEq + 'static>(select: fn(&T) -> P) -> P {
    let part = read(select);
    let rendered = part.clone();
    use_follower(follow::<T>, Rc::new(move || read(select) != rendered));
    part
}

type Follow = fn(Rc<dyn Fn()>) -> Rc<dyn Fn()>;

/// Not generic, so that the download holds it once.
#[hook]
fn use_follower(follow: Follow, is_outdated: Rc<dyn Fn() -> bool>) {
    let redraw = use_force_update();
    let latest = use_mut_ref(|| is_outdated.clone());
    latest.replace(is_outdated);
    use_memo((), move |()| {
        follow(Rc::new(move || {
            let is_outdated = latest.borrow().clone();
            if is_outdated() {
                redraw.force_update();
            }
        }))
    });
}

/// Shared, and equal only to itself: makes a large value cheap as a part, a property or a dependency.
pub struct Same<T>(pub Rc<T>);

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> std::ops::Deref for Same<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.0
    }
}
