<PDTEPP><Client><CLID>one</CLID><PW>secret</PW></Client>
<DomainCreate01><Name>a.example</Name><Period><Value>18</Value><Type>M</Type></Period><NS01>ns.example</NS01>
<Extension><URI>urn:x</URI><Field><Name>a</Name><Value>b</Value></Field></Extension></DomainCreate01></PDTEPP>
