//! The page of an agent's daily run.

use super::*;
use crate::daily::{arguments, diffs, fulls};

fn morning_page(desk: &Desk, as_of: u32, more: &str) -> String {
    let line = format!(
        "{} --since 2026-01-04 --format html {more}",
        arguments(as_of)
    );
    Outcome::of(&mut desk.rdecheck(&line)).stdout
}

/// The 4th and 5th pass, the 6th is missing, the 7th fails, and the 8th is repaired.
fn eventful() -> Desk {
    let desk = Desk::new();
    fulls(&desk, [4]);
    diffs(&desk, [5]);
    let lacking = |day, id| {
        edit(
            &full(day),
            "registrant>con-1<",
            &format!("registrant>{id}<"),
        )
    };
    desk.seal(&stem(7, "full"), &lacking(7, "con-7"));
    desk.seal(&stem(8, "full"), &lacking(8, "con-8"));
    desk.seal(&stem(8, "full").replace("_R0", "_R1"), &resent(&full(8), 1));
    desk
}

#[test]
fn each_day_has_a_sign_and_leads_to_its_findings() {
    let desk = eventful();
    desk.write("tlds.toml", "[tld.aaa]\nfirst-day = 2026-02-01");
    let page = morning_page(&desk, 9, "--config tlds.toml");
    assert_in_order(
        &words(&page),
        &["example✓✓–✕R·3±0", "without problems: 1 of 2", "aaa······"],
    );
    for (day, finding) in [
        ("06: missing", "no deposit has arrived for"),
        ("07: failed", "con-7"),
        ("08: repaired", "con-8"),
    ] {
        let link = Regex::new(&format!(r##"{day}[^>]*><a href="#([^"]*)""##)).unwrap();
        let id = format!(r#"id="{}""#, &link.captures(&page).expect(day)[1]);
        let target = page.split_once(&id).expect(day).1;
        assert!(
            target.split(" id=").next().unwrap().contains(finding),
            "{day}"
        );
    }
}

#[test]
fn a_superseded_failure_is_no_failure_and_the_notifications_are_listed_once() {
    let desk = eventful();
    let first = words(&morning_page(&desk, 9, ""));
    let (opening, details) = first.split_once("Details").unwrap();
    assert!(
        opening.contains("con-7") && !opening.contains("con-8"),
        "{opening}"
    );
    assert_in_order(
        details,
        &["superseded by example_2026-01-08_full_R1", "con-8"],
    );
    assert_in_order(opening, &["Notifications to send", "6 added", "DRFNnotes/"]);
    assert!(!morning_page(&desk, 9, "").contains("Notifications to send"));
}

#[test]
fn a_differential_deposit_shows_the_domains_of_the_rebuilt_registry() {
    let page = page_of(&eventful(), &format!("batch out {PUBLIC} {SECRET}"));
    let row = page.split_once("<td>DIFF</td>").unwrap().1;
    let row = row.split_once("</tr>").unwrap().0;
    assert!(row.contains(r#"data-value="3">3<"#), "{row}");
}

#[test]
#[ignore = "needs Chromium"]
fn in_a_browser_500_tlds_by_14_days_fit_a_desk_and_a_phone() {
    let desk = eventful();
    let tables: String = (1..500)
        .map(|number| format!("[tld.a{number}a]\n"))
        .collect();
    desk.write("tlds.toml", tables);
    let line = format!("batch out {PUBLIC} {SECRET} --config tlds.toml --since 13d");
    let page = page_of(&desk, &line);
    let script = "const cells = [...page.querySelectorAll('.grid tbody td:not(.trend)')];
        const lost = [...page.links].filter(link => !page.getElementById(link.hash.slice(1)));
        const lines = new Set(cells.slice(0, 14).map(cell => cell.offsetTop)).size;
        const scrolling = [page.documentElement, ...page.querySelectorAll('.scroll')]
          .filter(box => box.scrollWidth > box.clientWidth);
        return `${cells.length} cells, ${lines} line, ${lost.length} lost, ${scrolling.length} scrolling`;";
    for width in [1200, 360] {
        let seen = in_browser(&desk, &page, width, script);
        assert_eq!(seen, "7000 cells, 1 line, 0 lost, 0 scrolling", "{width}");
    }
}
