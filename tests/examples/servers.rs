// The upload example's parser is also run directly, as a socket cannot be made to cut its input.
#[path = "../../examples/upload/head.rs"]
mod head;
#[path = "../../examples/upload/parameters.rs"]
mod parameters;
#[path = "../../examples/upload/parts.rs"]
mod parts;
#[path = "../../examples/upload/request.rs"]
mod request;

use std::io::{BufRead, BufReader, Write, read_to_string};
use std::net::{Shutdown, TcpStream};
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use futures::executor::block_on;
use sha2::{Digest, Sha256};
use tokio::io::{AsyncReadExt, join, sink};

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

    fn post(&self, body: &str) -> String {
        self.exchange(post(body).as_bytes())
    }

    /// The status line and text of `upload`'s reply. The text must be the same at every cut.
    #[track_caller]
    fn reply_at_every_cut(&self, request: &[u8]) -> (String, String) {
        let reply = self.exchange(request);
        let (head, text) = reply.split_once("\r\n\r\n").unwrap();
        for cut in 0..request.len() {
            let (front, back) = request.split_at(cut);
            let result = block_on(request::receive(join(front.chain(back), sink())));
            assert_eq!(result.unwrap_or_else(|error| format!("{error:#}\n")), text, "cut at {cut}");
        }
        (head.lines().next().unwrap().into(), text.into())
    }

    #[track_caller]
    fn assert_accepts(&self, request: impl AsRef<[u8]>, lines: &str) {
        let (status, text) = self.reply_at_every_cut(request.as_ref());
        assert_eq!((&*status, &*text), ("HTTP/1.1 200 OK", lines));
    }

    #[track_caller]
    fn assert_refuses(&self, request: impl AsRef<[u8]>, cause: &str) {
        let (status, text) = self.reply_at_every_cut(request.as_ref());
        assert!(status.contains("400") && text.contains(cause), "{cause:?} in {status} {text:?}");
    }
}

/// A request whose boundary is `b;`.
fn post(body: &str) -> String {
    let head = "POST / HTTP/1.1\r\ncontent-type: multipart/form-data; boundary=\"b;\"";
    format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len())
}

/// A request with one part.
fn post_part(parameters: &str, content: &str) -> String {
    let head = format!("Content-Disposition: form-data;{parameters}");
    post(&format!("--b;\r\n{head}\r\n\r\n{content}\r\n--b;--\r\n"))
}

fn with_header(request: &str, header: &str) -> String {
    request.replacen("\r\n", &format!("\r\n{header}\r\n"), 1)
}

