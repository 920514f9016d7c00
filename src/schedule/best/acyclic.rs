//! The part of a graph that is free of cycles.

/// By node of a graph, given as lists of successors.
pub fn leads_to_a_cycle(successors: Vec<Vec<usize>>) -> Vec<bool> {
    let mut is_open = vec![true; successors.len()];
    sinks_first(&successors).into_iter().for_each(|node| is_open[node] = false);
    is_open
}

/// The nodes that lead to no cycle, each after its successors.
pub fn sinks_first(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut left: Vec<usize> = successors.iter().map(Vec::len).collect();
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (node, successors) in successors.iter().enumerate() {
        successors.iter().for_each(|&next| predecessors[next].push(node));
    }
    let mut order: Vec<usize> = (0..left.len()).filter(|&node| left[node] == 0).collect();
    let mut next = 0;
    while let Some(&node) = order.get(next) {
        next += 1;
        for &earlier in &predecessors[node] {
            left[earlier] -= 1;
            order.extend((left[earlier] == 0).then_some(earlier));
        }
    }
    order
}
