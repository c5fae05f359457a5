use tsp_core::{City, Random};

use super::{ArrayTour, NEXT, Reversible, TwoLevelTour};

#[test]
fn both_structures_follow_a_plain_list() {
    for seed in 0..60 {
        let random = &mut Random::new(seed);
        let count = 3 + random.below(if seed % 2 == 0 { 12 } else { 400 });
        let mut plain: Vec<City> = (0..count as City).collect();
        random.shuffle(&mut plain);
        let (mut array, mut list) = (ArrayTour::new(&plain), TwoLevelTour::default());
        list.load(&plain);
        for _ in 0..200 {
            plain.rotate_left(random.below(count));
            let last = 1 + random.below(count - 1);
            array.exchange(plain[0], plain[1], plain[last]);
            list.exchange(plain[0], plain[1], plain[last]);
            plain[1..=last].reverse();
            for (place, &city) in plain.iter().enumerate() {
                assert!(array.neighbors(city).contains(&plain[(place + 1) % count]));
                assert_eq!(list.neighbors(city), array.neighbors(city));
                assert_eq!(list.position(city), array.position(city));
                assert_eq!(list.steps(city, list.neighbors(city)[NEXT]), 1);
            }
        }
        list.store(&mut plain);
        assert_eq!(plain, array.cities());
    }
}
