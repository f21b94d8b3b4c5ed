//! The allocator, and the memory limit that applies when none is given, so that running out does
//! not end the session.

/// Algebra makes many small numbers and short-lived large arrays, at which this beats the system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Half of what the process can still get, where the system tells. The other half leaves room for
/// a buffer that doubles between two checks.
pub fn default_limit() -> Option<u64> {
    let kibibytes = |path, label| Some(number_after(path, label)? * 1024);
    let address_space = || {
        Some(
            number_after("/proc/self/limits", "Max address space")?
                .saturating_sub(kibibytes("/proc/self/status", "VmSize:")?),
        )
    };
    let container = || {
        Some(
            number_after("/sys/fs/cgroup/memory.max", "")?
                .saturating_sub(kibibytes("/proc/self/status", "VmRSS:")?),
        )
    };
    [kibibytes("/proc/meminfo", "MemAvailable:"), address_space(), container()]
        .into_iter()
        .flatten()
        .min()
        .map(|free| free / 2)
}

fn number_after(path: &str, label: &str) -> Option<u64> {
    let text = std::fs::read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}
