//! Work that the frame thread must not wait for.

use std::thread::JoinHandle;

/// A result being made on its own thread, or nothing.
pub struct Job<T>(Option<JoinHandle<T>>);

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(Some(std::thread::spawn(work)))
    }

    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }

    /// The result, once. Work that panicked has said why on standard error, and gives none.
    pub fn finished(&mut self) -> Option<T> {
        self.0.take_if(|thread| thread.is_finished())?.join().ok()
    }

    pub fn wait(&mut self) -> Option<T> {
        self.0.take()?.join().ok()
    }
}
