use std::io::Write;
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::time::Duration;

use radicand_converters::algebraic::openmath::Object;

use super::message::{CALL, COMPLETED, Message, name_of, strings};
use super::wire::{self, Frame, MAX_MESSAGE_BYTES, Wire};
use super::{Client, Server, TRANSIENT};
use crate::engine::PATIENCE;
use crate::{Answer, Engine, EngineKind, Error, Job, pool, test_job, test_registry};

/// Gives its expression back, but never finishes with `w` and asks a question about `q`.
struct Echo;

impl Engine for Echo {
    fn evaluate(&mut self, job: &Job) -> Result<Answer, Error> {
        while job.expr.character() == Some('w') {
            job.check()?;
            std::thread::sleep(PATIENCE);
        }
        if job.expr.character() == Some('q') && job.answers != ["b"] {
            return Err(Error::Question {
                text: "Which?".into(),
                choices: vec!["a".into(), "b".into()],
            });
        }
        Ok(Answer::new(job.expr.clone()))
    }
}

fn serve(max_sessions: usize) -> SocketAddr {
    let mut registry = test_registry();
    registry.add("echo", EngineKind::new(|_| Ok(Box::new(Echo))));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let address = listener.local_addr().unwrap();
    let mut server = Server::new(listener, "echo", &registry).unwrap();
    server.max_sessions = max_sessions;
    std::thread::spawn(move || server.run());
    address
}

struct Peer(Wire);

impl Peer {
    fn connect(address: SocketAddr) -> Peer {
        Peer(Wire::new(TcpStream::connect(address).unwrap(), PATIENCE).unwrap())
    }

    fn greet(address: SocketAddr) -> Peer {
        let mut peer = Peer::connect(address);
        assert_eq!(peer.attribute("service_name"), "Radicand");
        peer.write("<?scscp version=\"1.3\" ?>");
        assert_eq!(peer.attribute("version"), "1.3");
        peer
    }

    fn write(&mut self, text: &str) {
        self.0.stream.write_all(text.as_bytes()).unwrap();
    }

    fn frame(&mut self) -> Frame {
        (0..3000).find_map(|_| self.0.poll().unwrap()).expect("the server is silent")
    }

    fn attribute(&mut self, name: &str) -> String {
        let Frame::Instruction(instruction) = self.frame() else {
            panic!("expected an instruction")
        };
        instruction.get(name).unwrap().into()
    }

    fn send(&mut self, call: Message) {
        wire::send_message(&self.0.stream, call.into_object().to_xml().as_bytes()).unwrap();
    }

    /// The reply's identifier, and its result or its error.
    fn reply(&mut self) -> (String, Result<Option<Object>, String>) {
        let Frame::Message(bytes) = self.frame() else { panic!("expected a message") };
        let reply = Message::read(&bytes).unwrap();
        match reply.content {
            content if reply.kind == COMPLETED => (reply.id, Ok(content)),
            Some(Object::Error(kind, details)) => (
                reply.id,
                Err(format!("{}: {}", name_of(&kind).unwrap(), strings(&details).concat())),
            ),
            other => panic!("{other:?}"),
        }
    }

    fn ask(&mut self, call: Message) -> Result<Option<Object>, String> {
        self.send(call);
        self.reply().1
    }
}

fn variable(name: &str) -> Object {
    Object::Variable(name.into())
}

fn call(dictionary: &str, name: &str, arguments: &[Object]) -> Message {
    Message::new(CALL, "id", Some(Object::symbol(dictionary, name).applied(arguments)))
}

fn evaluate(id: &str, name: &str) -> Message {
    Message { id: id.into(), ..call(TRANSIENT, "evaluate", &[variable(name)]) }
}

#[test]
fn terminate_stops_one_call_and_replies_keep_their_order() {
    let mut peer = Peer::greet(serve(1));
    [("1", "w"), ("2", "x"), ("3", "y")]
        .into_iter()
        .for_each(|(id, name)| peer.send(evaluate(id, name)));
    peer.write("<?scscp terminate call_id=\"2\" ?><?scscp terminate call_id=\"1\" ?>");
    let stopped = Err("error_system_specific: the computation was stopped".into());
    assert_eq!(peer.reply(), ("1".into(), stopped.clone()));
    assert_eq!(peer.reply(), ("2".into(), stopped));
    assert_eq!(peer.reply(), ("3".into(), Ok(Some(variable("y")))));
}

