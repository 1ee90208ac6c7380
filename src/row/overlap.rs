//! Lets Rust work while it waits for the database, on any runtime and without a thread.

use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;

/// Runs both to their ends. `work` should call [`pause`] often, so that `wait` can go on sending.
pub async fn overlap<A, B>(wait: impl Future<Output = A>, work: impl Future<Output = B>) -> (A, B) {
    let (mut wait, mut work, mut waited, mut worked) = (pin!(wait), pin!(work), None, None);
    poll_fn(|context| {
        if waited.is_none()
            && let Poll::Ready(answer) = wait.as_mut().poll(context)
        {
            waited = Some(answer);
        }
        if worked.is_none()
            && let Poll::Ready(result) = work.as_mut().poll(context)
        {
            worked = Some(result);
        }
        let both = (waited.is_some() && worked.is_some()).then(|| waited.take().zip(worked.take()));
        both.flatten().map_or(Poll::Pending, Poll::Ready)
    })
    .await
}

/// Gives the runtime one turn.
pub async fn pause() {
    let mut has_paused = false;
    poll_fn(|context| {
        if std::mem::replace(&mut has_paused, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
