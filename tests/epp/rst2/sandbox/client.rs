//! An EPP client that shares no code with the sandbox.

use std::net::TcpStream;

use openssl::ssl::{SslConnector, SslFiletype, SslMethod, SslStream};

use crate::kit::Desk;
use crate::rig::Server;
use crate::wire::{read_frame, write_frame};

pub const IETF: &str = "urn:ietf:params:xml:ns";

pub struct Client {
    stream: SslStream<TcpStream>,
    pub greeting: String,
}

pub fn start(options: &str) -> Server {
    Server::start(Desk::new(), &format!("sandbox --suite rst2 {options}"))
}

impl Client {
    /// Connects with one of the sandbox's certificates.
    pub fn connect(server: &Server, file: &str) -> Self {
        let pem = server.desk.path(&format!("box/{file}"));
        let mut tls = SslConnector::builder(SslMethod::tls_client()).unwrap();
        tls.set_ca_file(server.desk.path("box/ca.pem")).unwrap();
        tls.set_certificate_chain_file(&pem).unwrap();
        tls.set_private_key_file(&pem, SslFiletype::PEM).unwrap();
        let tcp = TcpStream::connect(format!("127.0.0.1:{}", server.input("EppServerPort")));
        let mut stream = tls.build().connect("localhost", tcp.unwrap()).unwrap();
        let greeting = read_frame(&mut stream).unwrap();
        Self { stream, greeting }
    }

    /// Connects and logs in as `registrar-1` or `registrar-2`.
    pub fn registrar(server: &Server, number: usize) -> Self {
        let mut client = Self::connect(server, ["client.pem", "client2.pem"][number - 1]);
        let credentials = format!("<clID>registrar-{number}</clID><pw>sandbox-pw-{number}</pw>");
        assert_code(&client.login(&credentials, ""), 1000);
        client
    }

    pub fn login(&mut self, credentials: &str, extension: &str) -> String {
        self.send(&format!(
            "<login>{credentials}<options><version>1.0</version><lang>en</lang></options>\
             <svcs><objURI>{IETF}:domain-1.0</objURI></svcs></login>{extension}"
        ))
    }

    /// Sends a command such as `domain create` or `domain transfer approve`.
    pub fn command(&mut self, words: &str, content: &str) -> String {
        let words: Vec<&str> = words.split(' ').collect();
        let kind = words[0];
        let verb = words[1];
        let operation = words.get(2).map(|op| format!(" op='{op}'"));
        let operation = operation.unwrap_or_default();
        self.send(&format!(
            "<{verb}{operation}><{verb} xmlns='{IETF}:{kind}-1.0'>{content}</{verb}></{verb}>"
        ))
    }

    /// Sends a command that must be answered with `code`, and returns the response.
    #[track_caller]
    pub fn expect(&mut self, code: u16, words: &str, content: &str) -> String {
        let response = self.command(words, content);
        assert_code(&response, code);
        response
    }

    fn send(&mut self, command: &str) -> String {
        let frame = format!("<epp xmlns='{IETF}:epp-1.0'><command>{command}</command></epp>");
        write_frame(&mut self.stream, &frame).unwrap();
        read_frame(&mut self.stream).unwrap()
    }
}

#[track_caller]
pub fn assert_code(response: &str, code: u16) {
    let result = format!("<result code=\"{code}\"");
    assert!(response.contains(&result), "no {code} in {response}");
}
