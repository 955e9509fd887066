use radicand_icons::editor::{Clipping, Editor, Effect};
use radicand_icons::note::FormatContext;

use super::{assert_cases, expanded, registry, shortened, write};

/// Each case is a note and keys with `⌨` between them, or keys alone. `●` is the live marker.
fn assert_edits(cases: &[(&str, &str)]) {
    let registry = registry();
    assert_cases(cases, |case| {
        let (note, keys) = case.split_once('⌨').unwrap_or(("", case));
        let mut context = FormatContext::new(&registry);
        let note = expanded(note).replace('●', "<!--radicand live-->");
        let mut editor = Editor::new(context.read("md", note.as_bytes()).unwrap(), &registry);
        editor.play(keys, &mut Clipping::default()).unwrap();
        let saved = String::from_utf8(context.write("md", editor.note()).unwrap()).unwrap();
        shortened(saved.trim_end()).replace("<!--radicand live-->", "●")
    });
}

#[test]
fn units_are_typed_straight_through() {
    assert_edits(&[
        ("$g:=9.81 m/s^2$", "$g:=9.81[m/s^2]$"),
        ("$h:=3 m$", "$h:=3[m]$"),
        ("$M:=5 kN*m$", r"$M:=5[kN\cdot m]$"),
        ("$c:=4186 J/(kg K)$", r"$c:=4186[J/(kg\cdot K)]$"),
        ("$R:=4.7 kohm$", r"$R:=4.7[k\Omega]$"),
        ("$C:=10uF$", r"$C:=10[\mu F]$"),
        ("$T:=-5 °C$", r"$T:=-5[{}^\circ C]$"),
        ("$c:=3*10^8 m/s$", r"$c:=3\cdot10^8[m/s]$"),
        ("$k:=2 s^-1$", "$k:=2[s^{-1}]$"),
        ("$t:=5 min$", "$t:=5[min]$"),
        ("$100 km/2 h$", r"$\frac{100[km]}{2[h]}$"),
        ("$1/2 kg$", r"$\frac{1}{2}[kg]$"),
        ("$3 m+20 cm$", "$3[m]+20[cm]$"),
        ("$y(t):=20 m/s*t-5 m/s^2*t^2$", r"$y(t):=20[m/s]\cdot t-5[m/s^2]\cdot t^2$"),
    ]);
}

#[test]
fn variables_stay_variables() {
    assert_edits(&[
        ("$E:=2 m g h$", "$E:=2mgh$"),
        ("$E:=1/2 m v^2$", r"$E:=\frac{1}{2}mv^2$"),
        ("$f(s):=2 s+1$", "$f(s):=2s+1$"),
        ("$y:=2 m_1$", "$y:=2m_1$"),
        ("$y:=2 sin x$", r"$y:=2\sin x$"),
        ("$m:=2$ $y:=3 m$", "$m:=2$ $y:=3m$"),
        ("$F=2 mg$", "$F=2mg$"),
        ("$g:=9.81 m/s^2<BS>$", r"$g:=\frac{9.81m}{s^2}$"),
        ("$h:=3 m<BS>x$", "$h:=3mx$"),
    ]);
}

#[test]
fn an_unclear_unit_is_offered() {
    assert_edits(&[("$3 m$", "$3m$"), ("$3 m<Tab>$", "$3[m]$"), ("$3 m<Enter>x", "$3m$\n\nx")]);
}

#[test]
fn a_constant_is_inserted_as_a_definition() {
    assert_edits(&[("<run:insert speedoflight>", "$c:=299792458[m/s]$")]);
}

#[test]
fn live_results_have_units() {
    assert_edits(&[
        ("$m:=2 kg$ $v:=3 m/s$ $1/2 mv^2=$", r"$m:=2[kg]$ $v:=3[m/s]$ $\frac{1}{2}mv^2=9[J]$●"),
        (r"$v:=3\text{ m/s}$ $2v=6[m/s]$●⌨<find:3>4", r"$v:=4\text{ m/s}$ $2v=8[m/s]$●"),
        (
            r"$h(t):=5[m/s^2]\cdot t^2$⌨<C-End> $h(2 s)=$",
            r"$h(t):=5[m/s^2]\cdot t^2$ $h(2[s])=20[m]$●",
        ),
        (
            r"$a:=\frac{1[m]}{3}$⌨<C-End> $a=$ $3a=$",
            r"$a:=\frac{1[m]}{3}$ $a=0.3333[m]$● $3a=1[m]$●",
        ),
        (r"$x:=5.0\pm0.1$⌨<C-End> $x-x=$ $x+x=$", r"$x:=5.0\pm0.1$ $x-x=0$● $x+x=10.0\pm0.2$●"),
        (r"$\Delta T:=10[°C]$⌨<C-End> $2\Delta T=$", r"$\Delta T:=10[°C]$ $2\Delta T=20[K]$●"),
        ("$a:=1[m]$ $b:=1[s]$⌨<C-End> $a+b=$", "$a:=1[m]$ $b:=1[s]$ $a+b=?$●"),
        (
            r"$\mathrm{span}:=9[in]$ $w:=4[span]$⌨<C-End> $w+3 ft=$",
            r"$\mathrm{span}:=9[in]$ $w:=4[span]$ $w+3[ft]=8[span]$●",
        ),
    ]);
}

