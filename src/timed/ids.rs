//! Typed positions. They index slices and vectors directly: `marking[place]`, `net.transitions[transition]`.

use crate::net::Node;

/// Declares a position that indexes slices and vectors.
macro_rules! typed_index {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
        pub struct $name(pub u32);

        impl From<$name> for usize {
            fn from(position: $name) -> usize {
                position.0 as usize
            }
        }

        $crate::timed::typed_index!(@into $name, [T]);
        $crate::timed::typed_index!(@into $name, Vec<T>);
    };
    (@into $name:ident, $list:ty) => {
        impl<T> std::ops::Index<$name> for $list {
            type Output = T;

            fn index(&self, position: $name) -> &T {
                &self[position.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $list {
            fn index_mut(&mut self, position: $name) -> &mut T {
                &mut self[position.0 as usize]
            }
        }
    };
}

pub(crate) use typed_index;

typed_index! {
    /// A position in `Net::places`, and in a marking.
    PlaceIx
}

typed_index! {
    /// A position in `Net::transitions`.
    TransitionIx
}

impl From<PlaceIx> for Node {
    fn from(place: PlaceIx) -> Self {
        Self::Place(place.into())
    }
}

impl From<TransitionIx> for Node {
    fn from(transition: TransitionIx) -> Self {
        Self::Transition(transition.into())
    }
}
