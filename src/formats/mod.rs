//! Files of other tools, routing tables and share links.
