//! The allocator, and the memory limit that applies when none is given, so that running out does
//! not end the session.

use std::path::Path;

/// Algebra makes many small numbers and short-lived large arrays, at which this beats the system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Half of what the process can still get, where the system tells. The other half leaves room for
/// a buffer that doubles between two checks.
pub fn default_limit() -> Option<u64> {
    let kibibytes = |path: &str, label| Some(number_after(path, label)? * 1024);
    let address_space = || {
        Some(
            number_after("/proc/self/limits", "Max address space")?
                .saturating_sub(kibibytes("/proc/self/status", "VmSize:")?),
        )
    };
    let container = || {
        let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or("0::/".to_owned());
        let resident = kibibytes("/proc/self/status", "VmRSS:")?;
        room_in_groups(Path::new("/sys/fs/cgroup"), &groups, resident)
    };
    [kibibytes("/proc/meminfo", "MemAvailable:"), address_space(), container()]
        .into_iter()
        .flatten()
        .min()
        .map(|free| free / 2)
}

/// The least room under the cap of any control group that holds the process, in either version.
/// Folders that a container does not show are passed over.
fn room_in_groups(root: &Path, groups: &str, resident: u64) -> Option<u64> {
    let room = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (cap, used) = match controllers {
            "" => ("memory.max", "anon "),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("memory.limit_in_bytes", "total_rss ")
            }
            _ => return None,
        };
        let rooms = Path::new(group.trim_start_matches('/')).ancestors().filter_map(|group| {
            let folder = root.join(controllers).join(group);
            let cap = number_after(folder.join(cap), "")?;
            let used = number_after(folder.join("memory.stat"), used).unwrap_or(resident);
            Some(cap.saturating_sub(used))
        });
        rooms.min()
    };
    groups.lines().filter_map(room).min()
}

fn number_after(path: impl AsRef<Path>, label: &str) -> Option<u64> {
    let text = std::fs::read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_tightest_group_counts_in_both_versions() {
        let root = tempfile::tempdir().unwrap();
        for (file, text) in [
            ("a/b/memory.max", "max"),
            ("a/memory.max", "900"),
            ("a/memory.stat", "anon_thp 1\nanon 200"),
            ("memory/memory.limit_in_bytes", "9223372036854771712"),
            ("memory/c/memory.limit_in_bytes", "500"),
        ] {
            let path = root.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        let room = |groups| super::room_in_groups(root.path(), groups, 10);
        assert_eq!(room("0::/a/b"), Some(700));
        assert_eq!(room("5:cpu:/a\n4:memory:/c/hidden\n0::/"), Some(490));
        assert_eq!(room("0::/"), None);
    }
}
