//! Country codes.

/// The assigned codes of ISO 3166-1 alpha-2, sorted. Each is followed by a space.
const COUNTRIES: &[u8] = b"AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS \
    BT BV BW BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE EG EH ER ES ET FI \
    FJ FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM HN HR HT HU ID IE IL IM IN IO IQ IR \
    IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK ML MM \
    MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK PL PM PN PR PS PT \
    PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV SX SY SZ TC TD TF TG TH TJ TK TL TM \
    TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI VN VU WF WS YE YT ZA ZM ZW ";

pub(crate) fn is_country(code: &str) -> bool {
    let &[first, second] = code.as_bytes() else {
        return false;
    };
    let (entries, _) = COUNTRIES.as_chunks();
    let number = |&[first, second, _space]: &[u8; 3]| u16::from_be_bytes([first, second]);
    let wanted = u16::from_be_bytes([first, second]);
    entries.binary_search_by_key(&wanted, number).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_249_countries_are_found() {
        let mut found = 0;
        for first in 'A'..='Z' {
            for second in 'A'..='Z' {
                if is_country(&format!("{first}{second}")) {
                    found += 1;
                }
            }
        }
        assert_eq!(found, 249);
        assert!(is_country("GB"));
        assert!(!is_country("UK"));
        assert!(!is_country("gb"));
    }
}
