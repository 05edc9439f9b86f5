//! Works on the items of a stream on several threads, and takes the results in their order.

use std::collections::{BTreeMap, VecDeque};
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard};

use super::{lock, threads};

/// If more items than this wait for a thread, the one that makes them works on them too.
const MAX_WAITING: usize = 2;
/// Besides one for each thread, this many items may be under way. That bounds their memory.
const SPARE_ITEMS: usize = 8;

/// Passes a stream of items through two steps, until `take` breaks.
///
/// This thread makes the items. Any number of threads run `work` on them. `take` gets the results
/// one at a time, in the order of the items. The first is taken before the second item is made.
pub(crate) fn in_order<Item: Send, Done: Send>(
    mut items: impl Iterator<Item = Item>,
    work: impl Fn(Item) -> Done + Sync,
    mut take: impl FnMut(Done) -> ControlFlow<()> + Send,
) {
    let threads = threads();
    for item in items.by_ref() {
        if take(work(item)).is_break() {
            return;
        }
        if threads > 1 {
            break;
        }
    }
    if threads == 1 {
        return;
    }
    let stream = Stream {
        work,
        take: Mutex::new(take),
        queue: Mutex::new(Queue::new()),
        has_changed: Condvar::new(),
    };
    rayon::in_place_scope(|scope| {
        for item in items {
            if stream.add(item) {
                scope.spawn(|_| stream.help());
            }
            if stream.make_room(threads + SPARE_ITEMS).is_break() {
                return;
            }
        }
        while stream.work_on_next(Role::Maker) {}
    });
}

/// What the threads of one call of [`in_order`] share.
struct Stream<Item, Done, Work, Take> {
    work: Work,
    take: Mutex<Take>,
    queue: Mutex<Queue<Item, Done>>,
    /// Wakes the thread that makes the items, when a result has been taken or the stream has ended.
    has_changed: Condvar,
}

/// What a thread is to a stream.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It makes the items.
    Maker,
    Helper,
}

/// The items that are under way. Each has a number, by its place in the stream.
struct Queue<Item, Done> {
    /// The items that no thread has started on.
    waiting: VecDeque<(usize, Item)>,
    /// The results that have not had their turn.
    done: BTreeMap<usize, Done>,
    /// How many items have been added.
    added: usize,
    /// How many results have been taken, which is also the number of the next.
    taken: usize,
    /// How many calls of `help` the pool still owes.
    helpers: usize,
    /// How many threads are working on an item, or taking results after that.
    busy_threads: usize,
    has_ended: bool,
}

impl<Item, Done> Queue<Item, Done> {
    fn new() -> Self {
        Self {
            waiting: VecDeque::new(),
            done: BTreeMap::new(),
            added: 0,
            taken: 0,
            helpers: 0,
            busy_threads: 0,
            has_ended: false,
        }
    }
}

impl<Item, Done, Work, Take> Stream<Item, Done, Work, Take>
where
    Work: Fn(Item) -> Done,
    Take: FnMut(Done) -> ControlFlow<()>,
{
    /// Adds an item, and tells whether the pool must be asked for one more call of `help`.
    fn add(&self, item: Item) -> bool {
        let mut queue = lock(&self.queue);
        let number = queue.added;
        queue.waiting.push_back((number, item));
        queue.added += 1;
        let needs_helper = queue.helpers < queue.waiting.len();
        queue.helpers += usize::from(needs_helper);
        needs_helper
    }

    fn help(&self) {
        lock(&self.queue).helpers -= 1;
        self.work_on_next(Role::Helper);
    }

    /// Works or waits until another item is wanted. It breaks if the stream has ended.
    fn make_room(&self, max_items: usize) -> ControlFlow<()> {
        loop {
            let queue = lock(&self.queue);
            let is_full = queue.added - queue.taken >= max_items;
            if queue.has_ended {
                return ControlFlow::Break(());
            } else if !is_full && queue.waiting.len() <= MAX_WAITING {
                return ControlFlow::Continue(());
            } else if queue.waiting.is_empty() {
                drop(self.has_changed.wait(queue));
            } else {
                drop(queue);
                self.work_on_next(Role::Maker);
            }
        }
    }

    /// Works on the oldest item that waits, and tells whether there was one.
    fn work_on_next(&self, role: Role) -> bool {
        let mut queue = lock(&self.queue);
        let Some((number, item)) = queue.waiting.pop_front() else {
            return false;
        };
        queue.busy_threads += 1;
        drop(queue);

        let _guard = EndOnPanic(self);
        let done = (self.work)(item);
        let mut queue = lock(&self.queue);
        queue.done.insert(number, done);
        // The maker leaves the results to a busy helper. With two threads, what `take` works on
        // then stays in the cache of one core.
        if role == Role::Helper || queue.busy_threads == 1 {
            queue = self.take_results(queue);
        }
        queue.busy_threads -= 1;
        true
    }

    /// Takes the results whose turn it is. While one thread takes a result, the others find none.
    fn take_results<'s>(
        &'s self,
        mut queue: MutexGuard<'s, Queue<Item, Done>>,
    ) -> MutexGuard<'s, Queue<Item, Done>> {
        while let turn = queue.taken
            && let Some(done) = queue.done.remove(&turn)
        {
            drop(queue);
            if lock(&self.take)(done).is_break() {
                self.end();
                return lock(&self.queue);
            }
            queue = lock(&self.queue);
            queue.taken += 1;
            self.has_changed.notify_one();
        }
        queue
    }
}

