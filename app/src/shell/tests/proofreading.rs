use super::Home;

#[test]
fn wrong_steps_are_listed_visited_and_repaired() {
    let home = Home::new();
    let mut shell = home.start_on("$y=(a-b)^2=a^2+2ab+b^2$\n\n$y=x(x+1)=x^2+x$\n\n$6\\cdot7=43$\n");
    shell.runs("proofread");
    shell.wait_for("2 wrong steps");
    shell.keys("<F8> <F8>");
    assert_eq!(shell.editor().selection().position().block, 2);
    shell.runs("repair-step");
    shell.wait_for("1 wrong step");
    shell.keys("<F8>");
    shell.runs("repair-step");
    shell.wait_for("has found no wrong step");
    assert_eq!(shell.markdown(), "$y=(a-b)^2=a^2-2ab+b^2$\n\n$y=x(x+1)=x^2+x$\n\n$6\\cdot7=42$\n");
    shell.runs("proofread");
    assert!(!shell.shows("no wrong step"));
}
