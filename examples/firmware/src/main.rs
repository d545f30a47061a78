//! A program with neither std nor an allocator, which watches a modem's replies as firmware would.
//!
//! It does not link unless eqfind goes without `alloc`, as `.cargo/config.toml` asks. So that it
//! also runs on Linux, it takes its start and its end from the C library. Run it in this folder,
//! with `cargo run --release`. A wrong answer aborts it.
#![no_std]
#![no_main]

use core::ffi::c_int;
use core::hint::black_box;
use core::panic::PanicInfo;

use eqfind::Finder;

// SAFETY: this is how the C library declares `abort`, which may be called at any time.
#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
}

#[panic_handler]
fn on_panic(_: &PanicInfo) -> ! {
    abort()
}

// SAFETY: the program has no other symbol of this name.
#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    // The compiler must not know the input, or it could leave the searches out.
    let reply: &[u8] = black_box(b"+CSQ: 17,99\r\nOK\r\n");
    assert_eq!(eqfind::find(reply, b"OK\r\n"), Some(13));

    // A frame starts with a long preamble and a sync byte. The bytes arrive eight at a time.
    let mut frame_start = [0x55_u8; 201];
    frame_start[200] = 0xd5;
    let mut stream = Finder::new(black_box(&frame_start)).into_stream();
    for _ in 0..100 {
        assert_eq!(stream.push(&[0x55; 8]).next(), None);
    }
    assert_eq!(stream.pending(), 200);
    assert_eq!(stream.push(&[0xd5, 0x01]).next(), Some(600));

    // Two buffers of samples share their edges.
    let samples: &[f32] = black_box(&[0.5, -0.5, 0.0, 0.5, -0.5]);
    assert_eq!(eqfind::overlap(samples, &[-0.0, 0.5, -0.5, 1.0]), 3);
    assert_eq!(eqfind::period(samples), 3);
    0
}