impl<Item, Done, Work, Take> Stream<Item, Done, Work, Take> {
    fn end(&self) {
        let mut queue = lock(&self.queue);
        queue.has_ended = true;
        queue.waiting.clear();
        self.has_changed.notify_one();
    }
}

/// Ends a stream if its thread panics, so that no other waits for a result that will never come.
struct EndOnPanic<'a, Item, Done, Work, Take>(&'a Stream<Item, Done, Work, Take>);

impl<Item, Done, Work, Take> Drop for EndOnPanic<'_, Item, Done, Work, Take> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.end();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::*;
    use crate::support::parallel::{each, on_pool};

    /// Work that takes longer for some items than for others.
    fn uneven(number: u64) -> u64 {
        for _ in 0..number % 7 {
            std::thread::yield_now();
        }
        number
    }

    /// The numbers that are taken from an endless stream, up to `last`.
    fn taken_up_to(last: u64) -> Vec<u64> {
        let mut taken = Vec::new();
        in_order(0.., uneven, |number| {
            taken.push(number);
            if number == last {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        });
        taken
    }

    #[test]
    fn results_come_in_order_and_end_at_the_break() {
        for threads in [1, 2, 7] {
            for last in [0, 1, 500] {
                let taken = on_pool(threads, || taken_up_to(last)).unwrap();
                assert_eq!(taken, Vec::from_iter(0..=last));
            }
        }
    }

    #[test]
    fn jobs_that_share_a_pool_each_get_their_own_results() {
        let mut done =
            on_pool(3, || each(&[400, 3, 200, 0, 90], |last| taken_up_to(*last))).unwrap();
        done.sort();
        assert_eq!(
            done,
            [0, 3, 90, 200, 400].map(|last| Vec::from_iter(0..=last))
        );
    }

    #[test]
    fn few_items_are_made_ahead_of_a_slow_taker() {
        let made = AtomicUsize::new(0);
        let mut most_ahead = 0;
        let items = (1..=300).inspect(|count| made.store(*count, Relaxed));
        let take = |count: usize| {
            uneven(6);
            most_ahead = most_ahead.max(made.load(Relaxed) - count);
            ControlFlow::Continue(())
        };
        on_pool(4, || in_order(items, |count| count, take)).unwrap();
        assert!(most_ahead <= 4 + SPARE_ITEMS, "{most_ahead}");
    }

    #[test]
    fn a_panic_in_either_step_reaches_the_caller() {
        for (in_work, in_take) in [(50, u64::MAX), (u64::MAX, 50)] {
            let work = |number| assert_ne!(number, in_work);
            let take = |number| {
                assert_ne!(number, in_take);
                ControlFlow::Continue(())
            };
            let run = || in_order(0.., |number| (work(number), number).1, take);
            assert!(catch_unwind(|| on_pool(3, run)).is_err());
        }
    }
}
