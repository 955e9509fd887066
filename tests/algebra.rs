//! The algebra through the program: `eval`, `steps`, and the commands that rewrite in place.

use serde_json::{Value, json};

use crate::support::{batch, finish, output, program, run};

/// Plays each case's keys on its note, and gives the replies.
fn edited(cases: &[[&str; 3]]) -> Vec<Value> {
    let request = |[note, keys, _]: &[&str; 3]| json!({"do": "edit", "input": note, "keys": keys});
    batch(&cases.iter().map(request).collect::<Vec<_>>())
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

/// Each case is a note, keys, and the note afterwards.
#[track_caller]
fn assert_rewrites(cases: &[[&str; 3]]) {
    let fault = |([note, keys, wanted], reply): (&[&str; 3], Value)| {
        let got = reply["output"].as_str().unwrap_or_default();
        (squeezed(got) != squeezed(wanted)).then(|| format!("{note} {keys}: {reply}"))
    };
    let faults: Vec<_> = cases.iter().zip(edited(cases)).filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn eval_prints_the_result_and_states_its_condition() {
    let outcome = run(&["eval", "(x^2-2x+1)/(x-1)"]);
    assert_eq!((&outcome.stdout[..], &outcome.stderr[..]), ("x-1\n", "for x != 1\n"));
    assert_eq!(output(&["eval", "-2x < 6"]), "x > -3");
    assert_eq!(output(&["eval", "--task", "diff", "--var", "y", "x y^2"]), "2*x*y");
    assert_eq!(output(&["eval", "--digits", "5", "pi"]), "3.1416");
    assert_eq!(output(&["eval", "--no-expand", "2(x+x+1)"]), "2*(2*x+1)");
    assert_eq!(output(&["eval", "--to", "latex", r"\frac{35}{30}"]), r"\frac{7}{6}");
    assert_eq!(finish(program().arg("eval"), "x+3x+2\n").stdout, "4*x+2\n");
}

#[test]
fn bad_input_and_bad_usage_have_their_exit_codes() {
    let undefined = run(&["eval", "1/0"]);
    assert!(
        undefined.code == 1
            && undefined.stdout.is_empty()
            && undefined.stderr.contains("division by zero")
    );
    let unknown = run(&["steps", "--task", "guess", "x"]);
    assert!(unknown.code == 2 && unknown.stderr.contains("unknown task `guess`"));
}

#[test]
fn steps_are_printed_as_text_latex_mathml_and_json() {
    let expected = "\
y+(x^2-1)/(x-1)
 1. Factor above and below. Only factors can be cancelled.
      y+(x-1)*(x+1)/(x-1)
        ~~~~~~~~~~~
 2. Cancel common factors. Divide above and below by what they share.
      y+x+1   for x != 1
        ~~~";
    assert_eq!(output(&["steps", "y+(x^2-1)/(x-1)"]), expected);
    let latex = output(&["steps", "--to", "latex", "2x+3=7"]);
    assert!(
        latex.starts_with(r"\begin{aligned}") && latex.contains(r"\text{Divide both sides}"),
        "{latex}"
    );
    assert_eq!(output(&["steps", "--to", "mathml", "2x+3=7"]).matches("<mtr").count(), 3);
    let reply: Value = serde_json::from_str(&output(&["steps", "--json", "2x+3=7"])).unwrap();
    assert_eq!(reply["steps"][0]["result"], "2*x = 4");
    assert_eq!(reply["solutions"], json!(["2"]));
}

#[test]
fn batch_gives_solutions_and_conditions() {
    let replies = batch(&[
        json!({"do": "eval", "task": "solve", "var": "b", "input": "a b = 2"}),
        json!({"do": "eval", "task": "solve", "input": "x^2 = -4", "real": true}),
        json!({"do": "steps", "task": "expand", "input": "(a+b+c+d+f+g)^500"}),
    ]);
    assert_eq!(
        replies[0],
        json!({"result": "b = 2/a", "solutions": ["2/a"], "conditions": ["a != 0"]})
    );
    assert_eq!(replies[1]["solutions"], json!([]));
    assert!(replies[2]["error"].as_str().unwrap().contains("more than 20000 terms"));
}

#[test]
#[rustfmt::skip]
fn each_command_rewrites_the_selection() {
    assert_rewrites(&[
        ["$b-4-5$", "<find:-4-5><C-Enter>", "$b-9$"],
        [r"$\sqrt{2}+y$", r"<find:\sqrt{2}><run:approximate 4>", "$1.414+y$"],
        ["$y-(t+2)^2$", "<find:(t+2)^2><run:expand>", "$y-(t^2+4t+4)$"],
        [r"$\frac{t^2-9}{y}$", "<find:t^2-9><run:factor>", r"$\frac{(t-3)(t+3)}{y}$"],
        ["$at+bt+c$", "<Right><run:collect t>", "$(a+b)t+c$"],
        [r"$\frac{1}{t}+1$", "<Right><run:together>", r"$\frac{1+t}{t}$"],
        [r"$\frac{1}{t^2+t}$", "<Right><run:apart>", r"$\frac{1}{t}-\frac{1}{t+1}$"],
        [r"$\frac{t^2-1}{t-1}$", "<Right><run:cancel>", "$t+1$"],
        [r"$\frac{3}{\sqrt{5}}$", "<Right><run:rationalize>", r"$\frac{3\sqrt{5}}{5}$"],
        ["$t^2+6t+5=0$", "<find:t^2+6t+5><run:complete-square>", "$(t+3)^2-4=0$"],
        ["$1+t^2+t$", "<Right><run:normalize>", "$t^2+t+1$"],
        ["$3x^3+7x+1$", "<Right><run:substitute x=2><C-Enter>", "$39$"],
        ["$f(g(x))$", "<Right><run:substitute f(t)=t^2, g(t)=t+1>", "$(x+1)^2$"],
        ["$x^3y$", "<Right><run:differentiate y>", "$x^3$"],
        [r"$\cos t$", "<Right><run:integrate>", r"$\sin t$"],
        ["$t^2=4$", "<find:t><run:solve>", r"$t=2\text{ or }t=-2$"],
        [r"$\frac{t}{3}=y+1$", "<find:3><run:move-across>", "$t=3(y+1)$"],
        ["$2t+3=7$", "<Right><run:both-sides -3>", "$2t+3-3=7-3$"],
        ["$t<7$", "<Right><run:both-sides /-2>", r"$\frac{t}{-2}>\frac{7}{-2}$"],
        ["$t^2-1$", "<Right><C-.><Enter>", "$(t-1)(t+1)$"],
        ["$3t=22-7$", "<Right><C-.><Enter>", "$3t=15$"],
        ["$2+3=$", "<Right><C-Enter>", "$2+3=5$"],
    ]);
}

#[test]
#[rustfmt::skip]
fn notation_is_kept() {
    assert_rewrites(&[
        [r"$\nabla_w J\propto\underbrace{2t+3t}_a\odd$", "<find:2t+3t><run:simplify>", r"$\nabla_w J\propto\underbrace{5t}_a\odd$"],
        [r"$a/b+t+t+0.50y$", "<Right><run:simplify>", "$a/b+2t+0.50y$"],
        [r"$\mathbb{E}[t+t]$", "<Right><run:simplify>", r"$\mathbb{E}[2t]$"],
        [r"$2\begin{bmatrix}1&2\end{bmatrix}$", "<Right><C-Enter>", r"$\begin{bmatrix}2&4\end{bmatrix}$"],
        [r"$\mathbf{A}\mathbf{B}-\mathbf{B}\mathbf{A}$", "<Right><run:simplify>", r"$\mathbf{A}\mathbf{B}-\mathbf{B}\mathbf{A}$"],
    ]);
}

#[test]
#[rustfmt::skip]
fn a_block_is_rewritten_whole_from_its_start() {
    assert_rewrites(&[
        [r"$$\begin{split}a&=t+t\\b&=2\cdot3\end{split}$$", "<Right><run:simplify>", r"$$\begin{split}a&=2t\\b&=6\end{split}$$"],
    ]);
}

#[test]
#[rustfmt::skip]
fn numbers_are_typed_as_on_a_calculator() {
    assert_rewrites(&[
        ["", "$log10(1000)+2½<C-Enter>", r"$\frac{11}{2}$"],
        ["", "$2,500+1,500<C-Enter><Enter>", "$4000$"],
        ["", "$19,99*3<C-Enter><Enter>", "$59{,}97$"],
    ]);
}

#[test]
fn prose_is_rewritten_too() {
    assert_rewrites(&[
        ["3*4+1", "<S-End><C-Enter>", "13"],
        ["$t+t$ + 3*$t$", "<S-End><run:simplify>", "$5t$"],
    ]);
}

#[test]
#[rustfmt::skip]
fn results_and_steps_become_lines_of_a_derivation() {
    assert_rewrites(&[
        ["$y=(t+1)^2$", "<find:(t+1)^2><run:next-line expand>", r"$$\begin{aligned} y&=(t+1)^2 \\ &=t^2+2t+1 \end{aligned}$$"],
        ["$2t+3=7$", "<Right><run:next-step>", "$2t=4$"],
        ["$2t+3=7$", "<Right><run:show-steps no-highlight>", r"$$\begin{aligned} 2t+3&=7 \\
            2t&=4 &&\text{Subtract from both sides} \\ t&=2 &&\text{Divide both sides} \end{aligned}$$"],
    ]);
}

#[test]
#[rustfmt::skip]
fn a_refusal_says_why_and_leaves_the_formula_alone() {
    let cases = [
        [r"$\frac{2}{3-3}$", "<Right><C-Enter>", "Division by zero"],
        [r"$\int_{-1}^1\frac{1}{t}\,dt$", "<Right><C-Enter>", "pole"],
        ["$t<7$", "<Right><run:both-sides *y>", "sign of that factor"],
        ["$2t+3=7$", "<find:2><run:move-across>", "whole side"],
        [r"$\odd{t}+t$", "<Right><run:substitute t=2>", "not known"],
        ["$(a+b)^2=a^2+b^2$", "<Right><run:test-equal>", "at a = 2, b = 3"],
    ];
    for ([note, _, message], reply) in cases.iter().zip(edited(&cases)) {
        assert_eq!(reply["output"].as_str().unwrap().trim(), *note);
        assert!(reply["warnings"].to_string().contains(message), "{note}: {reply}");
    }
}

#[test]
fn every_argument_is_used_or_refused() {
    assert_rewrites(&[
        ["$t^3x$", "<Right><run:differentiate t, 2>", "$6xt$"],
        ["$t^3x$", "<Right><run:differentiate t x>", "$3t^2$"],
        ["$t^3x$", "<Right><run:differentiate dt>", "$3xt^2$"],
        [r"$\delta^2+x$", "<Right><run:differentiate delta>", r"$2\delta$"],
        ["$y=t^2$", "<Right><run:differentiate>", r"$\frac{dy}{dt}=2t$"],
        ["$2x$", "<Right><run:integrate from 0 to 3>", "$9$"],
        ["$2x$", "<Right><run:integrate 3>", "$2x$"],
        ["$x+y+z=3,x-y=1$", "<Right><run:solve for y, z>", "$y=x-1,z=-2x+4$"],
        ["$x=3$", "<Right><run:both-sides subtract 3>", "$x-3=3-3$"],
        ["$x+y$", "<Right><run:substitute x<lt>2>", "$x+y$"],
    ]);
}

#[test]
fn substituting_reaches_indices_and_spares_labels() {
    assert_rewrites(&[
        ["$a_n+n+x_{min}$", "<Right><run:substitute n=2>", "$a_2+2+x_{min}$"],
        ["$v_x+x$", "<Right><run:substitute x=2>", "$v_x+2$"],
        ["$a_{i,j}$", "<Right><run:substitute i=j; j=i>", "$a_{j,i}$"],
        ["$a_{ij}+i$", "<Right><run:substitute i=1>", "$a_{ij}+i$"],
    ]);
}

#[test]
fn a_rewrite_keeps_the_label_and_the_frame() {
    assert_rewrites(&[
        [
            r"$2\textcolor{red}{(x+1)^2}$",
            r"<find:\textcolor{red}{(x+1)^2}><run:expand>",
            "$2(x^2+2x+1)$",
        ],
        [
            r"$\label{a}2x=4$",
            "<Right><run:next-line solve>",
            r"$$\begin{aligned}\label{a}2x&=4\\x&=2\end{aligned}$$",
        ],
        [r"$\boxed{x+x}$", "<Right><run:simplify>", r"$\boxed{2x}$"],
        [r"$\label{a}y=x+x$", "<Right><run:simplify>", r"$\label{a}y=2x$"],
    ]);
}
