//! Maxima, the server and its clients, with real programs on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Outcome, batch, finish, output, program, run};

const ENDLESS: &str = "sum(mod(k, 2), k, 1, 10^12)";

/// A program that ends with the test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

/// Starts `command` with the arguments of a server, and gives its address.
fn serve(command: &mut Command, engine: &str) -> (Running, String) {
    command.args(["serve", "--port", "0", "--engine", engine]).stderr(Stdio::piped());
    let mut server = Running(command.spawn().unwrap());
    let mut line = String::new();
    BufReader::new(server.0.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
    let address = line.split_whitespace().last().unwrap().to_owned();
    assert!(address.starts_with("scscp://127.0.0.1:"), "{line}");
    (server, address)
}

fn repl(engine: &str, input: &str) -> Outcome {
    finish(program().args(["repl", "--engine", engine]), input)
}

#[track_caller]
fn results(engine: &str, input: &str) -> Vec<String> {
    let outcome = repl(engine, input);
    assert_eq!(outcome.code, 0, "{}", outcome.stderr);
    outcome.stdout.lines().map(str::to_owned).collect()
}

#[track_caller]
fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let mut attempts = (0..1200).inspect(|_| thread::sleep(Duration::from_millis(50)));
    assert!(attempts.any(|_| holds()), "never: {what}");
}

/// Puts a `maxima` on `PATH` that notes its process, says a line as newer ones do, and then becomes the real one.
struct Watch(TempDir);

impl Watch {
    fn new() -> Watch {
        let folder = tempfile::tempdir().unwrap();
        let script = "#!/bin/sh\necho $$ >>\"$0.started\"\necho Loading maxima-init.mac\nPATH=${PATH#*:} exec maxima \"$@\"\n";
        // A file that this process wrote could still be open in another test's child.
        let mut write = Command::new("sh");
        write.args(["-c", "cat >maxima && chmod +x maxima"]).current_dir(&folder);
        assert_eq!(finish(&mut write, script).code, 0);
        Watch(folder)
    }

    fn program(&self) -> Command {
        let mut command = program();
        command.env("PATH", format!("{}:{}", self.0.path().display(), env::var("PATH").unwrap()));
        command
    }

    fn started(&self) -> Vec<PathBuf> {
        let list = fs::read_to_string(self.0.path().join("maxima.started")).unwrap_or_default();
        list.lines().map(|id| Path::new("/proc").join(id)).collect()
    }

    fn running(&self) -> usize {
        let states =
            self.started().into_iter().filter_map(|id| fs::read_to_string(id.join("stat")).ok());
        states.filter(|state| !state.contains(") Z ")).count()
    }
}

#[test]
fn what_maxima_says_as_it_starts_is_no_warning() {
    let watch = Watch::new();
    let outcome = finish(watch.program().args(["eval", "--engine", "maxima", "1+1"]), "");
    assert_eq!(
        (outcome.stdout.trim(), outcome.stderr.as_str(), watch.started().len()),
        ("2", "", 1)
    );
}

fn check_known_answers(engine: &str) {
    let session = "y := 9*x^2-1\nfactor(y)\nintegrate(d2, x, 1, 4)\nexpand(d2)\ndiff(d4, x)\n\
        sum(x^2+x,x,1,10)\napproximate(sin(pi)+log(e^2)+sqrt(19.98))";
    let got = results(engine, session);
    let wanted =
        ["d1: 9*x^2-1", "d2: (3*x-1)*(3*x+1)", "d3: 186", "d4: 9*x^2-1", "d5: 18*x", "d6: 440"];
    assert_eq!(got[..6], wanted);
    assert!(got[6].starts_with("d7: 6.469899"), "{got:?}");
    assert_eq!(results(engine, "y"), ["d1: y"]);
}

#[test]
fn known_answers_through_client_server_and_maxima() {
    let (_server, address) = serve(&mut program(), "maxima");
    check_known_answers(&address);
    assert!(
        output(&["eval", "--engine", &address, "sin(pi)+log(e^2)+sqrt(19.98)"])
            .starts_with("6.469899")
    );
    assert_eq!(results(&address, "ode(y'' = 2, y(0) = 1, y'(0) = 0)"), ["d1: y = x^2+1"]);
    let asked = repl(&address, "integrate(x^n, x)");
    assert!(asked.code == 1 && asked.stderr.contains("Is n equal to -1?"), "{asked:?}");
}

