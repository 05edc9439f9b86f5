//! The rules on a deposit's envelope: signatures, parts, encryption and archive.

rules! { SIGNATURES:
    SIGNATURE_MISSING = RDE_INVALID_SIGNATURE, Error, "ICANN PDT, DataEscrowVerify01",
        "Every part has a detached signature of the same name.",
        "Sign each part on its own: gpg --detach-sign --output NAME.sig NAME.ryde.";
    SIGNATURE_MALFORMED = RDE_INVALID_SIGNATURE, Error, "RFC 4880 §11.4",
        "A .sig file holds a detached signature of a document, and nothing else.",
        "Sign with gpg --detach-sign, not with --sign or --clear-sign.";
    SIGNATURE_COMPRESSED = RDE_INVALID_SIGNATURE, Error, "RFC 4880 §11.4",
        "A detached signature is a bare signature packet, with no compressed packet around it.",
        "Write the signature straight to the .sig file, not through the library's compressing stream.";
    SIGNATURE_OTHER_KEY = RDE_INVALID_SIGNATURE, Error, "ICANN PDT, DataEscrowVerify01",
        "The signature was made by the registry's key.",
        "Sign with the key that the agent has on file, or give the right one with --public-key.";
    SIGNATURE_WRONG = RDE_INVALID_SIGNATURE, Error, "RFC 4880 §5.2.4",
        "The signature matches the part, and has not expired.",
        "Sign the finished part, after encrypting and splitting, and transfer it in binary mode.";
    SIGNING_KEY_UNFIT = RDE_INVALID_SIGNATURE, Error, "RFC 4880 §5.2.3.6, §5.2.3.23",
        "The key was fit to sign when it signed: bound by a self-signature, meant for signing, not expired, not revoked, and never compromised.",
        "Sign with a current key, and give the agent its latest public half.";
    SIGNING_KEY_RETIRED = RDE_SIGNING_KEY_RETIRED, Warning, "RFC 4880 §5.2.3.23",
        "A key that was revoked after it signed still vouches for that signature.",
        "Sign later deposits with another key.";
    SIGNATURE_TEXT_MODE = RDE_SIGNATURE_TEXT_MODE, Warning, "RFC 4880 §5.2.1",
        "A signature of binary data is not made in text mode, which ignores changes to line ends.",
        "Sign without --textmode.";
    SIGNED_BY = RDE_SIGNED_BY, Note, "ICANN PDT, DataEscrowVerify01",
        "The report names the key and the algorithms of each good signature.",
        "";
}

rules! { ALGORITHMS:
    ALGORITHM_NOT_LISTED = RDE_ALGORITHM_NOT_LISTED, Error, "ICANN PDT, DataEscrowVerify01",
        "Signatures use RSA, DSA or ECDSA with SHA-1, RIPEMD-160 or SHA-224 to SHA-512. Encryption uses RSA, ElGamal or ECDH with IDEA, 3DES, CAST5, Blowfish, AES or Twofish.",
        "RSA keys with SHA-256 and AES are on every list.";
    ALGORITHM_WEAK = RDE_ALGORITHM_WEAK, Warning, "RFC 9580 §9.1, §9.3, §9.5",
        "SHA-1, RIPEMD-160, DSA, ElGamal, IDEA, 3DES, CAST5, Blowfish and keys under 2,048 bits are listed, but weak.",
        "Move to RSA keys of 3,072 bits, SHA-256 and AES.";
    NOT_RFC_4880 = RDE_NOT_RFC_4880, Error, "ICANN PDT, DataEscrowVerify01",
        "Packets are those of RFC 4880: no OCB packet, and none of RFC 9580.",
        "Use version 4 keys, and encrypt with gpg --rfc4880 or with rdecheck pack; or remove OCB from the agent key's preferences.";
}

