//! Servers that answer what a test tells them to, and the certificates for them.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::thread;

use openssl::ssl::{SslAcceptor, SslAcceptorBuilder, SslFiletype, SslMethod};
use socket2::{Domain, Socket, Type};

use crate::kit::{Desk, text};

/// With a prefix that no other program uses.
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

/// Gives each request the next answer, and the last one again and again.
pub fn answering(answers: Vec<String>) -> u16 {
    let mut turn = 0;
    listen(move |mut stream| {
        let _ = stream.read(&mut [0; 4096]);
        let _ = stream.write_all(answers[turn.min(answers.len() - 1)].as_bytes());
        turn += 1;
    })
}

/// Writes `NAME.pem` and `NAME.key` for the host `NAME.example`.
pub fn certify(desk: &Desk, name: &str) {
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
    certify(desk, "stub");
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
        let Ok(mut stream) = acceptor.accept(stream) else {
            return;
        };
        let (mut next, mut buffer) = (document(GREETING), [0; 16_384]);
        loop {
            let _ = stream
                .write_all(&[&(next.len() as u32 + 4).to_be_bytes(), next.as_bytes()].concat());
            // One read takes one TLS record, so a frame that was written in parts ends the session.
            let Ok(length @ 5..) = stream.read(&mut buffer) else {
                return;
            };
            let command = text(&buffer[4..length]);
            let id = command
                .split_once("<clTRID>")
                .and_then(|(_, rest)| rest.split_once('<'));
            let Some((id, _)) = id.filter(|_| buffer[..4] == (length as u32).to_be_bytes()) else {
                return;
            };
            next = match &command {
                command if command.contains("<login>") => response(&[1000], ""),
                command if command.contains("<logout/>") => response(&[1500], ""),
                _ => answer.clone(),
            }
            .replace(">ID<", &format!(">{id}<"));
        }
    });
    let inputs = format!(
        "EppServerIPv4 = '127.0.0.1'\nEppServerPort = {port}\nEppServerCertificatePem = 'stub.pem'\n\
         EppLoginId = 'registrar-1'\nEppLoginPwd = 'open&sesame'\n\
         EppContactUpdate01Id = 'contact-1'\nEppContactUpdate01Email = 'new@example.net'\n"
    );
    desk.write("stub.toml", inputs);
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
