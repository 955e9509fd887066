//! Random keys and clicks all over the window.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::access::Reader;
use super::*;
use crate::shell::digest::Digest;

const NOTE: &str =
    "# One\n\nSome $\\frac{a}{b}+x^2$ text\n\n## Two $y$\n\n- item\n- more\n\n$$\nx+1=3\n$$\n";

const KEYS: &str = "a 2 $ # / \\ <Enter> <BS> <Del> <Tab> <Esc> <Up> <Down> <Left> <S-Down> <A-Up> <C-z> \
    <C-S-z> <C-a> <C-2> <C-f> <C-h> <C-S-p> <C-S-o> <C-S-y> <S-F10> <F2> <F6> [ <C-t> <C-S-e> <C-S-f> <C-S-b> <A-Left> <C-n> <C-w> <C-Tab> <C-+> <C-k>";

#[derive(Clone, Debug)]
enum Step {
    Key(&'static str),
    Click(Point, bool),
    /// A click on one of the chrome's targets.
    Press(prop::sample::Index),
    Wheel(Point, f32),
    Resize(u32, u32),
}

fn step() -> impl Strategy<Value = Step> {
    let point = || (0_f32..1000.0, 0_f32..700.0).prop_map(|(x, y)| Point::new(x, y));
    prop_oneof![
        12 => prop::sample::select(KEYS.split_whitespace().collect::<Vec<_>>()).prop_map(Step::Key),
        2 => (point(), any::<bool>()).prop_map(|(at, secondary)| Step::Click(at, secondary)),
        4 => any::<prop::sample::Index>().prop_map(Step::Press),
        1 => (point(), -400_f32..400.0).prop_map(|(at, turn)| Step::Wheel(at, turn)),
        1 => (200_u32..1000, 150_u32..700).prop_map(|(width, height)| Step::Resize(width, height)),
    ]
}

fn take(shell: &mut Shell, step: &Step) {
    match *step {
        Step::Key(key) => shell.keys(key),
        Step::Click(at, secondary) => {
            shell.click_at(at, if secondary { Button::Secondary } else { Button::Primary })
        }
        Step::Press(index) => {
            let targets: Vec<_> = shell.tree.nodes().filter(|node| node.action.is_some()).collect();
            let at = index.get(&targets).rect.center();
            shell.handle(Input::Move(at));
            shell.click_at(at, Button::Primary);
        }
        Step::Wheel(at, turn) => {
            let (delta, modifiers) = (Point::new(0.0, turn), Modifiers::default());
            shell.handle(Input::Wheel { at, delta, modifiers });
        }
        Step::Resize(width, height) => shell.handle(Input::Resize { width, height, scale: 1.0 }),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn nothing_panics_and_the_outline_and_a_screen_reader_keep_up(steps in prop::collection::vec(step(), 60)) {
        let home = Home::new();
        let mut shell = home.start_on(NOTE);
        let mut reader = Reader::new(&mut shell);
        for step in &steps {
            take(&mut shell, step);
            let message = shell.message.as_ref().map_or("", |message| &message.text);
            prop_assert!(!message.contains("internal error"), "{message}");

            let (kept, mut fresh) = (&shell.document().digest, Digest::default());
            fresh.update(shell.editor().note(), &shell.registry);
            prop_assert_eq!((&kept.headings, kept.words), (&fresh.headings, fresh.words));
            reader.listen(&mut shell);
        }
        prop_assert_eq!(reader.text(), Reader::new(&mut shell).text());
    }
}