rules! { ENCRYPTION:
    PART_MISSING = RDE_PART_MISSING, Error, "ICANN PDT, DataEscrowVerify01",
        "The parts form a sequence from S1, and each signature has its part.",
        "Send every part, with its signature.";
    PART_TWICE = RDE_PART_DUPLICATED, Error, "ICANN PDT, DataEscrowVerify01",
        "No two files have the same name but for case.",
        "Remove the file that does not belong to the deposit.";
    UNREADABLE = RDE_FILE_UNREADABLE, Error, "ICANN PDT, DataEscrowVerify01",
        "Every file of a deposit is a regular file that can be read.",
        "Check the file and its permissions.";
    NOT_ENCRYPTED = RDE_DECRYPTION_FAILED, Error, "ICANN PDT, DataEscrowVerify01",
        "The joined parts are an OpenPGP message, encrypted to a public key.",
        "Encrypt the tar to the agent's public key, and split only after that.";
    OTHER_RECIPIENT = RDE_DECRYPTION_FAILED, Error, "ICANN PDT, DataEscrowVerify01",
        "The deposit is encrypted to the agent's key.",
        "Encrypt to the agent's current public key.";
    MESSAGE_DAMAGED = RDE_DECRYPTION_FAILED, Error, "RFC 4880 §5.13, §11.3",
        "The message is whole: it decrypts, inflates and passes its integrity check.",
        "Check that no part is missing or cut short, then make the deposit again.";
    TRAILING_DATA = RDE_DECRYPTION_FAILED, Error, "RFC 4880 §11.3",
        "The joined parts are one OpenPGP message, and nothing follows it.",
        "Write the message alone to an empty file, split it only then, and transfer the parts in binary mode.";
    ENVELOPE_LIMIT = RDE_LIMIT_EXCEEDED, Error, "rdecheck's limits",
        "The parts, the expanded size, nested compression and tar members stay within the limits.",
        "If the deposit is really that large, raise the limit with --limit NAME=VALUE.";
    CRASHED = RDE_CHECK_BROKE_OFF, Error, "rdecheck itself",
        "A check that ends in an internal error is never taken for a pass.",
        "This is a fault of rdecheck: please report it, with the message on standard error.";
    NO_INTEGRITY_PACKET = RDE_NO_INTEGRITY_PROTECTION, Warning, "RFC 4880 §5.7, §5.13",
        "Encrypted data without integrity protection is valid, but current GnuPG refuses it by default.",
        "Turn on the integrity packet (MDC) in the program that encrypts.";
    ARMORED = RDE_ARMORED_DEPOSIT, Warning, "RFC 4880 §6",
        "A .ryde file is binary.",
        "Encrypt without --armor.";
    ENCRYPTED_TO = RDE_ENCRYPTED_TO, Note, "ICANN PDT, DataEscrowVerify01",
        "The report names the recipient and the algorithms of the encryption.",
        "";
}

rules! { ARCHIVE:
    INNER_NAME = RDE_INNER_NAME_MISMATCH, Error, "ICANN PDT, DataEscrowVerify01",
        "The file name inside the OpenPGP message is that of part S1, ending in .tar.",
        "Encrypt a file of that name, or pass it to gpg --set-filename.";
    NOT_A_TAR = RDE_INVALID_ARCHIVE, Error, "ICANN PDT, DataEscrowVerify01",
        "What is encrypted is a plain tar archive, and whole.",
        "Encrypt an uncompressed tar: OpenPGP does the compressing.";
    MEMBER_UNSAFE = RDE_INVALID_ARCHIVE, Error, "ICANN PDT, DataEscrowVerify01",
        "A tar holds regular files, each once, and no path that leads out of it.",
        "Archive the files themselves, by their bare names.";
    XML_MISSING = RDE_MISSING_FILES, Error, "ICANN PDT, DataEscrowVerify01",
        "The tar holds the XML file, named like part S1.",
        "Give the XML file the deposit's name before archiving it.";
    XML_IN_FOLDER = RDE_MISSING_FILES, Error, "ICANN PDT, DataEscrowVerify01",
        "The XML file is not in a subdirectory.",
        "Archive from inside the folder: tar -C FOLDER -cf NAME.tar NAME.xml.";
    MEMBER_DOT_SLASH = RDE_MEMBER_PATH_UNTIDY, Warning, "ICANN PDT, DataEscrowVerify01",
        "The XML member's name does not start with ./, which some agents take for a subdirectory.",
        "Name the files to tar instead of archiving the folder \".\".";
}
