//! Decides which columns are read, and to which step of its line each belongs.

use super::column::{Column, HeaderFit};
use super::header::{Header, TableShape};
use crate::formats::notes::quoted;
use crate::formats::shop::role::Role;
use crate::net::order::Ordered;

impl Header {
    /// Takes its role from each column that is not read. The error completes "Line 1: …".
    pub fn settle(&mut self) -> Result<(), String> {
        let pairs = if self.shape == TableShape::Pairs { self.count(Role::Machine) } else { 0 };
        let mut problem = None;
        for role in Role::all().filter(|&role| role != Role::Ignore) {
            let is_read = match self.shape {
                TableShape::Counts => matches!(role, Role::Machine | Role::Count),
                TableShape::Changes => matches!(role, Role::From | Role::To | Role::Setup | Role::Machine | Role::Unit),
                TableShape::Pairs | TableShape::Flow if role == Role::Step => false,
                _ => Role::of_routing().any(|other| other == role),
            };
            let is_rival = |column: &Column| match role {
                Role::Rate | Role::Mtbf => column.is(Role::Rate) || column.is(Role::Mtbf),
                _ => column.is(role),
            };
            // MTBF is one more way to give the rate.
            let fit = |column: &Column| {
                if column.is(Role::Mtbf) && column.fit == HeaderFit::OwnName { HeaderFit::Listed } else { column.fit }
            };
            let mut rivals = Vec::from_iter(self.columns.iter_mut().filter(|column| is_rival(column)));
            let is_of_step = !matches!(role, Role::Job | Role::Order | Role::Quantity | Role::Release | Role::Due);
            let is_one_for_each =
                pairs > 1 && is_of_step && (rivals.len() == pairs || rivals.iter().all(|c| c.number.is_some()));
            if is_read
                && (role == Role::With || is_one_for_each || (role == Role::Time && self.shape == TableShape::Flow))
            {
                continue;
            }
            let best = rivals.iter().map(|column| fit(column)).max().filter(|_| is_read);
            rivals.iter_mut().filter(|column| Some(fit(column)) != best).for_each(|column| column.role = None);
            if let [first, second, ..] = &Vec::from_iter(rivals.iter().filter(|column| column.role.is_some()))[..] {
                let [first, second] = [first, second].map(|column| quoted(&column.title()));
                problem.get_or_insert(format!(
                    "both {first} and {second} could be the column “{}”. Rename one, or give it the role “ignore”",
                    role.name()
                ));
            }
        }
        if self.shape == TableShape::Incomplete {
            let missing = Vec::from_iter(self.missing().iter().map(|role| quoted(role.name()))).join(" or ");
            return Err(format!(
                "no column is named {missing}. A routing table needs job, step, machine and time. \
                 Give the columns their roles in the preview, or with --column \"HEADER=ROLE\""
            ));
        }
        problem.map_or(Ok(()), Err)
    }

    /// For each step that a line holds, the columns that tell of it.
    pub fn slots(&self) -> Result<Vec<Vec<usize>>, String> {
        let columns = &self.columns;
        let with_role = |role: Role| Vec::from_iter((0..columns.len()).filter(|&at| columns[at].is(role)));
        let anchors = match self.shape {
            TableShape::Flow => with_role(Role::Time),
            TableShape::Pairs => with_role(Role::Machine),
            _ => vec![0],
        };
        let mut slots = vec![Vec::new(); anchors.len()];
        let are_numbered = self.shape == TableShape::Pairs && anchors.iter().all(|&at| columns[at].number.is_some());
        for role in Role::all().filter(|&role| role != Role::Ignore) {
            let found = with_role(role);
            let repeats =
                found.len() == slots.len() && found.iter().all(|&at| columns[at].stem == columns[found[0]].stem);
            for (order, &at) in found.iter().enumerate() {
                if slots.len() > 1 && are_numbered && columns[at].number.is_some() {
                    let slot = anchors.iter().position(|&anchor| columns[anchor].number == columns[at].number);
                    let slot = slot.filter(|&slot| {
                        role == Role::With || !slots[slot].iter().any(|&c: &usize| columns[c].is(role))
                    });
                    slots[slot
                        .ok_or_else(|| format!("{} has no machine column of its own", quoted(&columns[at].title())))?]
                    .push(at);
                } else if found.len() == slots.len() && (role != Role::With || repeats) {
                    slots[order].push(at);
                } else {
                    slots.iter_mut().for_each(|slot| slot.push(at));
                }
            }
        }
        if are_numbered {
            let number = |slot: &Vec<usize>| {
                slot.iter().find(|&&at| columns[at].is(Role::Machine)).map(|&at| columns[at].number)
            };
            slots.order_by_key(number);
        }
        Ok(slots)
    }
}