#[test]
fn the_options_of_a_call_are_honoured() {
    let mut peer = Peer::greet(serve(1));
    let option = |name| evaluate("1", "x").with(name, Object::String(String::new()));
    assert_eq!(peer.ask(option("option_return_nothing")), Ok(None));
    let cookie = [peer.ask(option("option_return_cookie")).unwrap().unwrap()];
    assert_eq!(peer.ask(call("scscp2", "retrieve", &cookie)), Ok(Some(variable("x"))));
    assert_eq!(peer.ask(call(TRANSIENT, "evaluate", &cookie)), Ok(Some(variable("x"))));
    assert!(peer.ask(call("scscp2", "unbind", &cookie)).is_ok());
    assert!(peer.ask(call("scscp2", "retrieve", &cookie)).unwrap_err().contains("not a cookie"));
    let hurried = evaluate("1", "w").with("option_runtime", Object::Integer("50".into()));
    assert!(peer.ask(hurried).unwrap_err().starts_with("error_runtime"));
}

#[test]
fn variables_and_labels_belong_to_one_session() {
    let address = serve(2);
    let (mut first, mut second) = (Peer::greet(address), Peer::greet(address));
    assert!(first.ask(call(TRANSIENT, "assign", &[variable("y"), variable("z")])).is_ok());
    for name in ["y", "d1"] {
        assert_eq!(second.ask(evaluate("1", "y")), Ok(Some(variable("y"))));
        assert_eq!(first.ask(evaluate("1", name)), Ok(Some(variable("z"))));
    }
    assert_eq!(first.ask(evaluate("1", "d_1")), Ok(Some(variable("d_1"))));
}

#[test]
fn a_bad_message_costs_only_itself() {
    let mut peer = Peer::greet(serve(1));
    peer.write("noise <?scscp unheard ?><?scscp start ?><OMOBJ><?scscp cancel ?>");
    peer.write(&format!(
        "<?scscp start ?><OMATTR><OMSTR>7</OMSTR>{}<?scscp end ?>",
        "<OMA>".repeat(5000)
    ));
    let (id, reply) = peer.reply();
    assert!(id == "7" && reply.unwrap_err().contains("nested too deeply"));
    assert!(peer.ask(call("other", "thing", &[])).unwrap_err().starts_with("unhandled_symbol"));
    assert!(peer.ask(call(TRANSIENT, "factor", &[])).unwrap_err().contains("0 arguments"));
    wire::send_message(&peer.0.stream, &evaluate("8", "x").into_object().to_binary()).unwrap();
    assert_eq!(peer.reply(), ("8".into(), Ok(Some(variable("x")))));
}

#[test]
fn limits_are_refused_with_a_reason() {
    let address = serve(1);
    let mut peer = Peer::greet(address);
    assert!(Peer::connect(address).attribute("reason").contains("1 sessions"));
    peer.write(&format!("<?scscp start ?>{}", " ".repeat(MAX_MESSAGE_BYTES + 100)));
    assert!(peer.attribute("reason").contains("longer than"));
    for (opening, reason) in
        [("<?scscp version=\"9\" ?>", "version 9"), ("POST / HTTP/1.1\r\n", "expected")]
    {
        let mut peer = Peer::connect(serve(1));
        peer.attribute("service_name");
        peer.write(opening);
        assert!(peer.attribute("reason").contains(reason));
    }
}

#[test]
fn the_client_passes_on_questions_and_recovers_from_a_time_out() {
    let (registry, engine) = (test_registry(), format!("scscp://{}", serve(4)));
    let mut job = test_job("q", &registry);
    let question = Error::Question { text: "Which?".into(), choices: vec!["a".into(), "b".into()] };
    assert_eq!(pool::evaluate(&engine, &job).unwrap_err(), question);
    let mut endless = test_job("w", &registry);
    endless.time_limit = Duration::from_millis(100);
    assert!(matches!(pool::evaluate(&engine, &endless), Err(Error::TimedOut(_))));
    job.answers.push("b".into());
    assert_eq!(pool::evaluate(&engine, &job).unwrap().expr, job.expr);
}

#[test]
fn an_address_needs_a_host() {
    assert!(
        ["", ":1", "host:port", "host:99999"].iter().all(|address| Client::new(address).is_err())
    );
    assert!(
        ["host", "host:1/", "[::1]", "[::1]:1"].iter().all(|address| Client::new(address).is_ok())
    );
}
