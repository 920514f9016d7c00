//! The changes that users make, as functions of the net. Pass them to `Editor::edit` or `Editor::try_edit`.

mod arcs;
mod arrange;
mod clipboard;
mod delete;
mod nodes;
mod shared;
#[cfg(test)]
mod tests;

pub use arcs::{connect, reverse_arcs, switch_inhibitor};
pub use arrange::{Axis, Side, align, anchor, distribute, free_spot, inner_arcs, set_label_offset, shift, tidy};
pub use clipboard::{extract, free_shift, paste};
pub use delete::{delete, describe_touched_rules};
pub use nodes::{NodeKind, add_node, add_tokens, rename, switch_controllable};
pub use shared::{add_copy, copy_for_each_neighbour, gather_copies, long_arcs, merge_places};
