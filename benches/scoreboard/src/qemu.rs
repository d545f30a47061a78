//! Reads the count of instructions that `qemu_plugin.rs` keeps.

use std::io::{self, Read};
use std::os::fd::AsRawFd;

/// The number of the system call that the plugin answers.
const COUNT_REQUEST: libc::c_long = 0x5eed;

/// Returns the number of instructions that this program has executed. Panics unless it runs under
/// QEMU with the plugin.
pub fn instructions() -> u64 {
    let (mut reader, writer) = io::pipe().expect("a pipe opens");
    // SAFETY: Linux has no system call of this number, and the plugin only writes to the pipe.
    unsafe { libc::syscall(COUNT_REQUEST, writer.as_raw_fd()) };
    drop(writer);
    let mut count = [0; 8];
    reader.read_exact(&mut count).expect("--count needs QEMU and the plugin of scripts/platforms");
    u64::from_le_bytes(count)
}
