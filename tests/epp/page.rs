//! The HTML page of an EPP run.

use crate::kit::Desk;
use crate::rig::{Server, assert_contains};

#[test]
fn the_examiners_differences_are_a_table_and_the_blocked_cases_one_line() {
    let mut examiner = Server::start(
        Desk::new(),
        "examine --suite org --keep-alive 100ms --format html",
    );
    examiner.run("--suite org --set Variables.city=<b>Anyton");
    let page = examiner.finish().stdout;
    let opening = page.split_once("<h2>Details</h2>").unwrap().0;
    assert_contains(opening, "<th>Field</th><th>Expected</th><th>Sent</th>");
    assert_contains(opening, "Anytown&#34;</td><td>&#34;&#60;b&#62;Anyton");
    assert_contains(opening, "Anyton&#34;, expected &#34;Anytown&#34;</h4>");
    assert_contains(opening, ">result code 1000, expected code 1000</p>");
    assert_contains(opening, "91 cases, ");
    assert_eq!(opening.matches(r#"class="badge blocked""#).count(), 1);
}
