use std::io::{BufRead, BufReader, Write, read_to_string};
use std::net::{Shutdown, TcpStream};
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crate::program::{Running, assert_refused, example, run};

const PATIENCE: Duration = Duration::from_secs(30);

struct Server {
    _program: Running,
    address: String,
    lines: Receiver<String>,
}

impl Server {
    fn start(command: &mut Command) -> Self {
        let mut program = Running(command.args(["--listen", "127.0.0.1:0"]).spawn().unwrap());
        let mut stdout = BufReader::new(program.0.stdout.take().unwrap()).lines();
        let (sender, lines) = channel();
        std::thread::spawn(move || stdout.try_for_each(|line| sender.send(line.unwrap())));
        let address = lines.recv_timeout(PATIENCE).unwrap().replace("listening on ", "");
        Self { _program: program, address, lines }
    }

    fn connect(&self) -> TcpStream {
        let socket = TcpStream::connect(&self.address).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        socket
    }

    fn exchange(&self, request: &[u8]) -> String {
        let mut socket = self.connect();
        socket.write_all(request).unwrap();
        socket.shutdown(Shutdown::Write).unwrap();
        read_to_string(socket).unwrap()
    }
}

fn without_peer(line: &str) -> &str {
    line.split_once(": ").unwrap().1
}

#[test]
fn tcp_with_no_arguments_runs_its_own_client() {
    let output = run(&mut example("tcp"), b"").unwrap();
    assert!(output.lines().map(without_peer).eq(["\"first\"", "\"second\"", "\"third\""]));
}

#[test]
fn tcp_frames_on_an_escaped_delimiter() {
    let server = Server::start(example("tcp").args([r"\x1c\r", "--max-len", "4"]));
    server.exchange(b"a\r\x1c\roverlong\x1c\rb\x1c\rc");
    for words in [r#""a\r""#, "limit of 4 bytes", r#""b""#, "the input ended"] {
        assert!(server.lines.recv_timeout(PATIENCE).unwrap().contains(words), "{words}");
    }
    for (delimiter, cause) in [(r"\x+1", "two hex digits"), (r"\q", "backslash"), ("", "empty")] {
        assert_refused(run(example("tcp").arg(delimiter), b""), cause);
    }
}
