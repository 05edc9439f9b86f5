//! The client, the sandbox, and the suites `rst` and `pdt`.

use crate::kit::Desk;
use crate::rig::*;

#[test]
fn a_running_sandbox_passes_and_ends_quietly() {
    for (suite, cases) in [("rst", 15), ("pdt", 14)] {
        let mut sandbox = Served::start(Desk::new(), &format!("sandbox --suite {suite}"));
        assert_eq!(sandbox.input("EppServerIPv4"), "127.0.0.1");
        all_pass(&sandbox.run(&format!("--suite {suite}")), cases);
        sandbox.stop();
        assert_eq!(sandbox.finish().exit, 0);
    }
}
