//! The HTML page, as text and in a browser.

mod daily;

use regex::Regex;

use crate::formats::{mixed, report};
use crate::kit::*;
use crate::support::*;

fn page_of(desk: &Desk, arguments: &str) -> String {
    let line = format!("{arguments} --as-of 2026-01-20 --format html");
    Outcome::of(&mut desk.rdecheck(&line)).stdout
}

/// What a reader sees of a page, with `«` and `»` around each mark.
fn words(page: &str) -> String {
    let body = page.split_once("<body>").unwrap().1;
    let body = body.replace("<mark>", "«").replace("</mark>", "»");
    let text = Regex::new("<[^>]*>").unwrap().replace_all(&body, "");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        let found = rest.split_once(part);
        rest = found.unwrap_or_else(|| panic!("no {part} in {text}")).1;
    }
}

/// A deposit with a bad date in each of seven more domains, and one bad telephone number.
fn faulty() -> String {
    let date = Regex::new("crDate>20[^<]*").unwrap();
    let domains: String = (0..7)
        .map(|number| domain(&format!("bad-{number}.example"), &format!("B{number}")))
        .collect();
    let xml = append(XML, &date.replace_all(&domains, "crDate>last-week"));
    let voice = Regex::new(r">\+[\d.]+<").unwrap();
    voice.replace(&xml, ">08-123 456<").into_owned()
}

#[test]
fn it_opens_with_each_kind_of_fault_once_and_the_facts_follow() {
    let desk = Desk::new();
    desk.write("deposit.xml", faulty());
    let text = words(&page_of(
        &desk,
        "validate deposit.xml --suite pdt,rst2 --keep-going",
    ));
    let date = [
        "What failed",
        "7 of this kind",
        "«last-week»",
        "and 4 more",
        "What to do",
    ];
    assert_in_order(&text, &date);
    assert_in_order(
        &text,
        &["«08-123 456»", "What to do", "Details", "Watermark"],
    );
    assert_eq!(text.matches("«last-week»").count(), 3, "{text}");
    assert_eq!(text.matches("«08-123 456»").count(), 1, "{text}");
}

#[test]
fn a_sound_deposit_has_only_its_details() {
    let desk = Desk::new();
    desk.write("deposit.xml", XML);
    let text = words(&page_of(&desk, "validate deposit.xml"));
    assert_in_order(&text, &["pass", "Details", "Objects per type", "reg-north"]);
    assert!(!text.contains("What"), "{text}");
}

#[test]
fn cases_that_did_not_run_are_named_first_and_blocked_ones_in_one_line() {
    let desk = Desk::sealed();
    let unopened = words(&page_of(&desk, "validate out"));
    assert_in_order(
        &unopened,
        &["What was not checked", "--secret-key", "Details"],
    );
    desk.write("misnamed.ryde", desk.read(RYDE));
    let blocked = words(&page_of(&desk, "validate misnamed.ryde"));
    let opening = blocked.split_once("Details").unwrap().0;
    assert_eq!(opening.matches("--keep-going").count(), 1, "{opening}");
    assert_in_order(opening, &["What failed", "blocked", " cases, ", " to "]);
}

