//! A plugin for QEMU 7.2 that counts the instructions of the emulated program, and tells it the
//! count on request. `scripts/platforms` builds it, and `src/qemu.rs` makes the requests.
//!
//! A request is a system call that Linux does not have, with a pipe as its argument. QEMU shares
//! its file descriptors with the program, so the plugin can write the count into that pipe. The
//! program must have only one thread.

use std::ffi::{c_int, c_uint, c_void};
use std::sync::atomic::{AtomicU64, Ordering};

/// The number of the system call. `src/qemu.rs` has the same.
const COUNT_REQUEST: i64 = 0x5eed;

/// QEMU's `QEMU_PLUGIN_INLINE_ADD_U64`.
const ADD: c_int = 0;

static INSTRUCTIONS: AtomicU64 = AtomicU64::new(0);

/// A run of instructions that QEMU translates and executes as one.
type Block = *mut c_void;

/// Takes the plugin's id, and a block that must be valid during the call.
type OnTranslation = unsafe extern "C" fn(u64, Block);

/// Takes the plugin's id, a processor, and the number and eight arguments of a system call.
type OnSystemCall = extern "C" fn(u64, c_uint, i64, u64, u64, u64, u64, u64, u64, u64, u64);

unsafe extern "C" {
    safe fn qemu_plugin_register_vcpu_tb_trans_cb(id: u64, callback: OnTranslation);
    safe fn qemu_plugin_register_vcpu_syscall_cb(id: u64, callback: OnSystemCall);
    fn qemu_plugin_tb_n_insns(block: Block) -> usize;
    fn qemu_plugin_register_vcpu_tb_exec_inline(block: Block, op: c_int, sum: *mut u64, add: u64);
    fn write(descriptor: c_int, bytes: *const u8, len: usize) -> isize;
}

#[unsafe(export_name = "qemu_plugin_version")]
pub static INTERFACE_VERSION: c_int = 1;

#[unsafe(export_name = "qemu_plugin_install")]
pub extern "C" fn install(id: u64, _: *const c_void, _: c_int, _: *const c_void) -> c_int {
    qemu_plugin_register_vcpu_tb_trans_cb(id, on_translation);
    qemu_plugin_register_vcpu_syscall_cb(id, on_system_call);
    0
}

/// Has `block` add its length to the count each time that it runs.
///
/// # Safety
///
/// `block` must be a block that QEMU is translating.
unsafe extern "C" fn on_translation(_: u64, block: Block) {
    // SAFETY: the caller vouches for `block`, and the count is a static.
    unsafe {
        let len = qemu_plugin_tb_n_insns(block) as u64;
        qemu_plugin_register_vcpu_tb_exec_inline(block, ADD, INSTRUCTIONS.as_ptr(), len);
    }
}

#[rustfmt::skip]
extern "C" fn on_system_call(
    _: u64, _: c_uint, number: i64, pipe: u64,
    _: u64, _: u64, _: u64, _: u64, _: u64, _: u64, _: u64,
) {
    if number == COUNT_REQUEST {
        let count = INSTRUCTIONS.load(Ordering::Relaxed).to_le_bytes();
        // SAFETY: the pointer is valid for the length. If the call fails, so does the reader.
        unsafe { write(pipe as c_int, count.as_ptr(), count.len()) };
    }
}
