//! The exit statuses other than 0.

pub const FAILED: u8 = 1;

pub const BAD_USAGE: u8 = 2;

pub const INTERRUPTED: u8 = 130;
