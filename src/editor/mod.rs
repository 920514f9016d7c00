//! Editing a net: selection, gestures, undo. It knows nothing of the browser.
