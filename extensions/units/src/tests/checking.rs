use radicand_icons::note::FormatContext;
use radicand_proof::Ruling;

use super::{assert_cases, expanded, read, registry, write};
use crate::context::Context;
use crate::judge::ruling;

#[test]
fn a_step_is_judged_by_its_figures_and_its_unit() {
    let registry = registry();
    let note =
        FormatContext::new(&registry).read("md", expanded("$m:=2[kg]$ and").as_bytes()).unwrap();
    let verdict = |step: &str| {
        let sign = step.chars().find(|sign| "=≈<".contains(*sign)).unwrap();
        let [left, right] =
            <[_; 2]>::from(step.split_once(sign).unwrap()).map(|it| read(it, &registry));
        match ruling(&left, sign, &right, &Context::new(&note, note.end(), &registry)) {
            Some(Ruling::Confirmed(_)) => "confirmed".into(),
            Some(Ruling::Wrong(_, repair)) => {
                format!("wrong {}", repair.map(|it| write(&it, &registry)).unwrap_or_default())
            }
            Some(_) => "undecided".into(),
            None => "none".into(),
        }
    };
    assert_cases(
        &[
            ("(2.30[kg])(9.81[m/s^2])=22.6[N]", "confirmed"),
            ("(2.30[kg])(9.81[m/s^2])=22.5[N]", "confirmed"),
            ("(2.30[kg])(9.81[m/s^2])=24.6[N]", "wrong 22.6[N]"),
            ("(2.30[kg])(9.81[m/s^2])=22.6[J]", "wrong 22.563[N]"),
            ("(2.30[kg])(9.81[m/s^2])=22.6[kN]", "wrong 0.0226[kN]"),
            ("(2.30[kg])(9.81[m/s^2])=22.6", "wrong 22.563[N]"),
            ("(0.37)(910[N])=340[N]", "confirmed"),
            ("(0.37)(910[N])=400[N]", "wrong 336.7[N]"),
            ("(0.37)(910[N])≈350[N]", "confirmed"),
            (r"2\cdot3=6[N]", "undecided"),
            ("2[m]+3[m]=6[m]", "undecided"),
            ("2[m]+3[kg]=5[m]", "wrong"),
            ("20+273[K]=293[K]", "undecided"),
            ("1[kg]=2.2[lb]", "confirmed"),
            ("1[kg]=9.8[N]", "undecided"),
            ("(10[kg])(9.8[m/s^2])=22[lb]", "confirmed"),
            ("37[°C]=98.6[°F]", "confirmed"),
            ("37[°C]=37[K]", "wrong 310.15[K]"),
            ("80[°C]-20[°C]=60[°C]", "confirmed"),
            ("1200[rpm]=20[Hz]", "confirmed"),
            (r"\frac{30[J]}{120[J]}=25\%", "confirmed"),
            (r"10[N]\cdot\cos60=5[N]", "undecided"),
            (r"\tan^{-1}\frac{3[m]}{4[m]}=36.9^\circ", "confirmed"),
            (r"(2.0\pm0.1)[m]\cdot3=(6.0\pm0.3)[m]", "confirmed"),
            (r"m\cdot3[m/s^2]=6[N]", "confirmed"),
            (r"m\cdot3[m/s^2]=9[N]", "wrong 6[N]"),
            ("m=3[kg]", "undecided"),
            ("m<3000[g]", "confirmed"),
            ("F=5[N]", "none"),
            ("2+2=5", "none"),
        ],
        verdict,
    );
}
