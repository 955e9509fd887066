//! Commands, rewrites and hooks, as an extension uses them.

use radicand::Registry;
use radicand_icons::editor::{
    AfterEdit, Change, Command, Editor, Effect, Job, Request, Suggester, Suggestion,
};
use radicand_model::{Expr, group};

use super::{REGISTRY, check_with, play, read, write};

fn plus_one(expr: &Expr) -> Expr {
    group(&[expr.clone(), Expr::symbol('+'), Expr::symbol('1')])
}

/// The editor's own commands, and some that stand in for an extension's.
fn registry() -> Registry {
    let mut registry = Registry::default();
    radicand_converters::register(&mut registry);
    radicand_icons::editor::register(&mut registry);
    let mut add = |name, change: fn(&Request) -> Change| {
        registry.add(name, Command::rewrite(name, move |request| Ok(change(request).into())));
    };
    add("more", |request| Change::Replace(plus_one(&request.expr)));
    add("seven", |_| Change::Replace(Expr::symbol('7')));
    add("line", |request| Change::Formula(plus_one(&request.formula)));
    add("steps", |request| {
        let first = plus_one(&request.formula);
        Change::Lines(vec![(first.clone(), "why".into()), (plus_one(&first), String::new())])
    });
    add("ask", |request| match request.answers.first() {
        Some(answer) => Change::Replace(Expr::text(answer)),
        None => Change::Question("Which?".into(), vec!["a".into(), "b".into()]),
    });
    add("crash", |_| panic!("on purpose"));
    let suggest = |request: &Request| {
        let more = Suggestion::new("More", Change::Replace(plus_one(&request.expr)));
        vec![more, Suggestion::command("Seven", "seven")]
    };
    registry.add("test", Suggester(suggest));
    registry
}

fn start(markdown: &str, keys: &str, command: &str) -> (Editor, Job) {
    let mut editor = Editor::new(read(markdown), &registry());
    play(&mut editor, keys);
    editor.run(command, "");
    let Some(Effect::Job(job)) = editor.take_effects().pop() else { panic!("no job was started") };
    (editor, job)
}

#[test]
fn a_rewrite_sees_any_selection_as_one_expression() {
    check_with(
        &registry(),
        r"
        $2p$ ▸ <find:p><run:more> ▸ $2(p+1)$
        $2p.$ ▸ <Right><run:more> ▸ $2p+1.$
        $2p$ ▸ <End><run:more> ▸ $2p+1$
        so 3*4 is ▸ <C-Right><S-C-Right><S-Right><S-Right><run:seven> ▸ so 7 is
        2*$p-q$ ▸ <C-a><run:more> ▸ $2(p-q)+1$
        $\begin{aligned}p&=q\\r&=s\end{aligned}$ ▸ <find:p><run:line> ▸ $\begin{aligned}p&=q+1\\r&=s\end{aligned}$
        $\begin{aligned}p&=q\\&=s\end{aligned}$ ▸ <find:s><Right><run:seven> ▸ $\begin{aligned}p&=q\\&=7\end{aligned}$
        $\begin{aligned}p&=q\\&+s\end{aligned}$ ▸ <find:+s><run:seven> ▸ $\begin{aligned}p&=q\\&+7\end{aligned}$
        ",
    );
}

#[test]
fn results_can_be_lines_of_a_derivation() {
    check_with(
        &registry(),
        r"
        $$p$$ ▸ <Right><run:next-line more><run:next-line seven> ▸ $$\begin{aligned}p&=p+1\\&=7\end{aligned}$$
        $$p=q$$ ▸ <find:p><run:next-line more> ▸ $$\begin{aligned}p&=q\\p+1&=q\end{aligned}$$
        $$p$$ ▸ <Right><run:steps> ▸ $$\begin{aligned}p&=p+1&&\text{why}\\&=p+1+1\end{aligned}$$
        ",
    );
}

#[test]
fn lists_and_questions_are_worked_by_keys() {
    check_with(
        &registry(),
        r"
        $2p$ ▸ <find:p><C-.><Enter> ▸ $2(p+1)$
        $2+p$ ▸ <find:p><C-.><Down><Enter> ▸ $2+7$
        $2+p$ ▸ <find:p><C-.><Esc>q ▸ $2+q$
        $$p$$ ▸ <find:p><C-.><S-Enter> ▸ $$\begin{aligned}p&=p+1\end{aligned}$$
        $p$ ▸ <find:p><run:ask><Down><Enter> ▸ $\text{b}$
        ",
    );
}

#[test]
fn a_late_result_is_used_only_if_its_expression_is_still_there() {
    let finished = |meanwhile: &str| {
        let (mut editor, job) = start("a $p+q$", "<find:p>", "seven");
        play(&mut editor, meanwhile);
        editor.finish(job.run());
        assert!(!editor.is_busy());
        write(editor.note())
    };
    assert_eq!(finished("<C-Home>b<Enter>c"), "b\n\nca $7+q$");
    assert_eq!(finished("<find:q>r"), "a $7+r$");
    assert_eq!(finished("r"), "a $r+q$");
    assert_eq!(finished("<Esc>"), "a $p+q$");
}

#[test]
fn a_panic_costs_only_its_command() {
    let mut registry = registry();
    let wreck = Command::new("Wreck", |editor, _| {
        editor.set_note(read("gone"));
        panic!("on purpose")
    });
    registry.add("wreck", wreck);
    let mut editor = Editor::new(read("$p$"), &registry);
    let messages = play(&mut editor, "<find:p><run:wreck><run:crash>q");
    assert_eq!(messages.iter().filter(|message| message.contains("on purpose")).count(), 2);
    assert_eq!(write(editor.note()), "$q$");
}

#[test]
fn a_hook_shares_its_edit_s_step_of_undo() {
    let mut registry = registry();
    registry.add(
        "test",
        AfterEdit(|edit| {
            let (mut note, at) = (edit.after.clone(), edit.left?);
            let formula = note.formula(at)?;
            note.replace_icon(at, formula.with_expr(plus_one(formula.expr())));
            Some(note)
        }),
    );
    check_with(
        &registry,
        r"
        $p$ ▸ <find:p>q<Right> ▸ $q+1$
        $p$ ▸ <find:p>q<Right><C-z> ▸ $p$
        ",
    );
}

#[test]
fn no_two_commands_take_one_key_in_the_same_place() {
    let mut editor = Editor::new(read("a $p$"), &REGISTRY);
    for keys in ["<C-a>", "<find:p>"] {
        play(&mut editor, keys);
        let mut seen = std::collections::HashSet::new();
        for (name, command) in REGISTRY.all::<Command>().filter(|(name, _)| editor.applies(name)) {
            assert!(command.keys.iter().all(|key| seen.insert(*key)), "{name} takes a used key");
        }
    }
}
