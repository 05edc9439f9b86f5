<?xml version="1.0" encoding="UTF-8"?>
<rde:deposit type="FULL" id="20260104001"
    xmlns:rde="urn:ietf:params:xml:ns:rde-1.0"
    xmlns:rdeHeader="urn:ietf:params:xml:ns:rdeHeader-1.0"
    xmlns:rdeCsv="urn:ietf:params:xml:ns:rdeCsv-1.0"
    xmlns:csvDomain="urn:ietf:params:xml:ns:csvDomain-1.0"
    xmlns:csvHost="urn:ietf:params:xml:ns:csvHost-1.0"
    xmlns:csvContact="urn:ietf:params:xml:ns:csvContact-1.0"
    xmlns:csvRegistrar="urn:ietf:params:xml:ns:csvRegistrar-1.0"
    xmlns:csvIDN="urn:ietf:params:xml:ns:csvIDN-1.0"
    xmlns:csvNNDN="urn:ietf:params:xml:ns:csvNNDN-1.0"
    xmlns:epp="urn:ietf:params:xml:ns:epp-1.0">
  <rde:watermark>2026-01-04T00:00:00Z</rde:watermark>
  <rde:rdeMenu>
    <rde:version>1.0</rde:version>
    <rde:objURI>urn:ietf:params:xml:ns:csvDomain-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:csvHost-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:csvContact-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:csvRegistrar-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:csvIDN-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:csvNNDN-1.0</rde:objURI>
    <rde:objURI>urn:ietf:params:xml:ns:rdeEppParams-1.0</rde:objURI>
  </rde:rdeMenu>
  <rde:contents>
    <rdeHeader:header>
      <rdeHeader:tld>example</rdeHeader:tld>
      <rdeHeader:count uri="urn:ietf:params:xml:ns:csvDomain-1.0">3</rdeHeader:count>
      <rdeHeader:count uri="urn:ietf:params:xml:ns:csvHost-1.0">2</rdeHeader:count>
      <rdeHeader:count uri="urn:ietf:params:xml:ns:csvContact-1.0">2</rdeHeader:count>
      <rdeHeader:count uri="urn:ietf:params:xml:ns:csvRegistrar-1.0">2</rdeHeader:count>
      <rdeHeader:count uri="urn:ietf:params:xml:ns:csvIDN-1.0">1</rdeHeader:count>
      <rdeHeader:count uri="urn:ietf:params:xml:ns:csvNNDN-1.0">1</rdeHeader:count>
      <rdeHeader:count uri="urn:ietf:params:xml:ns:rdeEppParams-1.0">1</rdeHeader:count>
    </rdeHeader:header>

    <csvDomain:contents>
      <rdeCsv:csv name="domain">
        <rdeCsv:fields>
          <csvDomain:fName/>
          <rdeCsv:fRoid/>
          <rdeCsv:fUName/>
          <rdeCsv:fIdnTableId/>
          <rdeCsv:fRegistrant isRequired="true"/>
          <rdeCsv:fClID/>
          <rdeCsv:fCrRr/>
          <rdeCsv:fCrDate/>
          <rdeCsv:fExDate/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>domain.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="domainContacts">
        <rdeCsv:fields>
          <csvDomain:fName parent="true"/>
          <csvContact:fId/>
          <csvDomain:fContactType/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>domainContacts.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="domainStatuses">
        <rdeCsv:fields>
          <csvDomain:fName parent="true"/>
          <csvDomain:fStatus/>
          <rdeCsv:fStatusDescription/>
          <rdeCsv:fLang/>
          <csvDomain:fRgpStatus/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>domainStatuses.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="domainNameServers">
        <rdeCsv:fields>
          <csvDomain:fName parent="true"/>
          <csvHost:fName/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>domainNameServers.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="domainNameServersAddresses">
        <rdeCsv:fields>
          <csvDomain:fName parent="true"/>
          <csvHost:fName/>
          <csvHost:fAddr/>
          <csvHost:fAddrVersion/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>domainNameServersAddresses.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="dnssec">
        <rdeCsv:fields>
          <csvDomain:fName parent="true"/>
          <csvDomain:fKeyTag/>
          <csvDomain:fDsAlg/>
          <csvDomain:fDigestType/>
          <csvDomain:fDigest/>
        </rdeCsv:fields>
        <rdeCsv:files>
          <rdeCsv:file cksumAlg="SHA256"
              cksum="94ADAF99FA2777A8F976FEC38A4F94E0CEE98D55700C13ABC1340E4D40F8B00E">dnssec-ds.csv</rdeCsv:file>
        </rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="dnssec">
        <rdeCsv:fields>
          <csvDomain:fName parent="true"/>
          <csvDomain:fMaxSigLife/>
          <csvDomain:fFlags/>
          <csvDomain:fProtocol/>
          <csvDomain:fKeyAlg/>
          <csvDomain:fPubKey/>
        </rdeCsv:fields>
        <rdeCsv:files>
          <rdeCsv:file cksum="26C07489">dnssec-key.csv</rdeCsv:file>
        </rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="domainTransfer">
        <rdeCsv:fields>
          <csvDomain:fName parent="true"/>
          <rdeCsv:fTrStatus/>
          <rdeCsv:fReRr/>
          <rdeCsv:fReDate/>
          <rdeCsv:fAcRr/>
          <rdeCsv:fAcDate/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>domainTransfer.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
    </csvDomain:contents>

    <csvHost:contents>
      <rdeCsv:csv name="host">
        <rdeCsv:fields>
          <csvHost:fName/>
          <rdeCsv:fRoid/>
          <rdeCsv:fClID/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>host.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="hostStatuses">
        <rdeCsv:fields>
          <rdeCsv:fRoid parent="true"/>
          <csvHost:fStatus/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>hostStatuses.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="hostAddresses">
        <rdeCsv:fields>
          <rdeCsv:fRoid parent="true"/>
          <csvHost:fAddr isRequired="true"/>
          <csvHost:fAddrVersion isRequired="true"/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>hostAddresses.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
    </csvHost:contents>

    <csvContact:contents>
      <rdeCsv:csv name="contact">
        <rdeCsv:fields>
          <csvContact:fId/>
          <rdeCsv:fRoid/>
          <csvContact:fVoice/>
          <csvContact:fEmail/>
          <rdeCsv:fClID/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>contact.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="contactStatuses">
        <rdeCsv:fields>
          <csvContact:fId parent="true"/>
          <csvContact:fStatus/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>contactStatuses.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="contactPostal">
        <rdeCsv:fields>
          <csvContact:fId parent="true"/>
          <csvContact:fPostalType/>
          <csvContact:fName/>
          <csvContact:fStreet index="0"/>
          <csvContact:fStreet index="1"/>
          <csvContact:fCity/>
          <csvContact:fCc/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>contactPostal.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="contactTransfer">
        <rdeCsv:fields>
          <csvContact:fId parent="true"/>
          <rdeCsv:fTrStatus/>
          <rdeCsv:fReRr/>
          <rdeCsv:fReDate/>
          <rdeCsv:fAcRr/>
          <rdeCsv:fAcDate/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>contactTransfer.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
      <rdeCsv:csv name="contactDisclose">
        <rdeCsv:fields>
          <csvContact:fId parent="true"/>
          <csvContact:fDiscloseFlag/>
          <csvContact:fDiscloseVoice/>
          <csvContact:fDiscloseEmail/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>contactDisclose.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
    </csvContact:contents>

    <csvRegistrar:contents>
      <rdeCsv:csv name="registrar">
        <rdeCsv:fields>
          <csvRegistrar:fId/>
          <csvRegistrar:fName/>
          <csvRegistrar:fGurid/>
          <csvRegistrar:fStatus/>
          <csvContact:fCity isLoc="false"/>
          <csvContact:fCc isLoc="false"/>
          <csvContact:fEmail isRequired="false"/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>registrar.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
    </csvRegistrar:contents>

    <csvIDN:contents>
      <rdeCsv:csv name="idnLanguage">
        <rdeCsv:fields>
          <rdeCsv:fIdnTableId isRequired="true"/>
          <rdeCsv:fUrl isRequired="true"/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>idnLanguage.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
    </csvIDN:contents>

    <csvNNDN:contents>
      <rdeCsv:csv name="NNDN">
        <rdeCsv:fields>
          <csvNNDN:fAName/>
          <csvNNDN:fNameState/>
        </rdeCsv:fields>
        <rdeCsv:files><rdeCsv:file>NNDN.csv</rdeCsv:file></rdeCsv:files>
      </rdeCsv:csv>
    </csvNNDN:contents>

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
  </rde:contents>
</rde:deposit>
