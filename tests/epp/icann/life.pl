# Takes a domain through its life with Net::EPP, and prints each step's result code.
use strict;
use warnings;
use Net::EPP::Simple;

sub session {
    my ($number) = @_;
    return Net::EPP::Simple->new(
        host => '127.0.0.1', port => $ARGV[0], load_config => 0, timeout => 30,
        user => "registrar-$number", pass => "sandbox-pw-$number",
        key => 'box/client.pem', cert => 'box/client.pem', verify => 1, ca_file => 'box/ca.pem',
    ) // die "$Net::EPP::Simple::Error\n";
}

sub step { print "$_[0] $Net::EPP::Simple::Code\n" }

my ($first, $second, $name) = (session(1), session(2), 'life.test');
print 'free ', $first->check_domain($name), "\n";
step 'contact', $first->create_contact({
    id => 'perl-1', email => 'hostmaster@example.net', voice => '+1.5555550100', fax => '', authInfo => 'contact-pw',
    postalInfo => { int => { name => 'Hostmaster', org => 'Example', addr => {
        street => ['1 Example Street'], city => 'Example City', sp => 'Region', pc => '12345', cc => 'SE' } } },
});
step 'create', $first->create_domain({
    name => $name, period => 1, registrant => 'perl-1', contacts => { tech => 'perl-1' },
    ns => ['ns1.example.net'], authInfo => 'first-pw',
});
step 'host', $first->create_host({ name => "ns.$name", addrs => [{ ip => '192.0.2.5', version => 'v4' }] });
step 'update', $first->update_domain({ name => $name, add => { ns => ["ns.$name"] }, chg => { authInfo => 'second-pw' } });
my $info = $first->domain_info($name);
print "ns @{$info->{ns}}\n";
step 'renew', $first->renew_domain({ name => $name, cur_exp_date => substr($info->{exDate}, 0, 10), period => 1 });
step 'request', $second->domain_transfer_request($name, 'second-pw', 1);
step 'approve', $first->domain_transfer_approve($name);
print 'sponsor ', $second->domain_info($name)->{clID}, "\n";
step 'unlink', $second->update_domain({ name => $name, rem => { ns => ["ns.$name"] } });
step 'unhost', $second->delete_host("ns.$name");
step 'delete', $second->delete_domain($name);
print "status @{$second->domain_info($name)->{status}}\n";
