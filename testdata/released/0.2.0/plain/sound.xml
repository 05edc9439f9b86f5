<?xml version="1.0" encoding="UTF-8"?>
<rde:deposit type="FULL" id="20260104001"
    xmlns:rde="urn:ietf:params:xml:ns:rde-1.0"
    xmlns:header="urn:ietf:params:xml:ns:rdeHeader-1.0"
    xmlns:domain="urn:ietf:params:xml:ns:domain-1.0"
    xmlns:contact="urn:ietf:params:xml:ns:contact-1.0"
    xmlns:secDNS="urn:ietf:params:xml:ns:secDNS-1.1"
    xmlns:epp="urn:ietf:params:xml:ns:epp-1.0">
  <rde:watermark>2026-01-04T00:00:00Z</rde:watermark>

  <rde:rdeMenu>
    <rde:version>1.0</rde:version>
    <rde:objURI>urn:ietf:params:xml:ns:rdeDomain-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:rdeHost-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:rdeContact-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:rdeRegistrar-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:rdeIDN-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:rdeNNDN-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:rdeEppParams-1.0</rde:objURI>
  </rde:rdeMenu>

  <rde:contents>
    <header:header>
      <header:tld>example</header:tld>
      <header:count uri="urn:ietf:params:xml:ns:rdeDomain-1.0">3</header:count>
      <header:count uri="urn:ietf:params:xml:ns:rdeHost-1.0">2</header:count>
      <header:count uri="urn:ietf:params:xml:ns:rdeContact-1.0">2</header:count>
      <header:count uri="urn:ietf:params:xml:ns:rdeRegistrar-1.0">2</header:count>
      <header:count uri="urn:ietf:params:xml:ns:rdeIDN-1.0">1</header:count>
      <header:count uri="urn:ietf:params:xml:ns:rdeNNDN-1.0">1</header:count>
      <header:count uri="urn:ietf:params:xml:ns:rdeEppParams-1.0">1</header:count>
    </header:header>

    <domain xmlns="urn:ietf:params:xml:ns:rdeDomain-1.0">
      <name>one.example</name>
      <roid>D1-EXAMPLE</roid>
      <status s="ok"/>
      <registrant>con-1</registrant>
      <contact type="tech">con-2</contact>
      <ns>
        <domain:hostObj>ns1.one.example</domain:hostObj>
        <domain:hostObj>ns.example.net</domain:hostObj>
      </ns>
      <clID>reg-north</clID>
      <crRr>reg-north</crRr>
      <crDate>2021-03-04T05:06:07Z</crDate>
      <exDate>2031-03-04T05:06:07Z</exDate>
      <secDNS>
        <secDNS:dsData>
          <secDNS:keyTag>4711</secDNS:keyTag>
          <secDNS:alg>13</secDNS:alg>
          <secDNS:digestType>2</secDNS:digestType>
          <secDNS:digest>00112233445566778899AABBCCDDEEFF00112233445566778899AABBCCDDEEFF</secDNS:digest>
        </secDNS:dsData>
      </secDNS>
    </domain>
    <domain xmlns="urn:ietf:params:xml:ns:rdeDomain-1.0">
      <name>two.example</name>
      <roid>D2-EXAMPLE</roid>
      <status s="clientTransferProhibited"/>
      <registrant>con-2</registrant>
      <ns>
        <domain:hostObj>ns.example.net</domain:hostObj>
      </ns>
      <clID>reg-south</clID>
      <crDate>2022-05-06T07:08:09Z</crDate>
      <exDate>2030-05-06T07:08:09Z</exDate>
      <trDate>2024-02-07T10:00:00Z</trDate>
      <trnData>
        <trStatus>clientApproved</trStatus>
        <reRr>reg-south</reRr>
        <reDate>2024-02-05T10:00:00Z</reDate>
        <acRr>reg-north</acRr>
        <acDate>2024-02-07T10:00:00Z</acDate>
      </trnData>
    </domain>
    <domain xmlns="urn:ietf:params:xml:ns:rdeDomain-1.0">
      <name>xn--bcher-kva.example</name>
      <roid>D3-EXAMPLE</roid>
      <uName>bücher.example</uName>
      <idnTableId>de</idnTableId>
      <status s="inactive"/>
      <registrant>con-2</registrant>
      <clID>reg-north</clID>
      <crDate>2023-07-08T09:10:11Z</crDate>
      <exDate>2029-07-08T09:10:11Z</exDate>
    </domain>

    <host xmlns="urn:ietf:params:xml:ns:rdeHost-1.0">
      <name>ns1.one.example</name>
      <roid>H1-EXAMPLE</roid>
      <status s="linked"/>
      <addr ip="v4">192.0.2.53</addr>
      <addr ip="v6">2001:db8::53</addr>
      <clID>reg-north</clID>
    </host>
    <host xmlns="urn:ietf:params:xml:ns:rdeHost-1.0">
      <name>ns.example.net</name>
      <roid>H2-EXAMPLE</roid>
      <status s="linked"/>
      <clID>reg-south</clID>
    </host>

    <contact xmlns="urn:ietf:params:xml:ns:rdeContact-1.0">
      <id>con-1</id>
      <roid>C1-EXAMPLE</roid>
      <status s="linked"/>
      <postalInfo type="int">
        <contact:name>Front Desk</contact:name>
        <contact:addr>
          <contact:city>Oslo</contact:city>
          <contact:cc>NO</contact:cc>
        </contact:addr>
      </postalInfo>
      <voice>+47.00000001</voice>
      <email>desk@one.example</email>
      <clID>reg-north</clID>
    </contact>
    <contact xmlns="urn:ietf:params:xml:ns:rdeContact-1.0">
      <id>con-2</id>
      <roid>C2-EXAMPLE</roid>
      <status s="linked"/>
      <postalInfo type="loc">
        <contact:name>Bücher &amp; Karten</contact:name>
        <contact:addr>
          <contact:city>Köln</contact:city>
          <contact:cc>DE</contact:cc>
        </contact:addr>
      </postalInfo>
      <email>shop@two.example</email>
      <clID>reg-south</clID>
    </contact>

    <registrar xmlns="urn:ietf:params:xml:ns:rdeRegistrar-1.0">
      <id>reg-north</id>
      <name>North Registrar</name>
      <gurid>9995</gurid>
    </registrar>
    <registrar xmlns="urn:ietf:params:xml:ns:rdeRegistrar-1.0">
      <id>reg-south</id>
      <name>South Registrar</name>
      <gurid>9996</gurid>
    </registrar>

    <idnTableRef xmlns="urn:ietf:params:xml:ns:rdeIDN-1.0" id="de">
      <url>https://nic.example/idn/de.txt</url>
      <urlPolicy>https://nic.example/idn/policy</urlPolicy>
    </idnTableRef>

    <NNDN xmlns="urn:ietf:params:xml:ns:rdeNNDN-1.0">
      <aName>reserved.example</aName>
      <nameState>blocked</nameState>
    </NNDN>

    <eppParams xmlns="urn:ietf:params:xml:ns:rdeEppParams-1.0">
      <version>1.0</version>
      <lang>en</lang>
      <objURI>urn:ietf:params:xml:ns:domain-1.0</objURI>
      <objURI>urn:ietf:params:xml:ns:host-1.0</objURI>
      <objURI>urn:ietf:params:xml:ns:contact-1.0</objURI>
      <svcExtension>
        <epp:extURI>urn:ietf:params:xml:ns:secDNS-1.1</epp:extURI>
        <epp:extURI>urn:ietf:params:xml:ns:rgp-1.0</epp:extURI>
      </svcExtension>
      <dcp>
        <epp:access><epp:all/></epp:access>
        <epp:statement>
          <epp:purpose><epp:prov/></epp:purpose>
          <epp:recipient><epp:ours/></epp:recipient>
          <epp:retention><epp:stated/></epp:retention>
        </epp:statement>
      </dcp>
    </eppParams>

    <policy xmlns="urn:ietf:params:xml:ns:rdePolicy-1.0"
        xmlns:d="urn:ietf:params:xml:ns:rdeDomain-1.0"
        scope="//rde:deposit/rde:contents/d:domain" element="d:registrant"/>
  </rde:contents>
</rde:deposit>
