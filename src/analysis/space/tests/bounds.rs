use super::{compiled, random_models};
use crate::analysis::invariants;
use crate::analysis::space::bounds::ceilings;
use crate::analysis::space::coverability::Coverage;
use crate::analysis::space::{Bound, Bounds};
use crate::net::Net;
use crate::testing::{exhaustive, random_net};
use crate::timed::{Model, TransitionIx};

fn bounds(net: &Net, model: &Model, limit: u32) -> Bounds {
    Bounds::find(net, model, &invariants::of_places(model).flows, limit, &mut |_| {})
}

/// The most tokens by place, and the transitions that never fire.
fn plain(model: &Model) -> (Vec<u32>, Vec<TransitionIx>) {
    let markings = exhaustive::markings(model);
    let most = (0..model.initial.len()).map(|place| markings.iter().map(|marking| marking[place]).max().unwrap());
    let is_dead = |&transition: &TransitionIx| !markings.iter().any(|marking| model.is_enabled(transition, marking));
    (most.collect(), model.transitions().filter(is_dead).collect())
}

#[test]
fn both_searches_give_the_bounds_of_the_plain_one() {
    for seed in 0..300 {
        let net = random_net(seed);
        let model = Model::compile(&net).unwrap();
        let (most, dead) = plain(&model);
        let expected = Bounds { by_place: most.into_iter().map(Bound::Exactly).collect(), dead, undecided: Vec::new() };
        // With room for one marking, it falls to the coverability search.
        for limit in [1, 100_000] {
            assert_eq!(bounds(&net, &model, limit), expected, "seed {seed}, limit {limit}");
        }
    }
}

#[test]
fn no_bounded_net_is_called_unbounded() {
    for (seed, model) in random_models(300) {
        let coverage = Coverage::of(&model);
        assert!((0..model.initial.len()).all(|place| coverage.most(place).is_some()), "seed {seed}");
    }
}

#[test]
fn what_invariants_and_capacities_rule_out_never_happens() {
    let mut proven_dead = 0;
    for seed in 0..500 {
        let net = random_net(seed);
        let model = Model::compile(&net).unwrap();
        let (most, dead) = plain(&model);
        let (ceilings, may_fire) = ceilings(&net, &model, &invariants::of_places(&model).flows, &model.initial);
        assert!(ceilings.iter().zip(most).all(|(ceiling, most)| ceiling.is_none_or(|top| top >= most)), "seed {seed}");
        for transition in model.transitions().filter(|transition| !may_fire[*transition]) {
            assert!(dead.contains(&transition), "seed {seed}");
            proven_dead += 1;
        }
    }
    assert!(proven_dead > 50);
}

#[test]
fn an_unbounded_net_still_has_exact_answers() {
    let (net, model) =
        compiled("motor=1 spare=0; pump: motor -> motor tank; pour: 5*tank -> cup; swap: 2*motor -> spare");
    let found = bounds(&net, &model, 1000);
    assert_eq!(found.by_place, [Bound::Exactly(1), Bound::Exactly(0), Bound::Unbounded, Bound::Unbounded]);
    assert_eq!((found.dead, found.undecided), (vec![TransitionIx(2)], Vec::new()));
}

#[test]
fn a_large_net_says_what_is_not_known() {
    let (net, model) =
        compiled("a=900000 m=1; take: a m -> busy; give: busy -> b m; last: 800000*b -> c; never: 2*busy -> d");
    let found = bounds(&net, &model, 1000);
    let [a, machine, busy, b, _, d] = found.by_place[..] else { panic!("{found:?}") };
    assert_eq!([a, machine, busy, d], [900_000, 1, 1, 0].map(Bound::Exactly));
    assert!(matches!(b, Bound::Unsettled { seen: 1..800_000, ceiling: Some(900_000) }), "{b:?}");
    assert_eq!((found.dead, found.undecided), (vec![TransitionIx(3)], vec![TransitionIx(2)]));
}
