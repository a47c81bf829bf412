//! Undo and redo.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::draft::Draft;

const MOST_UNDONE: usize = 500;

#[derive(Default)]
pub(crate) struct History {
    pub past: VecDeque<Arc<Draft>>,
    pub present: Arc<Draft>,
    pub future: Vec<Arc<Draft>>,
}

impl History {
    /// Makes `draft` the present. With `merge`, the old present is forgotten.
    pub(crate) fn record(&mut self, draft: Arc<Draft>, merge: bool) {
        let before = std::mem::replace(&mut self.present, draft);
        self.future.clear();
        if !merge {
            self.past.push_back(before);
        }
        if self.past.len() > MOST_UNDONE {
            self.past.pop_front();
        }
    }

    pub(crate) fn undo(&mut self) {
        if let Some(draft) = self.past.pop_back() {
            self.future.push(std::mem::replace(&mut self.present, draft));
        }
    }

    pub(crate) fn redo(&mut self) {
        if let Some(draft) = self.future.pop() {
            self.past.push_back(std::mem::replace(&mut self.present, draft));
        }
    }
}
