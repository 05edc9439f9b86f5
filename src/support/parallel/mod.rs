//! Spreads work over one pool of threads, with results that no timing changes.
//!
//! [`on_pool`] starts the pool. Outside it, the other functions do all the work on their own thread.

mod stream;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use self::stream::in_order;
use crate::Error;

/// More threads than this would only take memory.
const MAX_THREADS: usize = 256;
/// As much as a program's main thread has.
const STACK_SIZE: usize = 8 << 20;

/// Runs `run` on a new pool of threads.
pub(crate) fn on_pool<T: Send>(threads: usize, run: impl FnOnce() -> T + Send) -> Result<T, Error> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.min(MAX_THREADS))
        .stack_size(STACK_SIZE)
        .build()
        .map_err(|error| Error::system(format!("cannot start {threads} jobs: {error}")))?;
    Ok(pool.install(run))
}

/// The number of threads that may share the work.
fn threads() -> usize {
    match rayon::current_thread_index() {
        Some(_) => rayon::current_num_threads(),
        None => 1,
    }
}

/// Runs two functions, at the same time if a thread is free.
pub(crate) fn both<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if threads() == 1 {
        return (first(), second());
    }
    rayon::join(first, second)
}

/// Runs long jobs, which start in their order. The results are in no order.
///
/// A thread starts a job only when it has ended its last one. When no job is left to start, it helps
/// with those that still run.
pub(crate) fn each<Job: Sync, Done: Send>(
    jobs: &[Job],
    run: impl Fn(&Job) -> Done + Sync,
) -> Vec<Done> {
    if threads() == 1 || jobs.len() == 1 {
        return jobs.iter().map(run).collect();
    }
    let next = AtomicUsize::new(0);
    let by_thread: Vec<Vec<Done>> = rayon::broadcast(|_| {
        let own_jobs = std::iter::from_fn(|| jobs.get(next.fetch_add(1, Relaxed)));
        own_jobs.map(&run).collect()
    });
    by_thread.into_iter().flatten().collect()
}

/// Locks a mutex even if another thread has panicked, since the pool passes that panic on.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