#[test]
fn known_answers_from_the_built_in_engine() {
    check_known_answers("builtin");
}

#[test]
fn a_name_that_has_a_value_can_still_be_solved_for() {
    let got = results("builtin", "x: 5\na := 6\nsolve(2x = a, x)\nx+1");
    assert_eq!(got[2..], ["d3: x = 3", "d4: 6"]);
}

#[test]
fn batch_keeps_one_maxima_running() {
    let watch = Watch::new();
    let requests = [("solve", "x^2=9"), ("factor", "1/0"), ("integrate", "x*cos(x)")].map(
        |(task, input)| json!({"do": "eval", "engine": "maxima", "task": task, "input": input}),
    );
    let outcome =
        finish(watch.program().arg("batch"), &requests.map(|line| format!("{line}\n")).concat());
    let replies: Vec<Value> = outcome.stdout.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(replies[0]["solutions"], json!(["-3", "3"]));
    assert!(replies[1]["error"].is_string());
    assert_eq!(replies[2]["result"], "x*sin(x)+cos(x)");
    assert_eq!(watch.started().len(), 1);
    eventually("Maxima ends", || watch.running() == 0);
}

#[test]
fn a_busy_maxima_does_not_outlive_a_killed_program() {
    let watch = Watch::new();
    let busy =
        Running(watch.program().args(["eval", "--engine", "maxima", ENDLESS]).spawn().unwrap());
    eventually("Maxima starts", || watch.running() == 1);
    drop(busy);
    eventually("Maxima ends", || watch.running() == 0);
}

#[test]
fn opening_a_note_starts_no_engine() {
    let watch = Watch::new();
    let request = json!({"do": "edit", "input": r"$\int x^x\,dx=$", "keys": "<find:x^x><C-.>"});
    assert!(finish(watch.program().arg("batch"), &request.to_string()).stdout.contains("output"));
    assert_eq!(watch.started().len(), 0);
}

#[test]
fn the_editor_sends_the_selection() {
    let cases = [
        (r"$2x^4-y$", "<find:x^4><run:engine integrate>", r"$2\cdot\frac{x^5}{5}-y$"),
        (r"$1+\frac{\sin x}{x}$", r"<find:\frac{\sin x}{x}><run:engine-limit x, 0>", "$1+1$"),
        ("$y'=y$", "<find:y'=y><run:engine ode>", "$y=Ce^x$"),
        ("$a+b=1$", "<find:b><run:engine solve>", "$b=1-a$"),
        ("$x^n$", "<find:x^n><run:engine integrate><Down><Enter>", r"$\frac{x^{n+1}}{n+1}$"),
        ("$x^n$", "<find:x^n><run:engine integrate><Esc>", "$x^n$"),
        (r"$\frac{1}{0}$", r"<find:\frac{1}{0}><run:engine>", r"$\frac{1}{0}$"),
        (
            "$e^{x^2}$",
            "<find:e^{x^2}><run:integrate><Enter>",
            r"$-\frac{\sqrt{\pi}i\operatorname{erf}(ix)}{2}$",
        ),
    ];
    let replies = batch(&cases.map(|case| json!({"do": "edit", "input": case.0, "keys": case.1})));
    for (reply, (_, keys, wanted)) in replies.iter().zip(cases) {
        assert_eq!(reply["output"].as_str().map(str::trim_end), Some(wanted), "{keys}: {reply}");
    }
}

/// The reply to keys that are played on `note` with these engine settings.
fn edit_with(settings: &str, note: &str, keys: &str) -> Value {
    let home = tempfile::tempdir().unwrap();
    fs::create_dir(home.path().join("radicand")).unwrap();
    fs::write(home.path().join("radicand/settings.ron"), format!("(engine: ({settings}))"))
        .unwrap();
    let request = json!({"do": "edit", "input": note, "keys": keys}).to_string();
    let outcome = finish(program().arg("batch").env("XDG_CONFIG_HOME", home.path()), &request);
    assert_eq!(outcome.stderr, "", "the settings were passed over");
    outcome.stdout.parse().unwrap()
}

