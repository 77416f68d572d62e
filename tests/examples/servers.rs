use std::io::{BufRead, BufReader, Write, read_to_string};
use std::net::{Shutdown, TcpStream};
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use sha2::{Digest, Sha256};

use crate::program::{Running, assert_refused, example, file, run};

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

    fn exchange(&self, request: &[u8]) -> String {
        let mut socket = TcpStream::connect(&self.address).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        socket.write_all(request).unwrap();
        socket.shutdown(Shutdown::Write).unwrap();
        read_to_string(socket).unwrap()
    }

    fn post(&self, body: &str) -> String {
        let head = "POST / HTTP/1.1\r\ncontent-type: multipart/form-data; boundary=\"b;\"";
        self.exchange(format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
    }
}

fn without_peer(line: &str) -> &str {
    line.split_once(": ").unwrap().1
}

fn part_line(name: &str, bytes: &[u8]) -> String {
    let hash: String = Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect();
    format!("{name}\t{}\t{hash}\n", bytes.len())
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

#[test]
fn upload_describes_each_part() {
    let reply = Server::start(&mut example("upload")).post(
        "preamble\r\n--b; \r\nContent-Disposition: form-data; filename=\"a;name=x\"; name=\"f\"\
         \r\n\r\none\r\n--b\r\n\r\n--b;\r\n\r\n\r\n--b;--\r\n",
    );
    let parts = part_line("f", b"one\r\n--b\r\n") + &part_line("", b"");
    assert!(reply.starts_with("HTTP/1.1 200") && reply.ends_with(&parts), "{reply}");
}

#[test]
fn upload_names_what_is_wrong() {
    let server = Server::start(&mut example("upload"));
    for (reply, cause) in [
        (server.exchange(b"GET / HTTP/1.1\r\n\r\n"), "no multipart boundary"),
        (server.exchange(&[b'a'; 9000]), "limit of 8192 bytes"),
        (server.post(&format!("--b;\r\n{}", "a".repeat(9000))), "limit of 8192 bytes"),
        (server.post(&"\r\n--b;\r\n\r\n".repeat(1001)), "limit of 1000 parts"),
        (server.post("--b;\r\n\r\ncut off"), "reading a part: the input ended"),
        (server.post("--b;\r\n\r\n\r\n--b;xx"), "the boundary occurs inside a part"),
    ] {
        assert!(reply.starts_with("HTTP/1.1 400") && reply.contains(cause), "{reply}");
    }
}

#[test]
#[ignore = "needs curl"]
fn curl_uploads_a_file_and_a_field() {
    let bytes = b"\r\n--------------------------\0\xff".repeat(100_000);
    let (server, file) = (Server::start(&mut example("upload")), file(&bytes));
    let curl = Command::new("curl")
        .args(["-sS", "--noproxy", "*", "--max-time", "50", "-F", "note=hi", "-F"])
        .args([&format!("file=@{}", file.path().display()), &server.address])
        .output()
        .unwrap();
    let expected = part_line("note", b"hi") + &part_line("file", &bytes);
    assert_eq!(String::from_utf8_lossy(&curl.stdout), expected);
}
