//! Reading a recorded tree: children, best lines, and a row for each node on show.

use super::LookAhead;
use crate::net::Time;
use crate::net::order::Ordered;
use crate::timed::TransitionIx;

/// Where a node is drawn. Its column is its depth, and the root is in row 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TreeSpot {
    /// Its position in the trace.
    pub index: usize,
    pub row: usize,
    pub parent_row: usize,
    /// How many nodes lie below it.
    pub below: usize,
}

impl LookAhead {
    /// The firings from the root to a node.
    pub fn way_to(&self, index: usize) -> Vec<TransitionIx> {
        let mut way = vec![TransitionIx(0); self.trace.nodes[index].depth as usize];
        let mut missing = way.len();
        for node in self.trace.nodes[..=index].iter().rev() {
            if node.depth as usize == missing {
                missing -= 1;
                way[missing] = node.transition;
            }
        }
        way
    }

    /// The nodes from below a node to its best leaf. From the root (`None`), that is the chosen branch.
    pub fn best_line(&self, from: Option<usize>) -> Vec<usize> {
        let best_child = |parent| self.children(parent).first().copied();
        std::iter::successors(best_child(from), |&index| best_child(Some(index))).collect()
    }

    /// A node shares its row with its best child, and takes the first row in which that whole line has room.
    pub fn lay_out(&self, is_unfolded: &dyn Fn(usize) -> bool) -> Vec<TreeSpot> {
        let mut first_free_row: Vec<usize> = Vec::new();
        let mut waiting: Vec<(usize, usize)> = self.children(None).into_iter().rev().map(|index| (index, 0)).collect();
        let mut spots = Vec::new();
        while let Some((index, parent_row)) = waiting.pop() {
            let depth = self.trace.nodes[index].depth as usize;
            let next = |&index: &usize| is_unfolded(index).then(|| self.children(Some(index)).first().copied())?;
            let end = depth + std::iter::successors(Some(index), next).count();
            first_free_row.resize(end.max(first_free_row.len()), 0);
            let row = first_free_row[depth..end].iter().fold(parent_row, |row, &free| row.max(free));
            first_free_row[depth] = row + 1;
            spots.push(TreeSpot { index, row, parent_row, below: self.below(Some(index)).count() });
            if is_unfolded(index) {
                waiting.extend(self.children(Some(index)).into_iter().rev().map(|child| (child, row)));
            }
        }
        spots
    }

    fn below(&self, parent: Option<usize>) -> impl Iterator<Item = usize> {
        let nodes = &self.trace.nodes;
        let (first, depth) = parent.map_or((0, 0), |index| (index + 1, nodes[index].depth));
        (first..nodes.len()).take_while(move |&index| nodes[index].depth > depth)
    }

    /// The chosen one first, then by score, and those without one last.
    fn children(&self, parent: Option<usize>) -> Vec<usize> {
        let nodes = &self.trace.nodes;
        let depth = parent.map_or(0, |index| nodes[index].depth);
        let mut children: Vec<usize> = self.below(parent).filter(|&index| nodes[index].depth == depth + 1).collect();
        let is_on_branch = parent.is_none_or(|index| self.branch.starts_with(&self.way_to(index)));
        let chosen = self.branch.get(depth as usize).filter(|_| is_on_branch);
        children.order_by_key(|&index| {
            (chosen != Some(&nodes[index].transition), nodes[index].score.unwrap_or(Time(i64::MAX)), index)
        });
        children
    }
}
