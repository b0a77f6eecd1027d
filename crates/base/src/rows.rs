//! A reader may leave some of a file's rows out. The other points keep their row numbers, so that a result can be joined
//! back to the file.

/// The row of each of `count` points, from 0, when these rows were left out. They must be in ascending order.
pub fn rows_kept(count: usize, left_out: &[usize]) -> Vec<usize> {
    let mut gaps = left_out.iter().peekable();
    (0..).filter(|row| gaps.next_if_eq(&row).is_none()).take(count).collect()
}

/// The same as text, counted from 1 and after `first` earlier rows.
pub fn row_names(count: usize, left_out: &[usize], first: usize) -> Vec<String> {
    rows_kept(count, left_out).into_iter().map(|row| (first + row + 1).to_string()).collect()
}