#[test]
fn an_inherited_fault_links_to_where_it_is_shown() {
    let desk = Desk::new();
    let lacking = edit(XML, "registrant>con-1<", "registrant>con-9<");
    desk.write(&format!("in/{}.xml", stem(4, "full")), lacking);
    desk.write(&format!("in/{}.xml", stem(5, "diff")), diff(5, 4, "", ""));
    let page = page_of(&desk, "batch in");
    assert_eq!(words(&page).matches("con-9 is not in").count(), 1, "{page}");
    let link = r##"1 fault inherited from <a href="#faults-1">"##;
    assert_in_order(
        &page,
        &[r#"id="faults-1""#, "con-9", r#"id="faults-2""#, link],
    );
}

#[test]
fn a_batch_opens_with_its_problems_and_every_link_leads_somewhere() {
    let desk = mixed();
    for day in 10..15 {
        desk.write(&format!("out/other_2026-01-{day}_full_S1_R0.ryde"), "junk");
    }
    let page = page_of(&desk, &format!("batch out {PUBLIC} {SECRET}"));
    assert_in_order(
        &words(&page),
        &[
            "What failed",
            "5 deposits",
            "and 2 more",
            "Deposits",
            "Details",
        ],
    );
    for link in Regex::new(r##"href="#([^"]*)""##)
        .unwrap()
        .captures_iter(&page)
    {
        assert_eq!(page.matches(&format!(r#"id="{}""#, &link[1])).count(), 1);
    }
}

#[test]
fn it_is_self_contained_and_keeps_text_as_text() {
    let page = report(&mixed(), "html", SECRET);
    assert!(page.find("<h1>fail</h1>").unwrap() < page.find("<table").unwrap());
    assert_eq!(page.matches("<script").count(), 1);
    for foreign in ["<img", "</td><b>", "http://", "https://", "<link"] {
        assert!(!page.contains(foreign), "{foreign}");
    }
    assert_in_order(
        &page,
        &["Objects per type", "Domains per registrar", "reg-north"],
    );
}

/// Shows `page` in a frame of this width, and gives what `script` returns. It gets `page`, the document.
fn in_browser(desk: &Desk, page: &str, width: u32, script: &str) -> String {
    desk.write("report.html", page);
    desk.write(
        "driver.html",
        format!(
            "<iframe src='report.html' width='{width}' height='800'></iframe><script>onload = () => {{
               document.body.textContent = (page => {{ {script} }})(frames[0].document);
             }}</script>"
        ),
    );
    let is_root = text(&desk.tool("id", "-u")).trim() == "0";
    let sandbox = if is_root { "--no-sandbox" } else { "" };
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --no-proxy-server --user-data-dir=profile \
                 --allow-file-access-from-files --hide-scrollbars --dump-dom";
    let output = desk
        .command("chromium", &format!("{flags} {sandbox} driver.html"))
        .arg("--host-resolver-rules=MAP * ~NOTFOUND")
        .output()
        .expect("this test needs chromium");
    let dom = text(&output.stdout);
    let result = dom
        .split_once("<body>")
        .and_then(|(_, rest)| rest.split_once("</body>"));
    result.expect(&dom).0.to_owned()
}

#[test]
#[ignore = "needs Chromium"]
fn in_a_browser_the_table_sorts_and_filters() {
    let desk = mixed();
    let script = "const steps = [];
        const note = () => steps.push([...page.querySelectorAll('#runs > tbody > tr')]
          .filter(row => row.offsetHeight).map(row => row.cells[1].textContent[1]).join(''));
        const heading = page.querySelectorAll('#runs th button')[1], filter = page.getElementById('filter');
        note(); heading.click(); note(); heading.click(); note();
        filter.value = 'ZZZ pass'; filter.dispatchEvent(new Event('input')); note();
        steps.push([...page.querySelectorAll('.run')].filter(run => run.offsetHeight).length, page.images.length);
        return steps.join(' ');";
    let page = report(&desk, "html", SECRET);
    assert_eq!(in_browser(&desk, &page, 1200, script), "ixz ixz zxi z 1 0");
}

#[test]
#[ignore = "needs Chromium"]
fn in_a_browser_on_a_phone_nothing_scrolls_sideways_and_no_name_or_date_breaks() {
    let desk = mixed();
    let overlong = edit(&faulty(), "last-week", &"long".repeat(100));
    desk.write(&format!("out/{}.xml", stem(5, "full")), overlong);
    // A range has a rectangle for each line that its text takes.
    let script = r"page.querySelectorAll('details').forEach(details => details.open = true);
        const walker = page.createTreeWalker(page.body, NodeFilter.SHOW_TEXT), names = [];
        while (walker.nextNode()) {
          for (const found of walker.currentNode.data.matchAll(/\w*\d{4}-\d\d-\d\d[\w:]*|bad-\d\.example/g)) {
            const range = page.createRange();
            range.setStart(walker.currentNode, found.index);
            range.setEnd(walker.currentNode, found.index + found[0].length);
            names.push({ name: found[0], lines: range.getClientRects().length });
          }
        }
        const broken = names.filter(name => name.lines > 1).map(name => name.name);
        const scrolling = [page.documentElement, ...page.querySelectorAll('.scroll, pre, .fault')]
          .filter(box => box.scrollWidth > box.clientWidth);
        return `${names.length > 20}, broken [${broken}], ${scrolling.length} scrolling`;";
    let page = page_of(&desk, &format!("batch out {PUBLIC} {SECRET}"));
    assert_eq!(
        in_browser(&desk, &page, 360, script),
        "true, broken [], 0 scrolling"
    );
}
