//! How much memory the system lets the process have.

use std::path::Path;

/// Address space that stacks, code and the allocator's arenas take without holding any value.
const RESERVED_MEGABYTES: u64 = 600;

#[cfg(unix)]
fn by_resource_limits() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    let bytes = [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current).min()?;
    Some((bytes >> 20).saturating_sub(RESERVED_MEGABYTES).max(bytes >> 23))
}

#[cfg(not(unix))]
fn by_resource_limits() -> Option<u64> {
    None
}

/// The least limit of its control group and of those above it, in either version of the hierarchy.
fn by_control_groups() -> Option<u64> {
    let groups = std::fs::read_to_string("/proc/self/cgroup").ok()?;
    let limits = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let limit = |folder: &Path| {
            std::fs::read_to_string(Path::new(root).join(folder).join(file)).ok()?.trim().parse::<u64>().ok()
        };
        Path::new(group).ancestors().filter_map(limit).min()
    });
    limits.min().map(|bytes| bytes >> 20)
}

/// With a third to spare, since memory is only looked at now and then.
pub fn usable_megabytes() -> Option<u64> {
    [by_resource_limits(), by_control_groups()].into_iter().flatten().min().map(|megabytes| megabytes / 3 * 2)
}
