use serde::{Deserialize, Serialize};

use super::{Failure, Job};
use crate::net::{Net, Node, layout};

/// Answers with the same net, laid out.
#[derive(Serialize, Deserialize)]
pub struct LayoutJob {
    pub net: Net,
    /// The ids of the nodes to move. Empty means all.
    pub nodes: Vec<String>,
}

impl Job for LayoutJob {
    type Progress = ();
    type Answer = Net;

    fn run(self, _: &mut dyn FnMut(())) -> Result<Net, Failure> {
        let Self { mut net, nodes: ids } = self;
        let index = net.index();
        let nodes: Vec<Node> = match ids.as_slice() {
            [] => net.nodes().collect(),
            ids => ids.iter().filter_map(|id| index.get(id.as_str()).copied()).collect(),
        };
        layout::arrange(&mut net, &nodes);
        Ok(net)
    }
}