#[test]
fn a_result_remembers_its_unit_and_figures() {
    assert_edits(&[
        (
            "$v:=36[km/h]$ $v=$⌨<C-End><run:to-unit m/s><C-Home><find:36>72",
            "$v:=72[km/h]$ $v=20[m/s]$<!--radicand live unit=m%2Fs-->",
        ),
        ("$v:=36[km/h]$ $v=$⌨<C-End><run:to-unit kg>", "$v:=36[km/h]$ $v=$"),
        ("$d=2[km]$⌨<Right><run:to-unit m>", "$d=2000[m]$"),
        ("$d=2[km]$⌨<Right><C-.>2000<Enter>", "$d=2000[m]$"),
        (
            "$a:=2[m]$ $a/3=$⌨<C-End><run:figures 2>",
            "$a:=2[m]$ $a/3=0.67[m]$<!--radicand figures=2 live-->",
        ),
        (
            "$a:=2[m]$ $a/3=0.6667[m]$●⌨<run:note-figures 3>",
            "$\\mathit{figures}:=3$\n\n$a:=2[m]$ $a/3=0.667[m]$●",
        ),
    ]);
}

#[test]
fn the_work_is_shown_and_stays_live() {
    let sheet = "$m:=2[kg]$ $a:=3[m/s^2]$ $F:=ma$";
    let shown = |keys: &str| format!("{sheet} $F=$⌨<C-End><run:show-work>{keys}");
    assert_edits(&[
        (&shown(""), &format!("{sheet} $F=ma=(2[kg])(3[m/s^2])=6[N]$<!--radicand live work-->")),
        (&shown("<run:show-work>"), &format!("{sheet} $F=6[N]$●")),
        (
            &shown("<C-Home><find:3>4"),
            "$m:=2[kg]$ $a:=4[m/s^2]$ $F:=ma$ $F=ma=(2[kg])(4[m/s^2])=8[N]$<!--radicand live work-->",
        ),
        (
            r"$b:=2$ $h:=3$ $I=\frac{bh^3}{12}$⌨<C-End><Left>=<run:show-work>",
            r"$b:=2$ $h:=3$ $I=\frac{bh^3}{12}=\frac{2\cdot3^3}{12}=\frac{9}{2}$<!--radicand live work=1-->",
        ),
    ]);
}

#[test]
fn a_table_defines_and_computes_columns() {
    let table = |heading: &str, rows: [&str; 2]| {
        format!("| $t$ (s) | d (cm) | {heading} |\n|---|---|---|\n| {} |\n| {} |", rows[0], rows[1])
    };
    let (heading, marked) = ("$v:=d/t$ (m/s)", "$v:=d/t$<!--radicand column--> (m/s)");
    let blank = table("$d/t$", ["2 | 50 |", "4 | 30 |"]);
    let filled = table(marked, ["2 | 50 | 0.25", "4 | 300 | 0.75"]);
    assert_edits(&[
        (&(table(heading, ["2 | 50 |", "4 | 30 |"]) + "⌨<find:30>300"), &filled),
        (&(table(marked, ["2 | 50 | 9", "4 | 300 | 9"]) + "⌨"), &filled),
        (&format!("$a:=1$\n\n{blank}⌨<find:1>2"), &format!("$a:=2$\n\n{blank}")),
        (&format!("{filled}⌨<find:0.25>7"), &table(heading, ["2 | 50 | 7", "4 | 300 | 0.75"])),
        (&format!("{filled}\n\nSo⌨<C-End> $v=$"), &format!("{filled}\n\nSo $v=(0.25,0.75)[m/s]$●")),
    ]);
}

#[test]
fn what_takes_longer_than_a_frame_goes_on_in_a_job() {
    let registry = registry();
    // No frame has time for this sum, however fast the machine.
    let note = r"$n:=10$ and $\sum_{k=1}^n\gcd(k,6)=?$<!--radicand live--> end";
    let mut editor =
        Editor::new(FormatContext::new(&registry).read("md", note.as_bytes()).unwrap(), &registry);
    let result =
        |editor: &Editor| write(editor.note().formulas().last().unwrap().1.expr(), &registry);
    let jobs = |editor: &mut Editor| {
        let job = |effect| if let Effect::Job(job) = effect { Some(job) } else { None };
        editor.take_effects().into_iter().filter_map(job).collect::<Vec<_>>()
    };
    editor.play("<find:10><Right>0", &mut Clipping::default()).unwrap();
    let before = result(&editor);
    editor.text("0");
    assert!(editor.is_catching_up() && result(&editor) == before);
    let outdated = jobs(&mut editor);
    editor.key("<C-End>".parse().unwrap());
    editor.text("s");
    outdated.into_iter().for_each(|job| editor.finish(job.run()));
    assert!(editor.is_catching_up());
    jobs(&mut editor).into_iter().for_each(|job| editor.finish(job.run()));
    assert!(!editor.is_catching_up() && result(&editor).ends_with("=2498"), "{}", result(&editor));
    // The state before the last key had a backlog, which comes back with it.
    editor.play("<C-z>", &mut Clipping::default()).unwrap();
    assert!(result(&editor).ends_with("=2498"));
}
