//! Servers that answer what a test tells them to, and the certificates for them.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream, UdpSocket};
use std::thread;

use openssl::ssl::{SslAcceptor, SslAcceptorBuilder, SslFiletype, SslMethod};
use socket2::{Domain, Socket, Type};

use crate::kit::{Desk, text};
use crate::wire::write_frame;

/// The most bytes that one TLS record holds (RFC 8446 §5.1).
const TLS_RECORD_SIZE: usize = 16_384;

/// A greeting with a namespace prefix that no other program uses.
const GREETING: &str = "<e:greeting><e:svID>stub</e:svID><e:svDate>2026-01-04T00:00:00Z</e:svDate>\
    <e:svcMenu><e:version>1.0</e:version><e:lang>en</e:lang><e:objURI>urn:example:object</e:objURI></e:svcMenu>\
    <e:dcp><e:access><e:all/></e:access><e:statement><e:purpose><e:prov/></e:purpose>\
    <e:recipient><e:ours/></e:recipient><e:retention><e:none/></e:retention></e:statement></e:dcp></e:greeting>";

/// Serves one connection after another on a loopback port, until the tests end.
pub fn listen(mut serve: impl FnMut(TcpStream) + Send + 'static) -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    thread::spawn(move || listener.incoming().flatten().for_each(&mut serve));
    port
}

/// Starts a server that gives each request the next answer, and then repeats the last one.
/// Returns its port.
pub fn answering(answers: &[&str]) -> u16 {
    let answers: Vec<String> = answers.iter().map(ToString::to_string).collect();
    let mut turn = 0;
    listen(move |mut stream| {
        let answer = &answers[turn.min(answers.len() - 1)];
        let _ = stream.read(&mut [0; 4096]);
        let _ = stream.write_all(answer.as_bytes());
        turn += 1;
    })
}

/// Like `answering`, but returns the address with the port.
pub fn address_answering(answers: &[&str]) -> String {
    format!("127.0.0.1:{}", answering(answers))
}

/// Binds one free loopback port for both TCP and UDP, as a name server needs.
pub fn bind_tcp_and_udp() -> (TcpListener, UdpSocket) {
    for _ in 0..20 {
        let tcp = TcpListener::bind("127.0.0.1:0").unwrap();
        if let Ok(udp) = UdpSocket::bind(tcp.local_addr().unwrap()) {
            return (tcp, udp);
        }
    }
    panic!("no port is free for both TCP and UDP");
}

/// Writes `NAME.pem` and `NAME.key` for the host `NAME.example`.
pub fn make_certificate(desk: &Desk, name: &str) {
    let key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
    desk.tool(
        "openssl",
        &format!("req -x509 {key} -subj /CN={name}.example -keyout {name}.key -out {name}.pem"),
    );
}

pub fn document(message: &str) -> String {
    format!("<e:epp xmlns:e='urn:ietf:params:xml:ns:epp-1.0'>{message}</e:epp>")
}

/// A response, in which `ID` stands for the command's `clTRID`.
pub fn response(codes: &[u16], more: &str) -> String {
    let results: String = codes
        .iter()
        .map(|code| format!("<e:result code='{code}'><e:msg>words</e:msg></e:result>"))
        .collect();
    let ids = "<e:trID><e:clTRID>ID</e:clTRID><e:svTRID>stub-1</e:svTRID></e:trID>";
    document(&format!("<e:response>{results}{more}{ids}</e:response>"))
}

/// An EPP server that lets anyone in and gives `answer` to any other command. `stub.toml` has the
/// inputs of EPPContactUpdate01 for it, with its certificate `stub.pem` as the pin.
pub fn epp(desk: &Desk, answer: String, adjust: impl FnOnce(&mut SslAcceptorBuilder)) {
    make_certificate(desk, "stub");
    let mut acceptor = SslAcceptor::mozilla_intermediate(SslMethod::tls_server()).unwrap();
    acceptor
        .set_certificate_file(desk.path("stub.pem"), SslFiletype::PEM)
        .unwrap();
    acceptor
        .set_private_key_file(desk.path("stub.key"), SslFiletype::PEM)
        .unwrap();
    adjust(&mut acceptor);
    let acceptor = acceptor.build();
    let port = listen(move |stream| {
        if let Ok(stream) = acceptor.accept(stream) {
            serve_session(stream, &answer);
        }
    });
    let inputs = format!(
        "EppServerIPv4 = '127.0.0.1'\nEppServerPort = {port}\nEppServerCertificatePem = 'stub.pem'\n\
         EppLoginId = 'registrar-1'\nEppLoginPwd = 'open&sesame'\n\
         EppContactUpdate01Id = 'contact-1'\nEppContactUpdate01Email = 'new@example.net'\n"
    );
    desk.write("stub.toml", inputs);
}

fn serve_session(mut stream: impl Read + Write, answer: &str) {
    let _ = write_frame(&mut stream, &document(GREETING));
    while let Some(command) = read_unsplit_frame(&mut stream) {
        let Some(id) = client_transaction_id(&command) else {
            return;
        };
        let template = if command.contains("<login>") {
            response(&[1000], "")
        } else if command.contains("<logout/>") {
            response(&[1500], "")
        } else {
            answer.to_owned()
        };
        let _ = write_frame(&mut stream, &template.replace(">ID<", &format!(">{id}<")));
    }
}

/// Reads a frame in one call. That takes one TLS record, so a frame that the client wrote in
/// parts gives `None`.
fn read_unsplit_frame(stream: &mut impl Read) -> Option<String> {
    let mut record = [0; TLS_RECORD_SIZE];
    let length = stream.read(&mut record).ok()?;
    let header = (length as u32).to_be_bytes();
    record[..length].strip_prefix(&header).map(text)
}

fn client_transaction_id(command: &str) -> Option<&str> {
    let (_, rest) = command.split_once("<clTRID>")?;
    let (id, _) = rest.split_once('<')?;
    Some(id)
}

/// A port that refuses connections, and that nothing else can take while the socket lives.
pub fn closed_port() -> (Socket, u16) {
    let socket = Socket::new(Domain::IPV4, Type::STREAM, None).unwrap();
    socket
        .bind(&SocketAddr::from(([127, 0, 0, 1], 0)).into())
        .unwrap();
    let port = socket.local_addr().unwrap().as_socket().unwrap().port();
    (socket, port)
}
