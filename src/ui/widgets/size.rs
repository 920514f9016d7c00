use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

/// The inner width and height of an element that the component always renders. Both are 0 at first.
#[hook]
pub fn use_size(element: &NodeRef) -> (f64, f64) {
    let size = use_state_eq(|| (0.0, 0.0));
    let set_size = size.setter();
    use_effect_with(element.clone(), move |element| {
        let watching = element.cast::<Element>().and_then(|element| {
            let measured = element.clone();
            let measure = move || set_size.set((measured.client_width().into(), measured.client_height().into()));
            measure();
            let on_resize = Closure::<dyn Fn()>::new(measure);
            let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).ok()?;
            observer.observe(&element);
            Some((observer, on_resize))
        });
        move || watching.iter().for_each(|(observer, _)| observer.disconnect())
    });
    *size
}