#[test]
fn the_editor_uses_the_server_of_its_settings() {
    let (_server, address) = serve(&mut program(), "maxima");
    let keys = "<find:x^n><run:engine integrate><Down><Enter>";
    let reply = edit_with(&format!("name: {address:?}"), "$x^n$", keys);
    assert_eq!(reply["output"], r"$\frac{x^{n+1}}{n+1}$", "{reply}");
}

#[test]
fn the_editor_says_how_to_install_a_missing_maxima() {
    let keys = "<find:x^x><run:integrate><Enter>";
    let reply = edit_with(r#"maxima: Some("/nowhere/maxima")"#, "$x^x$", keys);
    assert_eq!(reply["output"], "$x^x$");
    assert!(reply.to_string().contains("apt install maxima"), "{reply}");
}

#[test]
fn the_repl_saves_loads_and_shows_errors() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("notes.md"), "precious").unwrap();
    let input = "f(t) := t^2+1\nf(3)\nsave a.om\nsave b.omb f(x)+d2\nsave notes.md\n1 + * 2\n\
        load a.om\nload b.omb\nd3+1\nhelp\nquit\n7";
    let outcome = finish(program().arg("repl").current_dir(&folder), input);
    let lines: Vec<_> = outcome.stdout.lines().collect();
    assert_eq!(lines[..5], ["d1: t^2+1", "d2: 10", "d3: 10", "d4: x^2+1+10", "d5: 11"]);
    assert!(outcome.stdout.contains("forget y") && !outcome.stdout.contains("d6"));
    assert!(outcome.stderr.contains("1 + * 2\n      ^"), "{}", outcome.stderr);
    assert_eq!(fs::read_to_string(folder.path().join("notes.md")).unwrap(), "precious");
    assert!(fs::read_to_string(folder.path().join("a.om")).unwrap().contains("<OMI>10</OMI>"));
}

#[test]
fn the_python_client_can_use_our_server() {
    let (_server, address) = serve(&mut program(), "maxima");
    let script = "
import sys
from openmath import openmath as om
from scscp import SCSCPCLI, scscp
client = SCSCPCLI('127.0.0.1', int(sys.argv[1]))
heads, own = client.heads, client.heads.scscp_transient_1
assert 'factor' in own and 'arith1' in heads and 'Radicand' in client.get_description()
assert client.is_allowed_head('plus', 'arith1').name == 'true'
assert client.is_allowed_head('a', 'b').name == 'false'
signature = heads.scscp2.get_signature([om.OMSymbol('assign', 'scscp_transient_1')])
assert [part.integer for part in signature.arguments[1:3]] == [2, 2]
name = om.OMApplication(om.OMSymbol('CDName', 'meta'), [om.OMString('scscp_transient_1')])
assert heads.scscp2.get_transient_cd([name]).elem.name == 'CD'
assert heads.arith1.power([2, 100]) == 2**100 and heads.arith1.minus([1.5, 4]) == -2.5
x = om.OMVariable('x')
assert own.integrate([x, x, 0, 4]) == 8
def arith(name, *arguments):
    whole = [om.OMInteger(it) if isinstance(it, int) else it for it in arguments]
    return om.OMApplication(om.OMSymbol(name, 'arith1'), whole)
other = SCSCPCLI('127.0.0.1', int(sys.argv[1])).heads.scscp_transient_1
y, d2, d4 = map(om.OMVariable, ['y', 'd2', 'd4'])
other.assign([y, arith('minus', arith('times', 9, arith('power', x, 2)), 1)])
three_x = arith('times', 3, x)
assert other.factor([y]) == arith('times', arith('minus', three_x, 1), arith('plus', three_x, 1))
assert other.integrate([d2, x, 1, 4]) == 186
other.expand([d2])
assert other.diff([d4, x]) == arith('times', 18, x)
assert own.evaluate([y]) == y
own.assign([x, 6])
assert heads.arith1.times([x, heads.arith1.plus([3, 4], cookie=True)]) == 42
slow = om.OMApplication(om.OMVariable('mod'), [om.OMVariable('k'), om.OMInteger(2)])
range = [om.OMVariable('k'), om.OMInteger(1), om.OMInteger(10**12)]
call = client.call(om.OMApplication(om.OMSymbol('sum', 'scscp_transient_1'), [slow] + range))
client.terminate(call.id.encode())
assert client.wait().type == 'procedure_terminated' and own.evaluate([x]) == 6
client.quit()
";
    let port = address.rsplit(':').next().unwrap();
    let outcome = finish(Command::new("python3").args(["-c", script, port]), "");
    assert_eq!(outcome.code, 0, "{}", outcome.stderr);
}