/// `text` with a Latin-1 letter, which is not UTF-8, in place of each `?`.
fn with_latin1(text: &str) -> Vec<u8> {
    text.bytes().map(|byte| if byte == b'?' { 0xE9 } else { byte }).collect()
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
fn upload_refuses_a_head_that_leaves_the_body_in_doubt() {
    let (server, request) = (Server::start(&mut example("upload")), post_part("name=a", "x"));
    for (header, cause) in [
        ("Transfer-Encoding: chunked", "Transfer-Encoding is not supported"),
        ("transfer-encoding:\r\n gzip, chunked", "Transfer-Encoding is not supported"),
        ("Transfer-Encoding : chunked", "invalid header name"),
        ("content-length: 5", "Content-Length is given twice"),
        ("Content-Type: multipart/form-data; boundary=c", "Content-Type is given twice"),
        ("Host: a\n", "each line with CR LF"),
    ] {
        server.assert_refuses(with_header(&request, header), cause);
    }
    for (right, wrong, cause) in [
        ("Length: ", "Length: +", "no valid Content-Length"),
        ("Length: ", "Length: 5, ", "no valid Content-Length"),
        ("Length: ", "Length: 99999999999999999999", "no valid Content-Length"),
        ("Content-Length", "Other", "no valid Content-Length"),
        ("\"b;\"", "\"\"", "no multipart boundary"),
        ("\"b;\"", "\"b;\"; boundary=c", "boundary is given twice"),
        ("\"b;\"", "\"b;", "parsing Content-Type"),
        ("form-data; boundary", "form-data, boundary", "Content-Type needs a type and a `;`"),
        ("HTTP/1.1", "HTTP/2.0", "invalid HTTP version"),
    ] {
        server.assert_refuses(request.replace(right, wrong), cause);
    }
}

#[test]
fn upload_accepts_an_unusual_head_whose_meaning_is_clear() {
    let (server, request) = (Server::start(&mut example("upload")), post_part("name=a", "x"));
    let length = request.lines().find(|line| line.starts_with("Content-Length")).unwrap();
    for request in [
        with_header(&request, length),
        with_header(&request, "Note: a\r\n Content-Length: 5"),
        request.replace("; boundary", ";\r\n\tboundary"),
        format!("\r\n{request}"),
        request.replace("\"b;\"", "=/").replace("--b;", "--=/"),
    ] {
        server.assert_accepts(request, &part_line("a", b"x"));
    }
}

#[test]
fn upload_reads_names_as_clients_write_them() {
    let server = Server::start(&mut example("upload"));
    for (parameters, name) in [
        (r#" filename="5\" disk"; name="a""#, "a"),
        (r#" filename="\"; name=\"x"; name="a""#, "a"),
        (r#" name="5\" \\ disk""#, r#"5\" \\ disk"#),
        (r#" name="a\b\"; filename="c\""#, r"a\\b\\"),
        (r#" name="5%22 disk""#, "5%22 disk"),
        (r#" filename=""; name="é[]""#, "é[]"),
        (r#" name=""; filename="a""#, ""),
        (" NAME=a[]; filename=b~1.txt; filename*=utf-8''b~1.txt", "a[]"),
        ("\r\n name=\"a\tb\";\r\n\tfilename=c", r"a\tb"),
    ] {
        server.assert_accepts(post_part(parameters, "x"), &part_line(name, b"x"));
    }
    let latin1_filename = with_latin1(&post_part(r#"name=a; filename="?""#, "x"));
    server.assert_accepts(latin1_filename, &part_line("a", b"x"));
}

#[test]
fn upload_takes_every_token_character_beside_a_quoted_value() {
    let server = Server::start(&mut example("upload"));
    let both_names = r#" name="f"; filename="a~1.txt"; filename*=UTF-8''a~1.txt"#;
    server.assert_accepts(post_part(both_names, "x"), &part_line("f", b"x"));
    // The last four are no token characters, but some clients leave them unquoted.
    for c in "!#$%&'*+-.^_`|~=/:?".chars() {
        let request = post_part(&format!(r#" filename="a;b"; name={c}a{c}"#), "x")
            .replace("boundary=\"b;\"", &format!("charset=\"utf-8\"; boundary=b{c}"))
            .replace("--b;", &format!("--b{c}"));
        let name = format!("{c}a{c}").escape_debug().to_string();
        server.assert_accepts(request, &part_line(&name, b"x"));
    }
    let odd_parameter = r#" ~!#$%&'*+-.^_`|=1; name="a""#;
    server.assert_accepts(post_part(odd_parameter, "x"), &part_line("a", b"x"));
}

#[test]
fn upload_refuses_a_name_that_is_in_doubt() {
    let server = Server::start(&mut example("upload"));
    for (parameters, cause) in [
        ("name=a; name=b", "part 1: name is given twice"),
        ("name=a\r\nContent-Disposition: form-data; name=b", "Disposition is given twice"),
        (r#"name="a"#, "check the quotes"),
        (r#"name="a"b""#, "check the quotes"),
        (r#"name="a" b"#, "check the quotes"),
        (r#"name=a"b""#, "check the quotes"),
        (r#"name = "a""#, "check the quotes"),
        (r#"name="?""#, "its name is not UTF-8"),
        ("name*=utf-8''%C3%A9", "name* is not supported"),
    ] {
        server.assert_refuses(with_latin1(&post_part(parameters, "x")), cause);
    }
}

#[test]
fn upload_refuses_a_part_whose_edges_are_in_doubt() {
    let server = Server::start(&mut example("upload"));
    for rest in ["  and more", "\tmore\r\n\r\n", "\nmore", "-", " --", "--more", "--\r\nmore"] {
        let request = post_part("name=a", &format!("x\r\n--b;{rest}"));
        server.assert_refuses(request, "the boundary occurs inside a part");
    }
    for (body, cause) in [
        ("--b;\r\nA: b\r\n--b;\r\n\r\nx\r\n--b;--", "no blank line after its headers"),
        ("--b;\r\n--b;\r\n\r\nx\r\n--b;--", "no blank line after its headers"),
        ("--b;\r\nA: b\n\nx\r\n\r\ny\r\n--b;--", "each line with CR LF"),
        ("--b;\r\nno header\r\n\r\nx\r\n--b;--", "invalid header name"),
        ("--b;\r\n\r\nx\r\n--b;", "the input ended"),
    ] {
        server.assert_refuses(post(body), cause);
    }
}

#[test]
fn upload_accepts_what_may_surround_a_boundary() {
    let server = Server::start(&mut example("upload"));
    for end in ["", "\n", " \t\r\n", "\r\nepilogue"] {
        let body = format!("--b; \t \r\nA: b\r\n\r\n--b;\r\n\r\nx--b;\r\n--b;--{end}");
        server.assert_accepts(post(&body), &(part_line("", b"") + &part_line("", b"x--b;")));
    }
}

#[test]
fn upload_sends_100_continue_only_to_http_1_1() {
    let server = Server::start(&mut example("upload"));
    let request = with_header(&post_part("name=a", "x"), "Expect: 100-Continue");
    let reply = server.exchange(request.as_bytes());
    assert!(reply.starts_with("HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200"), "{reply}");
    server.assert_accepts(request.replace("HTTP/1.1", "HTTP/1.0"), &part_line("a", b"x"));
}

#[test]
fn upload_drops_a_client_wherever_it_stalls() {
    let server = Server::start(example("upload").arg("--timeout=1"));
    let request = post_part("name=a", "x");
    let sockets = ["POST", "Length", "--b;", "name", "x\r\n", "--b;--"].map(|next| {
        let mut socket = server.connect();
        socket.write_all(&request.as_bytes()[..request.find(next).unwrap()]).unwrap();
        socket
    });
    for reply in sockets.map(|socket| read_to_string(socket).unwrap()) {
        assert!(reply.starts_with("HTTP/1.1 408") && reply.contains("timed out"), "{reply}");
    }
    assert_refused(run(example("upload").arg("--timeout=0"), b""), "--timeout");
}

#[test]
fn upload_waits_for_a_client_that_keeps_moving() {
    let server = Server::start(example("upload").arg("--timeout=2"));
    let (mut socket, content) = (server.connect(), "x".repeat(30_000));
    // No pause comes near the time-out, but together they are well over it.
    for piece in post_part("name=a", &content).as_bytes().chunks(1000) {
        std::thread::sleep(Duration::from_millis(100));
        socket.write_all(piece).unwrap();
    }
    let reply = read_to_string(socket).unwrap();
    assert!(reply.ends_with(&part_line("a", content.as_bytes())), "{reply}");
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
