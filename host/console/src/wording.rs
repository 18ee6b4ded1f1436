//! Counts, sizes, times and suggestions, as every message spells them.

use time::OffsetDateTime;

/// `1,200`
pub fn number(value: usize) -> String {
    let digits = value.to_string().into_bytes();
    let groups: Vec<_> = digits.rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `1 file`, `1,200 files`
pub fn count(value: usize, noun: &str) -> String {
    let ending = match value {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", number(value))
}

/// `12 kB`, `3.4 MB`
pub fn size(bytes: u64) -> String {
    match bytes as f64 {
        bytes @ ..1e6 => format!("{:.0} kB", (bytes / 1e3).ceil()),
        bytes @ ..1e9 => format!("{:.1} MB", bytes / 1e6),
        bytes => format!("{:.2} GB", bytes / 1e9),
    }
}

/// The bytes of `500k` or `1.5 MB`, in powers of 1,024.
pub fn parse_size(text: &str) -> Option<u64> {
    let lower = text.trim().to_lowercase();
    let (number, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
    let number = number.trim().parse::<f64>().ok().filter(|&number| number > 0.0)?;
    let unit = unit.trim_end_matches('b').trim_end_matches('i');
    let power = ["", "k", "m", "g"].iter().position(|known| *known == unit)?;
    Some((number * (1u64 << (10 * power)) as f64) as u64)
}

/// `a, b and 3 more`
pub fn first_few(names: &[impl AsRef<str>], most: usize) -> String {
    let first: Vec<&str> = names.iter().take(most).map(AsRef::as_ref).collect();
    match names.len() - first.len() {
        0 => first.join(", "),
        more => format!("{} and {} more", first.join(", "), number(more)),
    }
}

/// The present time, as [`rfc3339`] spells it.
pub fn now() -> String {
    rfc3339(OffsetDateTime::now_utc().unix_timestamp_nanos() as u64)
}

/// `2026-01-31T09:30:00Z`, from nanoseconds since 1970.
pub fn rfc3339(nanoseconds: u64) -> String {
    let then = OffsetDateTime::UNIX_EPOCH + std::time::Duration::from_nanos(nanoseconds);
    format!("{}T{:02}:{:02}:{:02}Z", then.date(), then.hour(), then.minute(), then.second())
}

/// The date of such a time.
pub fn day_of(time: &str) -> &str {
    time.split('T').next().unwrap_or_default()
}

/// The known name that a slip of the fingers could have made this one of.
pub fn nearest<T: AsRef<str>>(name: &str, known: impl IntoIterator<Item = T>) -> Option<String> {
    let slips = 1..=1 + name.len().min(12) / 4;
    let measured = known.into_iter().map(|it| (strsim::osa_distance(name, it.as_ref()), it.as_ref().to_owned()));
    measured.filter(|(distance, _)| slips.contains(distance)).min().map(|(_, it)| it)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_units() {
        assert_eq!(["10", "2k", "1.5 MB", "1GiB"].map(|size| parse_size(size).unwrap()), [10, 2048, 3 << 19, 1 << 30]);
        assert!(["", "0", "-1", "5x"].iter().all(|size| parse_size(size).is_none()));
    }

    #[test]
    fn counts_read_as_english() {
        assert_eq!(
            [count(1, "class"), count(2, "class"), count(1234567, "line")],
            ["1 class", "2 classes", "1,234,567 lines"]
        );
        assert_eq!([first_few(&["a", "b"], 2), first_few(&["a", "b", "c"], 2)], ["a, b", "a, b and 1 more"]);
    }
}
