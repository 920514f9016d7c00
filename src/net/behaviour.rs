use super::{Arc, Net, Place, Transition};

impl Net {
    /// Whether a result for one net holds for the other, names and rows included. Drawing and notes may differ.
    pub fn behaves_like(&self, other: &Self) -> bool {
        let place = |a: &Place, b: &Place| {
            (&a.id, &a.label, a.tokens, a.capacity, a.due) == (&b.id, &b.label, b.tokens, b.capacity, b.due)
        };
        let transition = |a: &Transition, b: &Transition| {
            (&a.id, &a.label, &a.group, a.controllable, a.delay, a.rate, a.per_token)
                == (&b.id, &b.label, &b.group, b.controllable, b.delay, b.rate, b.per_token)
        };
        let arc = |a: &Arc, b: &Arc| (&a.from, &a.to, a.weight, a.kind) == (&b.from, &b.to, b.weight, b.kind);
        pairwise(&self.places, &other.places, place)
            && pairwise(&self.transitions, &other.transitions, transition)
            && pairwise(&self.arcs, &other.arcs, arc)
            && (&self.target, &self.rules, &self.time_unit) == (&other.target, &other.rules, &other.time_unit)
    }
}

fn pairwise<T>(these: &[T], those: &[T], alike: fn(&T, &T) -> bool) -> bool {
    these.len() == those.len() && these.iter().zip(those).all(|(a, b)| alike(a, b))
}

#[cfg(test)]
mod tests {
    use crate::net::{Net, Point, Time};
    use crate::testing::case;

    #[test]
    fn only_drawing_and_notes_leave_a_result_standing() {
        let net = case("one-at-a-time").0;
        let keeps = |change: fn(&mut Net)| {
            let mut changed = net.clone();
            change(&mut changed);
            changed.behaves_like(&net)
        };
        assert!(keeps(|net| net.places[0].position = Some(Point::new(1.0, 2.0))));
        assert!(keeps(|net| net.notes.push('!')));
        assert!(!keeps(|net| net.places[0].tokens += 1));
        assert!(!keeps(|net| net.places[0].due = Some(Time(1))));
        assert!(!keeps(|net| net.transitions[0].delay = Time(1)));
        assert!(!keeps(|net| net.transitions[0].per_token = true));
        assert!(!keeps(|net| drop(net.arcs.pop())));
        assert!(!keeps(|net| net.rules.clear()));
    }
}
