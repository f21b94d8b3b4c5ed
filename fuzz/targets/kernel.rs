use std::time::Duration;

/// A kernel that can run anything: it has little time and memory, and no files.
pub fn confined() -> habicht::Kernel {
    let mut kernel = habicht::Kernel::new();
    kernel.set_time_limit(Some(Duration::from_millis(20)));
    kernel.set_memory_limit(Some(200 << 20));
    kernel.set_file_access(false);
    kernel
}
