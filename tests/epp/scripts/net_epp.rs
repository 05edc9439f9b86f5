//! Another party's EPP library under the examiner.

use super::*;

/// Some steps of `org`, from the login to the logout. Its arguments are the port and the contacts' city.
const CLIENT: &str = r#"
use strict;
use Net::EPP::Simple;
my ($port, $city) = @ARGV;
my $epp = Net::EPP::Simple->new(
    host => '127.0.0.1', port => $port, user => 'ClientX', pass => 'foo-BAR2#123', timeout => 60,
    key => 'box/client.pem', cert => 'box/client.pem', verify => 1, ca_file => 'box/ca.pem',
    load_config => 0,
) or die $Net::EPP::Simple::Error;
sub must { defined $_[0] or die $Net::EPP::Simple::Error; $_[0] }

for my $id (map { "OTE-C$_" } 1 .. 4) {
    must($epp->check_contact($id));
    my $frame = $epp->_prepare_create_contact_frame({
        id => $id, voice => '+1.4165555555', fax => '+1.4165555556',
        email => 'jdoe@test.test', authInfo => 'my_secret1',
        postalInfo => { int => { name => 'John Doe', org => 'Example Corp. Inc', addr => {
            street => ['123 Example St.', 'Suite 100'], city => $city, sp => 'Any Prov', pc => 'A1A1A1', cc => 'CA',
        } } },
    });
    $frame->getElementsByTagName('contact:voice')->shift->setAttribute(x => '1111');
    must($epp->request($frame));
    next if $id ne 'OTE-C1';
    must($epp->check_contact($id));
    must($epp->contact_info($id));
}
my @hosts = ('ns1.example.com', 'ns2.example.com');
for my $host (@hosts) {
    must($epp->check_host($host));
    must($epp->create_host({ name => $host, addrs => [] }));
}
must($epp->check_domain('example.org'));
must($epp->create_domain({
    name => 'example.org', period => 2, ns => \@hosts, registrant => 'OTE-C1', authInfo => 'my_secret1',
    contacts => { admin => 'OTE-C2', billing => 'OTE-C3', tech => 'OTE-C4' },
}));
must($epp->check_domain('example.org'));
must($epp->domain_info('example.org'));
must($epp->domain_transfer_request('transfer3.org', 'my_secret1Y', 1));
$epp->logout;
"#;

fn examine(city: &str) -> Outcome {
    let cases = "org-2.2.1,org-2.2.2,org-2.3.1.1..org-2.3.1.10,org-2.3.1.14..org-2.3.1.21,org-2.3.2.5,org-2.8";
    let mut examiner = examiner("", &format!("--suite org --case {cases}"));
    examiner
        .desk
        .tool("perl", "-MNet::EPP::Simple -MIO::Socket::SSL -e1");
    examiner.desk.write("client.pl", CLIENT);
    let arguments = format!("client.pl {} {city}", examiner.input("EppServerPort"));
    let perl = examiner.desk.command("perl", &arguments).output();
    eprintln!("{}", crate::kit::text(&perl.unwrap().stderr));
    examiner.stop();
    examiner.finish()
}

#[test]
#[ignore = "needs Net::EPP"]
fn net_epp_passes_with_the_printed_data_and_fails_with_other() {
    assert_all_pass(&examine("Anytown"), 22);
    assert_report(
        &examine("Othertown"),
        1,
        "3 pass, 1 fail, 18 blocked",
        &["org-2.3.1.2 EPP_CLIENT_DEVIATION: city is \"Othertown\""],
    );
}