#[test]
fn our_client_can_use_a_gap_server() {
    let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap().local_addr().unwrap().port();
    let folder = tempfile::tempdir().unwrap();
    let script = format!(
        r#"LoadPackage("scscp"); InstallSCSCPprocedure("Totient", Phi, 1, 1);
        RunSCSCPserver("127.0.0.1", {port});"#
    );
    fs::write(folder.path().join("server.g"), script).unwrap();
    let mut gap = Command::new("gap");
    gap.args(["-q", "-A", "server.g"])
        .current_dir(&folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::null());
    let _gap = Running(gap.spawn().unwrap());
    let address = format!("scscp://127.0.0.1:{port}");
    eventually("GAP listens", || run(&["eval", "--engine", &address, "1"]).code == 0);
    let session = "2^100+1/3-1/3\ntotient(10^6)\n1/2+1/3\nsum(x^2+x, x, 1, 10)\nd2/d4";
    let wanted =
        ["d1: 1267650600228229401496703205376", "d2: 400000", "d3: 5/6", "d4: 440", "d5: 10000/11"];
    assert_eq!(results(&address, session), wanted);
    assert!(repl(&address, "1/0").stderr.contains("the server reports"));
}

/// Leaves the server in the middle of a message, or of a computation.
fn drop_out(address: &str, mid_message: bool, watch: &Watch) {
    let mut stream = TcpStream::connect(address.trim_start_matches("scscp://")).unwrap();
    let mut lines = BufReader::new(stream.try_clone().unwrap()).lines();
    lines.next();
    stream.write_all(b"<?scscp version=\"1.3\" ?>").unwrap();
    lines.next();
    let call = |expression| {
        let object = output(&["convert", "--from", "text", "--to", "openmath", expression]);
        format!(
            r#"<?scscp start ?><OMOBJ><OMATTR><OMATP><OMS cd="scscp1" name="call_id"/><OMSTR>1</OMSTR></OMATP>
            <OMA><OMS cd="scscp1" name="procedure_call"/>{}</OMA></OMATTR></OMOBJ><?scscp end ?>"#,
            object.split_once('>').unwrap().1.trim_end_matches("</OMOBJ>")
        )
    };
    stream.write_all(call("1+1").as_bytes()).unwrap();
    assert!(lines.nth(1).unwrap().unwrap().contains("<OMI>2</OMI>") && watch.running() > 0);
    let endless = call(ENDLESS);
    stream
        .write_all(&endless.as_bytes()[..endless.len() / if mid_message { 2 } else { 1 }])
        .unwrap();
    thread::sleep(Duration::from_millis(200));
}

#[test]
fn twenty_clients_get_their_own_answers_and_leave_no_process() {
    let watch = Watch::new();
    let (_server, address) = serve(&mut watch.program(), "maxima");
    thread::scope(|threads| {
        for n in 2..22 {
            let (address, watch) = (&address, &watch);
            threads.spawn(move || {
                if n % 3 == 0 {
                    return drop_out(address, n % 2 == 0, watch);
                }
                let got =
                    results(address, &format!("y := {n}*x^2\ndiff(y, x)\nintegrate(d2, x, 0, 3)"));
                assert_eq!(got[1..], [format!("d2: {}*x", 2 * n), format!("d3: {}", 9 * n)]);
            });
        }
    });
    assert_eq!(watch.started().len(), 20);
    eventually("every Maxima ends", || watch.running() == 0);
}
