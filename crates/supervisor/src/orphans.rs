//! The processes that a faulty rule started. Only Linux hands them to the supervisor when the worker is gone.

#![allow(unsafe_code)]

use libc::pid_t;

/// Knows the children that are not the worker's, such as the `tee` of a shell's `> >(tee log)`.
pub(crate) struct Orphanage {
    strangers: Vec<pid_t>,
}

impl Orphanage {
    pub(crate) fn open() -> Self {
        // SAFETY: this only sets a flag of the process.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong);
        }
        // SAFETY: zeroes are a valid `siginfo_t`, and `WNOWAIT` leaves any child as it is.
        let has_children = unsafe {
            let options = libc::WEXITED | libc::WNOHANG | libc::WNOWAIT;
            libc::waitid(libc::P_ALL, 0, &mut std::mem::zeroed(), options) == 0
        };
        Self { strangers: if has_children { children() } else { Vec::new() } }
    }

    /// Ends the orphans, and then theirs.
    pub(crate) fn sweep(&mut self) {
        loop {
            let mut orphans = children();
            orphans.retain(|child| !self.strangers.contains(child));
            if orphans.is_empty() {
                return;
            }
            for orphan in orphans {
                // SAFETY: a child's number is not given to another process until it has been waited for.
                if unsafe { libc::kill(orphan, libc::SIGKILL) != 0 || libc::waitpid(orphan, &mut 0, 0) != orphan } {
                    self.strangers.push(orphan);
                }
            }
        }
    }
}

/// Those in our process group: one that has left it, such as the editor's browser, is meant to outlive us.
fn children() -> Vec<pid_t> {
    // SAFETY: neither can fail.
    let ours = unsafe { [libc::getpid(), libc::getpgrp()] };
    let child = |folder: std::fs::DirEntry| {
        let number = folder.file_name().to_str()?.parse().ok()?;
        let status = std::fs::read(folder.path().join("stat")).ok()?;
        let status = String::from_utf8_lossy(&status);
        // After the program's name come its state, its parent and its group.
        let fields = status.rsplit_once(')')?.1.split_whitespace().skip(1).take(2);
        fields.map(str::parse).eq(ours.map(Ok)).then_some(number)
    };
    std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(child).collect()
}
